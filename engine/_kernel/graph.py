"""A plain shop with no shifts as a disjunctive graph, which is retimed in part after each move.

Nodes are the operations, then one per machine that closes the ring of its queue, then a sink.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine._kernel.arrays import NONE, Flags, Ints, flags, ints
from engine._kernel.jit import compiled, inlined
from engine._kernel.shop import Shop, last_operations

Nodes = NDArray[np.uint32]
"""Unsigned, so that compiled code need not allow for negative indices."""


class Routes(NamedTuple):
    """What no move changes."""

    successor: Nodes
    first_feeder: Nodes
    next_feeder: Nodes
    """An operation's predecessors in its order, as a list that ends at the sink."""
    finals: Nodes
    release: Ints
    first_option: Ints
    ring: Nodes
    duration: Ints
    gap: Ints
    """Per option: its machine's node, its duration, and its transfer or, at an order's end, that order's tail."""


class Graph(NamedTuple):
    routes: Routes
    order: Nodes
    """All operations, each behind all that it waits for."""
    position: Ints
    option: Ints
    duration: Ints
    gap: Ints
    before: Nodes
    after: Nodes
    """Its neighbours on its machine."""
    arrival: Ints
    end: Ints
    onward: Ints
    rest: Ints
    """The longest paths: to its start within its order, to its end, from its end within its order, from its start."""
    carried: Nodes
    is_carried: Flags


def new_graph(shop: Shop) -> Graph:
    """Set `order`, `option` and the tails, and `link` it."""
    operations, options = len(shop.operations.order), shop.options
    # Work that holds no machine gets one of its own.
    apart = np.flatnonzero(~options.takes_turn)
    machine, ready = options.machine.copy(), np.append(shop.machines.ready, shop.machines.ready[options.machine[apart]])
    machine[apart] = len(shop.machines.ready) + np.arange(len(apart))
    sink, successor = operations + len(ready), shop.operations.successor

    def nodes() -> Nodes:
        return np.full(sink + 1, sink, dtype=np.uint32)

    first_feeder, next_feeder = nodes(), nodes()
    for operation, following in enumerate(successor.tolist()):
        if following != NONE:
            next_feeder[operation], first_feeder[following] = first_feeder[following], operation
    routes = Routes(
        successor=np.where(successor == NONE, sink, successor).astype(np.uint32),
        first_feeder=first_feeder,
        next_feeder=next_feeder,
        finals=last_operations(shop).astype(np.uint32),
        release=shop.operations.release,
        first_option=shop.operations.first_option,
        ring=(operations + machine).astype(np.uint32),
        duration=options.duration,
        gap=options.transfer.copy(),
    )
    return Graph(
        routes,
        order=np.arange(operations, dtype=np.uint32),
        position=ints(sink + 1, sink),
        option=ints(operations),
        duration=ints(sink + 1),
        gap=ints(operations),
        before=nodes(),
        after=nodes(),
        arrival=ints(operations),
        end=np.concatenate([ints(operations), ready, ints(1)]),
        onward=ints(operations),
        rest=ints(sink + 1),
        carried=nodes(),
        is_carried=flags(sink + 1),
    )


def set_tails(shop: Shop, graph: Graph, tails: Ints) -> None:
    """The graph's length is the largest of completion + tail over all orders."""
    is_final = shop.operations.successor[shop.options.operation] == NONE
    graph.routes.gap[is_final] = tails[shop.operations.order[shop.options.operation[is_final]]]


@compiled
def link(graph: Graph) -> None:
    for ring in range(len(graph.order), len(graph.before)):
        graph.before[ring] = graph.after[ring] = ring
    for position in range(len(graph.order)):
        operation = graph.order[position]
        graph.position[operation] = position
        option = graph.option[operation]
        _put_behind(graph, operation, option, graph.before[graph.routes.ring[option]])
    _retime(graph, 0, len(graph.order) - 1)


@compiled
def move_behind(graph: Graph, operation: int, option: int, leader: int) -> None:
    """`leader` is an operation or a ring. The move must close no cycle."""
    graph.after[graph.before[operation]] = graph.after[operation]
    graph.before[graph.after[operation]] = graph.before[operation]
    _put_behind(graph, operation, option, leader)
    first = last = graph.position[operation]
    follower = graph.after[operation]
    if leader < len(graph.order) and graph.position[leader] > last:
        last = graph.position[leader]
        _carry_later(graph, first, last)
    elif follower < len(graph.order) and graph.position[follower] < first:
        first = graph.position[follower]
        _carry_earlier(graph, first, last)
    _retime(graph, first, last)


