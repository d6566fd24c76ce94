"""A run of operations goes elsewhere in one piece, or changes places with another (Taillard and others 1997).

A batch is a run with no changeover inside. Moved one operation at a time, it would pay for two changeovers until the
last had followed. Runs also let one long operation change places with several short ones.
"""

from engine._kernel.arrays import NONE
from engine._kernel.board.fitting import arrival, is_instant, is_operation, wanted_by
from engine._kernel.board.hanging import lift, node_before
from engine._kernel.board.jumps import drop, pushes_into_its_gap, some_moment
from engine._kernel.board.state import Board
from engine._kernel.chance import below, chance
from engine._kernel.changeovers import changeover_time
from engine._kernel.incremental.marks import push
from engine._kernel.jit import compiled, inlined
from engine._kernel.options import any_option, option_on
from engine._kernel.shop import Shop

_LONGEST_BATCH, _LONGEST_RUN = 12, 2
_EXCHANGES = 0.6
_GROWTH_OF_BOTH, _GROWTH_OF_ONE, _SLACK = 0.5, 3, 2
"""In typical operations. Moves beyond these are so seldom kept that they are not worth timing."""
_HOPE_PER_OPERATION = 0.2


@compiled
def exchange_runs(shop: Shop, board: Board, operation: int) -> bool:
    move, machine = board.move, board.machine[operation]
    target, in_batches = shop.options.machine[any_option(shop, operation)], shop.changeovers.watched[machine] != 0
    first, last = _batch_around(board, operation) if in_batches else _run_from(board, operation)
    before, other_before = board.line.before[first], _some_place(board, first if chance(0.5) else last, target)
    if before == other_before or not _list_run(shop, board, first, last, other_before):
        return False
    size, other_last = move.listed.size[0], other_before
    if chance(_EXCHANGES):
        other_last = _list_in_return(shop, board, other_before, in_batches and chance(0.5))
    count = move.listed.size[0]
    if other_last == before or (count == 1 and not in_batches):
        return False
    here = _growth(shop, board, (before, last), (size, count))
    there = _growth(shop, board, (other_before, other_last), (0, size))
    shift = board.end[other_before] - board.end[before]
    if not (_has_room(board, (machine, target), (here, there)) and _suits_orders(board, size, shift)):
        return False
    _lift_listed(shop, board)
    pushes_later = (shift < 0) == (there > 0) if pushes_into_its_gap(board, first, target) else chance(0.5)
    return _drop_listed(shop, board, (0, size), other_before, pushes_later) and _drop_listed(
        shop, board, (size, count), before, chance(0.5)
    )


@compiled
def _is_batch_end(board: Board, node: int) -> bool:
    after = board.line.after[node]
    return not (is_operation(board, node) and is_operation(board, after)) or board.changeover[after] > 0


@inlined
def _batch_around(board: Board, operation: int) -> tuple[int, int]:
    """The first and last of all of it, or of its part on one side."""
    first, last, size, sides = operation, operation, 1, below(3)
    while sides != 0 and size < _LONGEST_BATCH and not _is_batch_end(board, board.line.before[first]):
        first, size = board.line.before[first], size + 1
    while sides != 1 and size < _LONGEST_BATCH and not _is_batch_end(board, last):
        last, size = board.line.after[last], size + 1
    return first, last


@inlined
def _run_from(board: Board, first: int) -> tuple[int, int]:
    last = first
    for _ in range(below(_LONGEST_RUN)):
        last = last if _is_batch_end(board, last) else board.line.after[last]
    return first, last


