"""Passing a node's pull on to the nearest that can take it, and moving all that lies between.

This is one step of successive shortest paths (Ahuja, Magnanti and Orlin 1993), with slack as the distance. A `way` is
1 for later and -1 for sooner.
"""

from engine._kernel.arrays import NEVER, NONE, Ints
from engine._kernel.incremental.journal import overwrite
from engine._kernel.incremental.marks import pop, push
from engine._kernel.jit import compiled, inlined
from engine._kernel.network.state import IMMOVABLE, Network, line_arc, route_arc, source_of


@inlined
def add(network: Network, array: Ints, index: int, amount: int) -> None:
    overwrite(network.journal, array, index, array[index] + amount)


@inlined
def slack(network: Network, arc: int) -> int:
    """Below 0 where the two overlap."""
    return int(network.start[network.arcs.target[arc]] - network.start[source_of(arc)] - network.arcs.length[arc])


@inlined
def punctual_start(network: Network, node: int) -> int:
    return int(max(network.terms.due[node] - network.duration[node], network.terms.earliest[node]))


@inlined
def cost_of(network: Network, node: int) -> float:
    terms, start = network.terms, network.start[node]
    lateness = float(start + network.duration[node] - terms.due[node])
    of_order = max(terms.late[node] * lateness, -terms.early[node] * lateness)
    return float(network.unit * (terms.price[node] * float(start) + of_order))


@compiled
def pass_on(network: Network, source: int, way: int) -> int:
    """Returns how much of the pull is gone: 0 if nothing would stop the node."""
    taker, distance, room = _nearest_taker(network, source, way)
    _shift_reached(network, way, 0 if taker == NONE else distance)
    if taker == NONE:
        return 0
    amount = _send(network, source, taker, way, min(room, way * network.pull[source]))
    if way * network.pull[taker] < 0:
        add(network, network.pull, taker, way * amount)
    else:
        add(network, network.support, taker, -way * amount)
    add(network, network.pull, source, -way * amount)
    return amount


@inlined
def _nearest_taker(network: Network, source: int, way: int) -> tuple[int, int, int]:
    """A node that pulls the other way, or that a date holds. Also its distance, and how much it can take."""
    paths, taker, least, room, distance = network.paths, NONE, NEVER, 0, 0
    paths.reached.size[0] = paths.open.size[0] = 0
    _reach(network, source, NONE, 0)
    while paths.open.size[0] and distance < least:
        node = _take_nearest(network, distance)
        distance = paths.distance[node]
        free_for, holds = _next_stop(network, node, way)
        if distance + free_for < least:
            taker, least, room = node, distance + free_for, holds
        if distance < least:
            _reach_neighbours(network, node, way, distance)
    return taker, least, room


@inlined
def _next_stop(network: Network, node: int, way: int) -> tuple[int, int]:
    """How far the node by itself can go before something holds it, and with what force."""
    terms, start, support = network.terms, network.start[node], network.support[node]
    if way * network.pull[node] < 0:
        return 0, -way * network.pull[node]
    if way < 0:
        if support < terms.early[node]:
            return start - punctual_start(network, node), terms.early[node] - support
        return start - terms.earliest[node], IMMOVABLE
    if support > terms.early[node]:
        return 0, support - terms.early[node]
    if support > -terms.late[node]:
        return punctual_start(network, node) - start, support + terms.late[node]
    return NEVER, 0


@inlined
def _take_nearest(network: Network, least_possible: int) -> int:
    """Most work touches, so the scan seldom gets far, and a heap would be slower."""
    items, distance = network.paths.open.items, network.paths.distance
    nearest = network.paths.open.size[0] - 1
    for entry in range(nearest, -1, -1):
        nearest = entry if distance[items[entry]] < distance[items[nearest]] else nearest
        if distance[items[entry]] == least_possible:
            break
    node = items[nearest]
    items[nearest] = pop(network.paths.open)
    return int(node)


@inlined
def _reach_neighbours(network: Network, node: int, way: int, distance: int) -> None:
    for arc in range(route_arc(node), line_arc(node) + 1):
        if network.arcs.target[arc] != NONE:
            _cross(network, arc, network.arcs.target[arc], way > 0, distance)
    if network.before[node] != NONE:
        _cross(network, line_arc(network.before[node]), network.before[node], way < 0, distance)
    for entry in range(network.first_predecessor[node], network.first_predecessor[node + 1]):
        _cross(network, route_arc(network.predecessors[entry]), network.predecessors[entry], way < 0, distance)


@inlined
def _cross(network: Network, arc: int, other: int, is_ahead: bool, distance: int) -> None:
    """Work ahead is pushed once the slack is used up. Work behind follows if it was pushing."""
    gap = slack(network, arc)
    if is_ahead and gap >= 0:
        _reach(network, other, arc, distance + gap)
    elif not is_ahead and network.arcs.force[arc] > 0:
        _reach(network, other, arc, distance - gap)


@inlined
def _reach(network: Network, node: int, arc: int, distance: int) -> None:
    paths = network.paths
    if distance < paths.distance[node]:
        if paths.distance[node] == NEVER:
            push(paths.reached, node)
            push(paths.open, node)
        paths.distance[node], paths.came_by[node] = distance, arc


@inlined
def _shift_reached(network: Network, way: int, seconds: int) -> None:
    """Each by what its distance leaves of the seconds."""
    paths = network.paths
    for entry in range(paths.reached.size[0]):
        node = paths.reached.items[entry]
        if paths.distance[node] < seconds:
            old_cost = cost_of(network, node)
            add(network, network.start, node, way * (seconds - paths.distance[node]))
            network.cost[0] += cost_of(network, node) - old_cost
        paths.distance[node] = NEVER


@inlined
def _send(network: Network, source: int, taker: int, way: int, amount: int) -> int:
    """Along the path to the taker, as much of the amount as leaves no arc with a force below 0."""
    node = taker
    while node != source:
        arc, node, sign = _step_back(network, node, way)
        amount = amount if sign > 0 else min(amount, network.arcs.force[arc])
    node = taker
    while node != source:
        arc, node, sign = _step_back(network, node, way)
        add(network, network.arcs.force, arc, sign * amount)
    return amount


@inlined
def _step_back(network: Network, node: int, way: int) -> tuple[int, int, int]:
    """The arc by which a node was reached, its other end, and whether the path adds to its force or takes from it."""
    arc = network.paths.came_by[node]
    target = network.arcs.target[arc]
    return (arc, source_of(arc), way) if target == node else (arc, target, -way)
