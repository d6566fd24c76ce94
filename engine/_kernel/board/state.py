"""What is on the board. Arrays per node have the operations, then the maintenance tasks, then a head per machine."""

from itertools import pairwise, starmap
from typing import NamedTuple

import numpy as np

from engine._kernel.arrays import (
    BEFORE_SHIFT,
    NEVER,
    NONE,
    REGULAR,
    Floats,
    Ints,
    firsts,
    ints,
    ints_of,
    set_apart,
)
from engine._kernel.board.prices import Prices, node_count
from engine._kernel.decisions import Decisions, new_decisions
from engine._kernel.incremental.journal import Cells, Journal
from engine._kernel.incremental.marks import Pile, new_pile
from engine._kernel.pools import shortest_durations
from engine._kernel.shop import Shop, predecessor_lists
from engine._kernel.spans import span_at
from engine._kernel.timing import Timing

MOST_PUSHES = 300
MOST_DEMANDS = 3 * MOST_PUSHES
_FIRST_EASE = 0.05
_CELLS_PER_NODE = 24
_BUCKETS_PER_ITEM = 8


class Links(NamedTuple):
    before: Ints
    after: Ints


class Hours(NamedTuple):
    opens: Ints
    closes: Ints
    """Per span, the part that is worked: all of a regular one, and of a window what is paid for, used or not."""
    week: Ints
    """Per span, its place in `week_seconds`, which has each machine's overtime by week."""
    week_seconds: Ints
    week_cap: Ints
    ready: Ints
    """Per machine. Nothing goes ahead of a running order, or into a period for which earlier work has loaded tools."""


class Supply(NamedTuple):
    """The turns at the tanks. Their rules are in `supply`."""

    queue: Links
    """NONE at either end."""
    drawn: Ints
    next_tank: Ints
    """The grams that are gone after a node's turn, and the first tank that has not come by an operation's start."""
    spare: Ints
    """Per material, in grams."""
    grams_before: Ints
    """Per tank, and for the end. Like `drawn`, it counts on from one material to the next."""
    shortest: Ints
    """Per operation, the duration in which it draws the quickest."""


class Buckets(NamedTuple):
    """Each machine's time in equal pieces, to find a span or a node without a search."""

    bits: int
    per_machine: int
    span: Ints
    node: Ints
    """Only a hint: the node may have gone elsewhere."""


class Twins(NamedTuple):
    """Orders of one shape have the same steps on the same machines."""

    orders: Ints
    """By shape, and then by due date."""
    place: Ints
    shape: Ints
    """Per order."""


class Demands(NamedTuple):
    """A queue of nodes, each of which has to start from a moment on, or to end by it."""

    node: Ints
    moment: Ints


class Move(NamedTuple):
    """The move in hand. The arrays up to `held` have one entry."""

    change: Floats
    most_change: Floats
    buys_up_to: Floats
    """The change up to which work that is pushed books overtime, and so pushes no further."""
    pushes_left: Ints
    toll: Ints
    """The pushes that it costs to pass a push along a route to another machine."""
    held: Ints
    """The node that others make room for. A push that comes back to it has gone in a circle."""
    later: Pile
    sooner: Pile
    """Nodes that may be in the way of those after them, and of those before."""
    demands: Demands
    bought: Pile
    """The windows in which pushed work has booked overtime."""
    listed: Pile
    options: Ints
    starts: Ints
    ends: Ints
    """For a move of several nodes: those, and where each is to go."""


class Board(NamedTuple):
    journal: Journal
    operations: int
    first_head: int
    typical: int
    """The duration of an operation."""
    start: Ints
    end: Ints
    option: Ints
    machine: Ints
    duration: Ints
    slots: Ints
    transfer: Ints
    changeover: Ints
    """Its seconds. It lies between the node and the one before, so behind any maintenance."""
    earliest_start: Ints
    latest_end: Ints
    """NONE for what may not move."""
    successor: Ints
    first_predecessor: Ints
    predecessors: Ints
    line: Links
    """A ring for each machine. A node that is off the board is a ring by itself.

    Work of no duration is in no ring. It has its machine's head on both sides, which is never in the way.
    """
    plan_end: Ints
    """One entry, up to which idle time is paid. No operation ends later."""
    instant_ends: Ints
    """The operations that end an order and may have no duration."""
    hours: Hours
    supply: Supply
    buckets: Buckets
    twins: Twins
    ease: Floats
    """Per node, the share of its last changes of place that were kept."""
    prices: Prices
    move: Move