@inlined
def may_follow(graph: Graph, operation: int, other: int) -> bool:
    """Whether the operation can go behind the other, since no path leads there from its successor."""
    successor = graph.routes.successor[operation]
    if successor >= len(graph.order) or other >= len(graph.order):
        return True
    starts_sooner = graph.end[other] - graph.duration[other] < graph.end[successor]
    has_more_ahead = graph.rest[other] > graph.rest[successor] - graph.duration[successor]
    return bool(other != successor and (starts_sooner or has_more_ahead))


@inlined
def may_precede(graph: Graph, operation: int, other: int) -> bool:
    """The mirror image of `may_follow`."""
    feeder = graph.routes.first_feeder[operation]
    while feeder < len(graph.order) and other < len(graph.order):
        ends_later = graph.end[other] > graph.end[feeder] - graph.duration[feeder]
        if other == feeder or not (ends_later or graph.rest[other] - graph.duration[other] < graph.rest[feeder]):
            return False
        feeder = graph.routes.next_feeder[feeder]
    return True


@inlined
def _put_behind(graph: Graph, operation: int, option: int, leader: int) -> None:
    follower = graph.after[leader]
    graph.before[operation], graph.after[operation] = leader, follower
    graph.after[leader] = graph.before[follower] = operation
    graph.option[operation] = option
    graph.duration[operation], graph.gap[operation] = graph.routes.duration[option], graph.routes.gap[option]


@inlined
def _carry_later(graph: Graph, first: int, last: int) -> None:
    """Puts the operation at `first`, with all in the stretch that wait for it, behind the others."""
    count, slot = 0, first
    graph.is_carried[graph.order[first]] = True
    for position in range(first, last + 1):
        operation = graph.order[position]
        if graph.is_carried[operation]:
            for waiting in (graph.routes.successor[operation], graph.after[operation]):
                graph.is_carried[waiting] = graph.position[waiting] <= last
            graph.carried[count] = operation
            count += 1
        else:
            _place(graph, operation, slot)
            slot += 1
    for number in range(count):
        _place(graph, graph.carried[number], slot + number)


@inlined
def _carry_earlier(graph: Graph, first: int, last: int) -> None:
    count, slot = 0, last
    for position in range(last, first - 1, -1):
        operation = graph.order[position]
        is_awaited = graph.is_carried[graph.routes.successor[operation]] or graph.is_carried[graph.after[operation]]
        if position == last or is_awaited:
            graph.is_carried[operation], graph.carried[count] = True, operation
            count += 1
        else:
            _place(graph, operation, slot)
            slot -= 1
    for number in range(count):
        _place(graph, graph.carried[number], slot - number)


@inlined
def _place(graph: Graph, operation: int, position: int) -> None:
    graph.order[position], graph.position[operation], graph.is_carried[operation] = operation, position, False


@compiled
def _retime(graph: Graph, first: int, last: int) -> None:
    """Paths to an operation before `first` are as they were, and so are those from one behind `last`."""
    routes, order, end, rest, duration, gap = (
        graph.routes,
        graph.order,
        graph.end,
        graph.rest,
        graph.duration,
        graph.gap,
    )
    release, first_feeder, next_feeder, successor = (
        routes.release,
        routes.first_feeder,
        routes.next_feeder,
        routes.successor,
    )
    arrivals, onwards, before, after = graph.arrival, graph.onward, graph.before, graph.after
    for operation in order[first:]:
        arrival, feeder = release[operation], first_feeder[operation]
        while feeder < len(order):
            arrival, feeder = max(arrival, end[feeder] + gap[feeder]), next_feeder[feeder]
        arrivals[operation] = arrival
        end[operation] = max(arrival, end[before[operation]]) + duration[operation]
    for position in range(last, -1, -1):
        operation = order[np.uint32(position)]
        onward = onwards[operation] = gap[operation] + rest[successor[operation]]
        rest[operation] = max(onward, rest[after[operation]]) + duration[operation]
