"""What a round on the planning board does for each goal that it serves."""

from typing import NamedTuple

import numpy as np

from engine._kernel.arrays import OVERTIME_COST, TOTAL_COST
from engine._kernel.board.walk import Heat, Mix

_SHARE_BEFORE_FREEZING, _FROZEN = 0.95, 0.001


class Recipe(NamedTuple):
    hottest: float
    """In typical operations. Moves are so quick that even a short round mends what this breaks."""
    cool: float
    """As a share of the hottest: where plans have taken their shape."""
    room_price: float
    """Temperatures per typical operation, on a machine with no gaps."""
    buying: float
    mix: Mix

    def heat(self, scale: float, progress: float) -> Heat:
        """Freezing closes the last gaps and cuts the overtime that nothing uses."""
        hottest = float(self.hottest * scale)
        share = np.exp(np.interp(progress, [0, _SHARE_BEFORE_FREEZING, 1], np.log([1, self.cool, _FROZEN])))
        return Heat(hottest * float(share), hope=hottest, buying=self.buying)


RECIPES = {
    TOTAL_COST: Recipe(hottest=0.04, cool=0.06, room_price=3.5, buying=0.4, mix=Mix()),
    # Work may stand anywhere before its target at no price, so closing gaps gains less and bookings more.
    OVERTIME_COST: Recipe(
        hottest=0.14,
        cool=0.035,
        room_price=1.0,
        buying=0.1,
        mix=Mix(closings=0.15, bookings=0.25, plan_ends=0.0, twins=0.025),
    ),
}
