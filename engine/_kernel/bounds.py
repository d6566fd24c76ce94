"""Values that no plan can beat: from each order alone in the shop, and from the load on machines and tanks."""

from itertools import pairwise

import numpy as np

from engine._kernel.arrays import (
    FLOW_TIME,
    LATE_ORDERS,
    MAKESPAN,
    MAX_TARDINESS,
    NEVER,
    NONE,
    OVERRUN,
    REGULAR,
    TOTAL_COST,
    TOTAL_TARDINESS,
    WEIGHTED_TARDINESS,
    Floats,
    Ints,
    ints,
)
from engine._kernel.decisions import Decisions, new_decisions
from engine._kernel.goals import count_goals
from engine._kernel.jit import entry
from engine._kernel.overtime import allow_all_overtime
from engine._kernel.placing import clear
from engine._kernel.pools import Pool, machine_pools, material_pools, shortest_durations, tank_pool
from engine._kernel.probing import probe
from engine._kernel.references import by_reference
from engine._kernel.shop import Shop, last_operations
from engine._kernel.timing import Timing, new_timing

_LENGTHS_TRIED = 100


def lower_bounds(shop: Shop) -> Floats:
    """One per goal. With overrun above 0, the work cannot fit the calendar."""
    # Left out: rules that only ever delay work, and costs that ending earlier does not always lower.
    relaxed = shop._replace(
        orders=shop.orders._replace(early_cost=np.zeros_like(shop.orders.early_cost)),
        machines=shop.machines._replace(idle_price=np.zeros_like(shop.machines.idle_price)),
        is_plain=True,
        overtime_cap=NEVER,
        component_price=0.0,
    )
    decisions, timing = new_decisions(shop), new_timing(shop)
    allow_all_overtime(shop, decisions)
    _time_orders_alone(relaxed, decisions, timing, _supplied_by(shop))
    bounds, tails, alone = timing.goals, tails_of(shop), timing.end[last_operations(shop)]
    for pool in (*machine_pools(shop, timing.arrival), *material_pools(shop)):
        for goal, bound in _load_bounds(shop, pool, tails, alone).items():
            bounds[goal] = max(bounds[goal], bound)
    bounds[TOTAL_COST] += _least_idle_and_early_cost(shop, int(bounds[MAKESPAN])) if shop.counts_costs else 0
    bounds[OVERRUN] = max(bounds[OVERRUN], bounds[MAKESPAN] - shop.horizon)
    return bounds


@entry
def _time_orders_alone(shop: Shop, decisions: Decisions, timing: Timing, earliest_end: Ints) -> None:
    shop, decisions, timing = by_reference(shop), by_reference(decisions), by_reference(timing)
    clear(shop, decisions, timing)
    for operation in range(len(timing.end)):
        first_end = onward = NEVER
        for option in range(shop.operations.first_option[operation], shop.operations.first_option[operation + 1]):
            end = max(probe(shop, decisions, timing, option)[1], earliest_end[operation])
            first_end, onward = min(first_end, end), min(onward, end + shop.options.transfer[option])
        timing.end[operation] = first_end
        successor = shop.operations.successor[operation]
        if successor != NONE:
            timing.arrival[successor] = max(timing.arrival[successor], onward)
    count_goals(shop, timing)


def _supplied_by(shop: Shop) -> Ints:
    """Per operation that has to wait for tanks, when it could have drawn its material if it had them to itself."""
    operations, tanks, drawing = shop.operations, shop.tanks, shop.tanks.drawing
    ends, shortest = ints(len(operations.order)), shortest_durations(shop)
    first_stock = np.diff(np.append(0, np.cumsum(tanks.grams * (tanks.available <= 0)))[tanks.first_of_material])
    for alone in drawing[operations.grams[drawing] > first_stock[operations.material[drawing]]].reshape(-1, 1):
        pool = tank_pool(shop, alone, shortest)
        ends[alone] = pool.finish(pool.seconds)
    return ends


