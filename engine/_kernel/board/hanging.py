"""Taking a node off the board, and hanging it in elsewhere."""

from engine._kernel.arrays import NONE, Ints
from engine._kernel.board.fitting import bucket_at, is_head, is_instant, is_lifted, is_operation, middle
from engine._kernel.board.pushing import push_later, push_sooner, put_from, put_until
from engine._kernel.board.state import Board
from engine._kernel.board.supply import draws, requeue, tanks_ready_at
from engine._kernel.changeovers import changeover_time
from engine._kernel.incremental.journal import overwrite
from engine._kernel.incremental.marks import push
from engine._kernel.jit import compiled, inlined
from engine._kernel.shop import Shop


@compiled
def lift(shop: Shop, board: Board, node: int) -> None:
    """It keeps its times, its option and its turn at the tanks, but is in nobody's way."""
    after = board.line.after[node]
    if not is_instant(board, node):
        _link(board, board.line.before[node], after)
    _link(board, node, node)
    board.move.change[0] -= board.prices.room[board.machine[node]] * board.changeover[node]
    overwrite(board.journal, board.changeover, node, 0)
    _change_over_behind(shop, board, after)


@compiled
def hang(shop: Shop, board: Board, node: int, option: int, before: int) -> None:
    """Behind another node, with its old times. `settle` has to follow."""
    journal, options, after = board.journal, shop.options, board.line.after[before]
    if option != board.option[node]:
        board.move.change[0] += price_of_option(shop, board, node, option)
        overwrite(journal, board.option, node, option)
        overwrite(journal, board.machine, node, options.machine[option])
        overwrite(journal, board.duration, node, options.duration[option])
        overwrite(journal, board.slots, node, options.slots[option])
        overwrite(journal, board.transfer, node, options.transfer[option])
    if is_instant(board, node):
        overwrite(journal, board.line.before, node, board.first_head + board.machine[node])
        overwrite(journal, board.line.after, node, board.first_head + board.machine[node])
        return
    _link(board, before, node)
    _link(board, node, after)
    if is_operation(board, node) and shop.changeovers.watched[board.machine[node]]:
        _change_over(shop, board, node)
    _change_over_behind(shop, board, after)


@inlined
def price_of_option(shop: Shop, board: Board, operation: int, option: int) -> float:
    """Beyond that of the option it has."""
    prices, options = board.prices, shop.options
    new = prices.option[option] + prices.room[options.machine[option]] * options.duration[option]
    old = prices.option[board.option[operation]] + prices.room[board.machine[operation]] * board.duration[operation]
    return float(new - old)


@compiled
def settle(shop: Shop, board: Board, node: int, moment: int, is_start: bool) -> bool:
    """Starts or ends a node at about a moment, and makes room on both sides."""
    move, half = board.move, board.duration[node] // 2
    if draws(board, node) and not requeue(shop, board, node, moment + half if is_start else moment - half):
        return False
    if is_start:
        supplied = tanks_ready_at(shop, board, node) if draws(board, node) else 0
        fits = put_from(shop, board, node, max(moment, board.earliest_start[node], supplied))
    else:
        fits = put_until(shop, board, node, min(moment, board.latest_end[node]))
    move.held[0] = node
    push(move.sooner if is_start else move.later, node)
    # The far side first, or its tools would count against the near side.
    fits = fits and (not is_start or push_later(shop, board)) and push_sooner(shop, board) and push_later(shop, board)
    move.held[0] = NONE
    return fits


@compiled
def node_before(board: Board, machine: int, moment: int) -> int:
    """The last that is half done by a moment, or the head."""
    hints, bucket = board.buckets.node, bucket_at(board, machine, moment)
    node, tried = hints[bucket], bucket
    while board.machine[node] != machine or (is_lifted(board, node) and not is_head(board, node)):
        tried -= 1
        node = hints[tried] if tried >= machine * board.buckets.per_machine else board.first_head + machine
    while not is_head(board, node) and middle(board, node) > moment:
        node = board.line.before[node]
    while not is_head(board, board.line.after[node]) and middle(board, board.line.after[node]) <= moment:
        node = board.line.after[node]
    hints[bucket] = node
    return int(node)


@compiled
def _link(board: Board, first: int, second: int) -> None:
    overwrite(board.journal, board.line.after, first, second)
    overwrite(board.journal, board.line.before, second, first)


@inlined
def past_maintenance(board: Board, links: Ints, node: int) -> int:
    while not (is_operation(board, node) or is_head(board, node)):
        node = links[node]
    return node


@compiled
def _change_over_behind(shop: Shop, board: Board, node: int) -> None:
    """For the first operation from a node on. The next push makes room if its changeover has grown."""
    if shop.changeovers.watched[board.machine[node]]:
        node = past_maintenance(board, board.line.after, node)
        if is_operation(board, node) and _change_over(shop, board, node) > 0:
            push(board.move.later, board.line.before[node])


@compiled
def _change_over(shop: Shop, board: Board, operation: int) -> int:
    """Returns the seconds that the changeover has grown by."""
    machine, before = board.machine[operation], past_maintenance(board, board.line.before, board.line.before[operation])
    seconds = changeover_time(shop.changeovers, machine, NONE if is_head(board, before) else before, operation)
    growth = seconds - board.changeover[operation]
    board.move.change[0] += board.prices.room[machine] * growth
    overwrite(board.journal, board.changeover, operation, seconds)
    return int(growth)
