"""Two orders of one shape exchange places, in all their steps or in some. Changeovers and magazines hardly notice.

An exchange of one step draws in each neighbouring step that would otherwise be out of turn, as a Kempe chain does in
timetabling (Thompson and Dowsland 1998).
"""

from engine._kernel.arrays import NEVER, NONE
from engine._kernel.board.fitting import arrival, machine_free_for, machine_needed_for, wanted_by
from engine._kernel.board.hanging import hang, lift, node_before, price_of_option, settle
from engine._kernel.board.prices import order_price
from engine._kernel.board.state import Board
from engine._kernel.chance import chance, spread, uniform
from engine._kernel.incremental.marks import push
from engine._kernel.jit import compiled, inlined
from engine._kernel.shop import Shop

_TWINS_AWAY = 9
_MOST_OPERATIONS = 30
_ALL_STEPS = -1
_EXCHANGES_ALL = 0.15
_OVERLAP = 0.25
"""In typical operations: what pushing is left to mend between two steps."""
_LEAST_MISFIT, _MOST_MISFIT, _HOPE = 4.0, 16.0, 7.0
"""In temperatures."""


@compiled
def exchange_twins(shop: Shop, board: Board, operation: int, temperature: float) -> bool:
    move, order = board.move, shop.operations.order[operation]
    first, end = shop.orders.first_operation[order], shop.orders.first_operation[order + 1]
    twin = _some_twin(board, order)
    if twin == NONE or end - first > _MOST_OPERATIONS:
        return False
    offset = shop.orders.first_operation[twin] - first
    steps = _ALL_STEPS if chance(_EXCHANGES_ALL) else _steps_tied_to(board, operation, first, offset)
    for own in range(first, end):
        if steps >> (own - first) & 1:
            _list_in_place_of(shop, board, own, own + offset)
            _list_in_place_of(shop, board, own + offset, own)
    if not _is_promising(shop, board, temperature):
        return False
    count = move.listed.size[0]
    for listed in move.listed.items[:count]:
        lift(shop, board, listed)
    move.most_change[0] += _HOPE * temperature
    keeps_starts = chance(0.5)
    for turn in range(count):
        if not _take_place(shop, board, turn if keeps_starts else count - 1 - turn, keeps_starts):
            return False
    return True


@inlined
def _some_twin(board: Board, order: int) -> int:
    twins = board.twins
    place = twins.place[order] + spread(_TWINS_AWAY) * (1 if chance(0.5) else -1)
    is_twin = 0 <= place < len(twins.orders) and twins.shape[twins.orders[place]] == twins.shape[order]
    return int(twins.orders[place]) if is_twin else NONE


@inlined
def _steps_tied_to(board: Board, operation: int, first: int, offset: int) -> int:
    """A bit for each operation of the order, from its first. The twin's operations are an offset away."""
    while board.successor[operation] != NONE and _is_tied_to_successor(board, operation, offset):
        operation = board.successor[operation]
    steps = 1 << (operation - first)
    for other in range(operation - 1, first - 1, -1):
        if steps >> (board.successor[other] - first) & 1 and _is_tied_to_successor(board, other, offset):
            steps |= 1 << (other - first)
    return steps


@inlined
def _is_tied_to_successor(board: Board, operation: int, offset: int) -> bool:
    """Whether one order is at the next step before the other has finished this one."""
    successor = board.successor[operation]
    done = max(board.end[operation], board.end[operation + offset]) + board.transfer[operation]
    return bool(done > min(board.start[successor], board.start[successor + offset]) + _OVERLAP * board.typical)


@inlined
def _is_promising(shop: Shop, board: Board, temperature: float) -> bool:
    """Judged before it is timed: by its price, and by the misfit of long work in short places on busy machines."""
    move, prices, change, misfit = board.move, board.prices, 0.0, 0.0
    for entry in range(move.listed.size[0]):
        own, other, option = move.listed.items[entry], move.listed.items[entry ^ 1], move.options[entry]
        change += price_of_option(shop, board, own, option)
        change += order_price(prices, own, board.end[other]) - order_price(prices, own, board.end[own])
        misfit += prices.room[board.machine[other]] * max(shop.options.duration[option] - board.duration[other], 0)
    most_misfit = temperature * (_LEAST_MISFIT + (_MOST_MISFIT - _LEAST_MISFIT) * uniform())
    return bool(change <= move.most_change[0] and misfit <= most_misfit)


@inlined
def _list_in_place_of(shop: Shop, board: Board, operation: int, other: int) -> None:
    move, entry, first_option = board.move, board.move.listed.size[0], shop.operations.first_option
    move.options[entry] = board.option[other] - first_option[other] + first_option[operation]
    move.starts[entry], move.ends[entry] = board.start[other], board.end[other]
    push(move.listed, operation)


@inlined
def _take_place(shop: Shop, board: Board, entry: int, keeps_start: bool) -> bool:
    move = board.move
    operation, option, start, end = move.listed.items[entry], move.options[entry], move.starts[entry], move.ends[entry]
    hang(shop, board, operation, option, node_before(board, shop.options.machine[option], (start + end) // 2))
    if keeps_start:
        moment = max(start, arrival(board, operation), machine_free_for(board, operation))
    else:
        wanted = NEVER if board.successor[operation] == NONE else wanted_by(board, operation)
        moment = min(end, wanted, machine_needed_for(shop, board, board.line.after[operation]))
    return settle(shop, board, operation, moment, keeps_start)