def sum_to_end(shop: Shop, values: Ints) -> Ints:
    """Per operation, its value and those of all that follow it in its order."""
    totals = values.copy()
    _add_successors(totals, shop.operations.successor)
    return totals


@entry
def _add_successors(totals: Ints, successor: Ints) -> None:
    for operation in range(len(totals) - 1, -1, -1):
        if successor[operation] != NONE:
            totals[operation] += totals[successor[operation]]


def tails_of(shop: Shop) -> Ints:
    """Per operation, the least time from its end to its order's."""
    shortest = shortest_durations(shop)
    transfers = np.minimum.reduceat(shop.options.transfer, shop.operations.first_option[:-1])
    return sum_to_end(shop, shortest + transfers * (shop.operations.successor != NONE)) - shortest


def _load_bounds(shop: Shop, pool: Pool, tails: Ints, alone: Ints) -> dict[int, float]:
    """No k orders pass the pool sooner than the k smallest. Those ends are paired with sorted dues (Chu 1992)."""
    orders, starts = np.unique(shop.operations.order[pool.operations], return_index=True)
    work, tail = np.add.reduceat(pool.seconds, starts), np.minimum.reduceat(tails[pool.operations], starts)
    ends, due = pool.finish(np.cumsum(np.sort(work))), shop.orders.due[orders] - tail
    by_due = np.argsort(due)
    largest = max(int((pool.finish(np.cumsum(work[by_due])) - due[by_due]).max()), 0)
    late_alone = np.maximum(alone - shop.orders.due, 0)
    more_late = max(max(int(np.maximum(ends - due[by_due], 0).sum()), largest) - int(late_alone[orders].sum()), 0)
    more_flow = max(int((ends + tail - alone[orders]).sum()), 0)
    weight, late_price = shop.orders.weight, shop.orders.late_cost / shop.day_length
    dated = orders[shop.orders.due[orders] != NEVER] if more_late else orders
    return {
        MAKESPAN: int(ends[-1] + tail.min()),
        MAX_TARDINESS: largest,
        TOTAL_TARDINESS: int(late_alone.sum()) + more_late,
        WEIGHTED_TARDINESS: float(weight @ late_alone + weight[dated].min() * more_late),
        LATE_ORDERS: float(weight[dated].min()) if more_late else 0.0,
        FLOW_TIME: float(weight @ (alone - shop.orders.release) + weight[orders].min() * more_flow),
        TOTAL_COST: float(late_price @ late_alone + late_price[dated].min() * more_late),
    }


def _least_idle_and_early_cost(shop: Shop, shortest_plan: int) -> float:
    """A longer plan idles more, and a shorter one ends orders earlier. Each range of lengths counts at its best."""
    orders, saved = shop.orders, most_idle_cost_saved(shop)
    is_costly = (orders.early_cost > 0) & (orders.due != NEVER)
    due, early_cost = orders.due[is_costly], orders.early_cost[is_costly]
    lengths = np.unique(np.linspace(shortest_plan, due.max(initial=shortest_plan), _LENGTHS_TRIED).astype(np.int64))
    costs = []
    for shortest, next_shortest in pairwise([*lengths.tolist(), NEVER]):
        days = np.maximum(due - next_shortest + 1, 0) / shop.day_length
        costs.append(
            max(_regular_hours_cost(shop, shortest) - saved, 0)
            + early_cost @ (np.floor(days) if shop.whole_days else days)
        )
    return float(min(costs))


def _regular_hours_cost(shop: Shop, until: int) -> float:
    """If they were all idle."""
    spans = shop.spans
    seconds = np.minimum(spans.end, min(until, shop.horizon)) - np.maximum(
        spans.start, shop.machines.ready[spans.machine]
    )
    return float((np.maximum(seconds, 0) * (spans.kind == REGULAR)) @ shop.machines.idle_price[spans.machine])


def most_idle_cost_saved(shop: Shop) -> float:
    """By keeping machines busy with operations."""
    saved = shop.options.duration * shop.machines.idle_price[shop.options.machine]
    return float(np.maximum.reduceat(saved, shop.operations.first_option[:-1]).sum())
