"""The best plan so far, shared by everything that works on one task."""

import threading
from collections.abc import Callable
from copy import copy
from functools import partial
from time import monotonic
from typing import NamedTuple, Self

import numpy as np

from engine._kernel.arrays import FLOW_TIME, OVERRUN, Floats
from engine._kernel.decisions import Decisions, copy_decisions
from engine._kernel.flatten import flatten
from engine._kernel.goals import is_better
from engine._kernel.overtime import fit_overtime, trim_overtime
from engine._kernel.plans import to_plan
from engine._kernel.shop import Shop
from engine._kernel.solution import Solution
from engine._kernel.timing import Timing, new_timing
from engine._methods.base import Outcome, Task
from engine._methods.crowding import crowding
from engine._methods.horizon import first_horizon, with_room
from engine._methods.no_plan import why_no_plan
from engine._model.objectives import same_value
from engine._model.plan import Plan

_LAST_TRIM_OPERATIONS = 1_200_000
"""How many operations the last trim of overtime may time: some tenths of a second."""
_SWEEPS_WITH_WAITING = 3
_HASTE = 10
_LEAST_BUILDS_TO_TRIM = 2
"""The first only tries to do without any overtime."""
_SECONDS_TO_TRIM_PAST_LIMIT = 0.3
_LAYOUTS_PER_CHECK = 10
"""Writing out and checking a plan take some five times as long as laying out its plant. The rest is for a busy host."""
_SECONDS_TO_CHECK_PAST_LIMIT = 0.4


class _HandedIn(NamedTuple):
    best: Solution
    final: Solution
    plan: Plan | None
    """None if it breaks a rule."""


