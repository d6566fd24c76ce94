"""The booked part of an overtime window. Whoever changes it has to fit the work around it."""

from engine._kernel.arrays import BEFORE_SHIFT, NONE, REGULAR
from engine._kernel.board.fitting import span_around
from engine._kernel.board.state import Board
from engine._kernel.incremental.journal import overwrite
from engine._kernel.incremental.marks import push
from engine._kernel.jit import compiled, inlined
from engine._kernel.shop import Shop


@inlined
def booked_in(board: Board, window: int) -> int:
    return int(board.hours.closes[window] - board.hours.opens[window])


@inlined
def edge_of(board: Board, window: int, at_front: bool) -> int:
    return int(board.hours.opens[window] if at_front else board.hours.closes[window])


@compiled
def room_in(shop: Shop, board: Board, window: int, at_front: bool) -> int:
    """The seconds that the window and the weekly cap leave."""
    hours, week = board.hours, board.hours.week[window]
    room = hours.opens[window] - shop.spans.start[window] if at_front else shop.spans.end[window] - hours.closes[window]
    return int(min(room, max(hours.week_cap[week] - hours.week_seconds[week], 0)))


@compiled
def widen(board: Board, window: int, seconds: int, at_front: bool) -> None:
    """Fewer than no seconds narrow it."""
    hours, week = board.hours, board.hours.week[window]
    edge = edge_of(board, window, at_front) + (-seconds if at_front else seconds)
    board.move.change[0] += seconds * board.prices.span[window]
    overwrite(board.journal, hours.week_seconds, week, hours.week_seconds[week] + seconds)
    overwrite(board.journal, hours.opens if at_front else hours.closes, window, edge)


@compiled
def buy_to_start_later(shop: Shop, board: Board, machine: int, work: tuple[int, int], seconds: int) -> bool:
    """Books up to some seconds in the first window that a piece of work pauses for."""
    window = _first_window(shop, board, machine, work)
    if window == NONE:
        return False
    at_front = shop.spans.kind[window] == BEFORE_SHIFT
    return _buy(shop, board, window, min(seconds, edge_of(board, window, at_front) - work[0]), at_front)


@compiled
def buy_to_end_sooner(shop: Shop, board: Board, machine: int, work: tuple[int, int], duration: int) -> bool:
    """Books all that a piece of work has left in the first window that it pauses for, so that it ends that day."""
    window, hours = _first_window(shop, board, machine, work), board.hours
    if window == NONE or shop.spans.kind[window] == BEFORE_SHIFT:
        return False
    for span in range(span_around(shop, board, machine, work[0]), window + 1):
        duration -= hours.closes[span] - max(hours.opens[span], work[0])
    return _buy(shop, board, window, duration, False)


@inlined
def _first_window(shop: Shop, board: Board, machine: int, work: tuple[int, int]) -> int:
    start, end = work
    span = span_around(shop, board, machine, start)
    while shop.spans.end[span] < end and shop.spans.kind[span] == REGULAR:
        span += 1
    return span if shop.spans.end[span] < end else NONE


@inlined
def _buy(shop: Shop, board: Board, window: int, seconds: int, at_front: bool) -> bool:
    """If the move can afford them."""
    if board.move.change[0] + seconds * board.prices.span[window] > board.move.buys_up_to[0]:
        return False
    if not 0 < seconds <= room_in(shop, board, window, at_front):
        return False
    widen(board, window, seconds, at_front)
    push(board.move.bought, window)
    return True
