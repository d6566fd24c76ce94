"""Moves that give one or two nodes another place, about within the time that their orders leave them."""

from engine._kernel.arrays import NONE
from engine._kernel.board.fitting import (
    arrival,
    is_head,
    is_operation,
    machine_free_for,
    machine_needed_for,
    wanted_by,
)
from engine._kernel.board.hanging import hang, lift, node_before, settle
from engine._kernel.board.state import Board
from engine._kernel.chance import below, chance, uniform
from engine._kernel.jit import compiled, inlined
from engine._kernel.options import any_option, option_on
from engine._kernel.shop import Shop

_REACH, _FAR_REACH = 22, 80
"""In typical operations."""
_GOES_FAR = 0.2
_PASSES_A_NEIGHBOUR = 0.6
_SPARES_ITS_ORDER = 0.85
_PUSHES_INTO_ITS_GAP = 0.8


@compiled
def jump(shop: Shop, board: Board, node: int) -> bool:
    option = any_option(shop, node) if is_operation(board, node) else NONE
    machine = board.machine[node] if option == NONE else shop.options.machine[option]
    before = node_before(board, machine, some_moment(board, node))
    if before in (node, board.line.before[node]):
        # It is there already, so it passes a neighbour.
        passed = board.line.after[node] if before == node else before
        if is_head(board, passed) or not chance(_PASSES_A_NEIGHBOUR):
            return False
        before = passed if before == node else board.line.before[passed]
    pushes_later = board.end[before] < board.end[node] if pushes_into_its_gap(board, node, machine) else chance(0.5)
    lift(shop, board, node)
    return drop(shop, board, node, option, before, pushes_later)


@compiled
def swap(shop: Shop, board: Board, operation: int) -> bool:
    option = any_option(shop, operation)
    other = node_before(board, shop.options.machine[option], some_moment(board, operation))
    before, other_before = board.line.before[operation], board.line.before[other]
    if not is_operation(board, other) or other in (operation, before) or other_before == operation:
        return False
    other_option = option_on(shop, other, board.machine[operation])
    if other_option == NONE or board.end[operation] < arrival(board, other):
        return False
    if board.start[operation] > wanted_by(board, other) + board.typical:
        return False
    lift(shop, board, operation)
    lift(shop, board, other)
    return drop(shop, board, operation, option, other_before, chance(0.5)) and drop(
        shop, board, other, other_option, before, chance(0.5)
    )


@compiled
def drop(shop: Shop, board: Board, node: int, option: int, before: int, pushes_later: bool) -> bool:
    """Hangs a node behind another, against its neighbour on one side, and pushes those on the other."""
    hang(shop, board, node, option, before)
    if pushes_later:
        moment = machine_free_for(board, node)
        if is_head(board, before) or chance(_SPARES_ITS_ORDER):
            moment = max(moment, arrival(board, node))
    else:
        moment = machine_needed_for(shop, board, board.line.after[node])
        if is_head(board, board.line.after[node]) or chance(_SPARES_ITS_ORDER):
            moment = min(moment, wanted_by(board, node))
    return settle(shop, board, node, moment, pushes_later)


@inlined
def pushes_into_its_gap(board: Board, node: int, machine: int) -> bool:
    return bool(machine == board.machine[node] and chance(_PUSHES_INTO_ITS_GAP))


@compiled
def some_moment(board: Board, node: int) -> int:
    reach = board.typical * (_FAR_REACH if chance(_GOES_FAR) else _REACH)
    low = max(arrival(board, node) - int(board.typical * uniform()), board.start[node] - reach)
    high = min(wanted_by(board, node) + int(board.typical * uniform()), board.end[node] + reach)
    return int(low + below(high - low))
