"""One core's rounds from sketches: whole orders find their turn, and a mild walk over decisions goes on from there."""

from collections.abc import Iterator
from math import inf
from time import monotonic

import numpy as np

from engine._kernel.arrays import NEVER, OVERRUN, TOTAL_COST, Floats
from engine._kernel.board.prices import Prices, cost_prices, delay_prices
from engine._kernel.decisions import copy_decisions, worth_waiting
from engine._kernel.overtime import allow_all_overtime
from engine._kernel.shop import Shop, is_capped, last_operations
from engine._kernel.sketch.filling import new_sketch
from engine._kernel.sketch.walk import anneal_sketch, best_decisions, start_sketch_walk
from engine._kernel.solution import Solution, timed
from engine._methods.annealer import Annealer, Effort, Start
from engine._methods.base import LEAST_OPERATIONS_FOR_WAITING
from engine._methods.crowding import SUMS, counted_from, price_of_delay
from engine._methods.incumbent import Incumbent
from engine._methods.stages import starting_point

_LEAST_FOR_STRUCTURES = 8
"""Operations in a mean order."""
_STEPS_PER_ORDER, _WALK_STEPS_PER_OPERATION = 400, 250
_LEAST_WALK_STEPS_PER_OPERATION = 2
"""A large plan is left to the planning board."""
_GROWTH = 1.3
"""Of the steps, from one round to the next."""
_SHARE_FOR_SKETCH = 0.7
"""Where time cuts a round short."""
_HOTTEST, _COOL = 0.05, 0.04
"""As a share of a mean order's price; and as a share of that."""
_SHARE_OF_WAITING = 0.15
"""Of the price of waiting parts. Later searches save most of it, so a sketch is not to make orders late for it."""
_OPERATIONS_PER_STRETCH = 50_000
"""Some milliseconds, since compiled code cannot be interrupted."""
_LEAST_STRETCHES = 40


def suits_sketching(shop: Shop) -> bool:
    """Where orders are small, or are mere chains that only lateness has a price for, the walk's own moves do better."""
    orders = len(shop.orders.due)
    if orders == 1 or shop.ranking[1] not in (TOTAL_COST, *SUMS):
        return False
    is_long = len(shop.operations.order) >= LEAST_OPERATIONS_FOR_WAITING * orders
    return _is_deep(shop) or bool(is_long and shop.is_plain and worth_waiting(shop).any())


def is_shape_fragile(shop: Shop) -> bool:
    """Whether much heat would undo a sketch for good. Small orders find their turn again, and overtime needs heat."""
    return _is_deep(shop) and not _misses_overtime(shop)


def _is_deep(shop: Shop) -> bool:
    is_large = len(shop.operations.order) >= _LEAST_FOR_STRUCTURES * len(shop.orders.due)
    return bool(is_large and shop.operations.is_component.any())


def _misses_overtime(shop: Shop) -> bool:
    """Whether the goal counts overtime, which a sketch takes as if it were free."""
    return bool(shop.counts_costs and shop.spans.price.any())


class Sketcher:
    """For the objective's first goal."""

    def __init__(self, incumbent: Incumbent, annealer: Annealer, random: np.random.Generator) -> None:
        self._incumbent, self._shop, self._annealer, self._random = incumbent, incumbent.shop, annealer, random
        self._goal = int(incumbent.shop.ranking[1])

    def run(self, until: float) -> float:
        """Returns the best value that a round has reached within the rules."""
        orders, operations = len(self._shop.orders.due), len(self._shop.operations.order)
        best, length, seconds = inf, 1.0, 0.0
        while (began := monotonic()) + _GROWTH * seconds / 2 < until and self._is_wanted():
            sketch = self.sketch(Effort(length * _STEPS_PER_ORDER * orders, _SHARE_FOR_SKETCH * (until - began)))
            reached = self._go_on_from(sketch, length * _WALK_STEPS_PER_OPERATION * operations, until)
            best = min([best, *(goals[self._goal] for goals in reached if not goals[OVERRUN])])
            length, seconds = min(length * _GROWTH, NEVER), monotonic() - began
        return best

    def _go_on_from(self, sketch: Solution, steps: float, until: float) -> Iterator[Floats]:
        """Yields the goals of the sketch, and of a walk from it if there is time."""
        shop, decisions = self._shop, sketch.decisions
        if _misses_overtime(shop):  # Its own times leave parts waiting least, but the builder's spare overtime.
            decisions = starting_point(shop, self._goal, sketch, self._random)
        if self._is_wanted():
            yield self._incumbent.offer(decisions)
        seconds, least_steps = until - monotonic(), _LEAST_WALK_STEPS_PER_OPERATION * len(decisions.sequence)
        if seconds * self._annealer.steps_per_second > least_steps and self._is_wanted():
            yield self._annealer.cool(self._goal, Effort(steps, seconds), Start(sketch, is_mild=True))

    def sketch(self, effort: Effort) -> Solution:
        """With all overtime at hand unless it is capped: the walk takes back what does not pay."""
        shop, best, began, done = self._shop, self._incumbent.best, monotonic(), 0
        like = copy_decisions(best.decisions)
        if not is_capped(shop):
            allow_all_overtime(shop, like)
        aims = np.where(shop.orders.due == NEVER, best.timing.end[last_operations(shop)], shop.orders.due)
        walk = start_sketch_walk(shop, new_sketch(shop, Solution(like, best.timing), self._prices()), aims)
        steps = max(min(_OPERATIONS_PER_STRETCH // len(like.sequence), int(effort.steps) // _LEAST_STRETCHES), 1)
        while walk.best_price[0] > 0 and self._is_wanted():
            progress = max(done / effort.steps, (monotonic() - began) / max(effort.seconds, 1e-3))
            if progress >= 1:
                break
            anneal_sketch(shop, walk, _HOTTEST * _COOL**progress * walk.best_price[0] / len(aims), steps)
            done += steps
        return timed(shop, best_decisions(walk, like))

    def _is_wanted(self) -> bool:
        return self._goal in self._incumbent.open_goals() and not self._incumbent.task.stop.is_set()

    def _prices(self) -> Prices:
        shop, goal = self._shop, self._goal
        if goal == TOTAL_COST:
            return cost_prices(shop._replace(component_price=_SHARE_OF_WAITING * shop.component_price))
        return delay_prices(shop, counted_from(shop, goal), price_of_delay(shop, goal))
