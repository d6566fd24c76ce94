import numpy as np
import pytest

from engine._kernel.arrays import OVERTIME_COST
from engine._kernel.builder import evaluate
from engine._kernel.decisions import copy_decisions
from engine._kernel.flatten import flatten
from engine._kernel.goals import is_better
from engine._kernel.overtime import booked_spans, fit_overtime, trim_overtime
from engine._kernel.shop import goals_above
from engine._kernel.timing import new_timing
from engine._methods.rules import by_priority
from engine._model.calendar import DAY
from engine._model.objectives import OBJECTIVES
from tests.helpers import DAY_SHIFT, MONDAY, overtime, plan, plant_of, sample
from tests.random_plants import random_plant

CREWED = "machine,rate,crew,wage\nM1,1,2,60"


def one_machine(orders, shifts=DAY_SHIFT):
    return plant_of(orders=orders, machines=CREWED, shifts=shifts, settings=MONDAY)


@pytest.mark.parametrize("method", ["edd", "edd-sequence", "search"])
def test_just_enough_overtime_is_booked_and_priced(method):
    result = plan(one_machine("order,quantity,due\nA,570,2027-01-04"), method)
    assert overtime(result) == [("M1", 480, 570)]
    assert result.figures.costs.overtime == 1.5 * 2 * 60 * 1.5


def test_no_overtime_if_the_order_is_on_time_without():
    assert overtime(plan(one_machine("order,quantity,due\nA,570,2027-01-05"))) == []


def test_a_booking_starts_where_the_shift_ends_even_if_the_part_comes_later():
    assert overtime(plan(one_machine("order,quantity,due,release\nA,30,2027-01-04,540"))) == [("M1", 480, 570)]


def test_a_window_on_a_free_day_is_booked_only_round_the_work():
    shifts = "days,start,end,kind,pay\nTue,08:00,16:00,regular,\nMon,08:00,16:00,overtime,3"
    result = plan(one_machine("order,quantity,due,release\nA,30,2027-01-04,60", shifts))
    assert overtime(result) == [("M1", 60, 90)]
    assert result.figures.costs.overtime == 0.5 * 2 * 60 * 3


def test_search_prefers_the_cheaper_window():
    shifts = "days,start,end,kind,pay\nMon-Tue,8:00,16:00,regular,\nMon,16:00,20:00,ot,3\nTue,16:00,20:00,ot,1.5"
    assert overtime(plan(one_machine("order,quantity,due\nA,1000,2027-01-05", shifts), "search")) == [
        ("M1", 1920, 1960)
    ]


@pytest.mark.parametrize("method", ["edd", "search"])
@pytest.mark.parametrize(("late_cost", "minutes"), [(10, 0), (10_000, 90)])
def test_under_cost_overtime_is_booked_only_if_it_pays(method, late_cost, minutes):
    plant = one_machine(f"order,quantity,due,late_cost\nA,570,2027-01-04,{late_cost}")
    assert plan(plant, method, "cost").figures.overtime == minutes * 60


@pytest.mark.parametrize("shares_one_turn", [False, True])
@pytest.mark.parametrize("objective", [name for name in OBJECTIVES if name != "cost"])
def test_fitted_overtime_loses_nothing_and_no_second_of_it_can_go(monkeypatch, objective, shares_one_turn):
    if shares_one_turn:
        monkeypatch.setattr("engine._kernel.overtime._MOST_OPERATIONS_TO_FIT", 0)
    bookings_tried = 0
    for seed in range(25):
        shop = flatten(random_plant(seed), OBJECTIVES[objective], 90 * DAY)
        above = shop._replace(ranking=np.array(goals_above(shop, OVERTIME_COST)))
        decisions, generous, fitted, trial = by_priority(shop, "edd", False), *(new_timing(shop) for _ in range(3))
        evaluate(shop, decisions, generous)
        fit_overtime(shop, decisions, fitted)
        assert not is_better(above, generous.goals, fitted.goals)
        for span in booked_spans(fitted):
            shorter = copy_decisions(decisions)
            shorter.closes[span] -= 1
            evaluate(shop, shorter, trial)
            assert is_better(above, fitted.goals, trial.goals), seed
            bookings_tried += 1
    assert bookings_tried > 10


def test_machines_share_their_turns_to_give_up_overtime_once_a_turn_each_is_too_much_work(monkeypatch):
    shop, builds = flatten(sample("fasteners"), OBJECTIVES["on-time"], 90 * DAY), []
    monkeypatch.setattr("engine._kernel.overtime.evaluate", lambda *arguments: builds.append(evaluate(*arguments)))
    counts = []
    for turns in (1000, 2, 1):
        builds.clear()
        monkeypatch.setattr("engine._kernel.overtime._MOST_OPERATIONS_TO_FIT", turns * len(shop.operations.order))
        fit_overtime(shop, by_priority(shop, "edd", False), new_timing(shop))
        counts.append(len(builds))
    assert counts[0] > counts[1] > counts[2]


@pytest.mark.parametrize("most_builds", [None, 1, 2, 5, 50])
def test_cutting_overtime_leaves_the_timing_of_the_decisions_that_were_kept(most_builds):
    for seed in range(25):
        shop = flatten(random_plant(seed), OBJECTIVES["on-time"], 90 * DAY)
        decisions, left, fresh = by_priority(shop, "edd", False), new_timing(shop), new_timing(shop)
        if most_builds is None:
            fit_overtime(shop, decisions, left)
        else:
            trim_overtime(shop, decisions, left, lambda: most_builds)
        evaluate(shop, decisions, fresh)
        assert left.goals.tolist() == fresh.goals.tolist(), seed
        assert booked_spans(left).tolist() == booked_spans(fresh).tolist(), seed
