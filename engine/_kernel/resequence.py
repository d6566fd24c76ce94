"""Changes to the sequence that keep every operation behind its predecessors."""

from typing import NamedTuple

from engine._kernel.arrays import NONE, Flags, Ints
from engine._kernel.jit import compiled, inlined


class Sequence(NamedTuple):
    """A sequence with what is needed to change it."""

    operations: Ints
    position: Ints
    machine: Ints
    successor: Ints
    carried: Ints
    """Scratch: the operations that go along with the one that moves."""
    is_carried: Flags
    machine_is_carried: Flags


@compiled
def move_earlier(sequence: Sequence, operation: int, position: int, keep_other_machines: bool) -> None:
    """Moves an operation up to `position`, with those of its predecessors that it would overtake.

    With `keep_other_machines` these bring along what stands before them on their machines, so that only the
    operation's own machine changes its order.
    """
    count, slot = 0, sequence.position[operation]
    for old in range(slot, position - 1, -1):
        other = sequence.operations[old]
        successor = sequence.successor[other]
        is_needed = other == operation or (successor != NONE and sequence.is_carried[successor])
        if is_needed or sequence.machine_is_carried[sequence.machine[other]]:
            sequence.is_carried[other] = True
            sequence.machine_is_carried[sequence.machine[other]] |= keep_other_machines and other != operation
            sequence.carried[count] = other
            count += 1
        else:
            _put(sequence, other, slot)
            slot -= 1
    for number in range(count):
        _put_down(sequence, sequence.carried[number], slot - number)


@compiled
def move_later(sequence: Sequence, operation: int, position: int, keep_other_machines: bool) -> None:
    """The mirror image of `move_earlier`."""
    count, slot = 0, sequence.position[operation]
    sequence.is_carried[operation] = True
    for old in range(slot, position + 1):
        other = sequence.operations[old]
        if sequence.is_carried[other] or sequence.machine_is_carried[sequence.machine[other]]:
            successor = sequence.successor[other]
            if successor != NONE and sequence.position[successor] <= position:
                sequence.is_carried[successor] = True
            sequence.machine_is_carried[sequence.machine[other]] |= keep_other_machines and other != operation
            sequence.carried[count] = other
            count += 1
        else:
            _put(sequence, other, slot)
            slot += 1
    for number in range(count):
        _put_down(sequence, sequence.carried[number], slot + number)


@inlined
def move_to(sequence: Sequence, operation: int, position: int, keep_other_machines: bool) -> None:
    if position < sequence.position[operation]:
        move_earlier(sequence, operation, position, keep_other_machines)
    else:
        move_later(sequence, operation, position, keep_other_machines)


@compiled
def sort_by_start(operations: Ints, start: Ints, material: Ints) -> None:
    """Leaves the plan as it is, and makes nearness in the sequence mean nearness in time. Quick if nearly sorted."""
    for position in range(1, len(operations)):
        operation, slot = operations[position], position
        while slot > 0 and start[operations[slot - 1]] > start[operation]:
            if material[operation] != NONE and material[operations[slot - 1]] == material[operation]:
                break  # Tanks serve in the order of the sequence.
            operations[slot] = operations[slot - 1]
            slot -= 1
        operations[slot] = operation


@inlined
def _put(sequence: Sequence, operation: int, position: int) -> None:
    sequence.operations[position] = operation
    sequence.position[operation] = position


@inlined
def _put_down(sequence: Sequence, operation: int, position: int) -> None:
    _put(sequence, operation, position)
    sequence.is_carried[operation] = False
    sequence.machine_is_carried[sequence.machine[operation]] = False