@inlined
def _some_place(board: Board, operation: int, machine: int) -> int:
    """The node to go behind. Half the time, one that ends a batch, if that is near."""
    place = near = node_before(board, machine, some_moment(board, operation))
    links = board.line.after if chance(0.5) else board.line.before
    for _ in range(_LONGEST_BATCH // 2 if chance(0.5) else 0):
        if _is_batch_end(board, near):
            return near
        near = links[near]
    return place


@compiled
def _list_for(shop: Shop, board: Board, operation: int, machine: int) -> bool:
    move, option = board.move, option_on(shop, operation, machine)
    if option != NONE:
        move.options[move.listed.size[0]] = option
        push(move.listed, operation)
    return option != NONE


@inlined
def _list_run(shop: Shop, board: Board, node: int, last: int, other_before: int) -> bool:
    """False if it cannot go behind that node."""
    while node != other_before and _list_for(shop, board, node, board.machine[other_before]):
        if node == last:
            return True
        node = board.line.after[node]
    return False


@inlined
def _list_in_return(shop: Shop, board: Board, last: int, to_batch_end: bool) -> int:
    """The batch behind a node, or about as much work as the listed run brings. Returns the last that it lists."""
    move = board.move
    first, seconds = move.listed.items[0], 0
    for option in move.options[: move.listed.size[0]]:
        seconds += shop.options.duration[option]
    for taken in range(_LONGEST_BATCH):
        node = board.line.after[last]
        is_enough = taken > 0 and _is_batch_end(board, last) if to_batch_end else board.duration[node] > 2 * seconds
        if is_enough or node == first or not is_operation(board, node):
            break
        if not _list_for(shop, board, node, board.machine[first]):
            break
        last, seconds = node, seconds - board.duration[node]
    return last


@compiled
def _growth(shop: Shop, board: Board, replaced: tuple[int, int], entries: tuple[int, int]) -> int:
    """Of work and changeovers, if some of the listed replace those behind one node, up to and with another."""
    before, node = replaced
    after = board.line.after[node]
    seconds = -board.changeover[after]
    while node != before:
        seconds -= board.duration[node] + board.changeover[node]
        node = board.line.before[node]
    for entry in range(entries[0], entries[1]):
        node, option = board.move.listed.items[entry], board.move.options[entry]
        seconds += shop.options.duration[option] + _changeover(shop, board, board.machine[after], before, node)
        before = node
    return int(seconds + _changeover(shop, board, board.machine[after], before, after))


@compiled
def _changeover(shop: Shop, board: Board, machine: int, first: int, second: int) -> int:
    if shop.changeovers.watched[machine] and is_operation(board, first) and is_operation(board, second):
        return changeover_time(shop.changeovers, machine, first, second)
    return 0


@inlined
def _has_room(board: Board, machines: tuple[int, int], growths: tuple[int, int]) -> bool:
    (machine, target), (here, there) = machines, growths
    return bool(
        here * board.prices.room[machine] + there * board.prices.room[target] <= board.move.most_change[0]
        and here + there <= _GROWTH_OF_BOTH * board.typical
        and (machine == target or max(here, there) <= _GROWTH_OF_ONE * board.typical)
    )


@inlined
def _suits_orders(board: Board, size: int, shift: int) -> bool:
    """The first of the listed go later by a shift, and the others sooner."""
    for entry in range(board.move.listed.size[0]):
        node, later, slack = board.move.listed.items[entry], shift if entry < size else -shift, _SLACK * board.typical
        if board.start[node] + later > wanted_by(board, node) + slack:
            return False
        if board.end[node] + later < arrival(board, node) - slack:
            return False
    return True


@inlined
def _lift_listed(shop: Shop, board: Board) -> None:
    move, count = board.move, board.move.listed.size[0]
    for node in move.listed.items[:count]:
        lift(shop, board, node)
    move.most_change[0] *= 1 + _HOPE_PER_OPERATION * count


@compiled
def _drop_listed(shop: Shop, board: Board, entries: tuple[int, int], before: int, pushes_later: bool) -> bool:
    first, end = entries
    for turn in range(end - first):
        entry = first + turn if pushes_later else end - 1 - turn
        node = board.move.listed.items[entry]
        if not drop(shop, board, node, board.move.options[entry], before, pushes_later):
            return False
        before = node if pushes_later and not is_instant(board, node) else before
    return True
