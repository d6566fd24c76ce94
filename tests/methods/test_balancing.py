import pytest

from benchmarks.generated_job_shop import generate
from benchmarks.generated_plant import write
from engine._analysis.checker import find_faults
from engine._kernel.arrays import MAKESPAN, OVERRUN
from engine._kernel.flatten import flatten
from engine._kernel.plans import to_plan
from engine._kernel.solution import timed
from engine._methods.balancing import balanced_options, by_time_lost, on_balanced_machines
from engine._methods.best_rule import best_rule
from engine._methods.rules import PRIORITIES, by_priority
from engine._model.calendar import DAY
from engine._model.objectives import OBJECTIVES
from tests.helpers import MONDAY, load, plant_of
from tests.methods.test_start import task_for
from tests.mixed_plants import mixed_plant

ALL_WEEK = "machine,days,start,end,kind\nM1,Mon-Sun,08:00,16:00,regular\nM2,Mon-Sun,08:00,{},regular"


def machines_kept(times, **tables):
    """Of ten orders of each product, which have these times on M1 and M2."""
    orders = (f"{product}{number},{product}" for product in times for number in range(10))
    steps = (f"{product},1,M{own + 1},{pair[own]}" for product, pair in times.items() for own in (0, 1))
    plant = plant_of(
        orders="\n".join(["order,product", *orders]),
        routings="\n".join(["product,step,machine,time", *steps]),
        machines="machine\nM1\nM2",
        **tables,
    )
    shop, kept = flatten(plant, OBJECTIVES["makespan"], 28 * DAY), {product: set() for product in times}
    for option in balanced_options(shop):
        kept[plant.operations[shop.options.operation[option]].product].add(f"M{shop.options.machine[option] + 1}")
    return kept


def test_the_slower_machine_gets_the_work_that_loses_least_on_it():
    assert machines_kept({"A": (30, 90), "B": (20, 30)}) == {"A": {"M1"}, "B": {"M2"}}


@pytest.mark.parametrize(("closing", "machines_of_b"), [("16:00", {"M2"}), ("10:00", {"M1", "M2"})])
def test_a_machine_with_short_hours_counts_as_fuller(closing, machines_of_b):
    kept = machines_kept({"A": (30, 90), "B": (20, 30)}, shifts=ALL_WEEK.format(closing), settings=MONDAY)
    assert kept == {"A": {"M1"}, "B": machines_of_b}


@pytest.mark.parametrize("rule", [by_time_lost, lambda shop: on_balanced_machines(shop, "edd")])
def test_their_plans_keep_every_rule(rule):
    checked = 0
    for plant in map(mixed_plant, range(25)):
        shop = flatten(plant, OBJECTIVES["cost"], 400 * DAY)
        solution = timed(shop, rule(shop))
        if not solution.timing.goals[OVERRUN]:
            assert find_faults(plant, to_plan(plant, shop, *solution)) == []
            checked += 1
    assert checked > 20


def test_on_a_flexible_shop_a_search_starts_ahead_of_every_plain_rule(tmp_path):
    write(tmp_path, generate(orders=300, steps=5, machines=14, choices=3, has_shifts=False))
    start = best_rule(task_for(load(tmp_path), "makespan"))
    plain = (by_priority(start.shop, rule, active) for rule in PRIORITIES for active in (False, True))
    assert start.best.timing.goals[MAKESPAN] < min(timed(start.shop, one).timing.goals[MAKESPAN] for one in plain)
