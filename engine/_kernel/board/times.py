"""Giving one node new times, and paying for them. Others may then be in its way: see `pushing`."""

from engine._kernel.arrays import NONE
from engine._kernel.board.fitting import is_operation, needs_open_time, tools_from, tools_until, work_from, work_until
from engine._kernel.board.prices import order_price
from engine._kernel.board.state import Board
from engine._kernel.board.supply import draws, next_to_draw, note_start
from engine._kernel.board.windows import buy_to_end_sooner, buy_to_start_later
from engine._kernel.goals import regular_hours_cost
from engine._kernel.incremental.journal import overwrite
from engine._kernel.jit import compiled, inlined
from engine._kernel.shop import Shop


@inlined
def time_from(shop: Shop, board: Board, node: int, moment: int) -> bool:
    """At the first start from a moment on."""
    machine, duration = board.machine[node], board.duration[node]
    start, end = moment, moment + duration
    while needs_open_time(board, node):
        start, end = work_from(board, machine, moment, duration)
        moment = tools_from(shop, board, node, start) if board.slots[node] else start
        if moment == start:
            break
    if _may_buy(board, end - start - duration) and buy_to_end_sooner(shop, board, machine, (start, end), duration):
        start, end = work_from(board, machine, start, duration)
        drawing = next_to_draw(board, board.supply.queue.before, node)
        if drawing != NONE and board.end[drawing] > end:
            return False  # A push to later would not see that it now ends out of turn.
    return _set_times(shop, board, node, start, end)


@inlined
def time_until(shop: Shop, board: Board, node: int, moment: int) -> bool:
    """At the last end up to a moment."""
    machine, duration = board.machine[node], board.duration[node]
    start, end = moment - duration, moment
    while needs_open_time(board, node):
        start, end = work_until(shop, board, machine, moment, duration)
        moment = tools_until(shop, board, node, end) if board.slots[node] and end != NONE else end
        if moment == end:
            break
    lead = min(board.start[node] - start, board.end[node] - end)
    if _may_buy(board, end - start - duration) and buy_to_start_later(shop, board, machine, (start, end), lead):
        start, end = work_until(shop, board, machine, end, duration)
    return _set_times(shop, board, node, start, end)


@inlined
def _may_buy(board: Board, pause: int) -> bool:
    return bool((pause > 0) & (board.move.change[0] < board.move.buys_up_to[0]))


@inlined
def _set_times(shop: Shop, board: Board, node: int, start: int, end: int) -> bool:
    prices, move, old_end = board.prices, board.move, board.end[node]
    move.pushes_left[0] -= 1
    if move.pushes_left[0] < 0 or node == move.held[0] or end > board.latest_end[node]:
        return False
    if start < board.earliest_start[node]:
        return False
    change = prices.start[node] * (start - board.start[node]) + prices.end[node] * (end - old_end)
    if board.successor[node] == NONE:
        change += order_price(prices, node, end) - order_price(prices, node, old_end)
    move.change[0] += change
    overwrite(board.journal, board.start, node, start)
    overwrite(board.journal, board.end, node, end)
    if end > board.plan_end[0] and is_operation(board, node):
        set_plan_end(shop, board, end)
    return bool(move.change[0] < move.most_change[0]) and (not draws(board, node) or note_start(shop, board, node))


@compiled
def set_plan_end(shop: Shop, board: Board, end: int) -> None:
    share = board.prices.plan_end[0]
    if share:
        board.move.change[0] += share * (regular_hours_cost(shop, end) - regular_hours_cost(shop, board.plan_end[0]))
    overwrite(board.journal, board.plan_end, 0, end)
