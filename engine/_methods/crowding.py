"""How many orders pay for a delay. In an overloaded shop that is dozens, so every move gains or loses more.

Annealing needs more heat there. On generated shops with 10 to 200 late orders, the best heat grew with the square root
of their number.
"""

from math import sqrt

import numpy as np

from engine._kernel.arrays import (
    FLOW_TIME,
    MAKESPAN,
    MAX_TARDINESS,
    TOTAL_COST,
    WEIGHTED_TARDINESS,
    Flags,
    Floats,
    Ints,
)
from engine._kernel.pools import shortest_durations
from engine._kernel.shop import Shop, last_operations
from engine._kernel.timing import Timing
from engine._methods.stages import goal_scales

SUMS, PEAKS = (WEIGHTED_TARDINESS, FLOW_TIME), (MAX_TARDINESS, MAKESPAN)
DELAYS = (*SUMS, *PEAKS)
"""The goals that go only by when orders end: by all of them, or by the worst."""

_LEAST_ORDERS, _LEAST_SHARE = 8, 0.1
_WARMER_FOR_COSTS = 2.0
"""The temperatures for cost are lower than those for lateness, which it then comes down to."""


def counted_from(shop: Shop, goal: int) -> Ints:
    """Per order, the moment from which it pays."""
    orders = shop.orders
    return {FLOW_TIME: orders.release, MAKESPAN: np.zeros_like(orders.due)}.get(goal, orders.due)


def price_of_delay(shop: Shop, goal: int) -> Floats:
    """Per order and second."""
    if goal == TOTAL_COST:
        return shop.orders.late_cost / shop.day_length
    return np.ones_like(shop.orders.weight) if goal in PEAKS else shop.orders.weight


def crowding(shop: Shop, goal: int, timing: Timing) -> float:
    """The factor on a goal's temperatures."""
    pays = _pays(shop, goal, timing)
    if goal == TOTAL_COST and is_crowded(shop, goal, timing):
        typical = price_of_delay(shop, goal)[pays].mean() * shortest_durations(shop).mean()
        return max(float(_WARMER_FOR_COSTS * sqrt(pays.sum()) * typical / goal_scales(shop)[goal]), 1.0)
    return sqrt(max(pays.sum(), 1)) if goal in SUMS else 1.0


def is_crowded(shop: Shop, goal: int, timing: Timing) -> bool:
    return bool(_pays(shop, goal, timing).sum() >= max(_LEAST_ORDERS, _LEAST_SHARE * len(shop.orders.due)))


def is_cost_mostly_lateness(shop: Shop, timing: Timing) -> bool:
    seconds_late = np.maximum(timing.end[last_operations(shop)] - shop.orders.due, 0)
    return bool(shop.counts_costs and 2 * seconds_late @ price_of_delay(shop, TOTAL_COST) > timing.goals[TOTAL_COST])


def _pays(shop: Shop, goal: int, timing: Timing) -> Flags:
    return (timing.end[last_operations(shop)] > counted_from(shop, goal)) & (price_of_delay(shop, goal) > 0)
