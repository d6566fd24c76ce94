"""Moves that change times and leave every machine's sequence as it is."""

from math import inf

from engine._kernel.arrays import NONE
from engine._kernel.board.fitting import (
    arrival,
    is_head,
    machine_free_for,
    machine_needed_for,
    tools_from,
    tools_until,
    wanted_by,
)
from engine._kernel.board.hanging import past_maintenance
from engine._kernel.board.pushing import push_later, push_sooner, put_from, put_until
from engine._kernel.board.state import MOST_PUSHES, Board
from engine._kernel.board.supply import are_in_turn, draws, fall_behind, go_ahead, supplied_at, tanks_needed_by
from engine._kernel.board.times import set_plan_end
from engine._kernel.chance import chance, uniform
from engine._kernel.incremental.journal import roll_back
from engine._kernel.incremental.marks import Pile, push
from engine._kernel.jit import compiled, inlined
from engine._kernel.shop import Shop

_LEAST_STEP, _MOST_STEP = 0.02, 0.5
"""In typical operations."""
_SLIDES_LATER, _CLOSES_UP_LATER, _ENDS_LATER = 0.6, 0.72, 0.3
_MOST_PULLED = 16
_STAYS_ON_TIME = 0.6


@compiled
def some_step(board: Board) -> int:
    return 1 + int(board.typical * _LEAST_STEP * (_MOST_STEP / _LEAST_STEP) ** uniform())


@compiled
def slide(shop: Shop, board: Board, node: int) -> bool:
    if chance(_SLIDES_LATER):
        return put_from(shop, board, node, board.start[node] + some_step(board)) and push_later(shop, board)
    return put_until(shop, board, node, board.end[node] - some_step(board)) and push_sooner(shop, board)


@compiled
def move_plan_end(shop: Shop, board: Board) -> bool:
    if chance(_ENDS_LATER):
        set_plan_end(shop, board, board.plan_end[0] + some_step(board))
        return True
    end, board.move.pushes_left[0] = board.plan_end[0] - some_step(board), MOST_PUSHES
    set_plan_end(shop, board, end)
    for head in range(board.first_head, len(board.start)):
        if not _end_by(shop, board, past_maintenance(board, board.line.before, board.line.before[head]), end):
            return False
    for operation in board.instant_ends:  # noqa: SIM110  numba compiles no generator.
        if not _end_by(shop, board, operation, end):
            return False
    return True


@compiled
def _end_by(shop: Shop, board: Board, node: int, moment: int) -> bool:
    return bool(board.end[node] <= moment) or (put_until(shop, board, node, moment) and push_sooner(shop, board))


@compiled
def close_up(shop: Shop, board: Board, node: int) -> bool:
    """Pulls a node up to the nearest on one side, and those on the other side after it, for as far as that pays.

    Pushing alone would spread the work out, and leave gaps to wander at random.
    """
    move, is_sooner, entry = board.move, not chance(_CLOSES_UP_LATER), 0
    pulled, least_change, writes = move.listed, inf, 0
    move.most_change[0] = inf
    push(pulled, node)
    while entry < pulled.size[0] < _MOST_PULLED:
        node, entry = pulled.items[entry], entry + 1
        old_end = board.end[node]
        if not (_pull_sooner(shop, board, node, pulled) if is_sooner else _pull_later(shop, board, node, pulled)):
            break
        if board.end[node] != old_end and move.change[0] <= least_change:
            least_change, writes = move.change[0], board.journal.size[0]
    roll_back(board.journal, writes)
    move.change[0] = least_change
    return writes > 0


@inlined
def _pull_sooner(shop: Shop, board: Board, node: int, pulled: Pile) -> bool:
    """Lists those that may follow. False if it does not fit."""
    start, end, successor = board.start[node], board.end[node], board.successor[node]
    is_on_time = board.prices.early[node] > 0 and end <= board.prices.due[node]
    if is_head(board, node) or (is_on_time and chance(_STAYS_ON_TIME)):
        return True
    moment = max(arrival(board, node), machine_free_for(board, node), supplied_at(shop, board, node))
    if moment >= start:
        return True
    if not put_from(shop, board, node, moment) or board.start[node] > start:
        return False
    if draws(board, node) and not are_in_turn(shop, board, go_ahead(shop, board, node), node):
        return False
    if board.start[node] < start:
        push(pulled, board.line.after[node])
        if successor != NONE and 2 * (board.start[successor] - end - board.transfer[node]) <= board.typical:
            push(pulled, successor)
    return not board.slots[node] or tools_until(shop, board, node, board.end[node]) == board.end[node]


@inlined
def _pull_later(shop: Shop, board: Board, node: int, pulled: Pile) -> bool:
    end = board.end[node]
    moment = min(wanted_by(board, node), machine_needed_for(shop, board, board.line.after[node]))
    moment = min(moment, board.latest_end[node], tanks_needed_by(shop, board, node))
    if moment <= end:
        return True
    if not put_until(shop, board, node, moment) or board.end[node] < end:
        return False
    if draws(board, node) and not are_in_turn(shop, board, node, fall_behind(shop, board, node)):
        return False
    if board.end[node] > end:
        push(pulled, board.line.before[node])
        for entry in range(board.first_predecessor[node], board.first_predecessor[node + 1]):
            push(pulled, board.predecessors[entry])
    return not board.slots[node] or tools_from(shop, board, node, board.start[node]) == board.start[node]