class Incumbent:
    def __init__(self, task: Task, first: Callable[[Shop], Decisions]) -> None:
        self.task, began = task, monotonic()
        shop = flatten(task.plant, task.objective, first_horizon(task))
        likely = task.seconds_for(_LAYOUTS_PER_CHECK, monotonic() - began)
        self._seconds_to_check = max(likely - _SECONDS_TO_CHECK_PAST_LIMIT, 0.0)
        self.shop, self.bounds, decisions = with_room(shop, task.plant, first)
        self.shop_with_tie_break = self.shop._replace(ranking=np.append(self.shop.ranking, FLOW_TIME))
        """Of two plans that are equal on every goal, the one that finishes its orders sooner is kept."""
        self.is_infeasible = False
        """Set by a solver that has proved it."""
        self.has_shape = False
        """Whole orders have been given their turn, which much heat would undo."""
        self.note = ""
        self.seconds_to_offer = self._seconds_to_trim = 0.0
        self._has_had_offers = False
        self._stages: list[tuple[str, Plan]] = []
        self._last_handed_in: _HandedIn | None = None
        self._lock = threading.Lock()
        self._of_all_tries: Incumbent | None = None
        self.best = self._fitted(decisions)
        self._report()

    def afresh(self, start: Solution) -> Self:
        """For a try that goes its own way from another plan. What it is offered is offered here too."""
        one = copy(self)
        one.best, one._of_all_tries, one._lock = start, self, threading.Lock()
        return one

    def offer(self, decisions: Decisions) -> Floats:
        """Returns its goals, whether or not it is kept."""
        return self.offer_as_it_is(self._fitted(decisions))

    def offer_as_it_is(self, candidate: Solution) -> Floats:
        self._has_had_offers = True
        with self._lock:
            goals, to_beat = candidate.timing.goals, self.best.timing.goals
            if is_better(self.shop_with_tie_break, goals, to_beat):
                self.best = candidate
            if self._of_all_tries:
                self._of_all_tries.offer_as_it_is(candidate)
            elif is_better(self.shop, goals, to_beat):
                self._report()
        return goals

    def go_on_from(self, decisions: Decisions) -> None:
        """For a method that follows its own aim, whether or not the objective gains by it."""
        self.best = self._fitted(decisions)
        self._report()

    def hand_in(self, solution: Solution) -> None:
        """Takes a finished plan just as it is."""
        self.best = solution
        self._keep_handed_in(solution)

    def keep_stage(self, name: str) -> None:
        """Keeps the present plan to be shown beside the last, unless it breaks a rule."""
        if plan := self._handed_in().plan:
            self.task.examine(plan)
            self._stages.append((name, plan))

    @property
    def seconds_to_finish(self) -> float:
        """To fit the overtime of the last plans and check one, which counts on a large plant."""
        return 2 * self.seconds_to_offer + self._seconds_to_trim + self._seconds_to_check

    @property
    def has_time(self) -> bool:
        return self.task.seconds_left > self.seconds_to_finish

    def warmth(self, goal: int, timing: Timing) -> float:
        """The factor on a goal's temperatures, for a round from a plan with this timing."""
        return 1.0 if self.has_shape else crowding(self.shop, goal, timing)

    def open_goals(self) -> list[int]:
        """The goals that might still improve, in rank order. Empty if the plan is optimal or none can exist."""
        if self.bounds[OVERRUN] > 0 or self.is_infeasible:
            return []
        goals = self.best.timing.goals
        return [goal for goal in self.shop.ranking.tolist() if not same_value(goals[goal], self.bounds[goal])]

    def outcome(self) -> Outcome:
        _, (decisions, timing), plan = self._handed_in()
        if plan is None:
            reason, is_infeasible = why_no_plan(self.task.plant, self.shop, decisions, timing, self.bounds)
            return Outcome(None, is_infeasible=is_infeasible or self.is_infeasible, reason=reason)
        bounds = tuple(self.bounds[self.shop.ranking[1:]].tolist())
        return Outcome(plan, bounds, note=self.note, stages=tuple(self._stages))

    def _handed_in(self) -> _HandedIn:
        if self._last_handed_in is None or self._last_handed_in.best is not self.best:
            return self._keep_handed_in(self._trimmed(self.best, heeds_limit=self._has_had_offers))
        return self._last_handed_in

    def _keep_handed_in(self, final: Solution) -> _HandedIn:
        plan = None if final.timing.goals[OVERRUN] else to_plan(self.task.plant, self.shop, *final)
        self._last_handed_in = _HandedIn(self.best, final, plan)
        return self._last_handed_in

    def finished(self, decisions: Decisions) -> Solution:
        """As it would be handed in: with a last trim that is too slow for every offer."""
        return self._trimmed(self._fitted(decisions), heeds_limit=False)

    def _trimmed(self, fitted: Solution, heeds_limit: bool) -> Solution:
        """A first trim need not heed the time limit, so that a rule's plan does not depend on one."""
        began, builds = monotonic(), _LAST_TRIM_OPERATIONS // len(fitted.decisions.sequence)
        builds //= _SWEEPS_WITH_WAITING if fitted.decisions.waits.any() else 1

        def most_builds() -> int:
            return builds // (_HASTE if self._is_trim_hurried(heeds_limit) else 1)

        is_fitted_well = not self.shop.has_shifts or (self.shop.is_plain and not self.shop.counts_costs)
        if is_fitted_well or most_builds() < _LEAST_BUILDS_TO_TRIM:
            return fitted
        solution = Solution(copy_decisions(fitted.decisions), new_timing(self.shop))
        trim_overtime(self.shop, *solution, most_builds)
        self._seconds_to_trim = monotonic() - began
        return solution

    def _is_trim_hurried(self, heeds_limit: bool) -> bool:
        latest = self.task.deadline + _SECONDS_TO_TRIM_PAST_LIMIT - self._seconds_to_check
        return self.task.stop.is_set() or ((heeds_limit or self._seconds_to_trim > 0) and monotonic() > latest)

    def _fitted(self, decisions: Decisions) -> Solution:
        began, solution = monotonic(), Solution(copy_decisions(decisions), new_timing(self.shop))
        fit_overtime(self.shop, *solution)
        self.seconds_to_offer = monotonic() - began
        return solution

    def _report(self) -> None:
        goals = self.best.timing.goals
        if goals[OVERRUN] == 0:
            self.task.report(tuple(goals[self.shop.ranking[1:]].tolist()))
            self.task.keep(self.task.plant, partial(to_plan, self.task.plant, self.shop, *self.best))
