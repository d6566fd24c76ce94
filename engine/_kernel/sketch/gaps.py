"""When machines are taken, and the first gap that holds a piece of work."""

from typing import NamedTuple

import numpy as np

from engine._kernel.arrays import Ints, firsts, ints, set_apart
from engine._kernel.jit import inlined
from engine._kernel.shop import Shop

_MOST_GAPS_BACK = 64
"""Older ones are mostly too short, and trying them all would take time by the square of the work."""


class Taken(NamedTuple):
    """Per machine, stretches that neither touch nor overlap, in order."""

    first: Ints
    stop: Ints
    """Per machine, the place of its first, and the place behind its last."""
    start: Ints
    end: Ints


def new_taken(shop: Shop) -> Taken:
    users = np.concatenate([shop.options.machine, shop.tasks.machine])
    first = firsts(np.bincount(users, minlength=len(shop.machines.ready)).tolist())
    return Taken(first, set_apart(first[:-1]), ints(len(users)), ints(len(users)))


@inlined
def free_all(taken: Taken) -> None:
    for machine in range(len(taken.stop)):
        taken.stop[machine] = taken.first[machine]


@inlined
def first_gap(taken: Taken, machine: int, earliest: int, duration: int) -> tuple[int, int]:
    """The work's start, and the place of the stretch that would follow it."""
    place = stop = taken.stop[machine]
    oldest = max(taken.first[machine], stop - _MOST_GAPS_BACK)
    while place > oldest and taken.end[place - 1] > earliest:
        place -= 1
    start = max(earliest, taken.end[place - 1]) if place > taken.first[machine] else earliest
    while place < stop and taken.start[place] < start + duration:
        start = taken.end[place]
        place += 1
    return int(start), int(place)


@inlined
def take(taken: Taken, machine: int, place: int, start: int, end: int) -> None:
    stop = taken.stop[machine]
    joins_before = place > taken.first[machine] and taken.end[place - 1] == start
    joins_after = place < stop and taken.start[place] == end
    if joins_before and joins_after:
        taken.end[place - 1], taken.stop[machine] = taken.end[place], stop - 1
        for later in range(place, stop - 1):
            taken.start[later], taken.end[later] = taken.start[later + 1], taken.end[later + 1]
    elif joins_before:
        taken.end[place - 1] = end
    elif joins_after:
        taken.start[place] = start
    else:
        for later in range(stop, place, -1):
            taken.start[later], taken.end[later] = taken.start[later - 1], taken.end[later - 1]
        taken.start[place], taken.end[place], taken.stop[machine] = start, end, stop + 1
