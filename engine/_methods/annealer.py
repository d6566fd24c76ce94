"""One core's annealing: it drives the compiled walk in stretches, and hands records to the incumbent."""

from collections.abc import Iterator
from time import monotonic
from typing import NamedTuple

import numpy as np

from engine._kernel.anneal import Stage, Walk, anneal, start_walk
from engine._kernel.arrays import OVERRUN, WEIGHTED_TARDINESS, Floats, ints_of
from engine._kernel.goals import is_better
from engine._kernel.overtime import at_full_speed
from engine._kernel.shop import goals_above
from engine._kernel.solution import Solution
from engine._methods.cooling import cooling_for
from engine._methods.crowding import is_cost_mostly_lateness
from engine._methods.incumbent import Incumbent
from engine._methods.stages import goal_scales, make_stage, starting_point

_STRETCH_SECONDS = 0.04
"""Compiled code cannot be interrupted, so it runs this long at a time."""
_LEAST_STRETCHES = 40
_LEAST_STRETCH_STEPS, _MOST_OPERATIONS_FOR_LEAST_STEPS = 8, 200_000
"""Fewer in a very large plan: where work waits, one step can time all of it again."""
_WORK_PER_OFFER = 15
"""Offering a plan fits its overtime, which is slow on a large plant. So this many times as long is spent annealing."""
_BACKLOG_STEPS_PER_OPERATION = 20


class Effort(NamedTuple):
    """Whichever runs out first."""

    steps: float
    seconds: float


class Start(NamedTuple):
    plan: Solution | None = None
    """None for the best so far."""
    is_mild: bool = False
    """Whether the round ignores crowding."""


FROM_BEST = Start()


class Annealer:
    def __init__(self, incumbent: Incumbent, random: np.random.Generator) -> None:
        self._incumbent, self._shop, self._random = incumbent, incumbent.shop, random
        self._scales, self._operations = goal_scales(self._shop), len(self._shop.operations.order)
        self.steps_per_second = min(5e7 / self._operations, 5e4)
        """A guess, until the first stretch measures it."""

    def cool(self, goal: int, effort: Effort, start: Start = FROM_BEST) -> Floats:
        """One round. Returns the goals of its best plan."""
        incumbent, shop, best = self._incumbent, self._shop, self._incumbent.best
        walk = start_walk(shop, starting_point(shop, goal, start.plan or best, self._random))
        warmth = 1.0 if start.is_mild else incumbent.warmth(goal, best.timing)
        fine, offered_at = 2.0 * warmth, monotonic()
        for temperature, steps in self._stretches(goal, effort):
            stage = make_stage(shop, self._scales, goal, best.timing.goals, fine)
            anneal(shop, walk, stage, warmth * temperature, steps)
            fine = _next_fine(fine, walk, stage, goals_above(shop, goal))
            if monotonic() - offered_at > _WORK_PER_OFFER * incumbent.seconds_to_offer and self._offer_record(walk):
                offered_at = monotonic()
            if goal not in incumbent.open_goals():
                break
        if not self._offer_record(walk) and incumbent.has_time:
            incumbent.offer(walk.current)
        return walk.best_goals

    def clear_backlog(self, seconds: float) -> None:
        """Under `cost`, where lateness is most of it: lateness alone is timed four times as fast."""
        best, orders = self._incumbent.best, self._shop.orders
        if not is_cost_mostly_lateness(self._shop, best.timing):
            return
        shop = self._shop._replace(
            orders=orders._replace(weight=orders.late_cost),
            ranking=ints_of([OVERRUN, WEIGHTED_TARDINESS]),
            counts_costs=False,
        )
        walk = start_walk(shop, at_full_speed(shop, best.decisions))
        stage = make_stage(shop, goal_scales(shop), WEIGHTED_TARDINESS, walk.best_goals, 2.0)
        effort = Effort(_BACKLOG_STEPS_PER_OPERATION * self._operations, seconds)
        for temperature, steps in self._stretches(WEIGHTED_TARDINESS, effort):
            anneal(shop, walk, stage, temperature, steps)
        self._incumbent.offer(walk.best)

    def _stretches(self, goal: int, effort: Effort) -> Iterator[tuple[float, int]]:
        """The temperature and steps of each, from a heat that suits the effort down to frozen."""
        cooling, began, done, progress = cooling_for(self._shop, goal), monotonic(), 0, 0.0
        affordable = min(effort.steps, effort.seconds * self.steps_per_second)
        heat = cooling.starting_heat(affordable / self._operations, self._random)
        seconds = min(_STRETCH_SECONDS, effort.seconds / _LEAST_STRETCHES)
        while progress < 1 and not self._incumbent.task.stop.is_set():
            steps = int(min(effort.steps / _LEAST_STRETCHES, seconds * self.steps_per_second))
            steps = max(steps, min(_LEAST_STRETCH_STEPS, _MOST_OPERATIONS_FOR_LEAST_STEPS // self._operations), 1)
            yield cooling.temperature(heat, progress), steps
            done += steps
            self.steps_per_second = done / max(monotonic() - began, 1e-4)
            progress = max(done / effort.steps, (monotonic() - began) / max(effort.seconds, 1e-3))

    def _offer_record(self, walk: Walk) -> bool:
        is_record = is_better(self._shop, walk.best_goals, self._incumbent.best.timing.goals)
        if is_record:
            self._incumbent.offer(walk.best)
        return is_record


def _next_fine(fine: float, walk: Walk, stage: Stage, above: list[int]) -> float:
    """Keeps the walk near the edge of what the higher goals allow, where the best plans lie."""
    has_slipped = np.any(walk.current_goals[above] > stage.limit[above] + 1e-7)
    return min(fine * 1.6, 1e6) if has_slipped else max(fine / 1.3, 0.05)
