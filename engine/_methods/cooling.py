"""How the rounds of annealing grow, and how each cools. Temperatures are in typical operations."""

from math import inf, sqrt
from typing import NamedTuple

import numpy as np

from engine._kernel.arrays import TOTAL_COST, WEIGHTED_TARDINESS
from engine._kernel.shop import Shop, has_changeovers
from engine._methods.base import LEAST_OPERATIONS_FOR_BOARD

_FROZEN = 0.001
_SHARE_BEFORE_FREEZING = 0.88


class Cooling(NamedTuple):
    coolest_start: float
    cool: float
    """Where plans have taken their shape."""
    steps_to_mend_all: float
    """Per operation: what a round needs to start at the hottest."""
    most_steps_per_operation: float
    hottest_start: float = 0.6
    growth: float = 2.5
    """Of the steps, from one round to the next."""
    most_steps_per_pair: float = 6
    """Of operations, where many orders are late."""

    def starting_heat(self, steps_per_operation: float, random: np.random.Generator) -> float:
        """A short round could not mend what much heat breaks."""
        hottest = self.hottest_start * min(sqrt(max(steps_per_operation, 0.0) / self.steps_to_mend_all), 1.0)
        coolest = min(self.coolest_start, hottest / 3)
        return float(coolest * (hottest / coolest) ** random.random()) if hottest else 0.0

    def temperature(self, heat: float, progress: float) -> float:
        """Falls geometrically to cool, and then quickly to frozen."""
        temperatures = np.log([max(heat, _FROZEN), max(min(heat / 4, self.cool), _FROZEN), _FROZEN])
        return float(np.exp(np.interp(progress, [0, _SHARE_BEFORE_FREEZING, 1], temperatures)))


_FOR_TIMES = Cooling(0.12, 0.02, 900, inf)
# Prices differ widely. The largest set the scale, and the small ones settle only far below it, where many mild
# rounds from the best plan gain more than one long one.
_FOR_COSTS = Cooling(0.02, 0.006, 4000, 10_000)
# Batches take long to form, so a few long rounds beat many short ones.
_FOR_LATE_BATCHES = _FOR_TIMES._replace(hottest_start=0.35, growth=6, most_steps_per_pair=30)
# Periods that fill the magazines well take longer still. On larger plants such rounds lose as often as they gain.
_FOR_LATE_MAGAZINES = _FOR_TIMES._replace(growth=10, most_steps_per_pair=300)


def cooling_for(shop: Shop, goal: int) -> Cooling:
    if goal == WEIGHTED_TARDINESS and has_changeovers(shop):
        return _FOR_LATE_BATCHES
    is_small = len(shop.operations.order) < LEAST_OPERATIONS_FOR_BOARD
    if goal == WEIGHTED_TARDINESS and is_small and shop.options.slots.any():
        return _FOR_LATE_MAGAZINES
    return _FOR_COSTS if goal == TOTAL_COST else _FOR_TIMES
