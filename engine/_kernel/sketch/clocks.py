"""Each machine's own clock, which stands still while it is closed. On it, work is one unbroken stretch."""

from typing import NamedTuple

import numpy as np

from engine._kernel.arrays import Ints
from engine._kernel.decisions import Decisions
from engine._kernel.jit import inlined
from engine._kernel.shop import Shop
from engine._kernel.spans import span_at


class Clocks(NamedTuple):
    """Per span."""

    opens: Ints
    closes: Ints
    reading: Ints
    """When it opens."""


def clocks_of(shop: Shop, hours: Decisions) -> Clocks:
    seconds, first = hours.closes - hours.opens, shop.machines.first_span
    seconds[first[1:] - 1] = 0  # The endless spans would overflow the sum.
    before = np.cumsum(seconds) - seconds
    return Clocks(hours.opens, hours.closes, before - before[first[shop.spans.machine]])


@inlined
def reading_at(shop: Shop, clocks: Clocks, machine: int, moment: int) -> int:
    if not shop.has_shifts:
        return moment
    span = span_at(shop, machine, moment, shop.machines.first_span[machine])
    return int(clocks.reading[span] + max(min(moment, clocks.closes[span]) - clocks.opens[span], 0))


@inlined
def first_moment_of(shop: Shop, clocks: Clocks, machine: int, reading: int) -> int:
    if not shop.has_shifts:
        return reading
    low, high = shop.machines.first_span[machine], shop.machines.first_span[machine + 1] - 1
    while low < high:
        middle = (low + high + 1) // 2
        if clocks.reading[middle] < reading:
            low = middle
        else:
            high = middle - 1
    return int(clocks.opens[low] + reading - clocks.reading[low])


@inlined
def last_moment_of(shop: Shop, clocks: Clocks, machine: int, reading: int) -> int:
    return first_moment_of(shop, clocks, machine, reading + 1) - 1
