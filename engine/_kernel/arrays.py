"""What the kernel's bundles of arrays share: the shop (given), decisions (chosen) and timing (derived).

Operations, options, orders, machines and spans are numbered from 0. A `first_…` array has one entry more than its
owners, so that owner `i` has the items from `first[i]` up to `first[i + 1]`.
"""

from collections.abc import Iterable
from itertools import accumulate
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
_Number = TypeVar("_Number", np.int64, np.float64)

_CACHE_LINE_BYTES = 128

NONE = -1
NEVER = 2**50

# Kinds of span.
REGULAR = 0
AFTER_SHIFT = 1  # Overtime that is paid from the window's start.
BEFORE_SHIFT = 2  # Overtime that is best taken from the window's end.
DETACHED = 3

# Positions in `Timing.goals`. Overrun ranks first in every objective: the time by which work outlasts the calendar,
# maintenance ends late, or a running order has to stop.
OVERRUN = 0
WEIGHTED_TARDINESS = 1
TOTAL_TARDINESS = 2
MAX_TARDINESS = 3
LATE_ORDERS = 4
MAKESPAN = 5
FLOW_TIME = 6
OVERTIME_COST = 7
TOTAL_COST = 8
GOAL_COUNT = 9


def ints(size: int, value: int = 0) -> Ints:
    return np.full(size, value, dtype=np.int64)


def set_apart(values: NDArray[_Number]) -> NDArray[_Number]:
    """A copy in cache lines of its own, for a few numbers that a core writes all the time.

    numpy packs small arrays side by side, whichever core they are for. Two cores that meet in one line can lose a
    fifth of their speed (false sharing: Bolosky and Scott 1993).
    """
    margin = _CACHE_LINE_BYTES // values.itemsize
    copy = np.empty(len(values) + 2 * margin, dtype=values.dtype)[margin:-margin]
    copy[:] = values
    return copy


def flags(size: int) -> Flags:
    return np.zeros(size, dtype=np.bool_)


def ints_of(values: Iterable[int]) -> Ints:
    return np.fromiter(values, dtype=np.int64)


def firsts(sizes: Iterable[int]) -> Ints:
    return ints_of(accumulate(sizes, initial=0))


def owners(first: Ints) -> Ints:
    """Per item of a `first_…` array."""
    return np.repeat(np.arange(len(first) - 1, dtype=np.int64), np.diff(first))
