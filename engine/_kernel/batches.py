"""Finding batches: operations that follow each other on a machine with no changeover between them."""

from engine._kernel.arrays import NONE, Ints
from engine._kernel.chance import below
from engine._kernel.changeovers import changeover_time
from engine._kernel.jit import compiled, inlined
from engine._kernel.resequence import MOST_LOOKS, Sequence
from engine._kernel.shop import ChangeoverTable

_MOST_TO_AN_EDGE = 6


@compiled
def next_on(sequence: Sequence, machine: int, operation: int, direction: int) -> int:
    """The machine's nearest operation before or behind one that may be on any machine. NONE if it is far."""
    position = sequence.position[operation]
    for _ in range(MOST_LOOKS):
        position += direction
        if not 0 <= position < len(sequence.operations):
            break
        if sequence.machine[sequence.operations[position]] == machine:
            return int(sequence.operations[position])
    return NONE


@compiled
def batch_edge(sequence: Sequence, table: ChangeoverTable, operation: int, direction: int) -> int:
    """On a machine with no changeovers, each operation is a batch."""
    machine = sequence.machine[operation]
    for _ in range(_MOST_TO_AN_EDGE if table.watched[machine] else 0):
        other = next_on(sequence, machine, operation, direction)
        before, after = (operation, other) if direction > 0 else (other, operation)
        if other == NONE or changeover_time(table, machine, before, after):
            break
        operation = other
    return operation


@compiled
def pick_batch(sequence: Sequence, table: ChangeoverTable, operation: int) -> int:
    """Lists the operation's batch, or half the time the part that it begins or ends. Returns the size."""
    part = below(4)
    first = operation if part == 0 else batch_edge(sequence, table, operation, -1)
    last = operation if part == 1 else batch_edge(sequence, table, operation, 1)
    return _listed(sequence, first, last, sequence.batch)


@compiled
def list_other_batch(sequence: Sequence, table: ChangeoverTable, operation: int) -> int:
    first, last = batch_edge(sequence, table, operation, -1), batch_edge(sequence, table, operation, 1)
    return _listed(sequence, first, last, sequence.other_batch)


@inlined
def _listed(sequence: Sequence, first: int, last: int, room: Ints) -> int:
    size = 0
    for operation in sequence.operations[sequence.position[first] : sequence.position[last] + 1]:
        if sequence.machine[operation] == sequence.machine[first]:
            room[size] = operation
            size += 1
    return size
