"""What a round on the planning board does for each goal that it serves."""

from typing import NamedTuple

import numpy as np

from engine._kernel.arrays import OVERTIME_COST, TOTAL_COST
from engine._kernel.board.walk import Heat, Mix
from engine._kernel.shop import Shop, is_capped
from engine._methods.crowding import DELAYS, PEAKS, SUMS
from engine._methods.guides import Factors, Guides

_SHARE_BEFORE_FREEZING, _FROZEN = 0.95, 0.001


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
    hope: float = 1.05
    """Times the geometric mean of the temperature and the hottest."""

    def heat(self, scale: float, progress: float) -> Heat:
        """Freezing closes the last gaps and cuts the overtime that nothing uses."""
        hottest = float(self.hottest * scale)
        share = np.exp(np.interp(progress, [0, _SHARE_BEFORE_FREEZING, 1], np.log([1, self.cool, _FROZEN])))
        hope = self.hope * hottest * float(share) ** 0.5
        confined = float(np.interp(progress, [0, 1], self.confined))
        return Heat(hottest * float(share), hope, self.buying, self.half_ease, confined)


_FOR_SUMS = Recipe(
    hottest=0.17,
    cool=0.04,
    buying=0.8,
    half_ease=0.28,
    confined=(0.55, 0.33),
    mix=Mix(slides=0.03, closings=0.14, bookings=0.08, plan_ends=0.0, jumps=0.11, twins=0.09, runs=0.26),
    guides=Guides(room=3.3, binding=0.027, overtime=0.05),
    hope=0.75,
)
_FOR_PEAKS = _FOR_SUMS._replace(hottest=0.25, guides=_FOR_SUMS.guides._replace(worst=(0.4, 0.02)))

RECIPES = {
    **dict.fromkeys(SUMS, _FOR_SUMS),
    **dict.fromkeys(PEAKS, _FOR_PEAKS),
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


def recipe_for(shop: Shop, goal: int) -> Recipe:
    recipe = RECIPES[goal]
    if goal not in DELAYS or is_capped(shop):
        return recipe
    # All overtime is open, and stays so.
    mix, guides = recipe.mix._replace(bookings=0.0), recipe.guides._replace(overtime=0.0)
    return recipe._replace(buying=0.0, mix=mix, guides=guides)
