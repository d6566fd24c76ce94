"""Each factory rule on a plant small enough to work out by hand."""

import pytest

from engine._analysis.result import Status, summary
from engine._methods import METHODS, refusal
from engine._solving import Request, solve_request
from tests.helpers import DAY_SHIFT, MONDAY, PER_MINUTE, overtime, plan, plan_until, plant_of, timetable

TASKS = "machine,duration,earliest_end,latest_end\n"
TANKS = "tank,material,kg,available\n"
TWO_LINES = "machine,rate\nM1,1\nM2,1"


def minutes(rows):
    return [(row.start / 60, row.end / 60) for row in rows]


def test_a_changeover_comes_before_the_part_and_pauses_overnight():
    plant = plant_of(
        orders="order,quantity,size,release\nA,450,S,\nB,10,L,1600",
        machines=PER_MINUTE,
        changeovers="changes,time\nsize,60",
        shifts=DAY_SHIFT,
        settings=MONDAY,
    )
    result = plan(plant)
    assert (minutes(result.plan.changeovers), timetable(result)["B", 1]) == ([(450, 1470)], ("M1", 1600, 1610))


@pytest.mark.parametrize("method", ["atc", "cp-sat", "mip"])
def test_like_orders_are_run_together(method):
    orders = "order,quantity,size,due\nA,10,S,0\nB,10,L,0\nC,10,S,0\nD,10,L,0"
    plant = plant_of(orders=orders, machines=PER_MINUTE, changeovers="changes,time\nsize,60")
    assert plan(plant, method, "makespan", 60).figures.makespan == 100 * 60


def test_maintenance_uses_closed_time_but_never_the_pause_of_an_operation():
    def planned(quantity):
        tables = {"shifts": DAY_SHIFT, "settings": MONDAY, "maintenance": TASKS + "M1,60,700,900"}
        result = plan(
            plant_of(orders=f"order,quantity\nA,{quantity}", machines=PER_MINUTE, **tables), objective="on-time"
        )
        return minutes(result.plan.placements), minutes(result.plan.services)

    assert planned(480) == ([(0, 480)], [(640, 700)])
    assert planned(730) == ([(1440, 3130)], [(640, 700)])


def test_an_order_starts_so_that_it_reaches_the_batch_just_as_that_is_ready():
    orders = "order,quantity,unit_kg,material\nA,100,2,X"
    result = plan(plant_of(orders=orders, machines=PER_MINUTE, tanks=TANKS + "Batch,X,500,200\nStock,X,60,"))
    assert [(draw.tank, draw.kg) for draw in result.plan.draws] == [("Stock", 60), ("Batch", 140)]
    assert (minutes(result.plan.draws), result.status) == ([(170, 200), (200, 270)], Status.OPTIMAL)


def test_two_lines_take_turns_at_one_tank():
    orders = "order,quantity,unit_kg,material\nA,100,1,X\nB,50,1,X"
    result = plan(plant_of(orders=orders, machines=TWO_LINES, tanks=TANKS + "T,X,500,"))
    assert (result.figures.makespan, result.status) == (150 * 60, Status.OPTIMAL)


@pytest.mark.parametrize("method", ["search", "cp-sat"])
def test_stock_is_kept_for_the_order_that_needs_it(method):
    # Slow has to start at once, so it needs all the stock. Quick is released first, but can wait for the batch.
    plant = plant_of(
        orders="order,quantity,unit_kg,material,route,release,due\nQuick,10,10,X,M1 > M2,,125\nSlow,100,1,X,M2,1,101",
        machines=TWO_LINES,
        tanks=TANKS + "Stock,X,100,\nBatch,X,100,105",
    )
    assert plan(plant, "edd").figures.late_orders == 1
    assert plan_until(plant, lambda values: values[0] == 0, method).figures.late_orders == 0


def test_tools_that_do_not_fit_wait_for_the_next_period():
    routings = "product,step,machine,time,tool_slots\nA,1,M1,500,3\nB,1,M1,10,2\nC,1,M1,10,1"
    result = plan(
        plant_of(orders="order\nA\nB\nC", machines="machine,tool_slots\nM1,4", routings=routings), "edd-sequence"
    )
    assert minutes(result.plan.placements) == [(0, 10), (10, 20), (480, 980)]


