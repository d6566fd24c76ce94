import pytest

from engine._analysis.placed import placed_operations
from engine._methods import METHODS
from engine._methods.rules import PRIORITIES
from tests.helpers import plan, plant_of, timetable
from tests.random_plants import random_plant

# All four queue for M1, which is ready at minute 10.
#    on M1  later steps  total  due   slack  weight  arrives
# A    20   -               20  100      80       1        3
# B    10   50, 5, 5        70   90      20       1        2
# C    40   60             100  130      30       1        0
# D    15   10              25   60      35       9        1
QUEUE = {
    "orders": "order,due,release,weight\nA,100,3,1\nB,90,2,1\nC,130,0,1\nD,60,1,9",
    "machines": "machine,ready\nM1,10\nM2,\nM3,\nM4,",
    "routings": "product,step,machine,time\nA,1,M1,20\nB,1,M1,10\nB,2,M2,50\nB,3,M2,5\nB,4,M2,5\n"
    "C,1,M1,40\nC,2,M3,60\nD,1,M1,15\nD,2,M4,10",
}
SEQUENCES = {
    "edd": "DBAC",
    "fcfs": "CDBA",
    "spt": "BDAC",
    "lpt": "CADB",
    "stpt": "ADBC",
    "lwkr": "ADBC",
    "mwkr": "CBDA",
    "mopnr": "BCDA",
    "smt": "DABC",
    "slack": "BCDA",
    "cr": "BCDA",
    "atc": "DBCA",
    "edd-sequence": "DBAC",
}


def sequence_on(machine, result):
    placed = sorted(result.plan.placements, key=lambda placement: placement.start)
    return "".join(placement.order for placement in placed if placement.machine == machine)


def test_every_rule_is_offered_and_has_a_case():
    assert set(SEQUENCES) == {*PRIORITIES, "edd-sequence"} == {n for n, m in METHODS.items() if not m.uses_time_limit}


@pytest.mark.parametrize(("rule", "expected"), SEQUENCES.items())
def test_each_rule_orders_a_queue(rule, expected):
    assert sequence_on("M1", plan(plant_of(**QUEUE), rule)) == expected


@pytest.mark.parametrize(("rule", "expected"), [("stpt", "BA"), ("lwkr", "AB"), ("slack", "AB"), ("cr", "BA")])
def test_rules_that_agree_on_the_queue_differ_here(rule, expected):
    plant = plant_of(
        orders="order,due\nA,140\nB,210",
        machines="machine,ready\nM1,100\nM2,",
        routings="product,step,machine,time\nA,1,M2,100\nA,2,M1,10\nB,1,M1,60",
    )
    assert sequence_on("M1", plan(plant, rule)) == expected


@pytest.mark.parametrize("rule", SEQUENCES)
def test_ties_go_to_file_order(rule):
    plant = plant_of(orders="order,due\nC,5\nA,5\nB,5", machines="machine,rate\nM1,1")
    assert sequence_on("M1", plan(plant, rule)) == "CAB"


@pytest.mark.parametrize(("scheme", "expected"), [("non-delay", "AB"), ("active", "BA")])
def test_only_an_active_plan_waits_for_a_more_pressing_order(scheme, expected):
    plant = plant_of(orders="order,quantity,due,release\nA,60,500,0\nB,10,20,5", machines="machine,rate\nM1,1")
    assert sequence_on("M1", plan(plant, "edd", parameters={"scheme": scheme})) == expected


def test_of_two_free_machines_the_quicker_is_taken():
    plant = plant_of(orders="order,quantity\nA,60\nB,60", machines="machine,rate\nSlow,1\nQuick,2")
    assert timetable(plan(plant, "fcfs")) == {("A", 1): ("Quick", 0, 30), ("B", 1): ("Slow", 0, 60)}


@pytest.mark.parametrize("seed", range(15))
def test_in_a_non_delay_plan_no_machine_idles_while_work_waits_for_it(seed):
    plant = random_plant(seed, shifts=False)
    placements = [
        one.placement for one in placed_operations(plant, plan(plant, list(PRIORITIES)[seed % len(PRIORITIES)]).plan)
    ]
    for operation, placed in zip(plant.operations, placements, strict=True):
        arrival = plant.orders[placed.order].release
        for before in operation.after:
            option = next(o for o in plant.operations[before].options if o.machine == placements[before].machine)
            arrival = placements[before].end + option.transfer
        since = max(arrival, plant.machines[placed.machine].ready)
        others = (p for p in placements if p.machine == placed.machine)
        assert sum(max(min(p.end, placed.start) - max(p.start, since), 0) for p in others) == placed.start - since


def test_the_plants_own_practice_gives_the_published_check_values(problem_1):
    figures = plan(problem_1, "edd-sequence").figures
    assert (figures.max_tardiness, figures.makespan) == (655 * 60, 4581 * 60)
