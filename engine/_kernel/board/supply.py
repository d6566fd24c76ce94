"""Turns at the tanks. The operations of a material queue in the order in which they end.

Each starts late enough to find its tanks there, and only when the one before has ended, unless its material is ample.
Ample means a tank to spare for every other machine that can draw it, since each holds back one opened tank at most.
Either way an operation finds enough in tanks that are free, whichever the others have taken.
"""

from engine._kernel.arrays import NEVER, NONE, Ints
from engine._kernel.board.fitting import is_lifted, middle
from engine._kernel.board.state import Board
from engine._kernel.incremental.journal import is_half_full, overwrite
from engine._kernel.jit import compiled, inlined
from engine._kernel.shop import Shop


@inlined
def draws(board: Board, node: int) -> bool:
    return bool(board.supply.drawn[node])


@inlined
def next_to_draw(board: Board, links: Ints, operation: int) -> int:
    operation = links[operation]
    while operation != NONE and is_lifted(board, operation):
        operation = links[operation]
    return int(operation)


@compiled
def note_start(shop: Shop, board: Board, operation: int) -> bool:
    """After each change of an operation's start. False if its tanks come too late for that."""
    tanks, material, start = shop.tanks, shop.operations.material[operation], board.start[operation]
    tank = board.supply.next_tank[operation]
    while tank < tanks.first_of_material[material + 1] and tanks.available[tank] <= start:
        tank += 1
    while tank > tanks.first_of_material[material] and tanks.available[tank - 1] > start:
        tank -= 1
    overwrite(board.journal, board.supply.next_tank, operation, tank)
    return _finds_its_tanks(shop, board, operation)


@inlined
def _finds_its_tanks(shop: Shop, board: Board, operation: int) -> bool:
    has_all = _grams_left(board, operation, operation) >= 0
    return has_all or bool(board.start[operation] >= tanks_ready_at(shop, board, operation))


@inlined
def _is_ample(shop: Shop, board: Board, operation: int, in_turn_of: int) -> bool:
    return bool(_grams_left(board, operation, in_turn_of) >= board.supply.spare[shop.operations.material[operation]])


@inlined
def _grams_left(board: Board, operation: int, in_turn_of: int) -> int:
    """Of what has come by its start."""
    return int(board.supply.grams_before[board.supply.next_tank[operation]] - board.supply.drawn[in_turn_of])


@compiled
def tanks_ready_at(shop: Shop, board: Board, operation: int) -> int:
    """The first start from which each of its tanks comes before those ahead are empty."""
    supply, grams = board.supply, shop.operations.grams[operation]
    gone = supply.drawn[operation] - grams
    tank = _tank_after(board, gone)
    ready = shop.tanks.available[tank]
    while supply.grams_before[tank + 1] < gone + grams:
        tank += 1
        worked = int(supply.shortest[operation] * (supply.grams_before[tank] - gone) / grams) - 1  # Less any rounding.
        ready = max(ready, shop.tanks.available[tank] - max(worked, 0))
    return int(ready)


@compiled
def ample_at(shop: Shop, board: Board, operation: int) -> int:
    material = shop.operations.material[operation]
    tank = _tank_after(board, board.supply.drawn[operation] + board.supply.spare[material] - 1)
    return int(shop.tanks.available[tank]) if tank < shop.tanks.first_of_material[material + 1] else NEVER


@inlined
def _tank_after(board: Board, grams: int) -> int:
    """The one that holds the next gram. A bisection with no branch for the processor to guess."""
    tank, left = 0, len(board.supply.grams_before)
    while left > 1:
        half = left >> 1
        tank, left = tank + half * int(board.supply.grams_before[tank + half] <= grams), left - half
    return tank


@inlined
def supplied_at(shop: Shop, board: Board, node: int) -> int:
    """The first start that its turn allows, if it then still ends in turn."""
    before = board.supply.queue.before[node]
    turn = 0 if before == NONE else min(board.end[before], ample_at(shop, board, node))
    return int(max(tanks_ready_at(shop, board, node), turn)) if draws(board, node) else 0


