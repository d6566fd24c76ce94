"""From a list of operations to times and a price.

Each takes the first gap that holds it, as in the serial scheme of project scheduling (Kolisch 1996). Where being early
costs, each then takes the last gap before it is needed: the justification of Valls, Ballestín and Quintanilla (2005).
"""

from typing import NamedTuple

import numpy as np

from engine._kernel.arrays import NEVER, NONE, Ints, ints
from engine._kernel.board.prices import Prices, order_price
from engine._kernel.jit import compiled, inlined
from engine._kernel.shop import Shop
from engine._kernel.sketch.clocks import Clocks, clocks_of, first_moment_of, last_moment_of, reading_at
from engine._kernel.sketch.gaps import Taken, first_gap, free_all, new_taken, take
from engine._kernel.solution import Solution


class Sketch(NamedTuple):
    prices: Prices
    justifies: bool
    clocks: Clocks
    duration: Ints
    """Per option, with its machine's mean changeover."""
    service_end: Ints
    taken: Taken
    option: Ints
    arrival: Ints
    start: Ints
    end: Ints
    bucket_head: Ints
    next_in_bucket: Ints
    """Operations by their end, the latest first."""


def new_sketch(shop: Shop, like: Solution, prices: Prices) -> Sketch:
    """Hours, maintenance and the time lost to changeovers are those of another plan."""
    decisions, timing = like
    clocks, size = clocks_of(shop, decisions), len(decisions.option)
    duration = shop.options.duration + _mean_changeovers(shop, like)[shop.options.machine]
    justifies = bool(prices.early.any() or prices.end.any())
    per_operation = (ints(size) for _ in range(6))
    return Sketch(prices, justifies, clocks, duration, timing.services.end.copy(), new_taken(shop), *per_operation)


def _mean_changeovers(shop: Shop, like: Solution) -> Ints:
    """Per machine and operation. None counts for more than the longest rule, since it may span a night."""
    machine, machines = shop.options.machine[like.decisions.option], len(shop.machines.ready)
    seconds = like.timing.changeover_end - like.timing.changeover_start
    totals = np.bincount(machine, np.minimum(seconds, shop.changeovers.seconds.max(initial=0)), machines)
    return (totals / np.maximum(np.bincount(machine, minlength=machines), 1)).astype(np.int64)


@compiled
def fill(shop: Shop, sketch: Sketch, operations: Ints) -> float:
    """Returns the price. Each operation has to stand behind its predecessors."""
    _begin(shop, sketch, False)
    for operation in range(len(operations)):
        sketch.arrival[operation] = shop.operations.release[operation]
    for operation in operations:
        _place_soonest(shop, sketch, operation)
    if sketch.justifies:
        _justify(shop, sketch)
    prices, price = sketch.prices, 0.0
    for operation in range(len(operations) if sketch.justifies else 0):
        price += prices.start[operation] * sketch.start[operation] + prices.end[operation] * sketch.end[operation]
    for after_last in shop.orders.first_operation[1:]:
        price += order_price(prices, after_last - 1, sketch.end[after_last - 1])
    return price


@compiled
def _begin(shop: Shop, sketch: Sketch, is_backward: bool) -> None:
    """With nothing but maintenance. Backward, all readings are negated, so that the first gap is the last."""
    free_all(sketch.taken)
    for task in range(len(sketch.service_end)):
        machine, ends = shop.tasks.machine[task], sketch.service_end[task]
        start = reading_at(shop, sketch.clocks, machine, ends - shop.tasks.duration[task])
        end = reading_at(shop, sketch.clocks, machine, ends)
        if end > start:
            begin, place = first_gap(sketch.taken, machine, -end if is_backward else start, end - start)
            take(sketch.taken, machine, place, begin, begin + end - start)


@inlined
def _place_soonest(shop: Shop, sketch: Sketch, operation: int) -> None:
    arrival, best, best_start, best_place, best_end = sketch.arrival[operation], NONE, 0, 0, NEVER
    for option in range(shop.operations.first_option[operation], shop.operations.first_option[operation + 1]):
        machine, duration = shop.options.machine[option], sketch.duration[option]
        start, place, end = 0, 0, max(arrival, shop.machines.available[machine])
        if duration:
            earliest = reading_at(shop, sketch.clocks, machine, max(arrival, shop.machines.ready[machine]))
            start, place = first_gap(sketch.taken, machine, earliest, duration)
            end = first_moment_of(shop, sketch.clocks, machine, start + duration)
        if best == NONE or end < best_end:
            best, best_start, best_place, best_end = option, start, place, end
    machine, successor = shop.options.machine[best], shop.operations.successor[operation]
    sketch.option[operation], sketch.start[operation], sketch.end[operation] = best, best_end, best_end
    if sketch.duration[best]:
        take(sketch.taken, machine, best_place, best_start, best_start + sketch.duration[best])
        sketch.start[operation] = last_moment_of(shop, sketch.clocks, machine, best_start)
    if successor != NONE:
        sketch.arrival[successor] = max(sketch.arrival[successor], best_end + shop.options.transfer[best])


@inlined
def _justify(shop: Shop, sketch: Sketch) -> None:
    """The latest first, so that each finds at least its old place free."""
    _sort_into_buckets(sketch)
    _begin(shop, sketch, True)
    for bucket in range(len(sketch.bucket_head) - 1, -1, -1):
        operation = sketch.bucket_head[bucket]
        while operation != NONE:
            _place_latest(shop, sketch, operation)
            operation = sketch.next_in_bucket[operation]


@inlined
def _sort_into_buckets(sketch: Sketch) -> None:
    """Of two that end together, the successor comes first, as it has the higher number."""
    heads, following, last_end = sketch.bucket_head, sketch.next_in_bucket, 0
    for operation in range(len(heads)):
        heads[operation], last_end = NONE, max(last_end, sketch.end[operation])
    per_second = len(heads) / (last_end + 1)
    for operation in range(len(heads)):
        bucket = int(sketch.end[operation] * per_second)
        before, after = NONE, heads[bucket]
        while after != NONE and sketch.end[after] > sketch.end[operation]:
            before, after = after, following[after]
        following[operation] = after
        if before == NONE:
            heads[bucket] = operation
        else:
            following[before] = operation


@inlined
def _place_latest(shop: Shop, sketch: Sketch, operation: int) -> None:
    option, successor, needed = sketch.option[operation], shop.operations.successor[operation], sketch.end[operation]
    machine, duration = shop.options.machine[option], sketch.duration[option]
    if successor != NONE:
        needed = sketch.start[successor] - shop.options.transfer[option]
    elif sketch.prices.early[operation] > 0:
        needed = max(needed, sketch.prices.due[operation])
    sketch.start[operation] = sketch.end[operation] = needed
    if duration:
        begin, place = first_gap(sketch.taken, machine, -reading_at(shop, sketch.clocks, machine, needed), duration)
        take(sketch.taken, machine, place, begin, begin + duration)
        sketch.start[operation] = last_moment_of(shop, sketch.clocks, machine, -begin - duration)
        sketch.end[operation] = first_moment_of(shop, sketch.clocks, machine, -begin)
