"""Moves for plants with tanks, maintenance and changeovers."""

from engine._kernel.arrays import NONE, Ints
from engine._kernel.chance import below, chance, spread
from engine._kernel.changeovers import changeover_time
from engine._kernel.focus import Chain
from engine._kernel.jit import compiled
from engine._kernel.resequence import MOST_LOOKS, Sequence
from engine._kernel.sequence_moves import jump_over
from engine._kernel.shop import ChangeoverTable, Operations, Tanks, Tasks

_MOST_TANKS_TO_PICK_FROM = 32


@compiled
def pick_drawing(operations: Operations, tanks: Tanks, chain: Chain) -> int:
    """An operation that draws material; half the time one from the chain, if it has any."""
    start = below(chain.size[0])
    for link in range(chain.size[0] if chance(0.5) else 0):
        operation = chain.operations[(start + link) % chain.size[0]]
        if operations.material[operation] != NONE:
            return int(operation)
    return int(tanks.drawing[below(len(tanks.drawing))])


@compiled
def change_keeper(operations: Operations, tanks: Tanks, kept_for: Ints, operation: int, its_end: int) -> None:
    """Keeps a few tanks of its material for the operation, or frees them. Of many, those that come about in time."""
    material = operations.material[operation]
    first, end = tanks.first_of_material[material], tanks.first_of_material[material + 1]
    count = min(end - first, _MOST_TANKS_TO_PICK_FROM)
    while first + count < end and tanks.available[first + count - 1] < its_end:
        first += 1
    keeper = operation if chance(0.6) else NONE
    for _ in range(1 if chance(0.6) else spread(count)):
        kept_for[first + below(count)] = keeper


@compiled
def pass_at_the_tanks(sequence: Sequence, material: Ints, operation: int) -> bool:
    """Lets an operation draw before or after the next one of its material."""
    direction = 1 if chance(0.5) else -1
    position = sequence.position[operation] + direction
    while 0 <= position < len(material):
        if material[sequence.operations[position]] == material[operation]:
            jump_over(sequence, operation, sequence.operations[position])
            return True
        position += direction
    return False


@compiled
def change_service(tasks: Tasks, task_order: Ints, task_by: Ints, ends: Ints) -> None:
    """Brings a task forward, past the work before it; lets it be put off again; or exchanges it with the next."""
    place = below(len(task_order))
    task, other = task_order[place], task_order[min(place + 1, len(task_order) - 1)]
    may_follow = tasks.earliest_end[other] + tasks.duration[task] <= tasks.latest_end[task]
    if other != task and tasks.machine[other] == tasks.machine[task] and may_follow and chance(0.4):
        task_order[place], task_order[place + 1] = other, task
    elif ends[task] > tasks.earliest_end[task] and chance(0.6):
        task_by[task] = ends[task] - spread(ends[task] - tasks.earliest_end[task])
    else:
        task_by[task] = tasks.latest_end[task]


@compiled
def join_its_like(sequence: Sequence, table: ChangeoverTable, operation: int) -> bool:
    """Moves an operation up to the nearest one on its machine from which it needs less of a changeover."""
    machine, direction = sequence.machine[operation], 1 if chance(0.5) else -1
    position, passed, to_beat = sequence.position[operation] + direction, NONE, 0
    for _ in range(MOST_LOOKS if table.watched[machine] else 0):
        if not 0 <= position < len(sequence.operations):
            break
        other = sequence.operations[position]
        if sequence.machine[other] == machine:
            before, after = (operation, other) if direction > 0 else (other, operation)
            seconds = changeover_time(table, machine, before, after)
            if passed != NONE and seconds < to_beat:
                jump_over(sequence, operation, passed)
                return True
            to_beat, passed = seconds if passed == NONE else to_beat, other
        position += direction
    return False
