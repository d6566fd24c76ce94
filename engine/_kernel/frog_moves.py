"""A frog is a permutation of all operations. This turns one towards another, and repairs it."""

from typing import NamedTuple

import numpy as np

from engine._kernel.arrays import NONE, Ints, ints, ints_of
from engine._kernel.jit import compiled
from engine._kernel.shop import Shop

SWAP = 0
ADJUST = 1


class Lots(NamedTuple):
    """A lot's steps are numbered in a row, just after the operations of all its components."""

    of_operation: Ints
    first_step: Ints
    first_component: Ints
    """Per lot; equal if it has no components."""
    end: Ints
    first_of_order: Ints
    end_of_order: Ints
    """Per lot, the operations of its whole order."""
    scratch: Ints
    places: Ints
    """Where in a frog each order's operations stand, from left to right."""


def lots_of(shop: Shop) -> Lots:
    successor = shop.operations.successor
    end = np.flatnonzero(shop.operations.is_component | (successor == NONE)) + 1
    first_step, lowest = ints_of([0, *end[:-1]]), list(range(len(successor)))
    for operation, following in enumerate(successor.tolist()):
        if following != NONE:
            lowest[following] = min(lowest[following], lowest[operation])
    of_operation = np.repeat(np.arange(len(end), dtype=np.int64), end - first_step)
    order, edges = shop.operations.order[first_step], shop.orders.first_operation
    scratch, places = ints(len(successor)), ints(len(successor))
    return Lots(
        of_operation, first_step, ints_of(lowest)[first_step], end, edges[order], edges[order + 1], scratch, places
    )


@compiled
def repair(lots: Lots, frog: Ints) -> None:
    """Operations only trade places within a product, and a frog that needs no repair stays as it is."""
    _find_places(lots, frog)
    for lot in range(len(lots.end) - 1, -1, -1):
        if lots.first_component[lot] < lots.first_step[lot]:
            _put_components_first(lots, frog, lot)
    next_step = lots.scratch
    for lot in range(len(lots.end)):
        next_step[lot] = lots.first_step[lot]
    for position in range(len(frog)):
        lot = lots.of_operation[frog[position]]
        frog[position] = next_step[lot]
        next_step[lot] += 1


@compiled
def _find_places(lots: Lots, frog: Ints) -> None:
    next_place = lots.scratch
    for first in lots.first_of_order:
        next_place[first] = first
    for position in range(len(frog)):
        first = lots.first_of_order[lots.of_operation[frog[position]]]
        lots.places[next_place[first]] = position
        next_place[first] += 1


@compiled
def _put_components_first(lots: Lots, frog: Ints, lot: int) -> None:
    first, first_step, end = lots.first_component[lot], lots.first_step[lot], lots.end[lot]
    positions, found, filled = lots.scratch, 0, 0
    for position in lots.places[lots.first_of_order[lot] : lots.end_of_order[lot]]:
        operation = frog[position]
        if first <= operation < end:
            positions[found] = position
            found += 1
            if operation < first_step:
                frog[positions[filled]] = operation
                filled += 1
    for place in range(filled, found):
        frog[positions[place]] = first_step  # The second pass numbers the steps.


@compiled
def move_towards(frog: Ints, leader: Ints, operator: int, most_moves: int, position_of: Ints) -> int:
    """Makes the first moves of those that turn the frog into the leader, left to right, and returns how many.

    `position_of` is only room to work in.
    """
    for position in range(len(frog)):
        position_of[frog[position]] = position
    if operator == ADJUST:
        return _adjust(frog, leader, most_moves, position_of)
    moves = 0
    for to in range(len(frog)):
        if moves < most_moves and frog[to] != leader[to]:
            source = position_of[frog[to]] = position_of[leader[to]]
            frog[source], frog[to] = frog[to], leader[to]
            moves += 1
    return moves


@compiled
def _adjust(frog: Ints, leader: Ints, most_moves: int, position_of: Ints) -> int:
    """A move takes an operation to the front of the rest. Gaps are closed once, at the end."""
    moves = matched = front = 0
    while moves < most_moves and matched < len(frog):
        while frog[front] == NONE:
            front += 1
        moves += frog[front] != leader[matched]
        frog[position_of[leader[matched]]] = NONE
        matched += 1
    filled_from = len(frog)
    for position in range(len(frog) - 1, -1, -1):
        if frog[position] != NONE:
            filled_from -= 1
            frog[filled_from] = frog[position]
    for position in range(matched):
        frog[position] = leader[position]
    return moves
