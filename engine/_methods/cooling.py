"""How a round of annealing cools. Temperatures are in typical operations."""

from math import inf
from typing import NamedTuple

import numpy as np

from engine._kernel.arrays import TOTAL_COST

_HOTTEST_START, _FROZEN = 0.6, 0.001
_SHARE_BEFORE_FREEZING = 0.88


class Cooling(NamedTuple):
    coolest_start: float
    cool: float
    """Where plans have taken their shape."""
    most_steps_per_operation: float

    def starting_heat(self, steps_per_operation: float, random: np.random.Generator) -> float:
        """A short round could not mend what much heat breaks."""
        heat = self.coolest_start * (_HOTTEST_START / self.coolest_start) ** random.random()
        return float(heat * min(steps_per_operation / 100, 1.0))

    def temperature(self, heat: float, progress: float) -> float:
        """Falls geometrically to cool, and then quickly to frozen."""
        temperatures = np.log([max(heat, _FROZEN), max(min(heat / 4, self.cool), _FROZEN), _FROZEN])
        return float(np.exp(np.interp(progress, [0, _SHARE_BEFORE_FREEZING, 1], temperatures)))


_FOR_TIMES = Cooling(0.12, 0.02, inf)
# Prices differ widely. The largest set the scale, and the small ones settle only far below it, where many mild
# rounds from the best plan gain more than one long one.
_FOR_COSTS = Cooling(0.02, 0.004, 10_000)


def cooling_for(goal: int) -> Cooling:
    return _FOR_COSTS if goal == TOTAL_COST else _FOR_TIMES
