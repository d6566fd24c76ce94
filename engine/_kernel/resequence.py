"""Changes to the sequence that keep every operation behind its predecessors."""

from typing import NamedTuple

import numpy as np

from engine._kernel.arrays import NEVER, NONE, Flags, Ints, flags, ints, ints_of
from engine._kernel.decisions import Decisions
from engine._kernel.jit import compiled, inlined
from engine._kernel.shop import Operations, Shop, has_changeovers

LOWEST, HIGHEST = 0, 1
MOST_LOOKS = 200
"""Places that a move searches for a partner."""
_NEAR_PER_MACHINE, _LEAST_NEAR = 2, 30
_LEAST_NEAR_WITH_CHANGEOVERS = 90
"""The next batch of the same kind is many places away."""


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
    batch: Ints
    other_batch: Ints
    """Scratch: the members of the batches that move."""
    moved: Ints
    """The lowest and the highest position at which anything has changed."""
    near: int
    """How many places most moves reach at most."""


def new_sequence(shop: Shop, decisions: Decisions) -> Sequence:
    """It changes `decisions.sequence` in place. Positions go on for the machines, which retiming counts as nodes."""
    size, machines = len(decisions.sequence), len(shop.machines.ready)
    least_near = _LEAST_NEAR_WITH_CHANGEOVERS if has_changeovers(shop) else _LEAST_NEAR
    return Sequence(
        operations=decisions.sequence,
        position=np.append(np.argsort(decisions.sequence), np.arange(size, size + machines)),
        machine=shop.options.machine[decisions.option],
        successor=shop.operations.successor,
        carried=ints(size),
        is_carried=flags(size),
        machine_is_carried=flags(machines),
        batch=ints(size),
        other_batch=ints(size),
        moved=ints_of([NEVER, NONE]),
        near=max(_NEAR_PER_MACHINE * machines, least_near),
    )


@inlined
def note_move(sequence: Sequence, position: int) -> None:
    moved = sequence.moved
    moved[LOWEST], moved[HIGHEST] = min(moved[LOWEST], position), max(moved[HIGHEST], position)


@inlined
def forget_moves(sequence: Sequence) -> None:
    sequence.moved[LOWEST], sequence.moved[HIGHEST] = NEVER, NONE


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
    note_move(sequence, position)
    note_move(sequence, sequence.position[operation])
    if position < sequence.position[operation]:
        move_earlier(sequence, operation, position, keep_other_machines)
    else:
        move_later(sequence, operation, position, keep_other_machines)


@compiled
def move_beside(sequence: Sequence, operation: int, other: int, is_behind: bool, keep_other_machines: bool) -> None:
    place = sequence.position[other]
    move_to(sequence, operation, place + is_behind - (sequence.position[operation] < place), keep_other_machines)


@inlined
def swap_places(sequence: Sequence, operation: int, other: int) -> None:
    """Carries nothing along."""
    here, there = sequence.position[operation], sequence.position[other]
    note_move(sequence, here)
    note_move(sequence, there)
    _put(sequence, operation, there)
    _put(sequence, other, here)


@compiled
def sort_by_start(sequence: Ints, start: Ints, operations: Operations) -> None:
    """Leaves the plan as it is, and makes nearness in the sequence mean nearness in time. Quick if nearly sorted."""
    material = operations.material
    for position in range(1, len(sequence)):
        operation, slot = sequence[position], position
        while slot > 0 and start[sequence[slot - 1]] > start[operation]:
            other = sequence[slot - 1]
            if operations.is_running[other] or (material[operation] != NONE and material[other] == material[operation]):
                break  # Running orders stay in front, and tanks serve in the order of the sequence.
            sequence[slot] = other
            slot -= 1
        sequence[slot] = operation


@inlined
def _put(sequence: Sequence, operation: int, position: int) -> None:
    sequence.operations[position] = operation
    sequence.position[operation] = position


@inlined
def _put_down(sequence: Sequence, operation: int, position: int) -> None:
    _put(sequence, operation, position)
    sequence.is_carried[operation] = False
    sequence.machine_is_carried[sequence.machine[operation]] = False
