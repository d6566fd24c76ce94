"""What the board makes small. Each price belongs to one node, option or span, so a move is priced where it acts."""

from math import ceil
from typing import NamedTuple

import numpy as np

from engine._kernel.arrays import NEVER, Floats, Ints
from engine._kernel.jit import inlined
from engine._kernel.shop import Shop, last_operations


class Prices(NamedTuple):
    start: Floats
    end: Floats
    """Per node and second that it is later."""
    due: Ints
    late: Floats
    early: Floats
    """Per node, for its order if it finishes one; per second."""
    rounded_to: int
    """Seconds late round up to a multiple of this, and seconds early down."""
    option: Floats
    span: Floats
    """Per second booked."""
    plan_end: Floats
    """One entry: the share that counts of the idle price of regular hours."""
    room: Floats
    """Per machine and second of its work and changeovers. No real cost, but a guide: see `Guides`."""


def node_count(shop: Shop) -> int:
    return len(shop.operations.order) + len(shop.tasks.machine) + len(shop.machines.ready)


def cost_prices(shop: Shop) -> Prices:
    operations, orders, idle = shop.operations, shop.orders, shop.machines.idle_price
    start, end = np.zeros((2, node_count(shop)))
    np.add.at(start, operations.successor[operations.is_component], shop.component_price)
    end[np.flatnonzero(operations.is_component)] = -shop.component_price
    per_second = (orders.due != NEVER) / shop.day_length
    return Prices(
        start=start,
        end=end,
        due=_per_order(shop, orders.due).astype(np.int64),
        late=_per_order(shop, orders.late_cost * per_second),
        early=_per_order(shop, orders.early_cost * per_second),
        rounded_to=shop.day_length if shop.whole_days else 1,
        option=-shop.options.duration * idle[shop.options.machine],
        span=shop.spans.price + idle[shop.spans.machine],
        plan_end=np.array([float(idle.any())]),
        room=np.zeros(len(idle)),
    )


def overtime_prices(shop: Shop, targets: Ints) -> Prices:
    start, end, late, early = np.zeros((4, node_count(shop)))
    return Prices(
        start=start,
        end=end,
        due=_per_order(shop, targets).astype(np.int64),
        late=late,
        early=early,
        rounded_to=1,
        option=np.zeros(len(shop.options.machine)),
        span=shop.spans.price.copy(),
        plan_end=np.zeros(1),
        room=np.zeros(len(shop.machines.ready)),
    )


def delay_prices(shop: Shop, due: Ints, late: Floats) -> Prices:
    """Only the time that orders end after these moments has a price."""
    return overtime_prices(shop, due)._replace(late=_per_order(shop, late), span=np.zeros(len(shop.spans.price)))


def _per_order(shop: Shop, values: Ints | Floats) -> Floats:
    per_node = np.zeros(node_count(shop))
    per_node[last_operations(shop)] = values
    return per_node


@inlined
def order_price(prices: Prices, node: int, end: int) -> float:
    seconds = end - prices.due[node]
    if prices.rounded_to > 1:
        seconds = ceil(seconds / prices.rounded_to) * prices.rounded_to
    return float(max(prices.late[node] * seconds, -prices.early[node] * seconds))
