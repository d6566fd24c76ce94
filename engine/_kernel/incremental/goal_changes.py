"""Keeping the goals up to date as times change. `count_goals` defines them."""

from engine._kernel.arrays import (
    FLOW_TIME,
    LATE_ORDERS,
    MAKESPAN,
    MAX_TARDINESS,
    OVERRUN,
    OVERTIME_COST,
    TOTAL_COST,
    TOTAL_TARDINESS,
    WEIGHTED_TARDINESS,
    Floats,
)
from engine._kernel.goals import order_cost, regular_hours_cost
from engine._kernel.incremental.journal import Journal, write
from engine._kernel.incremental.state import LAST_END, MOST_LATE, Forward
from engine._kernel.jit import compiled, inlined
from engine._kernel.shop import Shop


@inlined
def count_order(shop: Shop, goals: Floats, order: int, end: int, may_wait: bool, sign: int) -> None:
    """Adds an order's part of the sums, or with a negative sign takes it away. One that may wait is never early."""
    weight, due = sign * shop.orders.weight[order], shop.orders.due[order]
    goals[FLOW_TIME] += weight * end
    goals[OVERRUN] += sign * max(end - shop.horizon, 0)
    if end > due:
        goals[TOTAL_TARDINESS] += sign * (end - due)
        goals[WEIGHTED_TARDINESS] += weight * (end - due)
        goals[LATE_ORDERS] += weight
    if shop.counts_costs and (end > due or not may_wait):
        goals[TOTAL_COST] += sign * order_cost(shop, order, end)


@inlined
def count_booking(shop: Shop, goals: Floats, span: int, booking: tuple[int, int], sign: int) -> None:
    (start, end), machine = booking, shop.spans.machine[span]
    cost = sign * (end - start) * shop.spans.price[span]
    goals[OVERTIME_COST] += cost
    if shop.counts_costs and end > start:
        seconds = end - max(start, shop.machines.ready[machine])
        goals[TOTAL_COST] += cost + sign * seconds * shop.machines.idle_price[machine]


@inlined
def count_option(shop: Shop, goals: Floats, option: int, sign: int) -> None:
    if shop.counts_costs:
        goals[TOTAL_COST] -= (
            sign * shop.options.duration[option] * shop.machines.idle_price[shop.options.machine[option]]
        )


@inlined
def touches_a_peak(shop: Shop, forward: Forward, order: int, end: int) -> bool:
    tardiness = end - shop.orders.due[order]
    return bool(end >= forward.peaks[LAST_END] or tardiness >= max(forward.peaks[MOST_LATE], 1))


@compiled
def count_peaks(shop: Shop, journal: Journal, forward: Forward, goals: Floats) -> None:
    last_end = most_late = 0
    for order in range(len(shop.orders.due)):
        end = forward.end[shop.orders.first_operation[order + 1] - 1]
        last_end, most_late = max(last_end, end), max(most_late, end - shop.orders.due[order])
    if shop.counts_costs and last_end != forward.peaks[LAST_END]:
        goals[TOTAL_COST] += regular_hours_cost(shop, last_end) - regular_hours_cost(shop, forward.peaks[LAST_END])
    goals[MAKESPAN] += last_end - forward.peaks[LAST_END]
    goals[MAX_TARDINESS] += most_late - forward.peaks[MOST_LATE]
    write(journal, forward.peaks, LAST_END, last_end)
    write(journal, forward.peaks, MOST_LATE, most_late)
