"""What a round on the planning board does for each goal that it serves."""

from typing import NamedTuple

import numpy as np

from engine._kernel.arrays import OVERTIME_COST, TOTAL_COST
from engine._kernel.board.walk import Heat, Mix
from engine._methods.guides import Factors, Guides

_SHARE_BEFORE_FREEZING, _FROZEN = 0.95, 0.001
_HOPE = 1.05
"""Times the geometric mean of the temperature and the hottest."""


class Recipe(NamedTuple):
    hottest: float
    """In typical operations. Moves are so quick that even a short round mends what this breaks."""
    cool: float
    """As a share of the hottest: where plans have taken their shape."""
    buying: float
    half_ease: float
    confined: tuple[float, float]
    """When a round begins, and when it ends."""
    mix: Mix
    guides: Guides

    def heat(self, scale: float, progress: float) -> Heat:
        """Freezing closes the last gaps and cuts the overtime that nothing uses."""
        hottest = float(self.hottest * scale)
        share = np.exp(np.interp(progress, [0, _SHARE_BEFORE_FREEZING, 1], np.log([1, self.cool, _FROZEN])))
        hope = _HOPE * hottest * float(share) ** 0.5
        confined = float(np.interp(progress, [0, 1], self.confined))
        return Heat(hottest * float(share), hope, self.buying, self.half_ease, confined)


RECIPES = {
    TOTAL_COST: Recipe(
        hottest=0.046,
        cool=0.042,
        buying=0.8,
        half_ease=0.12,
        confined=(0.45, 0.3),
        mix=Mix(),
        guides=Guides(
            room=3.1, factors=Factors(start=1.6, end=1.6, late=3.3, early=1.7, span=1.15, plan_end=0.85), still_late=1.5
        ),
    ),
    # Work may stand anywhere before its target at no price, so closing gaps gains less and bookings more.
    OVERTIME_COST: Recipe(
        hottest=0.16,
        cool=0.022,
        buying=0.45,
        half_ease=0.025,
        confined=(0.95, 0.0),  # Kept high to the end, it costs overtime wherever there is time to settle.
        mix=Mix(slides=0.03, closings=0.12, bookings=0.22, plan_ends=0.0, jumps=0.13, twins=0.045, runs=0.15),
        guides=Guides(room=1.8, delay=0.014, binding=0.022),
    ),
}
