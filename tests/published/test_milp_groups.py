import pytest

from engine._methods.published import due_date_groups
from engine._methods.published.working_clock import WorkingClock
from tests.helpers import DAY_SHIFT, MONDAY, PER_MINUTE, plan, plant_of, queues, report, with_parameters

MODEL_1, LIST, MODEL_2 = "Model I: makespan", "One due-date list", "Model II: lateness and makespan"
# B before A is the shorter plan: 101 against 150.
FLOW_SHOP = "product,step,machine,time\nA,1,M1,50\nA,2,M2,1\nB,1,M1,1\nB,2,M2,99"


def grouped(plant, **parameters):
    return with_parameters(plant, "milp-groups", **parameters)


@pytest.fixture(scope="module")
def problem_1_grouped(problem_1):
    return grouped(problem_1, model_work=1)


def test_the_due_date_list_of_problem_1_is_the_study_s(problem_1):
    figures = plan(problem_1, "edd-sequence").figures
    assert (figures.max_tardiness / 60, figures.makespan / 60) == (655, 4581)


def test_problem_1_is_no_later_than_in_the_study(problem_1_grouped):
    steps, (study,) = report(problem_1_grouped, "groups"), report(problem_1_grouped, "study")
    assert [(step["orders"], step["step"]) for step in steps[:3]] == [(21, MODEL_1), (21, LIST), (21, MODEL_2)]
    assert steps[1]["largest_lateness_min"] == 655
    assert steps[-1]["orders"] == 20
    assert problem_1_grouped.figures.max_tardiness / 60 == study["largest_lateness_without_it_min"] <= 415
    assert problem_1_grouped.figures.makespan / 60 == study["makespan_without_it_min"]
    assert (
        sum(day["overtime_min"] for day in report(problem_1_grouped, "overtime_days"))
        == study["whole_plant_overtime_min"]
    )


def test_the_same_work_gives_the_same_plan(problem_1, problem_1_grouped):
    again = grouped(problem_1, model_work=1)
    assert (again.plan, again.note) == (problem_1_grouped.plan, "")


@pytest.mark.parametrize(("orders", "sizes"), [(25, [25]), (26, [13, 13]), (41, [21, 20]), (52, [18, 17, 17])])
def test_groups_are_equal_and_by_due_date(orders, sizes):
    plant = plant_of(orders="order,due\n" + "".join(f"O{n},{1000 - n}\n" for n in range(orders)), machines=PER_MINUTE)
    groups = due_date_groups(plant, 25)
    assert list(map(len, groups)) == sizes
    assert [order.name for group in groups for order in group] == [f"O{n}" for n in reversed(range(orders))]


@pytest.mark.parametrize(
    ("due", "steps", "first"),
    [
        (500, [MODEL_1], "B"),
        (51, [MODEL_1, LIST, "Makespan, with nothing late"], "A"),
        (40, [MODEL_1, LIST, MODEL_2], "A"),
    ],
)
def test_each_branch_of_a_group(due, steps, first):
    result = grouped(plant_of(orders=f"order,due\nA,{due}\nB,600", machines="machine\nM1\nM2", routings=FLOW_SHOP))
    assert [step["step"] for step in report(result, "groups")] == steps
    assert queues(result)["M2"][0] == first


def test_a_heavy_weight_on_makespan_accepts_more_lateness():
    plant = plant_of(orders="order,due\nA,40\nB,600", machines="machine\nM1\nM2", routings=FLOW_SHOP)
    assert grouped(plant, makespan_weight=10).figures.makespan == 101 * 60


def test_overtime_is_spread_over_days_and_frees_the_machines_earlier():
    plant = plant_of(orders="order,quantity,due\nA,895,480\nB,580,960", machines=PER_MINUTE)
    result = grouped(plant, group_size=1)
    assert [row["ready_min"] for row in report(result, "machines_ready")] == [480, 960]
    assert [tuple(row.values()) for row in report(result, "overtime_days")] == [
        (1, 1, 180, "yes"),
        (2, 1, 180, "no"),
        (3, 1, 55, "no"),
        (3, 2, 100, "no"),
    ]
    assert tuple(report(result, "study")[0].values()) == (515, 960, 1475, 515)
    assert len(report(grouped(plant, group_size=1, daily_overtime=480), "overtime_days")) == 3


def test_with_shifts_the_models_count_working_time_and_the_plan_books_overtime():
    plant = plant_of(
        orders="order,quantity,due\nA,1000,2027-01-05", machines=PER_MINUTE, shifts=DAY_SHIFT, settings=MONDAY
    )
    result = grouped(plant)
    assert report(result, "study")[0]["whole_plant_overtime_min"] == 40
    assert (result.figures.late_orders, result.figures.overtime) == (0, 40 * 60)


@pytest.mark.parametrize(("count", "groups"), [(20, 20), (21, 1)])
def test_once_the_time_is_over_many_groups_become_one(count, groups):
    orders = "order,quantity,due\n" + "\n".join(f"O{number},10,{900 - number}" for number in range(count))
    plant = plant_of(orders=orders, machines=PER_MINUTE)
    result = plan(plant, "milp-groups", time_limit=1e-9, parameters={"group_size": "1"})
    assert len({row["group"] for row in report(result, "group_orders")}) == groups
    assert ("It was ended at group 1" in result.note) == (groups == 1)
    assert [row.order for row in result.plan.placements] == list(plant.orders)[::-1]


def test_the_working_clock_skips_nights_and_weekends():
    clock = WorkingClock(plant_of(orders="order\nA", machines=PER_MINUTE, shifts=DAY_SHIFT, settings=MONDAY))
    assert [clock.working(hours * 3600) / 3600 for hours in (-5, 3, 12, 25, 7 * 24)] == [-5, 3, 8, 9, 40]
    assert [clock.moment(hours * 3600) / 3600 for hours in (0, 8, 9, 40)] == [0, 24, 25, 7 * 24]


def test_a_plan_of_years_with_an_overdue_order_is_solved_in_seconds_of_work():
    routings = "product,step,machine,time\nA,1,M1,500000.01\nA,2,M2,1\nB,1,M1,1\nB,2,M2,990000"
    orders = "order,due\nA,2025-01-01\nB,"
    result = grouped(plant_of(orders=orders, machines="machine\nM1\nM2", routings=routings, settings=MONDAY))
    assert [step["proved"] for step in report(result, "groups")] == ["yes", None, "yes"]
    assert report(result, "groups")[0]["makespan_min"] == 990002
