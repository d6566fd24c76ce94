"""Writes that can be taken back: the trail of a constraint solver (Warren 1983)."""

from typing import NamedTuple

import numpy as np

from engine._kernel.arrays import Ints, ints, set_apart
from engine._kernel.jit import compiled, inlined

_MOST_WRITES_PER_CELL = 3
_BYTES_PER_CELL = 8


class Journal(NamedTuple):
    cells: Ints
    """Every array that is written through the journal is a slice of this one."""
    cell: Ints
    old_value: Ints
    size: Ints


class Cells:
    """Hands out the slices."""

    def __init__(self, count: int) -> None:
        cell, old_value = np.empty((2, _MOST_WRITES_PER_CELL * count), dtype=np.int64)
        self.journal = Journal(np.empty(count, dtype=np.int64), cell, old_value, set_apart(ints(1)))
        self._taken = 0

    def take(self, values: Ints) -> Ints:
        array = self.journal.cells[self._taken : self._taken + len(values)].reshape(len(values))
        array[:] = values
        self._taken += len(values)
        return array


@inlined
def write(journal: Journal, array: Ints, index: int, value: int) -> bool:
    """Whether that changed anything."""
    if array[index] == value:
        return False
    overwrite(journal, array, index, value)
    return True


@inlined
def overwrite(journal: Journal, array: Ints, index: int, value: int) -> None:
    """Quicker where the value is seldom the same."""
    entry, old_value = journal.size[0], array[index]
    journal.cell[entry] = np.int64(array.ctypes.data - journal.cells.ctypes.data) // _BYTES_PER_CELL + index
    journal.old_value[entry], array[index], journal.size[0] = old_value, value, entry + 1


@inlined
def is_half_full(journal: Journal) -> bool:
    """No write is checked for room, so loops with no other limit ask this."""
    return bool(2 * journal.size[0] > len(journal.cell))


@compiled
def roll_back(journal: Journal, size: int) -> None:
    """Until that many writes are left."""
    for entry in range(journal.size[0] - 1, size - 1, -1):
        journal.cells[journal.cell[entry]] = journal.old_value[entry]
    journal.size[0] = size
