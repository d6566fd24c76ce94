"""Plans made one operation at a time: by priority from machine queues, or in a given sequence."""

from math import log
from typing import NamedTuple

import numpy as np

from engine._kernel.arrays import NEVER, NONE, Decisions, Flags, Floats, Ints, Shop, Timing, ints
from engine._kernel.builder import clear, earliest_start, place, probe
from engine._kernel.jit import compiled, entry, inlined

# What a priority depends on, beside its `key`.
FIXED = 0
ARRIVAL = 1
CRITICAL_RATIO = 2
TARDINESS_COST = 3


class Priority(NamedTuple):
    """The lowest value goes first."""

    formula: int
    key: Floats
    """Per option."""
    remaining: Floats
    """Per operation, the work from its start to the end of its order."""
    look_ahead: float


class _Queues(NamedTuple):
    """The options whose operation could be placed next, by machine."""

    options: Ints
    first: Ints
    size: Ints
    waiting_for: Ints
    """Per operation, its predecessors not yet placed."""
    next_option: Ints
    next_time: Ints
    """Per machine, the option that starts (or in an active plan ends) first, and when."""
    is_stale: Flags


def dispatch(shop: Shop, decisions: Decisions, timing: Timing, priority: Priority, active: bool) -> None:
    """Sets the sequence and machines. Non-delay, or active after Giffler and Thompson (1960)."""
    machines, successors = len(shop.machines.ready), shop.operations.successor
    sizes = np.bincount(shop.options.machine, minlength=machines)
    queues = _Queues(
        options=ints(len(shop.options.machine)),
        first=np.cumsum(sizes, dtype=np.int64) - sizes,
        size=ints(machines),
        waiting_for=np.bincount(successors[successors != NONE], minlength=len(successors)).astype(np.int64),
        next_option=ints(machines),
        next_time=ints(machines),
        is_stale=np.ones(machines, dtype=np.bool_),
    )
    _dispatch(shop, decisions, timing, queues, priority, active)


@entry
def _dispatch(
    shop: Shop, decisions: Decisions, timing: Timing, queues: _Queues, priority: Priority, active: bool
) -> None:
    clear(shop, timing)
    for operation in range(len(decisions.sequence)):
        if queues.waiting_for[operation] == 0:
            _enqueue(shop, queues, operation)
    for position in range(len(decisions.sequence)):
        machine = _next_machine(shop, decisions, timing, queues, active)
        operation = shop.options.operation[_most_urgent(shop, decisions, timing, queues, priority, machine, active)]
        latest_start = NEVER if active else queues.next_time[machine]
        decisions.sequence[position] = operation
        decisions.option[operation] = _first_to_finish(shop, decisions, timing, operation, latest_start)
        place(shop, decisions, timing, operation)
        _dequeue(shop, queues, operation)
        successor = shop.operations.successor[operation]
        if successor != NONE:
            queues.waiting_for[successor] -= 1
            if queues.waiting_for[successor] == 0:
                _enqueue(shop, queues, successor)


@entry
def assign_machines(shop: Shop, decisions: Decisions, timing: Timing) -> None:
    """Follows the sequence, and gives each operation the machine that finishes it first."""
    clear(shop, timing)
    for operation in decisions.sequence:
        decisions.option[operation] = _first_to_finish(shop, decisions, timing, operation, NEVER)
        place(shop, decisions, timing, operation)


@inlined
def _first_to_finish(shop: Shop, decisions: Decisions, timing: Timing, operation: int, latest_start: int) -> int:
    best, best_end = NONE, 0
    for option in range(shop.operations.first_option[operation], shop.operations.first_option[operation + 1]):
        start, end = probe(shop, decisions, timing, option)
        if start <= latest_start and (best == NONE or end < best_end):
            best, best_end = option, end
    return best


@inlined
def _enqueue(shop: Shop, queues: _Queues, operation: int) -> None:
    for option in range(shop.operations.first_option[operation], shop.operations.first_option[operation + 1]):
        machine = shop.options.machine[option]
        queues.options[queues.first[machine] + queues.size[machine]] = option
        queues.size[machine] += 1
        queues.is_stale[machine] = True


@inlined
def _dequeue(shop: Shop, queues: _Queues, operation: int) -> None:
    for option in range(shop.operations.first_option[operation], shop.operations.first_option[operation + 1]):
        machine = shop.options.machine[option]
        slot = queues.first[machine]
        while queues.options[slot] != option:
            slot += 1
        queues.size[machine] -= 1
        queues.options[slot] = queues.options[queues.first[machine] + queues.size[machine]]
        queues.is_stale[machine] = True


@compiled
def _next_machine(shop: Shop, decisions: Decisions, timing: Timing, queues: _Queues, active: bool) -> int:
    best = 0
    for machine in range(len(queues.size)):
        if queues.is_stale[machine]:
            _refresh(shop, decisions, timing, queues, machine, active)
        if queues.next_time[machine] < queues.next_time[best]:
            best = machine
    return best


@inlined
def _refresh(shop: Shop, decisions: Decisions, timing: Timing, queues: _Queues, machine: int, active: bool) -> None:
    queues.is_stale[machine] = False
    queues.next_time[machine] = NEVER
    for slot in range(queues.first[machine], queues.first[machine] + queues.size[machine]):
        option = queues.options[slot]
        # Closed time only adds to this, so most options are ruled out without a walk through the calendar.
        at_least = earliest_start(shop, timing, option) + (shop.options.duration[option] if active else 0)
        if at_least < queues.next_time[machine]:
            start, end = probe(shop, decisions, timing, option)
            if (end if active else start) < queues.next_time[machine]:
                queues.next_time[machine], queues.next_option[machine] = end if active else start, option


@compiled
def _most_urgent(
    shop: Shop, decisions: Decisions, timing: Timing, queues: _Queues, priority: Priority, machine: int, active: bool
) -> int:
    """Among the options that could start by the machine's next time. Ties go to file order."""
    first, limit = queues.next_option[machine], queues.next_time[machine]
    now = earliest_start(shop, timing, first) if active else limit
    best, best_value = first, _value(shop, timing, priority, first, now)
    for slot in range(queues.first[machine], queues.first[machine] + queues.size[machine]):
        option = queues.options[slot]
        start = earliest_start(shop, timing, option)
        if start < limit or (start == limit and not active):
            value = _value(shop, timing, priority, option, now)
            # Work of no duration can set a time at which the machine is closed to the rest.
            is_first = value < best_value or (value == best_value and option < best)
            if is_first and probe(shop, decisions, timing, option)[0] <= limit:
                best, best_value = option, value
    return int(best)


@inlined
def _value(shop: Shop, timing: Timing, priority: Priority, option: int, now: int) -> float:
    if priority.formula == FIXED:
        return float(priority.key[option])
    operation = shop.options.operation[option]
    if priority.formula == ARRIVAL:
        return float(timing.arrival[operation])
    order = shop.operations.order[operation]
    time_left = shop.orders.due[order] - now
    if priority.formula == CRITICAL_RATIO:
        return float(time_left / max(priority.remaining[operation], 1.0))
    # The index of Vepsalainen and Morton (1987) as a negated logarithm, since its exponential underflows.
    slack = max(time_left - priority.remaining[operation], 0.0)
    return float(slack / priority.look_ahead - log(max(priority.key[option], 1e-300)))
