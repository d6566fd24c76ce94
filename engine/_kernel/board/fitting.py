"""Where a node fits, given the hours that are worked and its neighbours as they stand."""

from engine._kernel.arrays import NONE
from engine._kernel.board.state import Board
from engine._kernel.jit import compiled, inlined
from engine._kernel.shop import Shop


@inlined
def is_operation(board: Board, node: int) -> bool:
    return bool(node < board.operations)


@inlined
def is_instant(board: Board, node: int) -> bool:
    return is_operation(board, node) and not board.duration[node]


@inlined
def needs_open_time(board: Board, node: int) -> bool:
    return bool(is_operation(board, node) & (board.duration[node] > 0))


@inlined
def is_head(board: Board, node: int) -> bool:
    return bool(node >= board.first_head)


@inlined
def is_lifted(board: Board, node: int) -> bool:
    return bool(board.line.after[node] == node)


@inlined
def middle(board: Board, node: int) -> int:
    return int(board.start[node] + board.end[node]) >> 1


@inlined
def bucket_at(board: Board, machine: int, moment: int) -> int:
    return machine * board.buckets.per_machine + min(
        max(moment, 0) >> board.buckets.bits, board.buckets.per_machine - 1
    )


@inlined
def span_around(shop: Shop, board: Board, machine: int, moment: int) -> int:
    span = board.buckets.span[bucket_at(board, machine, moment)]
    while shop.spans.end[span] <= moment:
        span += 1
    return int(span)


@inlined
def work_from(board: Board, machine: int, moment: int, duration: int) -> tuple[int, int]:
    opens, closes, span = board.hours.opens, board.hours.closes, board.buckets.span[bucket_at(board, machine, moment)]
    while closes[span] <= max(moment, opens[span]):
        span += 1
    start = max(moment, opens[span])
    duration -= closes[span] - start
    while duration > 0:
        span += 1
        duration -= closes[span] - opens[span]
    return start, closes[span] + duration


@inlined
def work_until(shop: Shop, board: Board, machine: int, moment: int, duration: int) -> tuple[int, int]:
    """NONE for both if the work would have to start before the plan."""
    opens, closes, first = board.hours.opens, board.hours.closes, shop.machines.first_span[machine]
    span = span_around(shop, board, machine, moment)
    while opens[span] >= min(moment, closes[span]):
        span -= 1
        if span < first:
            return NONE, NONE
    end = min(moment, closes[span])
    duration -= end - opens[span]
    while duration > 0:
        span -= 1
        if span < first:
            return NONE, NONE
        duration -= closes[span] - opens[span]
    return opens[span] - duration, end


@inlined
def tools_from(shop: Shop, board: Board, node: int, start: int) -> int:
    """`start`, or the next period if the nodes before leave no room in the magazine."""
    period, slots, other = start - start % shop.tool_period, board.slots[node], board.line.before[node]
    while board.end[other] > period:
        slots += board.slots[other]
        other = board.line.before[other]
    return period + shop.tool_period if slots > shop.machines.tool_slots[board.machine[node]] else start


@inlined
def tools_until(shop: Shop, board: Board, node: int, end: int) -> int:
    period, slots, other = end - 1 - (end - 1) % shop.tool_period, board.slots[node], board.line.after[node]
    while board.start[other] < period + shop.tool_period:
        slots += board.slots[other]
        other = board.line.after[other]
    return period if slots > shop.machines.tool_slots[board.machine[node]] else end


@inlined
def machine_free_for(board: Board, node: int) -> int:
    """When the node before is over, and the changeover too."""
    machine, free = board.machine[node], board.end[board.line.before[node]]
    if is_operation(board, node):
        free = max(free, board.hours.ready[machine])
    return int(work_from(board, machine, free, board.changeover[node])[1] if board.changeover[node] else free)


@inlined
def machine_needed_for(shop: Shop, board: Board, node: int) -> int:
    """When its changeover has to start."""
    start, seconds = board.start[node], board.changeover[node]
    return int(work_until(shop, board, board.machine[node], start, seconds)[0] if seconds else start)


@compiled
def arrival(board: Board, node: int) -> int:
    moment = board.earliest_start[node]
    for entry in range(board.first_predecessor[node], board.first_predecessor[node + 1]):
        other = board.predecessors[entry]
        if not is_lifted(board, other):
            moment = max(moment, board.end[other] + board.transfer[other])
    return int(moment)


@compiled
def wanted_by(board: Board, node: int) -> int:
    """The end up to which it delays no successor, and makes neither its order nor the plan late."""
    if board.successor[node] != NONE:
        return int(board.start[board.successor[node]] - board.transfer[node])
    if is_operation(board, node):
        return int(min(max(board.prices.due[node], board.end[node]), board.plan_end[0]))
    return int(board.latest_end[node])
