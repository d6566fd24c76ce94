"""Giving a node new times, and pushing others out of its way. Whatever returns False has to be rolled back."""

from engine._kernel.arrays import NONE, Ints
from engine._kernel.board.fitting import (
    is_lifted,
    is_operation,
    machine_free_for,
    machine_needed_for,
    tools_from,
    tools_until,
    work_from,
    work_until,
)
from engine._kernel.board.prices import order_price
from engine._kernel.board.state import Board
from engine._kernel.board.windows import buy_within
from engine._kernel.goals import regular_hours_cost
from engine._kernel.incremental.journal import write
from engine._kernel.incremental.marks import pop, push
from engine._kernel.jit import compiled, inlined
from engine._kernel.shop import Shop


@compiled
def put_from(shop: Shop, board: Board, node: int, moment: int) -> bool:
    """At the first start from a moment on. `push_later` has to follow."""
    start, end = moment, moment + board.duration[node]
    while is_operation(board, node):
        start, end = work_from(board, board.machine[node], moment, board.duration[node])
        moment = tools_from(shop, board, node, start) if board.slots[node] else start
        if moment == start:
            break
    push(board.move.later, node)
    return _set_times(shop, board, node, start, end)


@compiled
def put_until(shop: Shop, board: Board, node: int, moment: int) -> bool:
    """At the last end up to a moment. `push_sooner` has to follow."""
    start, end = moment - board.duration[node], moment
    while is_operation(board, node):
        start, end = work_until(shop, board, board.machine[node], moment, board.duration[node])
        moment = tools_until(shop, board, node, end) if board.slots[node] and end != NONE else end
        if moment == end:
            break
    lead = min(board.start[node] - start, board.end[node] - end)
    if end - start > board.duration[node] and buy_within(shop, board, board.machine[node], (start, end), lead):
        start, end = work_until(shop, board, board.machine[node], end, board.duration[node])
    push(board.move.sooner, node)
    return _set_times(shop, board, node, start, end)


@inlined
def _set_times(shop: Shop, board: Board, node: int, start: int, end: int) -> bool:
    prices, move, old_end = board.prices, board.move, board.end[node]
    move.pushes_left[0] -= 1
    if move.pushes_left[0] < 0 or node == move.held[0] or end > board.latest_end[node]:
        return False
    if start < max(board.earliest_start[node], board.supply.ready[node]):
        return False
    change = prices.start[node] * (start - board.start[node]) + prices.end[node] * (end - old_end)
    move.change[0] += change + order_price(prices, node, end) - order_price(prices, node, old_end)
    write(board.journal, board.start, node, start)
    write(board.journal, board.end, node, end)
    if end > board.plan_end[0] and is_operation(board, node):
        set_plan_end(shop, board, end)
    return bool(move.change[0] < move.most_change[0])


@compiled
def set_plan_end(shop: Shop, board: Board, end: int) -> None:
    share = board.prices.plan_end[0]
    if share:
        board.move.change[0] += share * (regular_hours_cost(shop, end) - regular_hours_cost(shop, board.plan_end[0]))
    write(board.journal, board.plan_end, 0, end)


@compiled
def push_later(shop: Shop, board: Board) -> bool:
    while board.move.later.size[0]:
        node = pop(board.move.later)
        if is_lifted(board, node):
            continue
        end, after = board.end[node], board.line.after[node]
        if not (
            _keep_from(shop, board, after, machine_free_for(board, after))
            and (not _has_magazine(shop, board, node) or _push_tools_later(shop, board, node))
            and _keep_from(shop, board, _next_to_draw(board, board.supply.queue.after, node), end)
            and _keep_from(shop, board, board.successor[node], end + board.transfer[node])
        ):
            return False
    return True


@compiled
def push_sooner(shop: Shop, board: Board) -> bool:
    while board.move.sooner.size[0]:
        node = pop(board.move.sooner)
        start, needed = board.start[node], machine_needed_for(shop, board, node)
        if not (
            (needed >= board.hours.ready[board.machine[node]] or not is_operation(board, node))
            and _keep_until(shop, board, board.line.before[node], needed)
            and (not _has_magazine(shop, board, node) or _push_tools_sooner(shop, board, node))
            and _keep_until(shop, board, _next_to_draw(board, board.supply.queue.before, node), start)
        ):
            return False
        for entry in range(board.first_predecessor[node], board.first_predecessor[node + 1]):
            other = board.predecessors[entry]
            if not _keep_until(shop, board, other, start - board.transfer[other]):
                return False
    return True


@inlined
def _keep_from(shop: Shop, board: Board, node: int, moment: int) -> bool:
    return node == NONE or board.start[node] >= moment or is_lifted(board, node) or put_from(shop, board, node, moment)


@inlined
def _keep_until(shop: Shop, board: Board, node: int, moment: int) -> bool:
    return node == NONE or board.end[node] <= moment or is_lifted(board, node) or put_until(shop, board, node, moment)


@inlined
def _next_to_draw(board: Board, links: Ints, node: int) -> int:
    node = links[node]
    while node != NONE and is_lifted(board, node):
        node = links[node]
    return int(node)


@inlined
def _has_magazine(shop: Shop, board: Board, node: int) -> bool:
    return bool(shop.machines.tool_slots[board.machine[node]] > 0)


@compiled
def _push_tools_later(shop: Shop, board: Board, node: int) -> bool:
    """A magazine may overflow for a node that is not the next."""
    until, other = ((board.end[node] - 1) // shop.tool_period + 1) * shop.tool_period, board.line.after[node]
    while board.start[other] < until:
        if board.slots[other] and tools_from(shop, board, other, board.start[other]) > board.start[other]:
            return put_from(shop, board, other, until)
        other = board.line.after[other]
    return True


@compiled
def _push_tools_sooner(shop: Shop, board: Board, node: int) -> bool:
    since, other = board.start[node] // shop.tool_period * shop.tool_period, board.line.before[node]
    while board.end[other] > since:
        if board.slots[other] and tools_until(shop, board, other, board.end[other]) < board.end[other]:
            return put_until(shop, board, other, since)
        other = board.line.before[other]
    return True
