"""Two orders of one shape exchange their places on every machine. Changeovers and magazines hardly notice."""

from math import inf

from engine._kernel.arrays import NEVER, NONE
from engine._kernel.board.fitting import arrival, machine_free_for, machine_needed_for, wanted_by
from engine._kernel.board.hanging import hang, lift, node_before, settle
from engine._kernel.board.prices import order_price
from engine._kernel.board.state import MOST_PUSHES, Board
from engine._kernel.chance import chance, spread
from engine._kernel.incremental.marks import push
from engine._kernel.jit import compiled, inlined
from engine._kernel.shop import Shop

_TWINS_AWAY = 6
_MOST_OPERATIONS = 30


@compiled
def exchange_twins(shop: Shop, board: Board, operation: int) -> bool:
    twins, move, firsts = board.twins, board.move, shop.orders.first_operation
    order = shop.operations.order[operation]
    place, size = (
        twins.place[order] + spread(_TWINS_AWAY) * (1 if chance(0.5) else -1),
        firsts[order + 1] - firsts[order],
    )
    if not 0 <= place < len(twins.orders) or twins.shape[twins.orders[place]] != twins.shape[order]:
        return False
    first, other_first = firsts[order], firsts[twins.orders[place]]
    if (
        size > _MOST_OPERATIONS
        or _price_of_exchange(board, first + size - 1, other_first + size - 1) > move.most_change[0]
    ):
        return False
    for step in range(size):
        _list_in_place_of(shop, board, first + step, other_first + step)
        _list_in_place_of(shop, board, other_first + step, first + step)
    for operation in move.listed.items[: 2 * size]:
        lift(shop, board, operation)
    move.most_change[0], move.pushes_left[0] = inf, min(2 * move.pushes_left[0] + size, MOST_PUSHES)
    keeps_starts = chance(0.5)
    for turn in range(2 * size):
        if not _take_place(shop, board, turn if keeps_starts else 2 * size - 1 - turn, keeps_starts):
            return False
    return True


@inlined
def _price_of_exchange(board: Board, last: int, other: int) -> float:
    prices, end, other_end = board.prices, board.end[last], board.end[other]
    now = order_price(prices, last, end) + order_price(prices, other, other_end)
    return order_price(prices, last, other_end) + order_price(prices, other, end) - now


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
