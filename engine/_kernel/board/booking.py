"""Moves that book more overtime or less, and fit the work around the window to it."""

from math import inf, log

from engine._kernel.arrays import AFTER_SHIFT, BEFORE_SHIFT, NEVER, NONE, REGULAR
from engine._kernel.board.fitting import arrival, is_head, is_operation, machine_free_for, span_around, work_from
from engine._kernel.board.hanging import node_before
from engine._kernel.board.pushing import push_later, push_sooner, put_from, put_until
from engine._kernel.board.slides import some_step
from engine._kernel.board.state import Board
from engine._kernel.board.supply import supplied_at
from engine._kernel.board.windows import booked_in, edge_of, room_in, widen
from engine._kernel.board.zones import Zone
from engine._kernel.chance import below, chance, uniform
from engine._kernel.incremental.marks import push
from engine._kernel.jit import compiled, inlined
from engine._kernel.shop import Shop

_CUTS = 0.66
_BOOKS_ELSEWHERE = 0.27
_WINDOWS_AWAY, _SPANS_AWAY = 3, 8
_SHARE_OF_GAP, _PUSHES_INTO_GAP = 0.8, 90
_GROWTH = 0.85


@compiled
def change_booking(shop: Shop, zone: Zone, machine: int, temperature: float) -> bool:
    board, first, end = zone.board, zone.first_window[machine], zone.first_window[machine + 1]
    if first == end:
        return False
    place = first + below(end - first)
    window = zone.windows[place]
    booked, price = booked_in(board, window), board.prices.span[window]
    if not (booked and chance(_CUTS)):
        # About as much as the walk would pay for.
        seconds = int(-log(1.0 - uniform()) * _GROWTH * temperature / price) + 1 if price else some_step(board)
        return _book(shop, board, window, seconds, chance(0.5))
    seconds = min(some_step(board), booked)
    if not chance(_BOOKS_ELSEWHERE):
        return _book(shop, board, window, -seconds, chance(0.5))
    place += (1 + below(_WINDOWS_AWAY)) * (1 if chance(0.5) else -1)
    if not first <= place < end:
        return False
    other = zone.windows[place]
    board.move.most_change[0] += seconds * price
    return _book(shop, board, other, seconds, other < window) and _book(shop, board, window, -seconds, other > window)


@compiled
def save_by_gap(shop: Shop, zone: Zone, behind: int, money: float) -> bool:
    """Saves at least that money on overtime, by pushing work into the gap that a move has left before a node."""
    board = zone.board
    if not is_head(board, behind) and machine_free_for(board, behind) >= board.start[behind]:
        behind = board.line.before[behind]  # Another has taken the place.
    if is_head(board, behind):
        return False
    free = machine_free_for(board, behind)
    gap = board.start[behind] - free
    window = _nearest_booking(shop, zone, board.machine[behind], free, money) if gap > 0 else NONE
    if window == NONE or money >= gap * board.prices.span[window]:
        return False
    seconds = max(int(money / board.prices.span[window]) + 1, int(_SHARE_OF_GAP * gap))
    board.move.pushes_left[0], board.move.buys_up_to[0] = _PUSHES_INTO_GAP, -inf
    return _book(shop, board, window, -min(seconds, booked_in(board, window)), board.hours.closes[window] < free)


@compiled
def is_timed_for_purchases(shop: Shop, board: Board) -> bool:
    """Work may buy overtime and then be pushed on, from under another that was timed without those hours."""
    for window in board.move.bought.items[: board.move.bought.size[0]]:
        machine, edge = shop.spans.machine[window], edge_of(board, window, shop.spans.kind[window] == BEFORE_SHIFT)
        node = node_before(board, machine, edge)
        node = board.line.after[node] if board.end[node] <= edge else node
        start, end = board.start[node], board.end[node]
        if is_operation(board, node) and work_from(board, machine, start, board.duration[node])[1] < end:
            return False
    return True


@inlined
def _nearest_booking(shop: Shop, zone: Zone, machine: int, moment: int, money: float) -> int:
    """Of those that cost more than some money."""
    board, first, end = zone.board, zone.first_window[machine], zone.first_window[machine + 1]
    if first == end:
        return NONE
    span, nearest, least_distance = span_around(shop, board, machine, moment), NONE, NEVER
    for other in range(
        max(span - _SPANS_AWAY, zone.windows[first]), min(span + _SPANS_AWAY, zone.windows[end - 1]) + 1
    ):
        distance = abs(board.hours.closes[other] - moment)
        is_enough = shop.spans.kind[other] != REGULAR and booked_in(board, other) * board.prices.span[other] > money
        if is_enough and distance < least_distance:
            nearest, least_distance = other, distance
    return nearest


@compiled
def _book(shop: Shop, board: Board, window: int, seconds: int, keeps_starts: bool) -> bool:
    """Adds seconds to a booking, as far as window and cap allow, or takes them away."""
    at_front = shop.spans.kind[window] != AFTER_SHIFT and chance(0.5)
    seconds, old_edge = min(seconds, room_in(shop, board, window, at_front)), edge_of(board, window, at_front)
    if seconds == 0 or board.move.change[0] + seconds * board.prices.span[window] > board.move.most_change[0]:
        return False
    widen(board, window, seconds, at_front)
    new_edge = edge_of(board, window, at_front)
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
        if is_opened and moment >= high:
            moment = max(arrival(board, node), supplied_at(shop, board, node))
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
