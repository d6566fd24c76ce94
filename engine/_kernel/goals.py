"""The goals of a timed plan, for the search to steer by. What users see is counted from the checked plan."""

from math import ceil, floor

from engine._kernel.arrays import (
    FLOW_TIME,
    LATE_ORDERS,
    MAKESPAN,
    MAX_TARDINESS,
    NEVER,
    OVERRUN,
    OVERTIME_COST,
    TOTAL_COST,
    TOTAL_TARDINESS,
    WEIGHTED_TARDINESS,
    Floats,
)
from engine._kernel.jit import compiled, inlined
from engine._kernel.shop import Shop
from engine._kernel.spans import regular_time_until, span_at
from engine._kernel.timing import Timing


@inlined
def completion(shop: Shop, timing: Timing, order: int) -> int:
    return int(timing.end[shop.orders.first_operation[order + 1] - 1])


@inlined
def last_completion(shop: Shop, timing: Timing) -> int:
    last = 0
    for order in range(len(shop.orders.due)):
        last = max(last, completion(shop, timing, order))
    return last


@compiled
def count_goals(shop: Shop, timing: Timing) -> None:
    """Adds to the overrun that placing has counted."""
    makespan = largest = total = 0
    weighted = late = flow = 0.0
    for order in range(len(shop.orders.due)):
        end, weight = completion(shop, timing, order), shop.orders.weight[order]
        tardiness = max(end - shop.orders.due[order], 0)
        makespan, largest = max(makespan, end), max(largest, tardiness)
        total += tardiness
        weighted += weight * tardiness
        late += weight if tardiness else 0.0
        flow += weight * (end - shop.orders.release[order])
    goals = timing.goals
    goals[OVERRUN] += _overrun(shop, timing) if makespan > shop.horizon else 0
    goals[MAKESPAN], goals[MAX_TARDINESS], goals[TOTAL_TARDINESS] = makespan, largest, total
    goals[WEIGHTED_TARDINESS], goals[LATE_ORDERS], goals[FLOW_TIME] = weighted, late, flow
    goals[OVERTIME_COST] = _overtime_cost(shop, timing)
    if shop.counts_costs:
        goals[TOTAL_COST] = goals[OVERTIME_COST] + _timing_cost(shop, timing) + _idle_cost(shop, timing, makespan)


@inlined
def _overrun(shop: Shop, timing: Timing) -> int:
    overrun = 0
    for order in range(len(shop.orders.due)):
        overrun += max(completion(shop, timing, order) - shop.horizon, 0)
    return overrun


@inlined
def _overtime_cost(shop: Shop, timing: Timing) -> float:
    bookings, cost = timing.bookings, 0.0
    for booking in range(bookings.size[0]):
        cost += (bookings.end[booking] - bookings.start[booking]) * shop.spans.price[bookings.span[booking]]
    return cost


@inlined
def _timing_cost(shop: Shop, timing: Timing) -> float:
    cost = 0.0
    for order in range(len(shop.orders.due)):
        cost += order_cost(shop, order, completion(shop, timing, order))
    for operation in range(len(timing.end) if shop.component_price else 0):
        if shop.operations.is_component[operation]:
            cost += shop.component_price * (timing.start[shop.operations.successor[operation]] - timing.end[operation])
    return cost


@inlined
def order_cost(shop: Shop, order: int, end: int) -> float:
    if shop.orders.due[order] == NEVER:
        return 0.0
    days = (end - shop.orders.due[order]) / shop.day_length
    if days > 0:
        return float(shop.orders.late_cost[order] * (ceil(days) if shop.whole_days else days))
    return float(shop.orders.early_cost[order] * (floor(-days) if shop.whole_days else -days))


@compiled
def regular_hours_cost(shop: Shop, makespan: int) -> float:
    """What the machines would cost if they stood idle through all their regular hours."""
    machines, cost = shop.machines, 0.0
    for machine in range(len(machines.ready)):
        ready, hint = machines.ready[machine], machines.first_span[machine]
        if machines.idle_price[machine] and ready < makespan:
            regular = regular_time_until(shop, span_at(shop, machine, makespan, hint), makespan)
            regular -= regular_time_until(shop, span_at(shop, machine, ready, hint), ready)
            cost += regular * machines.idle_price[machine]
    return cost


@inlined
def _idle_cost(shop: Shop, timing: Timing, makespan: int) -> float:
    machines, bookings, cost = shop.machines, timing.bookings, regular_hours_cost(shop, makespan)
    for machine in range(len(machines.ready)):
        cost -= timing.machine_busy[machine] * machines.idle_price[machine]
    for booking in range(bookings.size[0]):
        machine = shop.spans.machine[bookings.span[booking]]
        booked = bookings.end[booking] - max(bookings.start[booking], machines.ready[machine])
        cost += booked * machines.idle_price[machine]
    return cost


@inlined
def is_better(shop: Shop, goals: Floats, rival: Floats) -> bool:
    """The compiled twin of `ranks_before`."""
    for goal in shop.ranking:
        if abs(goals[goal] - rival[goal]) > max(1e-7, 1e-12 * rival[goal]):
            return bool(goals[goal] < rival[goal])
    return False
