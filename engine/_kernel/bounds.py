"""Values that no plan can beat: from each order alone in the shop, and from each machine's load."""

import numpy as np

from engine._kernel.arrays import (
    MAKESPAN,
    NEVER,
    NONE,
    OVERRUN,
    Decisions,
    Floats,
    Ints,
    Shop,
    Timing,
    ints,
    new_decisions,
    new_timing,
)
from engine._kernel.builder import clear, probe
from engine._kernel.goals import count_goals
from engine._kernel.jit import entry
from engine._kernel.overtime import allow_all_overtime
from engine._kernel.spans import span_at, work_forward


def lower_bounds(shop: Shop) -> Floats:
    """One per goal. With overrun above 0, the work cannot fit the calendar."""
    # Early and idle costs are left out, since ending earlier does not always lower them.
    shop = shop._replace(
        orders=shop.orders._replace(early_cost=np.zeros_like(shop.orders.early_cost)),
        machines=shop.machines._replace(idle_price=np.zeros_like(shop.machines.idle_price)),
    )
    decisions, timing = new_decisions(shop), new_timing(shop)
    allow_all_overtime(shop, decisions)
    _time_orders_alone(shop, decisions, timing)
    bounds = timing.goals
    bounds[MAKESPAN] = max(bounds[MAKESPAN], _load_bound(shop, decisions, timing), _shared_load_bound(shop))
    bounds[OVERRUN] = max(bounds[OVERRUN], bounds[MAKESPAN] - shop.horizon)
    return bounds


@entry
def _time_orders_alone(shop: Shop, decisions: Decisions, timing: Timing) -> None:
    clear(shop, timing)
    for operation in range(len(timing.end)):
        first_end = onward = NEVER
        for option in range(shop.operations.first_option[operation], shop.operations.first_option[operation + 1]):
            end = probe(shop, decisions, timing, option)[1]
            first_end, onward = min(first_end, end), min(onward, end + shop.options.transfer[option])
        timing.end[operation] = first_end
        successor = shop.operations.successor[operation]
        if successor != NONE:
            timing.arrival[successor] = max(timing.arrival[successor], onward)
    count_goals(shop, timing)


def shortest_durations(shop: Shop) -> Ints:
    return np.minimum.reduceat(shop.options.duration, shop.operations.first_option[:-1])


def sum_to_end(shop: Shop, values: Ints) -> Ints:
    """Per operation, its value and those of all that follow it in its order."""
    totals, successors = values.tolist(), shop.operations.successor.tolist()
    for operation in reversed(range(len(totals))):
        if successors[operation] != NONE:
            totals[operation] += totals[successors[operation]]
    return np.array(totals, dtype=np.int64)


def _load_bound(shop: Shop, decisions: Decisions, timing: Timing) -> int:
    """Head + work + tail, over the operations that have only one machine."""
    first_options, shortest = shop.operations.first_option, shortest_durations(shop)
    transfers = np.minimum.reduceat(shop.options.transfer, first_options[:-1])
    tails = sum_to_end(shop, shortest + transfers * (shop.operations.successor != NONE)) - shortest
    bound = np.flatnonzero((np.diff(first_options) == 1) & (shortest > 0))
    machines, count = shop.options.machine[first_options[bound]], len(shop.machines.ready)
    head, work, tail = ints(count, NEVER), ints(count), ints(count, NEVER)
    np.minimum.at(head, machines, timing.arrival[bound])
    np.add.at(work, machines, shortest[bound])
    np.minimum.at(tail, machines, tails[bound])
    ends = [0]
    for machine in np.flatnonzero(work).tolist():
        start, load = int(max(head[machine], shop.machines.ready[machine])), int(work[machine])
        span = span_at(shop, machine, start, shop.machines.first_span[machine])
        ends.append(work_forward(shop, decisions, span, start, load, load)[1] + int(tail[machine]))
    return max(ends)


def _shared_load_bound(shop: Shop) -> int:
    """All work, spread evenly over all machines."""
    return -(-int(shortest_durations(shop).sum()) // len(shop.machines.ready))
