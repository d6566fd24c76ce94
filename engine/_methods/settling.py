"""Sending operations back to their places in an earlier plan, wherever that costs no goal anything."""

from collections import deque
from collections.abc import Iterator
from time import monotonic

import numpy as np

from engine._kernel.arrays import NONE, Ints
from engine._kernel.builder import evaluate
from engine._kernel.decisions import Decisions, copy_decisions
from engine._kernel.goals import is_better
from engine._kernel.solution import Solution
from engine._kernel.timing import new_timing
from engine._methods.following import Earlier
from engine._methods.incumbent import Incumbent

_LEAST_TRIALS = 8


def settle(incumbent: Incumbent, seconds: float) -> None:
    assert incumbent.task.previous
    until, earlier = monotonic() + seconds, Earlier(incumbent.task.plant, incumbent.shop, incumbent.task.previous)
    settler = Settler(incumbent, earlier, incumbent.finished(incumbent.best.decisions))
    for number, decisions in enumerate(earlier.variants()):
        if number < 2 or settler.has_time(until):
            settler.consider(decisions)
    settler.send_back(until)
    incumbent.hand_in(settler.best)


class Settler:
    """Keeps the best plan; and of equal plans, the one that has moved least."""

    def __init__(self, incumbent: Incumbent, earlier: Earlier, best: Solution) -> None:
        self._shop, self._stop, self._earlier, self.best = incumbent.shop, incumbent.task.stop, earlier, best
        self._spare, self._trials = new_timing(self._shop), 0

    def has_time(self, until: float) -> bool:
        return self._trials < _LEAST_TRIALS or (monotonic() < until and not self._stop.is_set())

    def consider(self, decisions: Decisions) -> bool:
        trial, best = Solution(decisions, self._spare), self.best
        evaluate(self._shop, *trial)
        self._trials += 1
        if is_better(self._shop, best.timing.goals, trial.timing.goals):
            return False
        gains = is_better(self._shop, trial.timing.goals, best.timing.goals)
        if not gains and self._earlier.movement(*trial) >= self._earlier.movement(*best):
            return False
        self.best, self._spare = trial, new_timing(self._shop)
        return True

    def send_back(self, until: float) -> None:
        """In ever smaller groups: stretches of time, and then orders. It goes on for as long as any returns."""
        has_returned = True
        while has_returned:
            has_returned = False
            for by_order in (False, True):
                moved = np.flatnonzero(self._earlier.moved(*self.best))
                groups = deque([moved if by_order else moved[np.argsort(self._earlier.start[moved], kind="stable")]])
                while groups and self.has_time(until):
                    group = groups.popleft()
                    if len(group := group[self._earlier.moved(*self.best)[group]]):
                        has_returned |= any(map(self.consider, self._returned(group)))
                        groups += np.array_split(group, 2) if len(group) > 1 else []

    def _returned(self, group: Ints) -> Iterator[Decisions]:
        """Held back in the present sequence; and put in their old turns, with and without their old overtime."""
        earlier, (decisions, timing) = self._earlier, self.best
        fixed = copy_decisions(decisions)
        # Work that waits would follow the group about, so it is held where it is.
        fixed.not_before[:] = np.where(
            (timing.start <= earlier.start) | decisions.waits, timing.start, decisions.not_before
        )
        fixed.waits[:], fixed.not_before[group] = False, earlier.start[group]
        if (timing.start[group] < earlier.start[group]).any():
            yield copy_decisions(fixed)
        starts = timing.start.copy()
        starts[group] = earlier.start[group]
        fixed.option[group] = np.where(earlier.option[group] == NONE, fixed.option[group], earlier.option[group])
        fixed.sequence[:] = decisions.sequence[
            np.argsort(self._along_routes(starts)[decisions.sequence], kind="stable")
        ]
        yield copy_decisions(fixed)
        if self._shop.has_shifts:
            earlier.allow_its_overtime(fixed)
            yield fixed

    def _along_routes(self, starts: Ints) -> Ints:
        """No operation before one that it waits for."""
        successor = self._shop.operations.successor
        feeding = np.flatnonzero(successor != NONE)
        while len(late := feeding[starts[feeding] > starts[successor[feeding]]]):
            np.maximum.at(starts, successor[late], starts[late])
        return starts
