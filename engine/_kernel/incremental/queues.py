"""Who follows whom on each machine, or at each material's tanks."""

from typing import NamedTuple

import numpy as np

from engine._kernel.arrays import NONE, Ints, ints
from engine._kernel.incremental.journal import Cells, Journal, write
from engine._kernel.incremental.marks import Pile, new_pile, push
from engine._kernel.jit import compiled, inlined


class Queues(NamedTuple):
    """Rings of nodes. Behind the operations comes one node for each queue, its head, which closes the ring."""

    of_option: Ints
    """The queue that an operation joins with this option, or NONE."""
    before: Ints
    after: Ints
    tail: Ints
    rest: Ints
    """Scratch, per queue: the node last linked, and the first one behind the part that changes."""
    opened: Pile
    new_before: Pile
    new_after: Pile
    """The nodes whose neighbour the last `relink` changed."""


def new_queues(cells: Cells, of_option: Ints, operations: int, count: int) -> Queues:
    """Empty ones."""
    nodes = operations + count
    before, after = cells.take(np.arange(nodes)), cells.take(np.arange(nodes))
    return Queues(
        of_option, before, after, ints(count, NONE), ints(count), new_pile(count), new_pile(nodes), new_pile(nodes)
    )


@compiled
def unlink(queues: Queues, operations: Ints, option: Ints) -> None:
    """Opens the rings around a part of the sequence as it was. `relink` has to follow."""
    for operation in operations:
        queue = queues.of_option[option[operation]]
        if queue != NONE:
            if queues.tail[queue] == NONE:
                queues.tail[queue] = queues.before[operation]
                push(queues.opened, queue)
            queues.rest[queue] = queues.after[operation]


@compiled
def relink(journal: Journal, queues: Queues, sequence: Ints, option: Ints, low: int, high: int) -> None:
    """Closes the rings through that part as it is now."""
    queues.new_before.size[0] = queues.new_after.size[0] = 0
    for position in range(low, high + 1):
        operation = sequence[position]
        queue = queues.of_option[option[operation]]
        if queue != NONE:
            if queues.tail[queue] == NONE:
                _open_at(queues, queue, sequence, option, low)
            _link(journal, queues, queues.tail[queue], operation)
            queues.tail[queue] = operation
    for queue in queues.opened.items[: queues.opened.size[0]]:
        _link(journal, queues, queues.tail[queue], queues.rest[queue])
        queues.tail[queue] = NONE
    queues.opened.size[0] = 0


@inlined
def _open_at(queues: Queues, queue: int, sequence: Ints, option: Ints, position: int) -> None:
    position -= 1
    while position >= 0 and queues.of_option[option[sequence[position]]] != queue:
        position -= 1
    queues.tail[queue] = sequence[position] if position >= 0 else len(sequence) + queue
    queues.rest[queue] = queues.after[queues.tail[queue]]
    push(queues.opened, queue)


@inlined
def _link(journal: Journal, queues: Queues, first: int, second: int) -> None:
    if write(journal, queues.after, first, second):
        push(queues.new_after, first)
    if write(journal, queues.before, second, first):
        push(queues.new_before, second)
