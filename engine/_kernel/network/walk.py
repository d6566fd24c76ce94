"""Simulated annealing (Kirkpatrick, Gelatt and Vecchi 1983) on the network, in short stretches."""

from math import log

from engine._kernel.arrays import NONE
from engine._kernel.chance import below, chance, uniform
from engine._kernel.decisions import copy_into
from engine._kernel.incremental.journal import roll_back
from engine._kernel.jit import entry, inlined
from engine._kernel.network.forces import review_support, settle, yield_to_pull
from engine._kernel.network.moves import jump, link, set_option, swap
from engine._kernel.network.state import Network, line_arc
from engine._kernel.references import by_reference
from engine._kernel.shop import Shop

_SWAPS = 0.3
_MOVES_WITHOUT_FORCE = 0.05
"""Work that neither pushes nor is pushed on its machine gains nothing by another place there."""
_ROUNDING = 1e-6


@entry
def find_times(shop: Shop, network: Network, first: int, end: int) -> None:
    """For a new network, a range of its nodes at a time. Once all have had their turn, its times are the cheapest."""
    shop, network = by_reference(shop), by_reference(network)
    for node in range(len(network.start) if first == 0 else 0):
        network.journal.size[0] = network.unsteady.size[0] = 0
        if node < network.operations:
            set_option(shop, network, node, network.option[node])
        link(shop, network, node, network.arcs.target[line_arc(node)])
        review_support(network, node)
    for node in range(first, min(end, network.first_head)):
        while network.pull[node] and yield_to_pull(network, node):
            network.journal.size[0] = 0
    network.journal.size[0] = 0
    _keep_record(network)


@entry
def walk_network(shop: Shop, network: Network, temperature: float, steps: int) -> None:
    shop, network = by_reference(shop), by_reference(network)
    for _ in range(steps):
        operation, old_cost = below(network.operations), network.cost[0]
        network.unsteady.size[0] = network.overlaps.size[0] = 0
        if not _is_worth_moving(network, operation):
            continue
        has_moved = swap(shop, network, operation) if chance(_SWAPS) else jump(shop, network, operation)
        if has_moved and settle(network, old_cost - temperature * log(1.0 - uniform()) + _ROUNDING):
            network.journal.size[0] = 0
            if network.cost[0] < network.record.cost[0] - _ROUNDING:
                _keep_record(network)
        else:
            roll_back(network.journal, 0)
            network.cost[0] = old_cost


@inlined
def _is_worth_moving(network: Network, operation: int) -> bool:
    before, force = network.before[operation], network.arcs.force
    return before != NONE and bool(
        force[line_arc(before)] or force[line_arc(operation)] or chance(_MOVES_WITHOUT_FORCE)
    )


@inlined
def _keep_record(network: Network) -> None:
    network.record.cost[0] = network.cost[0]
    copy_into(network.start[: network.operations], network.record.start)
    copy_into(network.option, network.record.option)
