"""What the network holds. Its nodes are the operations, then the plan's end, then a head per machine."""

from typing import NamedTuple

import numpy as np

from engine._kernel.arrays import NEVER, NONE, Floats, Ints, ints, set_apart
from engine._kernel.board.prices import cost_prices
from engine._kernel.decisions import Decisions, new_decisions
from engine._kernel.incremental.journal import Cells, Journal
from engine._kernel.incremental.marks import Pile, new_pile
from engine._kernel.jit import inlined
from engine._kernel.pools import shortest_durations
from engine._kernel.shop import Shop, predecessor_lists
from engine._kernel.solution import Solution

IMMOVABLE = 2**50
"""A force that nothing overcomes."""
_STRONGEST_PRICE = 2**20
"""As a force. Forces are whole numbers, so that they cancel exactly."""
_CELLS_PER_NODE, _SPARE_NODES = 16, 100


class Arcs(NamedTuple):
    """Two leave each node: see `route_arc` and `line_arc`."""

    target: Ints
    length: Ints
    """The least time from its node's start to its target's."""
    force: Ints
    """It pushes the two apart. An arc with slack has none."""


class Terms(NamedTuple):
    """Per node, with prices as forces."""

    price: Ints
    """Of being later, for the parts that wait and the machines that idle."""
    late: Ints
    early: Ints
    due: Ints
    earliest: Ints


class Paths(NamedTuple):
    """For one search of shortest paths."""

    distance: Ints
    came_by: Ints
    reached: Pile
    open: Pile


class Record(NamedTuple):
    cost: Floats
    start: Ints
    option: Ints


class Network(NamedTuple):
    journal: Journal
    operations: int
    first_head: int
    typical: int
    """The duration of an operation."""
    unit: float
    """The price per second of a force of 1."""
    start: Ints
    option: Ints
    machine: Ints
    duration: Ints
    before: Ints
    """On its machine. NONE for a node that takes no turn on one."""
    first_predecessor: Ints
    predecessors: Ints
    arcs: Arcs
    terms: Terms
    option_price: Floats
    support: Ints
    """The force towards later of a node's due date and release."""
    pull: Ints
    """The sum of all forces on a node, towards later."""
    cost: Floats
    """One entry: what has changed since the first times."""
    unsteady: Pile
    overlaps: Pile
    """The nodes that a move may have left with a pull, and the arcs that it has left too little time."""
    paths: Paths
    record: Record


@inlined
def route_arc(node: int) -> int:
    """To the next step of its order, or from the last to the plan's end where idle time has a price."""
    return 2 * node


@inlined
def line_arc(node: int) -> int:
    """To the next on its machine."""
    return 2 * node + 1


@inlined
def source_of(arc: int) -> int:
    return arc >> 1


def suits_network(shop: Shop) -> bool:
    """Every rule has to be a least time between two starts."""
    has_other_rules = shop.has_shifts or shop.has_running or len(shop.tasks.machine) or len(shop.tanks.drawing)
    return not (has_other_rules or shop.options.slots.any() or np.any(shop.operations.pinned_at != NEVER))


def new_network(shop: Shop, solution: Solution) -> Network:
    """With a plan's sequences and times, but no lengths or forces yet. Something has to have a price."""
    (decisions, timing), operations, options, ready = solution, shop.operations, shop.options, shop.machines.ready
    option, size, prices, idle = decisions.option, len(timing.end), cost_prices(shop), shop.machines.idle_price.sum()
    nodes = size + 1 + len(ready)
    unit = max(prices.late.max(), prices.early.max(), shop.component_price, idle) / _STRONGEST_PRICE
    cells = Cells(_CELLS_PER_NODE * (nodes + _SPARE_NODES))

    def per_node(of_operations: Ints, of_end: int = 0, of_heads: Ints | int = 0) -> Ints:
        array = ints(nodes)
        array[:size], array[size], array[size + 1 :] = of_operations[:size], of_end, of_heads
        return array

    def force(price: Floats) -> Ints:
        return np.round(price / unit).astype(np.int64)

    waiting_parts = np.bincount(operations.successor[operations.is_component], minlength=size)
    available = np.where(options.takes_turn, 0, shop.machines.available[options.machine])[option]
    terms = Terms(
        price=per_node(
            round(shop.component_price / unit) * (waiting_parts - operations.is_component), round(idle / unit)
        ),
        late=per_node(force(prices.late), of_heads=IMMOVABLE),
        early=per_node(force(prices.early), of_heads=IMMOVABLE),
        due=per_node(prices.due, of_heads=ready),
        earliest=per_node(np.maximum(operations.release, available)),
    )
    successor = np.where((operations.successor == NONE) & (idle > 0), size, operations.successor)
    before, after = _lines(shop, decisions)
    target = np.column_stack([per_node(successor, NONE, NONE), after]).ravel()
    return Network(
        cells.journal,
        size,
        size + 1,
        max(int(shortest_durations(shop).mean()), 1),
        float(unit),
        cells.take(per_node(timing.start, int(timing.end.max()), ready)),
        cells.take(option),
        cells.take(per_node(options.machine[option], NONE, np.arange(len(ready)))),
        cells.take(per_node(options.duration[option])),
        cells.take(before),
        *predecessor_lists(successor, nodes),
        arcs=Arcs(cells.take(target), cells.take(ints(2 * nodes)), cells.take(ints(2 * nodes))),
        terms=terms,
        option_price=prices.option + prices.end[options.operation] * options.duration,
        support=cells.take(ints(nodes)),
        pull=cells.take(-terms.price),
        cost=set_apart(np.zeros(1)),
        unsteady=new_pile(4 * (nodes + _SPARE_NODES)),
        overlaps=new_pile(2 * nodes),
        paths=Paths(ints(nodes, NEVER), ints(nodes), new_pile(nodes), new_pile(nodes)),
        record=Record(set_apart(np.zeros(1)), timing.start.copy(), option.copy()),
    )


def best_decisions(shop: Shop, network: Network) -> Decisions:
    decisions, (_, start, option) = new_decisions(shop), network.record
    decisions.sequence[:] = np.lexsort((shop.options.duration[option] > 0, start))
    decisions.option[:], decisions.not_before[:] = option, start
    return decisions


def _lines(shop: Shop, decisions: Decisions) -> tuple[Ints, Ints]:
    """Per node, its neighbours on the machine."""
    size, machines = len(decisions.option), np.arange(len(shop.machines.ready))
    turns = decisions.sequence[shop.options.takes_turn[decisions.option[decisions.sequence]]]
    machine = np.concatenate([machines, shop.options.machine[decisions.option[turns]]])
    by_machine = np.argsort(machine, kind="stable")
    nodes, is_pair = np.concatenate([size + 1 + machines, turns])[by_machine], np.diff(machine[by_machine]) == 0
    before, after = np.full((2, size + 1 + len(machines)), NONE, dtype=np.int64)
    before[nodes[1:][is_pair]], after[nodes[:-1][is_pair]] = nodes[:-1][is_pair], nodes[1:][is_pair]
    return before, after
