"""Ranked goals as single numbers to anneal: one goal at a time, with a fine for any loss on those above it."""

import numpy as np

from engine._kernel.anneal import Stage
from engine._kernel.arrays import (
    FLOW_TIME,
    GOAL_COUNT,
    LATE_ORDERS,
    MAX_TARDINESS,
    NEVER,
    NONE,
    OVERTIME_COST,
    REGULAR,
    TOTAL_COST,
    TOTAL_TARDINESS,
    WEIGHTED_TARDINESS,
    Floats,
)
from engine._kernel.decisions import Decisions, copy_decisions, worth_waiting
from engine._kernel.moves import Shares
from engine._kernel.overtime import allow_all_overtime, booked_spans, targets_to_keep
from engine._kernel.pools import shortest_durations
from engine._kernel.shop import Shop, goals_above, is_capped
from engine._kernel.solution import Solution

# Goals that most moves leave unchanged, and a sum that shows the way across such a plateau.
_GUIDES = {LATE_ORDERS: (WEIGHTED_TARDINESS, 0.02), MAX_TARDINESS: (TOTAL_TARDINESS, 0.002)}
_HOPE, _HOPE_FROM_WAITING = 1.0, 0.05
"""In typical operations: see `Stage`."""
_MOST_OTHER_MOVES = 0.55
"""The rest change the sequence."""
_BATCH_MOVES, _ORDER_MOVES = 0.1, 0.15
"""Taken from all other kinds alike."""


def goal_scales(shop: Shop) -> Floats:
    """What one typical operation is worth in each goal, so that one range of temperatures suits every plant."""
    duration = max(float(shortest_durations(shop).mean()), 1.0)
    orders, weight = shop.orders, _mean_above_zero(shop.orders.weight)
    scales = np.full(GOAL_COUNT, duration)
    scales[[WEIGHTED_TARDINESS, FLOW_TIME]] *= weight
    scales[LATE_ORDERS] = weight
    scales[OVERTIME_COST] *= _mean_above_zero(shop.spans.price)
    days = max(duration / shop.day_length, 0.5) if shop.whole_days else duration / shop.day_length
    timing_cost = days * float(np.maximum(orders.late_cost, orders.early_cost).mean())
    running_cost = duration * float(shop.machines.idle_price.sum() + shop.spans.price.max() + shop.component_price)
    scales[TOTAL_COST] = max(timing_cost, running_cost) or 1.0
    return scales


def _mean_above_zero(values: Floats) -> float:
    return float(values[values > 0].mean()) if values.any() else 1.0


def _weighs_overtime(shop: Shop, goal: int) -> bool:
    return bool({OVERTIME_COST, TOTAL_COST} & {*goals_above(shop, goal), goal}) and bool(shop.spans.kind.any())


def make_stage(shop: Shop, scales: Floats, goal: int, best: Floats, fine: float) -> Stage:
    weight, limit, above = np.zeros(GOAL_COUNT), np.zeros(GOAL_COUNT), goals_above(shop, goal)
    if goal in _GUIDES:
        guide, share = _GUIDES[goal]
        weight[guide] = share
    weight[goal], weight[above], limit[above] = 1.0, fine, best[above]
    hope_from_waiting = _HOPE_FROM_WAITING * scales[TOTAL_COST]
    return Stage(goal, weight / scales, limit, _HOPE * scales, hope_from_waiting, _shares(shop, goal))


def _shares(shop: Shop, goal: int) -> Shares:
    operations = len(shop.operations.order)
    flexible, drawing = float(np.mean(np.diff(shop.operations.first_option) > 1)), len(shop.tanks.drawing) / operations
    shares = Shares(
        overtime=0.2 if _weighs_overtime(shop, goal) or is_capped(shop) else 0.0,
        targets=0.1 if shop.counts_costs else 0.0,
        machines=0.2 + 0.2 * flexible if flexible else 0.0,
        tanks=0.04 + 0.2 * drawing if drawing else 0.0,
        services=min(0.3 * len(shop.tasks.machine) / operations, 0.1),
        changeovers=0.1 if shop.changeovers.attributes else 0.0,
    )
    squeeze = _MOST_OTHER_MOVES / max(sum(shares), _MOST_OTHER_MOVES)
    batches = _BATCH_MOVES if shop.changeovers.attributes else 0.0
    squeeze *= 1 - batches - _ORDER_MOVES
    return Shares._make(share * squeeze for share in shares)._replace(batches=batches, orders=_ORDER_MOVES)


def starting_point(shop: Shop, goal: int, best: Solution, random: np.random.Generator) -> Decisions:
    """The best plan, with its overtime set free as far as the stage lets it be."""
    decisions = copy_decisions(best.decisions)
    decisions.not_before[:], decisions.ends_on[:] = 0, NONE
    if shop.counts_costs and not best.decisions.waits.any() and worth_waiting(shop).any():
        allow_all_overtime(shop, decisions)  # A rule's plan has only the overtime that its own sequence called for.
    if shop.counts_costs:
        _aim_at_due_dates(shop, decisions, random)
    if not _weighs_overtime(shop, goal):
        if not is_capped(shop) or random.random() < 0.3:
            allow_all_overtime(shop, decisions)
        return decisions
    if not shop.counts_costs:
        decisions.target[:] = targets_to_keep(shop, best.timing, goals_above(shop, OVERTIME_COST))
    decisions.spares_overtime[:] = True
    if random.random() < 0.7:
        # With its windows wide open, a machine's overtime follows each change of sequence by itself.
        booked = booked_spans(best.timing)
        seconds = np.bincount(shop.spans.machine[booked], decisions.closes[booked] - decisions.opens[booked], 1)
        windows = (shop.spans.machine == np.argmax(seconds)) & (shop.spans.kind != REGULAR)
        decisions.opens[windows], decisions.closes[windows] = shop.spans.start[windows], shop.spans.end[windows]
    return decisions


def _aim_at_due_dates(shop: Shop, decisions: Decisions, random: np.random.Generator) -> None:
    if not decisions.waits.any() or random.random() < 0.3:
        orders = shop.orders
        has_costs = (orders.late_cost > 0) | (orders.early_cost > 0)
        decisions.target[:] = np.minimum(np.where(has_costs, orders.due, NEVER), shop.horizon)
        decisions.waits[:] = worth_waiting(shop)
        decisions.waits_until[0] = min(_end_worth_waiting_for(shop), shop.horizon)


def _end_worth_waiting_for(shop: Shop) -> int:
    """The plan is worth drawing out for as long as the orders that are still early cost more than idle machines."""
    orders, open_share = shop.orders, shop.spans.regular_before[shop.machines.first_span[1:] - 1] / shop.horizon
    latest_first = np.argsort(-orders.due)
    early_price = np.cumsum(np.where(orders.due != NEVER, orders.early_cost, 0)[latest_first]) / shop.day_length
    return int(orders.due[latest_first][early_price > shop.machines.idle_price @ open_share].max(initial=0))
