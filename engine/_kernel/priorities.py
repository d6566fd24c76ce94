"""How urgent a dispatching rule finds an option."""

from typing import NamedTuple

from engine._kernel.arrays import Floats
from engine._kernel.jit import inlined
from engine._kernel.probing import changeover_before
from engine._kernel.shop import Shop
from engine._kernel.timing import Timing

# What a priority depends on, beside its `key`.
FIXED = 0
ARRIVAL = 1
CRITICAL_RATIO = 2
TARDINESS_COST = 3


class Priority(NamedTuple):
    """The lowest value goes first."""

    formula: int
    key: Floats
    """Per option."""
    remaining: Floats
    """Per operation, the work from its start to the end of its order."""
    look_ahead: float
    changeover_scale: float
    """The slack, and the changeover, that each lower an order's apparent tardiness cost by a factor of e."""


@inlined
def priority_value(shop: Shop, timing: Timing, priority: Priority, option: int, now: int) -> float:
    if priority.formula == FIXED:
        return float(priority.key[option])
    operation = shop.options.operation[option]
    if priority.formula == ARRIVAL:
        return float(timing.arrival[operation])
    order = shop.operations.order[operation]
    time_left = shop.orders.due[order] - now
    if priority.formula == CRITICAL_RATIO:
        return float(time_left / max(priority.remaining[operation], 1.0))
    # The index of Vepsalainen and Morton (1987), with the changeover term of Lee, Bhaskaran and Pinedo (1997), as a
    # negated logarithm, since its exponential underflows. The key is in that form too.
    slack = max(time_left - priority.remaining[operation], 0.0)
    changeover = changeover_before(shop, timing, option) / priority.changeover_scale
    return float(slack / priority.look_ahead + changeover + priority.key[option])
