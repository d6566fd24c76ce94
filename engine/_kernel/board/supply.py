"""Turns at the tanks. The operations of a material queue in the order in which they end.

Each starts only when its tanks are there, and when the one before has ended, unless its material is ample by then.
Ample means a tank to spare for every other machine that may be drawing, since each holds back one half-empty tank at
most. Either way an operation finds enough in tanks that are free, whichever the others have taken.
"""

from engine._kernel.arrays import NEVER, NONE, Ints
from engine._kernel.board.fitting import is_lifted, middle
from engine._kernel.board.state import Board
from engine._kernel.incremental.journal import is_half_full, overwrite
from engine._kernel.jit import compiled, inlined
from engine._kernel.shop import Shop


@inlined
def next_to_draw(board: Board, links: Ints, operation: int) -> int:
    operation = links[operation]
    while operation != NONE and is_lifted(board, operation):
        operation = links[operation]
    return int(operation)


@inlined
def supplied_at(board: Board, operation: int) -> int:
    """The first start that its turn allows, if it then still ends in turn."""
    supply, before = board.supply, board.supply.queue.before[operation]
    return int(max(supply.ready[operation], 0 if before == NONE else min(board.end[before], supply.ample[operation])))


@inlined
def tanks_needed_by(board: Board, operation: int) -> int:
    """The last end that the next to draw allows. There is none if the two may exchange turns."""
    after = board.supply.queue.after[operation]
    if after == NONE or board.start[operation] >= board.supply.ample[after] <= board.start[after]:
        return NEVER
    return last_end_before(board, after)


@inlined
def last_end_before(board: Board, operation: int) -> int:
    """For the one that has the turn before."""
    start = board.start[operation]
    return int(board.end[operation] if start >= board.supply.ample[operation] else start)


@inlined
def are_in_turn(board: Board, first: int, second: int) -> bool:
    return first == NONE or second == NONE or bool(board.end[first] <= last_end_before(board, second))


@compiled
def fall_behind(shop: Shop, board: Board, operation: int) -> int:
    """Lets those go ahead that now end sooner, as far as material is ample. Returns the next to draw."""
    queue = board.supply.queue
    while _may_exchange(board, operation, queue.after[operation]):
        if not are_in_turn(board, next_to_draw(board, queue.before, operation), queue.after[operation]):
            break
        _exchange_turns(shop, board, operation, queue.after[operation])
    return next_to_draw(board, queue.after, operation)


@compiled
def go_ahead(shop: Shop, board: Board, operation: int) -> int:
    """Passes those that now end later, as far as material is ample. Returns the last to draw before it."""
    queue = board.supply.queue
    while _may_exchange(board, queue.before[operation], operation):
        if not are_in_turn(board, queue.before[operation], next_to_draw(board, queue.after, operation)):
            break
        _exchange_turns(shop, board, queue.before[operation], operation)
    return next_to_draw(board, queue.before, operation)


@inlined
def _may_exchange(board: Board, first: int, second: int) -> bool:
    if first == NONE or second == NONE or board.start[first] < board.supply.ample[second]:
        return False
    is_on_board = not (is_lifted(board, first) or is_lifted(board, second))
    return bool(board.end[second] < board.end[first] and is_on_board and not is_half_full(board.journal))


@compiled
def requeue(shop: Shop, board: Board, operation: int, moment: int) -> bool:
    """Gives it the turn that suits being half done at a moment, unless one that it passes would lack material."""
    queue = board.supply.queue
    while queue.after[operation] != NONE and middle(board, queue.after[operation]) < moment:
        _exchange_turns(shop, board, operation, queue.after[operation])
        if is_half_full(board.journal):
            return False
    while queue.before[operation] != NONE and middle(board, queue.before[operation]) > moment:
        other = queue.before[operation]
        _exchange_turns(shop, board, other, operation)
        is_in_turn = is_lifted(board, other) or are_in_turn(board, next_to_draw(board, queue.before, operation), other)
        if board.supply.ready[other] > board.start[other] or not is_in_turn or is_half_full(board.journal):
            return False
    return True


@compiled
def _exchange_turns(shop: Shop, board: Board, first: int, second: int) -> None:
    before, after = board.supply.queue.before[first], board.supply.queue.after[second]
    draw_after(shop, board, second, before)
    draw_after(shop, board, first, second)
    _link(board, first, after)


@inlined
def _link(board: Board, first: int, second: int) -> None:
    if first != NONE:
        overwrite(board.journal, board.supply.queue.after, first, second)
    if second != NONE:
        overwrite(board.journal, board.supply.queue.before, second, first)


@compiled
def draw_after(shop: Shop, board: Board, operation: int, before: int) -> None:
    supply, material, grams = board.supply, shop.operations.material[operation], shop.operations.grams[operation]
    gone = 0 if before == NONE else supply.drawn[before]
    tank, end = _first_tank_beyond(shop, board, material, gone), shop.tanks.first_of_material[material + 1]
    ready = shop.tanks.available[tank]
    while supply.tank_total[tank] < gone + grams:
        worked = int(supply.shortest[operation] * (supply.tank_total[tank] - gone) / grams) - 1
        tank, ready = tank + 1, max(ready, shop.tanks.available[tank + 1] - max(worked, 0))
    while tank < end and supply.tank_total[tank] < gone + grams + supply.spare[material]:
        tank += 1
    _link(board, before, operation)
    overwrite(board.journal, supply.drawn, operation, gone + grams)
    overwrite(board.journal, supply.ready, operation, ready)
    overwrite(board.journal, supply.ample, operation, shop.tanks.available[tank] if tank < end else NEVER)


@inlined
def _first_tank_beyond(shop: Shop, board: Board, material: int, grams: int) -> int:
    """A bisection with no branch for the processor to guess."""
    tank = shop.tanks.first_of_material[material]
    left = shop.tanks.first_of_material[material + 1] - tank
    while left > 1:
        half = left >> 1
        tank, left = tank + half * int(board.supply.tank_total[tank + half - 1] <= grams), left - half
    return int(tank)
