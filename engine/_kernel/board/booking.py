"""Moves that book more overtime or less, and fit the work around the window to it."""

from math import log

from engine._kernel.arrays import AFTER_SHIFT, NONE, REGULAR
from engine._kernel.board.fitting import arrival, is_head, machine_free_for, span_around
from engine._kernel.board.hanging import node_before
from engine._kernel.board.pushing import push_later, push_sooner, put_from, put_until
from engine._kernel.board.slides import some_step
from engine._kernel.board.state import Board
from engine._kernel.chance import below, chance, uniform
from engine._kernel.incremental.journal import write
from engine._kernel.incremental.marks import push
from engine._kernel.jit import compiled, inlined
from engine._kernel.shop import Shop

_DRAWS = 4
_CUTS = 0.58
_BOOKS_ELSEWHERE = 0.27
_SPANS_AWAY = 8
_GROWTH = 0.85


@compiled
def change_booking(shop: Shop, board: Board, machine: int, temperature: float) -> bool:
    window = _some_window(shop, board, machine)
    if window == NONE:
        return False
    booked, price = board.hours.closes[window] - board.hours.opens[window], board.prices.span[window]
    if not (booked and chance(_CUTS)):
        # About as much as the walk would pay for.
        seconds = int(-log(1.0 - uniform()) * _GROWTH * temperature / price) + 1 if price else some_step(board)
        return _book(shop, board, window, seconds, chance(0.5))
    seconds = min(some_step(board), booked)
    if not chance(_BOOKS_ELSEWHERE):
        return _book(shop, board, window, -seconds, chance(0.5))
    other = window + (1 + below(_SPANS_AWAY)) * (1 if chance(0.5) else -1)
    if (
        not 0 <= other < len(shop.spans.kind)
        or shop.spans.machine[other] != machine
        or shop.spans.kind[other] == REGULAR
    ):
        return False
    board.move.most_change[0] += seconds * price
    return _book(shop, board, other, seconds, other < window) and _book(shop, board, window, -seconds, other > window)


@inlined
def _some_window(shop: Shop, board: Board, machine: int) -> int:
    """Up to just behind the plan's end."""
    first = shop.machines.first_span[machine]
    end = min(span_around(shop, board, machine, board.plan_end[0]) + _DRAWS, shop.machines.first_span[machine + 1])
    for _ in range(_DRAWS):
        span = first + below(end - first)
        if shop.spans.kind[span] != REGULAR:
            return int(span)
    return NONE


@compiled
def _book(shop: Shop, board: Board, window: int, seconds: int, keeps_starts: bool) -> bool:
    """Adds seconds to a booking, as far as window and cap allow, or takes them away."""
    hours, move, week = board.hours, board.move, board.hours.week[window]
    opens, closes = hours.opens[window], hours.closes[window]
    at_front = shop.spans.kind[window] != AFTER_SHIFT and chance(0.5)
    room = opens - shop.spans.start[window] if at_front else shop.spans.end[window] - closes
    seconds = min(seconds, room, max(shop.overtime_cap - hours.week_seconds[week], 0))
    move.change[0] += seconds * board.prices.span[window]
    if seconds == 0 or move.change[0] > move.most_change[0]:
        return False
    write(board.journal, hours.week_seconds, week, hours.week_seconds[week] + seconds)
    old_edge, new_edge = (opens, opens - seconds) if at_front else (closes, closes + seconds)
    write(board.journal, hours.opens if at_front else hours.closes, window, new_edge)
    stretch = min(old_edge, new_edge), max(old_edge, new_edge)
    node = node_before(board, shop.spans.machine[window], stretch[0])
    if keeps_starts:
        return _refit_forward(shop, board, node, stretch, seconds > 0)
    return _refit_backward(shop, board, node, stretch, seconds > 0)


@inlined
def _refit_forward(shop: Shop, board: Board, node: int, stretch: tuple[int, int], is_opened: bool) -> bool:
    """The nodes that reach into a stretch, or whose changeovers may. The next one takes new hours if it can."""
    low, high = stretch
    node = board.line.after[node] if board.end[node] <= low else node
    while not is_head(board, node):
        end, moment = board.end[node], board.start[node]
        if is_opened and moment >= high and not board.supply.drawn[node]:
            moment = arrival(board, node)
        push(board.move.sooner, node)
        moment = max(moment, machine_free_for(board, node))
        if not (put_from(shop, board, node, moment) and push_later(shop, board) and push_sooner(shop, board)):
            return False
        if end >= high:
            break
        node = board.line.after[node]
    return True


@inlined
def _refit_backward(shop: Shop, board: Board, node: int, stretch: tuple[int, int], is_opened: bool) -> bool:
    low, high = stretch
    node = board.line.after[node]
    while board.start[node] < high:
        node = board.line.after[node]
    if not is_head(board, node):
        push(board.move.sooner, node)
    while push_sooner(shop, board) and push_later(shop, board):
        node = board.line.before[node]
        if board.end[node] <= low:
            return True
        if is_opened:
            push(board.move.later, node)
        if not put_until(shop, board, node, board.end[node]):
            break
    return False
