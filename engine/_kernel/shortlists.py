"""The options whose operation could be placed next, by machine.

Reading a whole queue for each operation takes time that grows with the square of the plant. So a long queue has a
shortlist at its front, which alone is read: its most urgent options, and those that have come since they were picked.
"""

from typing import NamedTuple

import numpy as np

from engine._kernel.arrays import NONE, Flags, Floats, Ints, ints
from engine._kernel.jit import compiled, inlined
from engine._kernel.priorities import Priority, priority_value
from engine._kernel.shop import Shop
from engine._kernel.timing import Timing

_MOST_LOOKS = 10_000_000
"""The length of a shortlist times the operations: about half a second, which cannot be interrupted."""
_SHORTEST_SHORTLIST = 16
_LOOKS_PER_TANK = 0.3
"""To time an option that draws material, every tank of that material may be weighed."""


class OptionQueues(NamedTuple):
    options: Ints
    """Each machine has a stretch of these slots."""
    slot: Ints
    urgency: Floats
    """Both per option."""
    first: Ints
    size: Ints
    shortlisted: Ints
    shortlist_length: Ints
    taken: Ints
    """Per machine. The last counts what has left the shortlist since that was picked."""
    waiting_for: Ints
    """Per operation, its predecessors not yet placed."""
    has_changed: Flags
    """Per machine. It is for the reader of the queue to clear."""


def empty_queues(shop: Shop) -> OptionQueues:
    machines, options, successors = len(shop.machines.ready), len(shop.options.machine), shop.operations.successor
    sizes = np.bincount(shop.options.machine, minlength=machines)
    return OptionQueues(
        options=ints(options),
        slot=ints(options),
        urgency=np.zeros(options),
        first=np.cumsum(sizes, dtype=np.int64) - sizes,
        size=ints(machines),
        shortlisted=ints(machines),
        shortlist_length=_shortlist_lengths(shop),
        taken=ints(machines),
        waiting_for=np.bincount(successors[successors != NONE], minlength=len(successors)).astype(np.int64),
        has_changed=np.ones(machines, dtype=np.bool_),
    )


def _shortlist_lengths(shop: Shop) -> Ints:
    material = shop.operations.material
    tanks = np.diff(shop.tanks.first_of_material)[material[shop.tanks.drawing]].sum()
    looks = np.full(len(shop.machines.ready), float(len(material)))
    looks[shop.options.machine[material[shop.options.operation] != NONE]] += _LOOKS_PER_TANK * tanks
    return np.asarray(np.maximum(_MOST_LOOKS // looks, _SHORTEST_SHORTLIST), dtype=np.int64)


@compiled
def enqueue(shop: Shop, queues: OptionQueues, operation: int) -> None:
    for option in range(shop.operations.first_option[operation], shop.operations.first_option[operation + 1]):
        machine = shop.options.machine[option]
        last = queues.first[machine] + queues.size[machine]
        queues.options[last] = option
        _swap(queues, last, queues.first[machine] + queues.shortlisted[machine])
        queues.size[machine] += 1
        queues.shortlisted[machine] += 1
        queues.has_changed[machine] = True


@inlined
def dequeue(shop: Shop, queues: OptionQueues, operation: int) -> None:
    for option in range(shop.operations.first_option[operation], shop.operations.first_option[operation + 1]):
        machine = shop.options.machine[option]
        if queues.slot[option] < queues.first[machine] + queues.shortlisted[machine]:
            queues.shortlisted[machine] -= 1
            queues.taken[machine] += 1
            _swap(queues, queues.slot[option], queues.first[machine] + queues.shortlisted[machine])
        queues.size[machine] -= 1
        _swap(queues, queues.slot[option], queues.first[machine] + queues.size[machine])
        queues.has_changed[machine] = True


@inlined
def renew_shortlist(shop: Shop, timing: Timing, queues: OptionQueues, priority: Priority, machine: int) -> None:
    """Once half of it has been taken, or it has doubled."""
    first, size, length = queues.first[machine], queues.size[machine], queues.shortlist_length[machine]
    if 2 * queues.taken[machine] < length and queues.shortlisted[machine] <= 2 * length:
        return
    queues.taken[machine], queues.shortlisted[machine] = 0, min(size, length)
    if size > length:
        for slot in range(first, first + size):
            option = queues.options[slot]
            queues.urgency[option] = priority_value(shop, timing, priority, option, timing.machine_free[machine])
        _select(queues, first, first + size - 1, first + length)


@compiled
def _select(queues: OptionQueues, low: int, high: int, border: int) -> None:
    """Moves the most urgent options of these slots in front of the border: Hoare's FIND (1961)."""
    while low < high:
        pivot, left, right = queues.options[(low + high) // 2], low, high
        while left <= right:
            while _goes_before(queues, queues.options[left], pivot):
                left += 1
            while _goes_before(queues, pivot, queues.options[right]):
                right -= 1
            if left <= right:
                _swap(queues, left, right)
                left, right = left + 1, right - 1
        low, high = left if right < border else low, right if border < left else high


@inlined
def _goes_before(queues: OptionQueues, one: int, other: int) -> bool:
    return bool((queues.urgency[one], one) < (queues.urgency[other], other))


@inlined
def _swap(queues: OptionQueues, one: int, other: int) -> None:
    queues.options[one], queues.options[other] = queues.options[other], queues.options[one]
    queues.slot[queues.options[one]], queues.slot[queues.options[other]] = one, other
