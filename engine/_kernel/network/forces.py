"""Finding the cheapest times again after a change. Whatever returns False has to be rolled back."""

from engine._kernel.arrays import NONE
from engine._kernel.incremental.journal import is_half_full, overwrite
from engine._kernel.incremental.marks import push
from engine._kernel.jit import compiled, inlined
from engine._kernel.network.paths import add, pass_on, punctual_start, slack
from engine._kernel.network.state import IMMOVABLE, Network, source_of

_WEDGE = IMMOVABLE // 4
"""More than all prices together."""


@inlined
def press(network: Network, arc: int, amount: int) -> None:
    add(network, network.arcs.force, arc, amount)
    add(network, network.pull, source_of(arc), -amount)
    add(network, network.pull, network.arcs.target[arc], amount)


@compiled
def release(network: Network, arc: int) -> None:
    if network.arcs.force[arc]:
        press(network, arc, -network.arcs.force[arc])
        push(network.unsteady, source_of(arc))
        push(network.unsteady, network.arcs.target[arc])


@compiled
def review_arc(network: Network, arc: int) -> None:
    """After a change of its length or of an end's time."""
    gap, overlaps = 0 if network.arcs.target[arc] == NONE else slack(network, arc), network.overlaps
    if gap > 0:
        release(network, arc)
    elif gap < 0:
        for entry in range(overlaps.size[0]):  # With `in`, loading this code would import numba's compiler.
            if overlaps.items[entry] == arc:
                return
        push(overlaps, arc)


@compiled
def review_support(network: Network, node: int) -> None:
    """After a change of its time. On a date, the support may be anything between the prices on either side."""
    terms, start, punctual = network.terms, network.start[node], punctual_start(network, node)
    least = terms.early[node] if start < punctual else -terms.late[node]
    most = terms.early[node] if start <= punctual else -terms.late[node]
    support = min(max(network.support[node], least), IMMOVABLE if start == terms.earliest[node] else most)
    add(network, network.pull, node, support - network.support[node])
    overwrite(network.journal, network.support, node, support)
    push(network.unsteady, node)


@inlined
def yield_to_pull(network: Network, node: int) -> bool:
    """One step of it."""
    return pass_on(network, node, 1 if network.pull[node] > 0 else -1) > 0


@compiled
def settle(network: Network, most_cost: float) -> bool:
    """Gives up once the cost is sure to end above the most."""
    for entry in range(network.unsteady.size[0]):
        if not _steady(network, network.unsteady.items[entry]):
            return False
    for arc in network.overlaps.items[: network.overlaps.size[0]]:
        while network.arcs.target[arc] != NONE and slack(network, arc) < 0:
            if _least_cost(network) > most_cost or not _push_apart(network, arc):
                return False
    return bool(network.cost[0] <= most_cost)


@compiled
def _steady(network: Network, node: int) -> bool:
    while network.pull[node] and not is_half_full(network.journal):
        if not yield_to_pull(network, node):
            return False
    return not is_half_full(network.journal)


@inlined
def _push_apart(network: Network, arc: int) -> bool:
    """Until the overlap is gone, or it takes more force. If no force is enough, the sequences go in a circle."""
    press(network, arc, _WEDGE)
    needed = pass_on(network, network.arcs.target[arc], 1)
    if needed == _WEDGE and slack(network, arc) < 0:
        return False
    press(network, arc, needed - _WEDGE)
    return _steady(network, source_of(arc))


@inlined
def _least_cost(network: Network) -> float:
    """While no node has a pull. Each second of overlap costs at least its arc's force: the Lagrangian bound."""
    cost = network.cost[0]
    for arc in network.overlaps.items[: network.overlaps.size[0]]:
        if network.arcs.force[arc]:
            cost -= network.unit * network.arcs.force[arc] * slack(network, arc)
    return float(cost)
