"""Plans made one operation at a time: by priority from machine queues, or in a given sequence."""

from math import log
from typing import NamedTuple

import numpy as np

from engine._kernel.arrays import NEVER, NONE, Flags, Floats, Ints, ints
from engine._kernel.decisions import Decisions
from engine._kernel.jit import compiled, entry, inlined
from engine._kernel.placing import clear, earliest_start, place
from engine._kernel.probing import changeover_before, first_to_finish, probe
from engine._kernel.references import by_reference
from engine._kernel.shop import Shop
from engine._kernel.timing import Timing, new_timing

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
    changeover_scale: float
    """The slack, and the changeover, that each lower an order's apparent tardiness cost by a factor of e."""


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
    listed: Ints
    """The operations that go first, whatever the rule."""
    first_steps: Ints
    held_for: Ints
    """The operations that wait for no other; and per operation, how many are placed before it may queue."""


def dispatch(shop: Shop, decisions: Decisions, priority: Priority, active: bool, batch: Ints | None = None) -> None:
    """Sets the sequence and machines. Non-delay, or active after Giffler and Thompson (1960).

    With a `batch` per order, all work of a lower batch is placed first. Running orders have to be in the lowest.
    """
    queues = _empty_queues(shop, running_operations(shop))
    if batch is not None:
        batches = batch[shop.operations.order]
        queues.held_for[:] = np.searchsorted(np.sort(batches), batches)
        queues.first_steps[:] = queues.first_steps[np.argsort(batches[queues.first_steps], kind="stable")]
    _dispatch(shop, decisions, new_timing(shop), queues, priority, active)


def follow_list(shop: Shop, decisions: Decisions, sequence: Ints) -> None:
    """Keeps to the sequence, but for running orders, and gives each operation the machine that finishes it first."""
    listed = np.concatenate([running_operations(shop), sequence[~shop.operations.is_running[sequence]]])
    no_priority = Priority(FIXED, np.zeros(0), np.zeros(0), 1.0, 1.0)
    _dispatch(shop, decisions, new_timing(shop), _empty_queues(shop, listed), no_priority, False)


def _empty_queues(shop: Shop, listed: Ints) -> _Queues:
    machines, successors = len(shop.machines.ready), shop.operations.successor
    sizes = np.bincount(shop.options.machine, minlength=machines)
    waiting_for = np.bincount(successors[successors != NONE], minlength=len(successors)).astype(np.int64)
    return _Queues(
        options=ints(len(shop.options.machine)),
        first=np.cumsum(sizes, dtype=np.int64) - sizes,
        size=ints(machines),
        waiting_for=waiting_for,
        next_option=ints(machines),
        next_time=ints(machines),
        is_stale=np.ones(machines, dtype=np.bool_),
        listed=listed,
        first_steps=np.flatnonzero(waiting_for == 0),
        held_for=ints(len(successors)),
    )


def running_operations(shop: Shop) -> Ints:
    """The shortest first: it frees its tanks soonest."""
    running = np.flatnonzero(shop.operations.is_running)
    return running[np.argsort(shop.options.duration[shop.operations.first_option[running]], kind="stable")]


@entry
def _dispatch(
    shop: Shop, decisions: Decisions, timing: Timing, queues: _Queues, priority: Priority, active: bool
) -> None:
    shop, decisions, timing = by_reference(shop), by_reference(decisions), by_reference(timing)
    queues, priority = by_reference(queues), by_reference(priority)
    clear(shop, decisions, timing)
    admitted = 0
    for position in range(len(decisions.sequence)):
        while admitted < len(queues.first_steps) and queues.held_for[queues.first_steps[admitted]] <= position:
            _enqueue(shop, queues, queues.first_steps[admitted])
            admitted += 1
        if position < len(queues.listed):
            operation, latest_start = queues.listed[position], NEVER
        else:
            machine = _next_machine(shop, decisions, timing, queues, active)
            operation = shop.options.operation[_most_urgent(shop, decisions, timing, queues, priority, machine, active)]
            latest_start = NEVER if active else queues.next_time[machine]
        decisions.sequence[position] = operation
        decisions.option[operation] = first_to_finish(shop, decisions, timing, operation, latest_start)
        place(shop, decisions, timing, decisions.sequence[position : position + 1])
        if len(queues.listed) < len(decisions.sequence):
            _move_queues_on(shop, queues, operation)


@inlined
def _move_queues_on(shop: Shop, queues: _Queues, operation: int) -> None:
    _dequeue(shop, queues, operation)
    for machine in range(len(queues.size) if shop.operations.material[operation] != NONE else 0):
        queues.is_stale[machine] = True
    successor = shop.operations.successor[operation]
    if successor != NONE:
        queues.waiting_for[successor] -= 1
        if queues.waiting_for[successor] == 0:
            _enqueue(shop, queues, successor)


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
    best, best_value = first, priority_value(shop, timing, priority, first, now)
    for slot in range(queues.first[machine], queues.first[machine] + queues.size[machine]):
        option = queues.options[slot]
        start = earliest_start(shop, timing, option)
        if start < limit or (start == limit and not active):
            value = priority_value(shop, timing, priority, option, now)
            # Work of no duration can set a time at which the machine is closed to the rest.
            is_first = value < best_value or (value == best_value and option < best)
            if is_first and probe(shop, decisions, timing, option)[0] <= limit:
                best, best_value = option, value
    return int(best)


@inlined
def priority_value(shop: Shop, timing: Timing, priority: Priority, option: int, now: int) -> float:
    if priority.formula == FIXED:
        return float(priority.key[option])
    operation = shop.options.operation[option]
    if priority.formula == ARRIVAL:
        return float(timing.arrival[operation])
    order = shop.operations.order[operation]
    time_left = shop.orders.due[order] - now
    if priority.formula == CRITICAL_RATIO:
        return float(time_left / max(priority.remaining[operation], 1.0))
    # The index of Vepsalainen and Morton (1987), with the changeover term of Lee, Bhaskaran and Pinedo (1997), as a
    # negated logarithm, since its exponential underflows.
    slack = max(time_left - priority.remaining[operation], 0.0)
    changeover = changeover_before(shop, timing, option) / priority.changeover_scale
    return float(slack / priority.look_ahead + changeover - log(max(priority.key[option], 1e-300)))
