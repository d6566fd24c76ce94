from itertools import pairwise

import numpy as np
import pytest

from benchmarks.capital_goods import generate
from benchmarks.generated_plant import write
from engine._kernel.flatten import flatten
from engine._kernel.frog_moves import ADJUST, SWAP, lots_of, move_towards, repair
from engine._model.objectives import OBJECTIVES
from tests.helpers import PER_MINUTE, ROOT, plant_of, report, sample, timetable, with_parameters

# The thesis's worked example, as part.step with steps from 0.
BEST = """244.0 447.0 447.1 248.0 456.0 248.1 455.0 455.1 244.1 248.2 456.1 244.2 454.0 453.0 248.3 459.0 244.3
244.4 459.1 244.5 244.6 248.4 458.0 457.0 244.7 248.5 244.8 248.6 248.7 247.0 452.0 246.0 245.0 451.0"""
WORST = """248.0 244.0 248.1 244.1 447.0 447.1 455.0 244.2 244.3 244.4 244.5 455.1 454.0 248.2 453.0 244.6 244.7
244.8 248.3 456.0 456.1 248.4 248.5 459.0 459.1 248.6 248.7 458.0 457.0 452.0 451.0 247.0 246.0 245.0"""


@pytest.fixture(scope="module")
def small():
    return sample("capital-goods-small")


def frog_of(plant, text):
    numbers = {f"{one.product}.{one.step - 1}": number for number, one in enumerate(plant.operations)}
    return np.array([numbers[name] for name in text.split()])


def repaired(plant, frog):
    repair(lots_of(flatten(plant, OBJECTIVES["cost"], 1)), frog := frog.copy())
    return frog


@pytest.mark.parametrize(
    ("operator", "count", "first_moves"),
    [
        (ADJUST, 20, [(0, 1), (1, 4), (2, 5), (4, 19), (6, 7), (7, 12), (9, 14), (10, 20), (12, 15), (13, 16)]),
        (SWAP, 26, [(0, 1), (1, 4), (2, 5), (3, 4), (4, 19)]),
    ],
)
def test_the_moves_of_the_thesis(small, operator, count, first_moves):
    best, frog, moves = frog_of(small, BEST), frog_of(small, WORST), []
    assert move_towards(frog.copy(), best, operator, 99, frog.copy()) == count
    while move_towards(moved := frog.copy(), best, operator, 1, frog.copy()):
        to = int(np.flatnonzero(moved != frog)[0])
        moves.append((to, frog.tolist().index(moved[to])))
        frog = moved
    assert (len(moves), moves[: len(first_moves)]) == (count, first_moves)
    assert frog.tolist() == best.tolist()


@pytest.mark.parametrize("operator", [ADJUST, SWAP])
def test_several_moves_at_once_are_the_same_as_one_after_another(operator):
    start, leader = (np.random.default_rng(seed).permutation(30) for seed in (1, 2))
    one_by_one, room, made = start.copy(), start.copy(), 0
    for most in range(32):
        assert move_towards(at_once := start.copy(), leader, operator, most, room) == made
        assert at_once.tolist() == one_by_one.tolist()
        made += move_towards(one_by_one, leader, operator, 1, room)
    assert one_by_one.tolist() == leader.tolist()


@pytest.mark.parametrize("text", [BEST, WORST], ids=["best", "worst"])
def test_a_sound_frog_needs_no_repair(small, text):
    assert repaired(small, frog_of(small, text)).tolist() == frog_of(small, text).tolist()


@pytest.mark.parametrize("seed", range(5))
def test_repair_orders_the_operations_and_reuses_each_product_s_positions(seed):
    plant = sample("capital-goods-large")
    frog = np.random.default_rng(seed).permutation(len(plant.operations))
    sound = repaired(plant, frog).tolist()
    assert sorted(sound) == sorted(frog)
    assert all(sound.index(before) < sound.index(one) for one in sound for before in plant.operations[one].after)
    assert [plant.operations[one].order for one in sound] == [plant.operations[one].order for one in frog]


@pytest.mark.parametrize(("timing", "ends"), [("forward", [10, 30]), ("backward", [80, 100])])
def test_timing(timing, ends):
    plant = plant_of(
        orders="order,due\nA,100", machines="machine\nM1", routings="product,step,machine,time\nA,1,M1,10\nA,2,M1,20"
    )
    assert [end for _, _, end in timetable(with_parameters(plant, "frog-leaping", timing=timing)).values()] == ends


def test_backward_timing_never_starts_before_the_plan():
    plant = plant_of(orders="order,quantity,due\nA,60,10", machines=PER_MINUTE)
    assert timetable(with_parameters(plant, "frog-leaping")) == {("A", 1): ("M1", 0, 60)}


@pytest.mark.parametrize("operator", ["swap", "adjust"])
def test_each_generation_s_best_is_kept_and_they_converge(operator):
    result = with_parameters(sample("capital-goods-large"), "frog-leaping", generations=12, operator=operator)
    costs = [row["total_cost"] for row in report(result, "stages")]
    assert [stage.name for stage in result.stages] == [f"Generation {number}" for number in range(13)]
    assert all(before >= after for before, after in pairwise(costs))
    assert result.figures.costs.total == pytest.approx(costs[-1])
    assert costs[-1] < 0.9 * costs[0]


def test_leaping_beats_as_many_random_frogs():
    plant = sample("capital-goods-extra-large")
    leaping = with_parameters(plant, "frog-leaping", frogs=25, generations=10, iterations=20)
    assert leaping.values < (
        with_parameters(plant, "frog-leaping", frogs=1000, generations=1).stages[0].figures.costs.total,
    )


def test_the_seed_and_the_operator_decide_the_plan():
    def plan_of(**parameters):
        return with_parameters(sample("capital-goods-large"), "frog-leaping", generations=3, **parameters).plan

    assert plan_of(seed=4) == plan_of(seed=4)
    assert len({plan_of(seed=4), plan_of(seed=5), plan_of(seed=4, operator="adjust")}) == 3


@pytest.mark.parametrize(
    ("name", "shape"),
    [
        ("small", (2, 6, 25, 9, 8, 4)),
        ("medium", (2, 8, 57, 10, 7, 4)),
        ("large", (2, 12, 118, 17, 17, 4)),
        ("extra-large", (1, 46, 229, 39, 25, 6)),
    ],
)
def test_the_samples_have_the_shapes_of_the_thesis_and_are_what_their_script_writes(name, shape, tmp_path):
    plant = sample(f"capital-goods-{name}")
    assemblies = {plant.operations[parent].item for _, parent in plant.components}
    machining = [operation for operation in plant.operations if operation.item not in assemblies]
    used = {operation.options[0].machine for operation in plant.operations}
    parts, levels = len({one.item for one in machining}), max(item.count("/") for item in assemblies) + 1
    assert (
        len(plant.orders),
        parts,
        len(machining),
        len(plant.operations) - len(machining),
        len(used),
        levels,
    ) == shape
    write(tmp_path, generate(name))
    for path in tmp_path.iterdir():
        assert path.read_text() == (ROOT / "sample_data" / f"capital-goods-{name}" / path.name).read_text()
