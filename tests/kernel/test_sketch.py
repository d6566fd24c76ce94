"""Under the rules that a sketch knows, the builder has to time it just as it stands, and at its price."""

import random

import numpy as np
import pytest

from engine._kernel.arrays import NONE, TOTAL_COST, WEIGHTED_TARDINESS, ints_of
from engine._kernel.board.prices import cost_prices, delay_prices
from engine._kernel.chance import seed_thread
from engine._kernel.goals import order_cost
from engine._kernel.shop import last_operations
from engine._kernel.sketch import gaps
from engine._kernel.sketch.filling import new_sketch
from engine._kernel.sketch.walk import anneal_sketch, best_decisions, start_sketch_walk
from engine._kernel.solution import Solution
from tests.helpers import DAY_SHIFT, MONDAY, plant_of
from tests.kernel.test_board import built, rule_plan
from tests.mixed_plants import mixed_tables


def sketched(plant, objective, steps=60, seed=1):
    shop, decisions, timing = rule_plan(plant, objective)
    prices = cost_prices(shop) if objective == "cost" else delay_prices(shop, shop.orders.due, shop.orders.weight)
    sketch = new_sketch(shop, Solution(decisions, timing), prices)
    walk = start_sketch_walk(shop, sketch, timing.end[last_operations(shop)])
    seed_thread(seed)
    anneal_sketch(shop, walk, 0.1 * walk.price[0], steps)
    return shop, walk, best_decisions(walk, decisions)


def late_and_early_cost(shop, timing):
    parts = np.flatnonzero(shop.operations.is_component)
    waited = (timing.start[shop.operations.successor[parts]] - timing.end[parts]).sum()
    ends = timing.end[last_operations(shop)]
    return shop.component_price * waited + sum(order_cost(shop, order, end) for order, end in enumerate(ends))


@pytest.mark.parametrize("objective", ["cost", "tardiness"])
@pytest.mark.parametrize("seed", range(30))
def test_the_builder_agrees_with_a_sketch(seed, objective):
    plant = plant_of(**mixed_tables(seed, rules=("bom", "shifts", "accepts"), orders=8))
    shop, walk, decisions = sketched(plant, objective, seed=seed)
    decisions.not_before[:] = walk.best_start
    timing = built(shop, decisions)
    assert timing.start.tolist() == walk.best_start.tolist()
    price = late_and_early_cost(shop, timing) if objective == "cost" else timing.goals[WEIGHTED_TARDINESS]
    assert walk.best_price[0] == pytest.approx(price, abs=1e-6)


@pytest.mark.parametrize("seed", range(30))
def test_under_any_rules_a_sketch_gives_decisions_that_the_builder_takes(seed):
    shop, walk, decisions = sketched(plant_of(**mixed_tables(seed, orders=8)), "cost", seed=seed)
    operations, successor = np.arange(len(decisions.option)), shop.operations.successor
    assert shop.options.operation[decisions.option].tolist() == operations.tolist()
    for listed in (decisions.sequence, walk.current.operations):
        assert sorted(listed) == operations.tolist()
        position = np.argsort(listed)
        assert (position[successor] > position)[successor != NONE].all()
    order = shop.operations.order
    dues = (walk.current.aim[order] - walk.current.pace[order] * walk.remaining)[walk.current.operations]
    assert (np.diff(dues) >= 0).all()


@pytest.mark.parametrize(
    ("objective", "order", "hour"), [("tardiness", "A,0,500,500", 3), ("cost", "A,2027-01-04 12:00,500,500", 0)]
)
def test_a_sketch_keeps_work_off_maintenance(objective, order, hour):
    before = "2027-01-04 11:00" if objective == "tardiness" else "2027-01-04 11:30"
    plant = plant_of(
        settings=MONDAY,
        shifts=DAY_SHIFT,
        machines="machine\nM",
        routings="product,step,machine,time\nA,1,M,150",
        orders=f"order,due,late_cost,early_cost\n{order}",
        maintenance=f"machine,duration,earliest_end,latest_end\nM,60,{before},{before}",
    )
    assert sketched(plant, objective)[1].best_start.tolist() == [3600 * hour]


def test_justifying_lets_a_part_jump_over_other_work():
    plant = plant_of(
        settings="setting,value\npart_early_cost,1440",
        machines="machine\nM\nBay",
        bom="parent,component\nA,Part",
        routings="product,step,machine,time\nA,1,Bay,10\nPart,1,M,10\nB,1,M,10",
        orders="order,due,release,late_cost,early_cost\nA,100,0,1440,1440\nB,30,20,1440,1440",
    )
    shop, decisions, timing = rule_plan(plant, "cost")
    walk = start_sketch_walk(shop, new_sketch(shop, Solution(decisions, timing), cost_prices(shop)), ints_of([0, 9999]))
    assert (walk.best_start // 60).tolist() == [80, 90, 20]
    assert walk.best_price[0] == pytest.approx(0)
    assert timing.goals[TOTAL_COST] > 0


@pytest.mark.parametrize("seed", range(5))
def test_work_takes_the_first_gap_that_holds_it(seed):
    pick, is_taken = random.Random(seed), np.zeros(1000, dtype=bool)
    taken = gaps.Taken(ints_of([0, 60]), ints_of([0]), ints_of([0] * 60), ints_of([0] * 60))
    for _ in range(60):
        earliest, duration = pick.randrange(150), pick.randint(1, 5)
        start, place = gaps.first_gap(taken, 0, earliest, duration)
        assert start == next(one for one in range(earliest, 1000) if not is_taken[one : one + duration].any())
        gaps.take(taken, 0, place, start, start + duration)
        is_taken[start : start + duration] = True
    assert taken.stop[0] == np.count_nonzero(np.diff(is_taken, prepend=False)) // 2


def test_old_gaps_are_passed_over_and_never_overlapped(monkeypatch):
    monkeypatch.setattr(gaps, "_MOST_GAPS_BACK", 2)
    taken = gaps.Taken(ints_of([0, 5]), ints_of([4]), ints_of([5, 20, 40, 60, 0]), ints_of([10, 30, 50, 70, 0]))
    assert gaps.first_gap(taken, 0, 0, 5) == (30, 2)


def test_work_in_a_sketch_takes_its_machine_s_mean_changeover_longer():
    plant = plant_of(
        machines="machine\nM\nN",
        routings="product,step,machine,time\nA,1,M,10\nB,1,M,10\nB,2,N,10",
        orders="order\nA\nB",
        changeovers="machine,changes,time\nM,product,30",
    )
    assert (sketched(plant, "tardiness")[1].sketch.duration // 60).tolist() == [25, 25, 10]
