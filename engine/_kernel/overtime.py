"""Cutting a plan's overtime down to what its objective needs, with sequence and machines unchanged."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import reduce
from typing import NamedTuple

import numpy as np

from engine._kernel.arrays import (
    BEFORE_SHIFT,
    FLOW_TIME,
    LATE_ORDERS,
    MAKESPAN,
    MAX_TARDINESS,
    OVERTIME_COST,
    REGULAR,
    TOTAL_COST,
    TOTAL_TARDINESS,
    WEIGHTED_TARDINESS,
    Ints,
)
from engine._kernel.builder import evaluate
from engine._kernel.decisions import Decisions, copy_decisions
from engine._kernel.goals import is_better
from engine._kernel.shop import Shop, goals_above, last_operations
from engine._kernel.timing import Timing

_MOST_OPERATIONS_TO_FIT = 300_000
"""How many operations the turns of the machines may time in all: about a tenth of a second."""
_MORE_UNDER_FURTHER_RULES = 5
"""There a turn can make an order late and be undone, for all machines that share it."""


def allow_all_overtime(shop: Shop, decisions: Decisions) -> None:
    decisions.opens[:] = shop.spans.start
    decisions.closes[:] = shop.spans.end


def at_full_speed(shop: Shop, decisions: Decisions) -> Decisions:
    """A copy that works all overtime, and in which nothing waits."""
    decisions = copy_decisions(decisions)
    allow_all_overtime(shop, decisions)
    decisions.waits[:] = decisions.spares_overtime[:] = False
    decisions.not_before[:] = 0
    return decisions


def booked_spans(timing: Timing) -> Ints:
    return timing.bookings.span[: timing.bookings.size[0]]


def targets_to_keep(shop: Shop, timing: Timing, goals: list[int]) -> Ints:
    """Per order, a completion up to which none of the goals gets worse than in this timing."""
    orders = shop.orders
    completions = timing.end[last_operations(shop)]
    no_later = np.maximum(orders.due, completions)
    limits = {
        WEIGHTED_TARDINESS: np.where(orders.weight > 0, no_later, shop.horizon),
        TOTAL_TARDINESS: no_later,
        MAX_TARDINESS: orders.due + int(timing.goals[MAX_TARDINESS]),
        LATE_ORDERS: np.where((orders.weight > 0) & (completions <= orders.due), orders.due, shop.horizon),
        MAKESPAN: np.full_like(completions, completions.max()),
        FLOW_TIME: np.where(orders.weight > 0, completions, shop.horizon),
        TOTAL_COST: np.where((orders.late_cost > 0) | (orders.early_cost > 0), no_later, shop.horizon),
    }
    within_calendar = np.maximum(completions, shop.horizon)
    return reduce(np.minimum, (limits[goal] for goal in goals if goal in limits), within_calendar)


def fit_overtime(shop: Shop, decisions: Decisions, timing: Timing) -> None:
    """In a plain shop, leaves bookings of which no second can go without harm to a goal that outranks overtime.

    Machines give up their overtime one after another, the least loaded first. What remains then lies on the
    bottleneck, where one booking helps every order behind it. In a large plant, several share a turn.
    """
    cutter = _Cutter(shop, decisions, timing)
    kept = [TOTAL_COST] if shop.counts_costs else goals_above(shop, OVERTIME_COST)
    targets = targets_to_keep(shop, timing, kept)
    # A search under `cost` has weighed each booking already, and its plans take long to build.
    is_weighed = decisions.waits.any() and decisions.spares_overtime.all()
    for machines in [] if is_weighed else _turns_to_give_up_overtime(shop, timing):
        with cutter.trial():
            waits = decisions.waits[last_operations(shop)]
            decisions.target[:] = np.where(waits, decisions.target, targets)
            _allow_only_booked(shop, decisions, cutter.booked)
            decisions.spares_overtime[machines] = True
    if shop.has_shifts:
        with cutter.trial():
            _allow_only_booked(shop, decisions, cutter.booked)
    cutter.finish()


def trim_overtime(shop: Shop, decisions: Decisions, timing: Timing, most_builds: Callable[[], int]) -> None:
    """Where costs or further rules defeat `fit_overtime`: closes windows in ever smaller groups, then shortens each."""
    cutter = _Cutter(shop, decisions, timing)
    groups = [np.sort(cutter.booked.span)]
    for group in groups:
        if len(group) and cutter.builds < most_builds():
            with cutter.trial():
                decisions.closes[group] = decisions.opens[group]
            groups += np.array_split(group, 2) if cutter.was_undone and len(group) > 1 else []
    for span in cutter.booked.span.tolist():
        # One second first, since most bookings have none to give.
        cut, most = 1, int(decisions.closes[span] - decisions.opens[span])
        while 0 < cut <= most and cutter.builds < most_builds():
            with cutter.trial():
                if shop.spans.kind[span] == BEFORE_SHIFT:
                    decisions.opens[span] += cut
                else:
                    decisions.closes[span] -= cut
            most = cut - 1 if cutter.was_undone else most - cut
            cut = (most + 1) // 2
    cutter.finish()


class _Booked(NamedTuple):
    span: Ints
    start: Ints
    end: Ints


class _Cutter:
    """Tries changes to `decisions`, and undoes those that make the plan worse. `timing` is stale until `finish`."""

    def __init__(self, shop: Shop, decisions: Decisions, timing: Timing) -> None:
        self._arguments = shop, decisions, timing
        self._judge = shop._replace(ranking=np.append(shop.ranking, OVERTIME_COST))
        self.builds, self.was_undone = 0, False
        evaluate(*self._arguments)
        self._keep(timing)

    @contextmanager
    def trial(self) -> Iterator[None]:
        _, decisions, timing = self._arguments
        before = copy_decisions(decisions)
        yield
        evaluate(*self._arguments)
        self.builds += 1
        self.was_undone = is_better(self._judge, self._goals, timing.goals)
        if self.was_undone:
            for array, old in zip(decisions, before, strict=True):
                array[:] = old
        else:
            self._keep(timing)

    def finish(self) -> None:
        if self.was_undone:
            evaluate(*self._arguments)

    def _keep(self, timing: Timing) -> None:
        """All that later trials need of a timing, so that undoing one takes no second build."""
        bookings, size = timing.bookings, timing.bookings.size[0]
        self.booked = _Booked(bookings.span[:size].copy(), bookings.start[:size].copy(), bookings.end[:size].copy())
        self._goals = timing.goals.copy()


def _turns_to_give_up_overtime(shop: Shop, timing: Timing) -> list[Ints]:
    machines = np.unique(shop.spans.machine[booked_spans(timing)])
    operations = _MOST_OPERATIONS_TO_FIT * (1 if shop.is_plain or shop.counts_costs else _MORE_UNDER_FURTHER_RULES)
    turns = min(max(operations // len(timing.end), 1), len(machines))
    return np.array_split(machines[np.argsort(timing.machine_busy[machines], kind="stable")], turns) if turns else []


def _allow_only_booked(shop: Shop, decisions: Decisions, booked: _Booked) -> None:
    windows = shop.spans.kind != REGULAR
    decisions.opens[windows] = decisions.closes[windows] = shop.spans.start[windows]
    decisions.opens[booked.span], decisions.closes[booked.span] = booked.start, booked.end
    decisions.spares_overtime[:] = False