@inlined
def tanks_needed_by(shop: Shop, board: Board, operation: int) -> int:
    """The last end that the next to draw allows. There is none if the two may exchange turns."""
    after = board.supply.queue.after[operation]
    if after == NONE or (_is_ample(shop, board, operation, after) and _is_ample(shop, board, after, after)):
        return NEVER
    return last_end_before(shop, board, after)


@inlined
def last_end_before(shop: Shop, board: Board, operation: int) -> int:
    """For the one that has the turn before."""
    return int(board.end[operation] if _is_ample(shop, board, operation, operation) else board.start[operation])


@inlined
def are_in_turn(shop: Shop, board: Board, first: int, second: int) -> bool:
    return first == NONE or second == NONE or bool(board.end[first] <= last_end_before(shop, board, second))


@compiled
def fall_behind(shop: Shop, board: Board, operation: int) -> int:
    """Lets those go ahead that now end sooner, as far as material is ample. Returns the next to draw."""
    queue = board.supply.queue
    while _may_exchange(shop, board, operation, queue.after[operation]):
        if not are_in_turn(shop, board, next_to_draw(board, queue.before, operation), queue.after[operation]):
            break
        _exchange_turns(shop, board, operation, queue.after[operation])
    return next_to_draw(board, queue.after, operation)


@compiled
def go_ahead(shop: Shop, board: Board, operation: int) -> int:
    """Passes those that now end later, as far as material is ample. Returns the last to draw before it."""
    queue = board.supply.queue
    while _may_exchange(shop, board, queue.before[operation], operation):
        if not are_in_turn(shop, board, queue.before[operation], next_to_draw(board, queue.after, operation)):
            break
        _exchange_turns(shop, board, queue.before[operation], operation)
    return next_to_draw(board, queue.before, operation)


@inlined
def _may_exchange(shop: Shop, board: Board, first: int, second: int) -> bool:
    if first == NONE or second == NONE or board.end[second] >= board.end[first]:
        return False
    is_on_board = not (is_lifted(board, first) or is_lifted(board, second))
    return is_on_board and _is_ample(shop, board, first, second) and not is_half_full(board.journal)


@inlined
def _exchange_turns(shop: Shop, board: Board, first: int, second: int) -> None:
    supply = board.supply
    _link(board, supply.queue.before[first], second)
    overwrite(board.journal, supply.drawn, second, supply.drawn[second] - shop.operations.grams[first])
    draw_between(shop, board, first, second, supply.queue.after[second])


@compiled
def requeue(shop: Shop, board: Board, operation: int, moment: int) -> bool:
    """Gives it the turn that suits being half done at a moment, unless one that it passes would lack material."""
    supply, grams = board.supply, shop.operations.grams[operation]
    before, after = supply.queue.before[operation], supply.queue.after[operation]
    _link(board, before, after)
    while after != NONE and middle(board, after) < moment:
        overwrite(board.journal, supply.drawn, after, supply.drawn[after] - grams)
        before, after = after, supply.queue.after[after]
    while before != NONE and middle(board, before) > moment:
        overwrite(board.journal, supply.drawn, before, supply.drawn[before] + grams)
        if not (_is_ample(shop, board, before, before) or _has_tanks_to_itself(shop, board, before)):
            return False
        before, after = supply.queue.before[before], before
    draw_between(shop, board, operation, before, after)
    return not is_half_full(board.journal)


@inlined
def _has_tanks_to_itself(shop: Shop, board: Board, operation: int) -> bool:
    before = next_to_draw(board, board.supply.queue.before, operation)
    is_alone = is_lifted(board, operation) or are_in_turn(shop, board, before, operation)
    return is_alone and _finds_its_tanks(shop, board, operation)


@compiled
def draw_between(shop: Shop, board: Board, operation: int, before: int, after: int) -> None:
    first_tank = shop.tanks.first_of_material[shop.operations.material[operation]]
    gone = board.supply.grams_before[first_tank] if before == NONE else board.supply.drawn[before]
    overwrite(board.journal, board.supply.drawn, operation, gone + shop.operations.grams[operation])
    _link(board, before, operation)
    _link(board, operation, after)


@inlined
def _link(board: Board, first: int, second: int) -> None:
    if first != NONE:
        overwrite(board.journal, board.supply.queue.after, first, second)
    if second != NONE:
        overwrite(board.journal, board.supply.queue.before, second, first)
