import threading
from time import monotonic

import pytest

from engine._kernel import overtime
from engine._methods import best_rule
from engine._methods.base import Task
from engine._methods.incumbent import Incumbent
from engine._methods.rules import by_due_date_sequence, by_priority
from engine._methods.tidy import tidy
from engine._model.objectives import OBJECTIVES
from engine._model.plan import Plan
from tests.helpers import DAY_SHIFT, MONDAY, PER_MINUTE, plant_of
from tests.methods.test_pusher import incumbent_of


def task_with_release(release, stop, minutes=60):
    orders = f"order,quantity,due,release\nA,{minutes},2027-06-01,{release}"
    plant = plant_of(orders=orders, machines=PER_MINUTE, shifts=DAY_SHIFT, settings=MONDAY)
    return Task(plant, OBJECTIVES["on-time"], {}, 1, 1, monotonic() + 90, stop, lambda _: None)


@pytest.mark.parametrize(("release", "minutes"), [("2027-01-05", 60), ("2027-05-03", 60), ("2027-01-05", 100_000)])
def test_the_first_plan_is_made_once_however_late_the_last_release_or_long_the_work(release, minutes):
    horizons = []

    def first(shop):
        horizons.append(shop.horizon)
        return by_priority(shop, "edd", False)

    incumbent = Incumbent(task_with_release(release, threading.Event(), minutes), first)
    assert horizons == [incumbent.shop.horizon]


@pytest.mark.parametrize("is_stopped", [False, True])
def test_only_a_stop_spares_a_search_the_due_date_sequence(monkeypatch, is_stopped):
    stop, asked = threading.Event(), []
    if is_stopped:
        stop.set()
    monkeypatch.setattr(best_rule, "by_due_date_sequence", lambda one: asked.append(one) or by_due_date_sequence(one))
    assert best_rule.best_rule(task_with_release("2027-01-05", stop)).outcome().plan
    assert bool(asked) != is_stopped


@pytest.mark.parametrize(
    ("seconds_left", "seconds_to_offer", "is_tidied"), [(90, 2, True), (0, 0, True), (0, 2, False)]
)
def test_tidying_is_left_out_only_where_it_would_run_far_past_the_limit(seconds_left, seconds_to_offer, is_tidied):
    incumbent, offered = incumbent_of("fasteners", "on-time", seconds=seconds_left), []
    incumbent.seconds_to_offer, incumbent.offer = seconds_to_offer, offered.append
    tidy(incumbent, 0.01)
    assert bool(offered) == is_tidied


def test_a_stop_cuts_short_a_trim_of_overtime_that_is_under_way(monkeypatch):
    stop, evaluate = threading.Event(), overtime.evaluate
    incumbent = incumbent_of("every-rule", "on-time", stop)

    def builds_of_trim(stop_after):
        builds = 0

        def counted(*arguments):
            nonlocal builds
            evaluate(*arguments)
            builds += 1
            if builds == stop_after:
                stop.set()

        monkeypatch.setattr(overtime, "evaluate", counted)
        incumbent._trimmed(incumbent.best, heeds_limit=False)
        return builds

    in_full = builds_of_trim(stop_after=None)
    assert builds_of_trim(stop_after=5) < in_full / 2


@pytest.mark.parametrize(("seconds_left", "is_hurried"), [(900, False), (-900, True)])
def test_only_a_later_trim_gives_way_to_the_time_limit(monkeypatch, seconds_left, is_hurried):
    allowed, incumbent = [], incumbent_of("every-rule", "cost", seconds=seconds_left)
    monkeypatch.setattr("engine._methods.incumbent.trim_overtime", lambda *arguments: allowed.append(arguments[-1]()))
    for _ in range(2):
        incumbent.finished(incumbent.best.decisions)
    first, second = allowed
    assert (second < first) == is_hurried


def test_the_one_trim_of_a_search_gives_way_to_the_time_limit_and_that_of_a_rule_does_not(monkeypatch):
    allowed, (ruled, searched) = [], (incumbent_of("every-rule", "cost", seconds=-900) for _ in range(2))
    monkeypatch.setattr("engine._methods.incumbent.trim_overtime", lambda *arguments: allowed.append(arguments[-1]()))
    monkeypatch.setattr("engine._methods.incumbent.to_plan", lambda *_: Plan(()))
    searched.offer(searched.best.decisions)
    ruled.outcome()
    searched.outcome()
    assert allowed[1] < allowed[0]
