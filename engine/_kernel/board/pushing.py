"""Pushing others out of the way of a node with new times. Whatever returns False has to be rolled back.

Pushes spread breadth first, so a move that fails nearby is dropped before it has gone far elsewhere. A push that is
still wide after a few nodes seldom ends well, while a slight one may run along a busy machine for days and still pay.
So a move's allowance of pushes is spent by their width. A change of place that disturbs further machines seldom ends
well either, so a recipe may set a toll for that which takes the whole allowance.
"""

from engine._kernel.arrays import NONE
from engine._kernel.board.fitting import (
    is_lifted,
    is_operation,
    machine_free_for,
    machine_needed_for,
    tools_from,
    tools_until,
)
from engine._kernel.board.state import MOST_DEMANDS, Board
from engine._kernel.board.supply import ample_at, are_in_turn, draws, fall_behind, go_ahead, last_end_before
from engine._kernel.board.times import time_from, time_until
from engine._kernel.incremental.marks import pop, push
from engine._kernel.jit import compiled, inlined
from engine._kernel.shop import Shop

_PUSHES_PER_WIDTH, _MOST_WIDTH = 3.5, 2.0
"""A width is in typical operations. Beyond the most, a push has only skipped closed hours."""


@compiled
def put_from(shop: Shop, board: Board, node: int, moment: int) -> bool:
    """At the first start from a moment on. `push_later` has to follow."""
    push(board.move.later, node)
    return time_from(shop, board, node, moment)


@compiled
def put_until(shop: Shop, board: Board, node: int, moment: int) -> bool:
    """At the last end up to a moment. `push_sooner` has to follow."""
    push(board.move.sooner, node)
    return time_until(shop, board, node, moment)


@compiled
def push_later(shop: Shop, board: Board) -> bool:
    move, met, made = board.move, 0, 0
    while met < made or move.later.size[0]:
        if met < made:
            node, moment, met = move.demands.node[met], move.demands.moment[met], met + 1
            if (board.start[node] >= moment) | is_lifted(board, node):
                continue
            _count_width(board, moment - board.start[node])
            if not time_from(shop, board, node, moment):
                return False
        else:
            node = pop(move.later)
            if is_lifted(board, node):
                continue
        made = _demand_room_after(shop, board, node, made)
        if made > MOST_DEMANDS:
            return False
    return True


@compiled
def push_sooner(shop: Shop, board: Board) -> bool:
    move, met, made = board.move, 0, 0
    while met < made or move.sooner.size[0]:
        if met < made:
            node, moment, met = move.demands.node[met], move.demands.moment[met], met + 1
            if (board.end[node] <= moment) | is_lifted(board, node):
                continue
            _count_width(board, board.end[node] - moment)
            if not time_until(shop, board, node, moment):
                return False
        else:
            node = pop(move.sooner)
        needed = machine_needed_for(shop, board, node)
        made = _demand_room_before(shop, board, node, needed, made)
        if made > MOST_DEMANDS or (needed < board.hours.ready[board.machine[node]] and is_operation(board, node)):
            return False
    return True


@inlined
def _count_width(board: Board, seconds: int) -> None:
    board.move.pushes_left[0] -= int(_PUSHES_PER_WIDTH * min(seconds / board.typical, _MOST_WIDTH))


@inlined
def _count_toll(board: Board, node: int, other: int, is_pushed: bool) -> None:
    crosses = is_pushed & (board.machine[other] != board.machine[node]) & (not is_lifted(board, other))
    board.move.pushes_left[0] -= board.move.toll[0] * int(crosses)


@inlined
def _demand_room_after(shop: Shop, board: Board, node: int, made: int) -> int:
    """Like all that make demands, it takes and returns the number made so far."""
    end, after, successor = board.end[node], board.line.after[node], board.successor[node]
    made_before, made = made, _demand_start(board, successor, end + board.transfer[node], made)
    _count_toll(board, node, max(successor, 0), made > made_before)
    made = _demand_start(board, after, machine_free_for(board, after), made)
    if _has_magazine(shop, board, node):
        next_period = ((end - 1) // shop.tool_period + 1) * shop.tool_period
        made = _demand_start(board, _overflowing_until(shop, board, after, next_period), next_period, made)
    if draws(board, node):
        other = fall_behind(shop, board, node)
        if not are_in_turn(shop, board, node, other):
            moment = end if board.end[other] < end else min(end, ample_at(shop, board, other))
            made = _demand_start(board, other, moment, made)
    return made


@inlined
def _demand_room_before(shop: Shop, board: Board, node: int, machine_needed: int, made: int) -> int:
    start, before = board.start[node], board.line.before[node]
    for entry in range(board.first_predecessor[node], board.first_predecessor[node + 1]):
        other = board.predecessors[entry]
        made_before, made = made, _demand_end(board, other, start - board.transfer[other], made)
        _count_toll(board, node, other, made > made_before)
    made = _demand_end(board, before, machine_needed, made)
    if _has_magazine(shop, board, node):
        period = start // shop.tool_period * shop.tool_period
        made = _demand_end(board, _overflowing_since(shop, board, before, period), period, made)
    if draws(board, node):
        made = _demand_end(board, go_ahead(shop, board, node), last_end_before(shop, board, node), made)
    return made


@inlined
def _demand_start(board: Board, node: int, moment: int, made: int) -> int:
    """Always written, and counted only if it is not met: the processor would guess a branch here wrongly."""
    board.move.demands.node[made], board.move.demands.moment[made] = node, moment
    return made + int((node != NONE) & (board.start[max(node, 0)] < moment))


@inlined
def _demand_end(board: Board, node: int, moment: int, made: int) -> int:
    board.move.demands.node[made], board.move.demands.moment[made] = node, moment
    return made + int((node != NONE) & (board.end[max(node, 0)] > moment))


@inlined
def _has_magazine(shop: Shop, board: Board, node: int) -> bool:
    return bool(shop.machines.tool_slots[board.machine[node]] > 0)


@inlined
def _overflowing_until(shop: Shop, board: Board, node: int, until: int) -> int:
    """The first from a node on whose tools no longer fit. It need not be the next."""
    while board.start[node] < until:
        if board.slots[node] and tools_from(shop, board, node, board.start[node]) > board.start[node]:
            return node
        node = board.line.after[node]
    return NONE


@inlined
def _overflowing_since(shop: Shop, board: Board, node: int, since: int) -> int:
    while board.end[node] > since:
        if board.slots[node] and tools_until(shop, board, node, board.end[node]) < board.end[node]:
            return node
        node = board.line.before[node]
    return NONE
