import numpy as np
import pytest

from engine._analysis.checker import find_faults
from engine._analysis.figures import count_figures
from engine._kernel.arrays import AFTER_SHIFT, MAKESPAN, NONE, OVERRUN, REGULAR, ints
from engine._kernel.builder import evaluate
from engine._kernel.decisions import new_decisions
from engine._kernel.flatten import GOAL_POSITION, flatten
from engine._kernel.plans import to_plan
from engine._kernel.resequence import Sequence, move_to
from engine._kernel.timing import new_timing
from engine._model.calendar import DAY
from engine._model.objectives import OBJECTIVES
from tests.helpers import DAY_SHIFT, MONDAY, PER_MINUTE, plan, plant_of, timetable
from tests.mixed_plants import mixed_plant
from tests.random_plants import random_plant


def test_work_pauses_over_nights_and_weekends():
    plant = plant_of(orders="order,quantity\nA,2430", machines=PER_MINUTE, shifts=DAY_SHIFT, settings=MONDAY)
    assert timetable(plan(plant, objective="on-time")) == {("A", 1): ("M1", 0, 7 * 1440 + 30)}


def test_release_ready_and_transfer():
    plant = plant_of(
        orders="order,release\nA,20",
        machines="machine,ready\nM1,\nM2,100",
        routings="product,step,machine,time,transfer\nA,1,M1,10,15\nA,2,M1,10,\nA,3,M2,10,99",
    )
    assert list(timetable(plan(plant)).values()) == [("M1", 20, 30), ("M1", 45, 55), ("M2", 100, 110)]


def test_work_of_no_duration_waits_for_no_machine_and_no_shift():
    plant = plant_of(
        orders="order,release\nA,\nB,600",
        machines="machine\nM1",
        routings="product,step,machine,time\nA,1,M1,900\nB,1,M1,0",
        shifts=DAY_SHIFT,
        settings=MONDAY,
    )
    assert timetable(plan(plant, objective="on-time"))["B", 1] == ("M1", 600, 600)


def random_decisions(shop, random):
    decisions, orders = new_decisions(shop), shop.operations.order
    decisions.sequence[np.argsort(random.permutation(orders), kind="stable")] = np.arange(len(orders))
    decisions.option[:] = random.integers(shop.operations.first_option[:-1], shop.operations.first_option[1:])
    windows = shop.spans.kind != REGULAR
    ends = np.sort(random.integers(shop.spans.start[windows], shop.spans.end[windows] + 1, (2, windows.sum())), axis=0)
    decisions.opens[windows], decisions.closes[windows] = ends
    np.copyto(decisions.opens, shop.spans.start, where=shop.spans.kind == AFTER_SHIFT)
    decisions.target[:] = random.integers(0, 5 * DAY, len(decisions.target))
    decisions.spares_overtime[:] = random.random(len(decisions.spares_overtime)) < 0.5
    decisions.waits[:] = random.random(len(decisions.waits)) < 0.3
    decisions.not_before[:] = random.integers(-4 * DAY, DAY, len(orders)) * ~shop.operations.is_running
    decisions.task_by[:] = random.integers(shop.tasks.earliest_end, shop.tasks.latest_end + 1)
    decisions.task_order[:] = np.lexsort((random.random(len(shop.tasks.machine)), shop.tasks.machine))
    decisions.kept_for[:] = random.choice([NONE, *shop.tanks.drawing], len(decisions.kept_for))
    return decisions


@pytest.mark.parametrize("seed", range(60))
@pytest.mark.parametrize("make_plant", [random_plant, mixed_plant])
def test_any_decisions_give_a_sound_plan_with_the_checkers_figures_or_an_overrun(make_plant, seed):
    plant, random = make_plant(seed), np.random.default_rng(seed)
    shop = flatten(plant, OBJECTIVES["cost"], 90 * DAY)
    timing = new_timing(shop)
    for _ in range(8):
        decisions = random_decisions(shop, random)
        evaluate(shop, decisions, timing)
        built = to_plan(plant, shop, decisions, timing)
        faults = find_faults(plant, built)
        if timing.goals[MAKESPAN] > shop.horizon:
            assert timing.goals[OVERRUN]
            continue
        if timing.goals[OVERRUN]:
            assert faults
            assert all("no maintenance" in fault or "is running" in fault for fault in faults)
            continue
        assert faults == []
        goals = {goal: timing.goals[position] for goal, position in GOAL_POSITION.items()}
        assert goals == pytest.approx(count_figures(plant, built).goals)


@pytest.mark.parametrize("seed", range(20))
def test_moves_keep_a_product_tree_in_order(seed):
    random, size = np.random.default_rng(seed), 20
    successor = np.array(
        [NONE if random.random() < 0.2 else random.integers(n + 1, size) for n in range(size - 1)] + [NONE]
    )
    machine = random.integers(0, 4, size)
    scratch = ints(size), np.zeros(size, bool), np.zeros(4, bool), ints(0), ints(0), ints(2)
    sequence = Sequence(np.arange(size), np.arange(size), machine, successor, *scratch, near=size)
    for _ in range(100):
        operation, before, keep = random.integers(size), sequence.operations.copy(), random.random() < 0.5
        move_to(sequence, operation, random.integers(size), keep)
        after = sequence.operations
        assert (after[sequence.position] == np.arange(size)).all()
        assert (sequence.position < sequence.position[successor])[successor != NONE].all()
        for other in set(range(4)) - {machine[operation]} if keep else ():
            assert list(after[machine[after] == other]) == list(before[machine[before] == other])
