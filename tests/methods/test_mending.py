import threading
from time import monotonic

import numpy as np
import pytest

from engine._kernel.arrays import OVERTIME_COST, REGULAR, WEIGHTED_TARDINESS
from engine._kernel.decisions import new_decisions
from engine._kernel.overtime import allow_all_overtime
from engine._kernel.solution import Solution
from engine._methods.base import Task
from engine._methods.incumbent import Incumbent
from engine._methods.mending import offer_mended
from engine._methods.pusher import Pusher
from engine._model.calendar import DAY
from engine._model.objectives import OBJECTIVES
from tests.helpers import DAY_SHIFT, MONDAY, PER_MINUTE, plant_of
from tests.kernel.test_board import built


def wasteful_incumbent():
    """A and C each need two hours of overtime. B needs none, and has two as well."""
    orders = (
        "order,quantity,due,release\n"
        "A,600,2027-01-04 18:00,\nB,600,2027-03-01,2027-01-11\nC,600,2027-01-25 18:00,2027-01-25"
    )
    plant = plant_of(orders=orders, machines=PER_MINUTE, shifts=DAY_SHIFT, settings=MONDAY)
    task = Task(plant, OBJECTIVES["on-time"], {}, 1, 1, monotonic() + 90, threading.Event(), lambda _: None)
    incumbent = Incumbent(task, new_decisions)
    decisions = new_decisions(incumbent.shop)
    allow_all_overtime(incumbent.shop, decisions)
    incumbent.hand_in(Solution(decisions, built(incumbent.shop, decisions)))
    return incumbent


def test_a_round_whose_plan_comes_out_late_still_saves_overtime(monkeypatch):
    incumbent = wasteful_incumbent()
    before = incumbent.best.timing.goals.copy()
    monkeypatch.setattr("engine._methods.pusher.decisions_of", lambda shop, _board: new_decisions(shop))
    reached = Pusher(incumbent, OVERTIME_COST, np.random.default_rng(1)).cool(until=0)
    after = incumbent.best.timing.goals
    assert reached[WEIGHTED_TARDINESS] > after[WEIGHTED_TARDINESS] == 0
    assert after[OVERTIME_COST] == pytest.approx(before[OVERTIME_COST] * 2 / 3)


@pytest.mark.parametrize(("is_stopped", "days_with_overtime"), [(False, [0, 18, 21]), (True, None)])
def test_overtime_is_allowed_only_just_before_each_delay_and_not_after_a_stop(is_stopped, days_with_overtime):
    incumbent, offered = wasteful_incumbent(), []
    shop, incumbent.offer = incumbent.shop, offered.append
    if is_stopped:
        incumbent.task.stop.set()
    offer_mended(incumbent, Solution(new_decisions(shop), built(shop, new_decisions(shop))))
    days = [shop.spans.start[(shop.spans.kind != REGULAR) & (one.closes > one.opens)] // DAY for one in offered]
    assert (days[0].tolist() if days else None) == days_with_overtime