def suits_board(shop: Shop) -> bool:
    """Work of no duration has no place of its own in time, so it cannot take a turn on a machine."""
    return bool(shop.options.duration[shop.options.takes_turn].all() and shortest_durations(shop).mean() >= 1)


def new_board(shop: Shop, decisions: Decisions, timing: Timing, prices: Prices) -> Board:
    """With a plan's times and overtime, but nothing hung on it yet."""
    operations, options, tasks, option = shop.operations, shop.options, shop.tasks, decisions.option
    size, nodes, machines = len(option), node_count(shop), len(shop.machines.ready)
    cells = Cells(_CELLS_PER_NODE * (nodes + MOST_PUSHES) + 3 * len(shop.spans.end) + len(shop.tanks.grams))

    def per_node(of_operations: Ints | int, of_tasks: Ints | int = 0, of_heads: Ints | int = 0) -> Ints:
        array = cells.take(ints(nodes))
        array[:size], array[size:-machines], array[-machines:] = of_operations, of_tasks, of_heads
        return array

    is_fixed, shortest = operations.is_running | (operations.pinned_at != NEVER), shortest_durations(shop)
    first_predecessor, predecessors = predecessor_lists(shop.operations.successor, nodes)
    return Board(
        journal=cells.journal,
        operations=size,
        first_head=nodes - machines,
        typical=int(shortest.mean()),
        start=per_node(timing.start, timing.services.end - tasks.duration, NEVER),
        end=per_node(timing.end, timing.services.end),
        option=per_node(option, NONE, NONE),
        machine=per_node(options.machine[option], tasks.machine, np.arange(machines)),
        duration=per_node(options.duration[option], tasks.duration),
        slots=per_node(options.slots[option]),
        transfer=per_node(options.transfer[option]),
        changeover=per_node(0),
        earliest_start=per_node(_released(shop, timing), np.maximum(tasks.earliest_end - tasks.duration, 0)),
        latest_end=per_node(np.where(is_fixed, NONE, shop.horizon), tasks.latest_end, NONE),
        successor=per_node(operations.successor, NONE, NONE),
        first_predecessor=first_predecessor,
        predecessors=predecessors,
        line=Links(cells.take(np.arange(nodes)), cells.take(np.arange(nodes))),
        plan_end=cells.take(ints(1, int(timing.end.max()))),
        instant_ends=np.flatnonzero((shortest == 0) & (operations.successor == NONE)),
        hours=_hours(shop, decisions, timing, cells),
        supply=_supply(shop, cells),
        buckets=_buckets(shop, timing),
        twins=_twins(shop),
        ease=np.full(nodes, _FIRST_EASE),
        prices=prices,
        move=_new_move(nodes + 2 * MOST_PUSHES),
    )


def decisions_of(shop: Shop, board: Board) -> Decisions:
    decisions, size = new_decisions(shop), board.operations
    decisions.sequence[:], decisions.option[:] = np.argsort(board.start[:size], kind="stable"), board.option[:size]
    decisions.not_before[:] = board.start[:size]
    decisions.opens[:], decisions.closes[:] = board.hours.opens, board.hours.closes
    # The builder holds a pin only in a window that is allowed for all the work, even if the weekly cap cuts it short.
    for pinned in np.flatnonzero(shop.operations.pinned_at != NEVER).tolist():
        machine, start = board.machine[pinned], board.start[pinned]
        span = span_at(shop, machine, start, shop.machines.first_span[machine])
        decisions.closes[span] = max(decisions.closes[span], min(shop.spans.end[span], start + board.duration[pinned]))
    decisions.task_by[:] = board.end[size : board.first_head]
    decisions.task_order[:] = np.lexsort((-shop.tasks.duration, decisions.task_by, shop.tasks.machine))
    return decisions


def _released(shop: Shop, timing: Timing) -> Ints:
    """A running order has the first turn at its material, wherever it stands in the sequence."""
    operations, free = shop.operations, ints(len(shop.tanks.first_of_material))
    drawing = operations.is_running & (operations.material != NONE)
    np.maximum.at(free, operations.material[drawing], timing.end[drawing])
    return np.maximum(operations.release, np.where(drawing, 0, free[operations.material]))


