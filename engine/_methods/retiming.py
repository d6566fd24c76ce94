"""Bringing an earlier plan into line with the plant, with no more change than that takes. No user picks these."""

from time import monotonic

from engine._kernel.arrays import OVERRUN
from engine._kernel.builder import evaluate
from engine._kernel.decisions import Decisions
from engine._kernel.shop import Shop
from engine._kernel.solution import Solution, timed
from engine._methods.base import Outcome, Task
from engine._methods.best_rule import best_rule
from engine._methods.following import Earlier
from engine._methods.incumbent import Incumbent
from engine._methods.search import Search
from engine._methods.settling import Settler, settle

_SHARE_FOR_SEARCH = 0.6
_TURNS = 12


def run_retiming(task: Task) -> Outcome:
    """Machines keep their sequences. Work comes sooner, or gets other overtime, only where the objective gains."""
    incumbent, earlier, held = _held(task)
    settler = Settler(incumbent, earlier, held)
    for number, decisions in enumerate(earlier.variants()):
        if number < 2 or incumbent.has_time:
            settler.consider(incumbent.finished(decisions).decisions)
    if settler.best.timing.goals[OVERRUN]:
        return _searched(task)
    settler.send_back(task.deadline)
    incumbent.hand_in(settler.best)
    return incumbent.outcome()


def run_holding(task: Task) -> Outcome:
    """Nothing comes sooner than it did, and only what has to comes later."""
    incumbent, _, held = _held(task)
    shop, (decisions, timing) = incumbent.shop, held
    # Work that finds no regular hours gets overtime: first after the earlier plan's end, and then anywhere.
    for since in (max((row.end for row in task.previous.placements), default=0) if task.previous else 0, 0):
        if timing.goals[OVERRUN]:
            later = shop.spans.end > since
            decisions.closes[later] = shop.spans.end[later]
            evaluate(shop, decisions, timing)
    if timing.goals[OVERRUN]:
        return run_retiming(task)
    incumbent.hand_in(held)
    return incumbent.outcome()


def _held(task: Task) -> tuple[Incumbent, Earlier, Solution]:
    previous = task.previous
    assert previous

    def first(shop: Shop) -> Decisions:
        return Earlier(task.plant, shop, previous).held()

    incumbent = Incumbent(task, first)
    earlier = Earlier(task.plant, incumbent.shop, previous)
    return incumbent, earlier, timed(incumbent.shop, earlier.held())


def search_for_any_plan(incumbent: Incumbent, seconds: float) -> None:
    search, until, turn = Search(incumbent), monotonic() + seconds, seconds / _TURNS
    while (
        incumbent.best.timing.goals[OVERRUN] and monotonic() < until and incumbent.has_time and incumbent.open_goals()
    ):
        search.run(turn)


def _searched(task: Task) -> Outcome:
    """Where the old sequences cannot keep a rule, others may."""
    incumbent = best_rule(task)
    search_for_any_plan(incumbent, _SHARE_FOR_SEARCH * task.seconds_left)
    if not incumbent.best.timing.goals[OVERRUN]:
        settle(incumbent, task.seconds_left)
    return incumbent.outcome()
