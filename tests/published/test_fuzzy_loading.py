import pytest

from engine._methods.declared import RULES
from engine._methods.published.fuzzy import run
from engine._methods.published.fuzzy.cell import TIME, Shift, best_route, jobs_of
from engine._methods.published.fuzzy.improved import priorities_of, route_term
from tests.helpers import DAY_SHIFT, MONDAY, PER_MINUTE, plant_of, report, sample, timetable, with_parameters


def loaded(plant, **parameters):
    return with_parameters(plant, "fuzzy-loading", **parameters)


def shifts(result):
    return {row["shift"]: row["orders"] for row in report(result, "shifts")}


@pytest.fixture(scope="module")
def cell():
    return sample("machining-cell")


def test_the_2001_priorities_and_routes(cell):
    rows = {row["order"]: row for row in report(loaded(cell), "original_routes")}
    assert [(order, row["priority"]) for order, row in rows.items()] == [
        *(("J3", 0.938), ("J8", 0.792), ("J7", 0.763), ("J6", 0.727)),
        *(("J5", 0.534), ("J1", 0.427), ("J2", 0.323), ("J4", 0.266)),
    ]
    published = {"J3": "M1 > M3", "J8": "M2 > M2 > M1", "J6": "M4 > M2 > M2"}
    assert {order: rows[order]["first_route"] for order in published} == published
    assert {order: row["final_route"] for order, row in rows.items() if row["final_route"]} == published | {"J1": "M3"}


def test_the_2001_method_overloads_two_machines(cell):
    result = loaded(cell)
    rows = [(row["load_min"], row["overloaded"]) for row in report(result, "original_loads")]
    assert rows == [(650, "yes"), (696, "yes"), (287, ""), (160, "")]
    (caption,) = (table.caption for table in result.tables if table.name == "original_loads")
    assert "overloads M1 by 2 h 50 min and M2 by 3 h 36 min. Unbalance 127 min, throughput 44." in caption


def test_the_2001_method_removes_a_pair_if_no_one_order_is_enough():
    plant = plant_of(orders="order,quantity\nA,300\nB,250\nC,220\nD,150", machines=PER_MINUTE)
    assert {row["order"] for row in report(loaded(plant), "original_routes") if row["final_route"]} == {"B", "C"}


@pytest.mark.parametrize("rule", RULES)
def test_every_machine_fits_every_shift_and_the_plan_keeps_to_the_loading(cell, rule):
    result = loaded(cell, loading_rule=rule, timing_rule=rule)
    assert all(row["left_min"] >= 0 and row["slots"] <= 5 for row in report(result, "loads"))
    routes, placed = report(result, "routes"), timetable(result)
    assert sorted(row["order"] for row in routes) == sorted(cell.orders)
    for row in routes:
        steps = [placed[key] for key in sorted(placed) if key[0] == row["order"]]
        assert " > ".join(machine for machine, _, _ in steps) == row["route"]
        assert steps[0][1] >= (row["shift"] - 1) * 480
    assert sum(row["throughput"] for row in report(result, "shifts")) == 80


def test_priority_follows_its_switches_and_wants_urgent_orders_first(cell):
    def first(**weights):
        given = {f"{name}_weight": "0" for name in ("essential", "optional", "quantity", "due")} | weights
        priorities = priorities_of(jobs_of(cell), given)
        return max(priorities, key=priorities.get)

    assert first(due_weight="1") == "J1"
    assert (first(essential_weight="1"), first(essential_weight="1", essential_first="much")) == ("J3", "J2")
    assert (first(optional_weight="1"), first(optional_weight="1", optional_first="little")) == ("J8", "J1")