def _hours(shop: Shop, decisions: Decisions, timing: Timing, cells: Cells) -> Hours:
    spans, machines, bookings = shop.spans, shop.machines, timing.bookings
    opens = np.where(spans.kind == BEFORE_SHIFT, spans.end, spans.start)
    closes, booked = np.where(spans.kind == REGULAR, spans.end, opens), bookings.span[: bookings.size[0]]
    opens[booked], closes[booked] = bookings.start[: len(booked)], bookings.end[: len(booked)]
    week = np.cumsum((np.diff(spans.week, prepend=spans.week[0]) != 0) | (np.diff(spans.machine, prepend=0) != 0))
    week_seconds = np.bincount(week, np.where(spans.kind == REGULAR, 0, closes - opens)).astype(np.int64)
    week_seconds[week[machines.first_span[:-1]]] += machines.week_overtime
    next_period = (machines.ready // shop.tool_period + 1) * shop.tool_period
    ready, running = np.where(machines.slots_loaded, next_period, machines.ready), shop.operations.is_running
    ready[shop.options.machine[decisions.option[running]]] = timing.start[running]
    week_cap = ints(len(week_seconds), shop.overtime_cap)
    return Hours(cells.take(opens), cells.take(closes), week, cells.take(week_seconds), week_cap, ready)


def _supply(shop: Shop, cells: Cells) -> Supply:
    tanks, nodes = shop.tanks, node_count(shop)
    return Supply(
        queue=Links(cells.take(ints(nodes, NONE)), cells.take(ints(nodes, NONE))),
        drawn=cells.take(ints(nodes)),
        next_tank=cells.take(tanks.first_of_material[shop.operations.material]),
        spare=cells.take(_spare_grams(shop)),
        grams_before=firsts(tanks.grams.tolist()),
        shortest=shortest_durations(shop),
    )


def _spare_grams(shop: Shop) -> Ints:
    """Its largest tanks: one for each machine that can draw it, less one."""
    material, machines = shop.operations.material[shop.options.operation], len(shop.machines.ready)
    lines = np.bincount(np.unique((material * machines + shop.options.machine)[material != NONE]) // machines)
    largest_first = (
        np.sort(shop.tanks.grams[first:end])[::-1] for first, end in pairwise(shop.tanks.first_of_material)
    )
    return ints_of(grams[: count - 1].sum() for grams, count in zip(largest_first, lines, strict=True))


def _buckets(shop: Shop, timing: Timing) -> Buckets:
    machines, first_span, ends = len(shop.machines.ready), shop.machines.first_span, shop.spans.end
    reach = shop.horizon if shop.has_shifts else 2 * int(timing.end.max())
    bits = (reach * machines // (_BUCKETS_PER_ITEM * max(len(ends), len(timing.end)))).bit_length()
    moments = np.arange((reach >> bits) + 1) << bits
    spans = [first + np.searchsorted(ends[first:end], moments, "right") for first, end in pairwise(first_span)]
    heads = node_count(shop) - machines + np.arange(machines)
    return Buckets(bits, len(moments), np.concatenate(spans), np.repeat(heads, len(moments)))


def _twins(shop: Shop) -> Twins:
    operations, shapes = shop.operations, dict[tuple[bytes, ...], int]()

    def shape_of(first: int, end: int) -> int:
        options = operations.first_option[first : end + 1]
        parts = (
            operations.successor[first : end - 1] - first,
            np.diff(options),
            shop.options.machine[options[0] : options[-1]],
        )
        return shapes.setdefault(tuple(part.tobytes() for part in parts), len(shapes))

    shape = ints_of(starmap(shape_of, pairwise(shop.orders.first_operation.tolist())))
    orders = np.lexsort((shop.orders.due, shape))
    return Twins(orders, np.argsort(orders), shape)


def _new_move(room: int) -> Move:
    change, most_change, buys_up_to = set_apart(np.zeros(3)).reshape(3, 1)
    later, sooner, bought, listed = (new_pile(room) for _ in range(4))
    options, starts, ends = (ints(room) for _ in range(3))
    left, toll, held = set_apart(ints_of([0, 0, NONE])).reshape(3, 1)
    demands = Demands(ints(MOST_DEMANDS + room), ints(MOST_DEMANDS + room))
    counters = change, most_change, buys_up_to, left, toll, held
    return Move(*counters, later, sooner, demands, bought, listed, options, starts, ends)