@pytest.mark.parametrize("method", ["edd", "edd-sequence", "search", "cp-sat"])
def test_a_running_order_goes_on_even_before_an_urgent_one(method):
    orders = "order,quantity,due,urgent,running_on\nRush,10,10,yes,\nOn,100,999,,M1"
    assert timetable(plan(plant_of(orders=orders, machines=PER_MINUTE), method))["On", 1] == ("M1", 0, 100)


def test_running_orders_share_their_tanks_out_so_that_neither_stops():
    orders = "order,quantity,unit_kg,material,running_on\nA,10,10,X,M1\nB,20,1,X,M2"
    result = plan(plant_of(orders=orders, machines=TWO_LINES, tanks=TANKS + "Small,X,20,\nLarge,X,100,"))
    assert [(draw.order, draw.tank) for draw in sorted(result.plan.draws)] == [("A", "Large"), ("B", "Small")]


@pytest.mark.parametrize("method", ["edd", "search", "cp-sat"])
def test_the_weekly_cap_holds_even_if_an_order_is_then_late(method):
    settings = MONDAY + "\novertime_cap_per_week,300"
    plant = plant_of(
        orders="order,quantity,due\nA,1400,2027-01-05", machines=PER_MINUTE, shifts=DAY_SHIFT, settings=settings
    )
    result = plan(plant, method)
    assert (sum(end - start for _, start, end in overtime(result)), timetable(result)["A", 1][2]) == (300, 2880 + 140)


@pytest.mark.parametrize("method", ["search", "cp-sat", "mip"])
def test_a_component_is_made_just_in_time_for_a_parent_that_waits(method):
    plant = plant_of(
        orders="order,due,early_cost,late_cost\nA,5000,100,100",
        machines=TWO_LINES,
        routings="product,step,machine,time\nA,1,M1,60\nPart,1,M2,30",
        bom="parent,component\nA,Part",
        settings="setting,value\npart_early_cost,10",
    )
    result = plan(plant, method, "cost", 60)
    assert (minutes(result.plan.placements), result.status) == ([(4910, 4940), (4940, 5000)], Status.OPTIMAL)


def test_short_orders_are_reported_and_the_rest_is_planned():
    orders = "order,quantity,unit_kg,material\nA,10,1,X\nB,10,1,X"
    stated = summary(plan(plant_of(orders=orders, machines=PER_MINUTE, tanks=TANKS + "T,X,12.5,")))
    assert stated["makespan_min"] == 10
    assert [(entry["order"], entry["missing_kg"]) for entry in stated["unscheduled"]] == [("B", 7.5)]
    assert "7.5 kg of the 10 kg" in stated["unscheduled"][0]["reason"]


RUNNING = "order,quantity,unit_kg,material,running_on\nA,100,1,X,M1"


@pytest.mark.parametrize(
    ("tables", "says"),
    [
        ({"tanks": TANKS + "T,X,1,"}, "Every order is short of material"),
        ({"tanks": TANKS + "T,X,100,30"}, "but there is no X until 30 min"),
        ({"tanks": TANKS + "T,X,50,\nU,X,50,60"}, "would run out of X"),
        ({"maintenance": TASKS + "M1,10,50,60"}, "cannot end by 60 min, since order A is running there"),
    ],
)
def test_a_plant_with_no_plan_says_why_and_the_solver_proves_it(tables, says):
    plant = plant_of(**{"orders": RUNNING, "machines": PER_MINUTE, "tanks": TANKS + "T,X,100,"} | tables)
    by_rule, by_solver = (solve_request(plant, Request(method, time_limit=60)) for method in ("edd", "cp-sat"))
    assert says in by_rule.reason
    assert by_solver.status is Status.INFEASIBLE


def test_mip_names_what_it_cannot_take_and_a_method_that_can():
    tanks = plant_of(orders=RUNNING, machines=PER_MINUTE, tanks=TANKS + "T,X,100,")
    assert (
        refusal(METHODS["mip"], tanks)
        == "mip cannot plan a plant with running orders or tanks. Use auto, search or cp-sat."
    )
    large = plant_of(orders="\n".join(["order", *map(str, range(150))]), machines=PER_MINUTE)
    assert "too large for mip: 11,175 pairs" in refusal(METHODS["mip"], large)
