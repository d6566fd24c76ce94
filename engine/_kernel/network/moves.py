"""Moves that give one or two operations another place. `settle` has to follow those that return True."""

from engine._kernel.arrays import NEVER, NONE
from engine._kernel.chance import below, chance, uniform
from engine._kernel.changeovers import changeover_time
from engine._kernel.incremental.journal import overwrite
from engine._kernel.jit import compiled, inlined
from engine._kernel.network.forces import press, release, review_arc, review_support
from engine._kernel.network.paths import cost_of, slack
from engine._kernel.network.state import Network, line_arc, route_arc
from engine._kernel.options import any_option
from engine._kernel.shop import Shop

_REACH, _SWAP_REACH = 20, 6
"""In typical operations."""
_PASSES_ACROSS_A_GAP = 0.1


@compiled
def jump(shop: Shop, network: Network, operation: int) -> bool:
    option = any_option(shop, operation)
    if not shop.options.takes_turn[option]:
        return False
    machine = shop.options.machine[option]
    near = operation if machine == network.machine[operation] else network.first_head + machine
    before = _node_before(network, near, _some_moment(network, operation))
    if before == operation:  # It is there already, so it passes a neighbour.
        before = network.arcs.target[line_arc(operation)]
        if before == NONE or not _is_worth_passing(network, line_arc(operation)):
            return False
    elif before == network.before[operation]:
        if before >= network.first_head or not _is_worth_passing(network, line_arc(before)):
            return False
        before = network.before[before]
    _put(shop, network, operation, option, before, network.start[operation])
    return True


@compiled
def swap(shop: Shop, network: Network, operation: int) -> bool:
    """With a later one on its machine."""
    start, successor = network.start[operation], network.arcs.target[route_arc(operation)]
    other = _node_before(network, operation, start + int(network.typical * (1 + _SWAP_REACH * uniform())))
    before, other_start = network.before[operation], network.start[other]
    if other_start <= start or network.before[other] == operation:
        return False
    if successor != NONE and network.start[successor] + network.typical < other_start:
        return False
    for entry in range(network.first_predecessor[other], network.first_predecessor[other + 1]):
        if network.start[network.predecessors[entry]] > start + network.typical:
            return False
    _put(shop, network, operation, network.option[operation], other, other_start)
    _put(shop, network, other, network.option[other], before, start)
    return True


@compiled
def link(shop: Shop, network: Network, first: int, second: int) -> None:
    """Makes them neighbours on a machine. The second may be NONE."""
    arc = line_arc(first)
    release(network, arc)
    overwrite(network.journal, network.arcs.target, arc, second)
    if second != NONE:
        lot = NONE if first >= network.first_head else first
        changeover = changeover_time(shop.changeovers, network.machine[first], lot, second)
        overwrite(network.journal, network.arcs.length, arc, network.duration[first] + changeover)
        overwrite(network.journal, network.before, second, first)


@compiled
def set_option(shop: Shop, network: Network, operation: int, option: int) -> None:
    journal, options = network.journal, shop.options
    transfer = 0 if shop.operations.successor[operation] == NONE else options.transfer[option]
    overwrite(journal, network.option, operation, option)
    overwrite(journal, network.machine, operation, options.machine[option])
    overwrite(journal, network.duration, operation, options.duration[option])
    overwrite(journal, network.arcs.length, route_arc(operation), options.duration[option] + transfer)


@inlined
def _is_worth_passing(network: Network, arc: int) -> bool:
    return slack(network, arc) == 0 or chance(_PASSES_ACROSS_A_GAP)


@inlined
def _some_moment(network: Network, operation: int) -> int:
    """About within the time that its order leaves it."""
    start, reach, successor = network.start, _REACH * network.typical, network.arcs.target[route_arc(operation)]
    low, end = (
        max(network.terms.earliest[operation], start[operation] - reach),
        start[operation] + network.duration[operation],
    )
    for entry in range(network.first_predecessor[operation], network.first_predecessor[operation + 1]):
        low = max(low, start[network.predecessors[entry]] + network.arcs.length[route_arc(network.predecessors[entry])])
    high = min(max(end, network.terms.due[operation]) if successor == NONE else start[successor], end + reach)
    low, high = low - below(network.typical), high + below(network.typical)
    return int(low + below(high - low))


@compiled
def _node_before(network: Network, node: int, moment: int) -> int:
    """On a node's machine, the last that is half done by a moment, or the head."""
    while node < network.first_head and network.start[node] + network.duration[node] // 2 > moment:
        node = network.before[node]
    after = network.arcs.target[line_arc(node)]
    while after != NONE and network.start[after] + network.duration[after] // 2 <= moment:
        node, after = after, network.arcs.target[line_arc(after)]
    return node


@compiled
def _put(shop: Shop, network: Network, operation: int, option: int, before: int, moment: int) -> None:
    """Behind another node, and as near to a moment as its neighbours let it be."""
    old_before, old_after = network.before[operation], network.arcs.target[line_arc(operation)]
    network.cost[0] -= cost_of(network, operation) + network.option_price[network.option[operation]]
    link(shop, network, operation, NONE)
    link(shop, network, old_before, old_after)
    set_option(shop, network, operation, option)
    _hang(shop, network, operation, before, moment)
    network.cost[0] += cost_of(network, operation) + network.option_price[option]
    review_support(network, operation)
    for arc in (line_arc(old_before), line_arc(before), line_arc(operation), route_arc(operation)):
        review_arc(network, arc)
    for entry in range(network.first_predecessor[operation], network.first_predecessor[operation + 1]):
        review_arc(network, route_arc(network.predecessors[entry]))


@inlined
def _hang(shop: Shop, network: Network, operation: int, before: int, moment: int) -> None:
    """The force between its new neighbours goes through it, so that it need not be found again."""
    arcs, into, onward = network.arcs, line_arc(before), line_arc(operation)
    after, force = arcs.target[into], arcs.force[into]
    link(shop, network, before, operation)
    link(shop, network, operation, after)
    first = network.start[before] + arcs.length[into]
    last = NEVER if after == NONE else network.start[after] - arcs.length[onward]
    start = min(max(moment, min(first, last)), max(first, last))
    overwrite(network.journal, network.start, operation, max(start, network.terms.earliest[operation]))
    if force:
        press(network, into, force)
        press(network, onward, force)
