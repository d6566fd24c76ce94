import threading

import pytest

from engine import MethodError
from engine._analysis.result import Status, Unplanned
from engine._methods import METHODS
from engine._methods.annealer import Annealer
from engine._methods.base import Method, Outcome
from engine._methods.tabu_search import TabuWorker
from engine._model.objectives import Goal
from engine._model.plan import Plan
from engine._solving import Request, solve_request
from tests.helpers import MONDAY, PER_MINUTE, plan, plan_until, plant_of, timetable


@pytest.mark.parametrize("seed", [1, 2, 3, 4, 5])
def test_fasteners_nothing_late_and_at_most_380_minutes_of_overtime(fasteners, seed):
    figures = plan_until(fasteners, lambda values: values[0] == 0 and values[1] <= 380 * 3, seed=seed).figures
    assert figures.late_orders == 0
    assert 0 < figures.overtime <= 380 * 60


@pytest.mark.parametrize("method", ["auto", "search"])
def test_problem_1_reaches_its_optimum(problem_1, method):
    best = (369 * 60, 4051 * 60)
    assert plan_until(problem_1, lambda values: values[:2] <= best, method).values[:2] == best


@pytest.mark.parametrize("method", ["auto", "search", "cp-sat"])
def test_an_order_with_an_early_cost_waits(method):
    plant = plant_of(orders="order,quantity,due,early_cost,late_cost\nA,60,5000,100,100", machines=PER_MINUTE)
    result = plan(plant, method, "cost", time_limit=60)
    assert timetable(result) == {("A", 1): ("M1", 4940, 5000)}
    assert result.status is Status.OPTIMAL


def test_whole_early_days_round_down_so_the_best_end_is_a_second_past_a_boundary():
    plant = plant_of(
        orders="order,quantity,due,early_cost\nA,60,2880,1000",
        machines="machine,rate,idle_cost\nM1,1,6",
        settings="setting,value\nwhole_days,yes",
    )
    result = plan(plant, "cp-sat", "cost", time_limit=60)
    assert (result.status, result.figures.makespan) == (Status.OPTIMAL, 1440 * 60 + 1)


def test_a_met_bound_on_the_first_goal_alone_is_not_optimal(fasteners):
    result = plan(fasteners, "edd")
    assert (result.proved_goals, result.status) == ((Goal.WEIGHTED_TARDINESS,), Status.FEASIBLE)


def test_prices_too_fine_for_the_solver_still_give_a_true_bound():
    orders = "order,quantity,due,weight\nA,70,10,0.1234567890123456789\nB,50,10,1.9876543210987654321\nC,30,10,1"
    result = plan(plant_of(orders=orders, machines=PER_MINUTE), "cp-sat", "tardiness", time_limit=60)
    assert result.bounds[0] <= result.values[0] * (1 + 1e-12)
    assert result.bounds[0] == pytest.approx(result.values[0])


@pytest.mark.parametrize("method", ["auto", "search", "cp-sat", "mip"])
def test_a_run_stopped_at_once_still_hands_in_a_plan(problem_1, method):
    stop = threading.Event()
    stop.set()
    assert solve_request(problem_1, Request(method, time_limit=3600), stop).status is Status.FEASIBLE


def test_a_stop_during_tabu_search_starts_no_walk(problem_1, monkeypatch):
    stop, walks = threading.Event(), []
    monkeypatch.setattr(TabuWorker, "run", lambda *_: stop.set())
    monkeypatch.setattr(Annealer, "cool", lambda *arguments: walks.append(arguments))
    assert solve_request(problem_1, Request("search", "makespan", time_limit=30), stop).plan
    assert stop.is_set()
    assert not walks


def test_a_stop_reaches_the_solver_and_keeps_the_last_reported_plan(problem_1):
    stop, reported = threading.Event(), []

    def report(values):
        reported.append(values)
        if values[0] < 500 * 60:
            stop.set()

    result = solve_request(problem_1, Request("cp-sat", time_limit=3600), stop, report)
    assert result.values == reported[-1]
    assert reported == sorted(reported, reverse=True)


@pytest.mark.parametrize("method", ["edd", "edd-sequence", "search"])
def test_shifts_that_end_before_the_work_does(method):
    shifts = "days,start,end,kind\n2027-01-04,08:00,16:00,regular\n2027-01-04,16:00,18:00,overtime"
    fits, overfull = (
        plant_of(orders=f"order,quantity\nA,300\nB,{minutes}", machines=PER_MINUTE, shifts=shifts, settings=MONDAY)
        for minutes in (300, 301)
    )
    assert plan(fits, method, "on-time").figures.overtime == 120 * 60
    result = solve_request(overfull, Request(method, time_limit=60))
    assert result.status is Status.INFEASIBLE
    assert "shifts of M1 end" in result.reason


def test_a_plan_of_many_months():
    shifts = "days,start,end,kind\nMon,08:00,09:00,regular"
    plant = plant_of(orders="order,quantity\nA,6000", machines=PER_MINUTE, shifts=shifts, settings=MONDAY)
    assert plan(plant).figures.makespan == (99 * 7 * 24 + 1) * 3600


def test_a_faulty_plan_is_withheld(problem_1, monkeypatch):
    monkeypatch.setitem(METHODS, "faulty", Method("faulty", "", "", lambda _: Outcome(Plan(())), frozenset()))
    result = solve_request(problem_1, Request("faulty"))
    assert isinstance(result, Unplanned)
    assert "failed its check" in result.reason


@pytest.mark.parametrize(
    ("request_", "says"),
    [
        (Request("mip"), "mip cannot plan a plant with shifts. Use auto"),
        (Request("best"), "The methods are auto, search"),
        (Request(objective="quick"), "The objectives are on-time"),
        (Request(time_limit=float("nan")), "time limit"),
        (Request(workers=0), "workers"),
        (Request(seed=-1), "seed"),
        (Request("edd", parameters={"scheme": "lazy"}), "non-delay or active"),
        (Request("auto", parameters={"scheme": "active"}), "no parameter"),
    ],
)
def test_refusals(fasteners, request_, says):
    with pytest.raises(MethodError, match=says):
        solve_request(fasteners, request_)


@pytest.mark.parametrize("method", ["auto", "search"])
def test_orders_with_time_to_spare_are_not_left_lying(method):
    # Any sequence is optimal, and the first rule's is file order.
    plant = plant_of(orders="order,quantity\nA,500\nB,40\nC,5", machines=PER_MINUTE)
    ends = {order: end for (order, _), (_, _, end) in timetable(plan(plant, method, time_limit=60)).items()}
    assert ends == {"A": 545, "B": 45, "C": 5}