def test_where_essential_work_exceeds_the_shift_less_load_still_scores_higher(cell):
    jobs = jobs_of(cell)
    shift = Shift(cell, dict.fromkeys(cell.machines, 480 * 60), jobs)
    # J3 on M4: others need 766 min there. Of the optional minutes asked of it, 338 are J3's.
    assert shift.essential.time["M4"] == 766 * 60
    asked = shift.optional.time["M4"] / 60
    term = route_term(shift, jobs[2], [1, 1, 1, 1], TIME, "M4", 338 * 60)
    assert term == pytest.approx(-((480 - 338 - 766) / (480 - 766)) * (asked - 338) / asked)
    assert route_term(shift, jobs[2], [1, 1, 1, 1], TIME, "M4", 60) > term
    assert route_term(shift, jobs[2], [0, 0, 1, 1], TIME, "M4", 60) == 1


@pytest.mark.parametrize(("rule", "expected"), [("edd", {1: "A, C", 2: "B"}), ("lpt", {1: "B, C", 2: "A"})])
def test_the_loading_rule_decides_who_stays_and_room_is_filled_again(rule, expected):
    plant = plant_of(orders="order,quantity,due\nA,300,1\nB,400,2\nC,50,3", machines=PER_MINUTE)
    assert shifts(loaded(plant, loading_rule=rule)) == expected


@pytest.mark.parametrize(("rule", "first"), [("spt", "B"), ("lpt", "A")])
def test_the_timing_rule_orders_the_work_of_a_shift(rule, first):
    plant = plant_of(orders="order,quantity\nA,300\nB,100", machines=PER_MINUTE)
    assert timetable(loaded(plant, timing_rule=rule))[first, 1][1] == 0


def test_an_order_too_long_for_any_shift_is_loaded_alone_and_holds_up_the_next():
    result = loaded(plant_of(orders="order,quantity,due\nLong,700,1\nShort,10,900", machines=PER_MINUTE))
    assert shifts(result) == {1: "Long", 2: "Short"}
    assert report(result, "shifts")[0]["remark"]
    assert timetable(result)["Short", 1] == ("M1", 700, 710)
    assert tuple(report(result, "means")[0].values()) == (705, (699 - 190) / 2, 699 / 2)


def test_shifts_count_working_time_and_wait_for_releases_and_machines():
    orders = "order,quantity,release\nA,400,\nB,400,2027-01-11 09:00"
    plant = plant_of(orders=orders, machines="machine,rate,ready\nM1,1,100", shifts=DAY_SHIFT, settings=MONDAY)
    result = loaded(plant, objective="on-time")
    assert shifts(result) == {2: "A", 6: "B"}
    assert [start for _, start, _ in timetable(result).values()] == [1440, 7 * 1440 + 60]


def test_routes_are_bounded():
    """There are 4 to the power of 30."""
    steps = "".join(f"A,{step},M{machine},{10 + machine}\n" for step in range(1, 31) for machine in range(4))
    plant = plant_of(
        orders="order\nA", machines="machine\nM0\nM1\nM2\nM3", routings=f"product,step,machine,time\n{steps}"
    )
    result = loaded(plant)
    assert (shifts(result), result.note) == ({1: "A"}, "")


def test_the_search_for_a_route_gives_up_at_the_step_at_which_the_time_runs_out(cell):
    job = max(jobs_of(cell), key=lambda one: len(one.steps))

    def route_with_time_for(steps):
        return best_route(job, lambda _: True, len, 8, iter([*[True] * steps, False]).__next__)

    assert len(route_with_time_for(len(job.steps))) == len(job.steps) > 1
    assert route_with_time_for(len(job.steps) - 1) is None


@pytest.mark.parametrize(("seconds_to_prepare", "is_cut_short"), [(0, False), (1000, True)])
def test_loading_leaves_time_to_finish_by_how_long_it_took_to_prepare(
    monkeypatch, cell, seconds_to_prepare, is_cut_short
):
    monkeypatch.setattr(run, "monotonic", iter([0, seconds_to_prepare]).__next__)
    monkeypatch.setattr("engine._methods.base._MOST_SECONDS_TO_FINISH", 1000)
    result = loaded(cell)
    assert ("It was ended at shift 1" in result.note) == is_cut_short
    assert len(result.plan.placements) == len(cell.operations)
