"""What is left to do: places in the sequence to visit in turn, and plain lists."""

from typing import NamedTuple

from engine._kernel.arrays import NEVER, NONE, Flags, Ints, flags, ints, ints_of, set_apart
from engine._kernel.jit import inlined

_LOWEST, _HIGHEST = 0, 1


class Marks(NamedTuple):
    is_marked: Flags
    bounds: Ints


class Pile(NamedTuple):
    items: Ints
    size: Ints


def new_marks(places: int) -> Marks:
    return Marks(flags(places), set_apart(ints_of([NEVER, NONE])))


def new_pile(most: int) -> Pile:
    return Pile(ints(most), set_apart(ints(1)))


@inlined
def mark(marks: Marks, place: int) -> None:
    marks.is_marked[place] = True
    marks.bounds[_LOWEST] = min(marks.bounds[_LOWEST], place)
    marks.bounds[_HIGHEST] = max(marks.bounds[_HIGHEST], place)


@inlined
def take_lowest(marks: Marks) -> int:
    for place in range(marks.bounds[_LOWEST], marks.bounds[_HIGHEST] + 1):
        if marks.is_marked[place]:
            marks.is_marked[place], marks.bounds[_LOWEST] = False, place + 1
            return place
    marks.bounds[_LOWEST], marks.bounds[_HIGHEST] = NEVER, NONE
    return NONE


@inlined
def take_highest(marks: Marks) -> int:
    for place in range(marks.bounds[_HIGHEST], marks.bounds[_LOWEST] - 1, -1):
        if marks.is_marked[place]:
            marks.is_marked[place], marks.bounds[_HIGHEST] = False, place - 1
            return place
    marks.bounds[_LOWEST], marks.bounds[_HIGHEST] = NEVER, NONE
    return NONE


@inlined
def clear_marks(marks: Marks) -> None:
    for place in range(marks.bounds[_LOWEST], marks.bounds[_HIGHEST] + 1):
        marks.is_marked[place] = False
    marks.bounds[_LOWEST], marks.bounds[_HIGHEST] = NEVER, NONE


@inlined
def push(pile: Pile, item: int) -> None:
    pile.items[pile.size[0]] = item
    pile.size[0] += 1


@inlined
def pop(pile: Pile) -> int:
    pile.size[0] -= 1
    return int(pile.items[pile.size[0]])
