"""Plans made one operation at a time: by priority from machine queues, or in a given sequence."""

from typing import NamedTuple

import numpy as np

from engine._kernel.arrays import NEVER, NONE, Flags, Ints, ints
from engine._kernel.decisions import Decisions
from engine._kernel.giving_up import go_on_if_wanted
from engine._kernel.jit import compiled, entry, inlined
from engine._kernel.placing import clear, earliest_start, place
from engine._kernel.priorities import FIXED, Priority, priority_value
from engine._kernel.probing import first_to_finish, probe
from engine._kernel.references import by_reference
from engine._kernel.shop import Shop
from engine._kernel.shortlists import OptionQueues, dequeue, empty_queues, enqueue, renew_shortlist
from engine._kernel.timing import Timing, new_timing

_PLACED_AT_A_TIME = 2000


class _Dispatcher(NamedTuple):
    queues: OptionQueues
    priority: Priority
    active: bool
    listed: Ints
    """The operations that go first, whatever the rule."""
    first_steps: Ints
    """The rest of those that wait for no other, in the order in which they join the queues."""
    admitted: Ints
    """One number: how many of them have."""
    held_for: Ints
    """Per operation, how many are placed before it may queue."""
    has_work_out_of_turn: Flags
    """Per machine, whether any of its options can start while it is busy."""
    next_option: Ints
    next_time: Ints
    """Per machine, the option that starts (or in an active plan ends) first, and when."""


def dispatch(shop: Shop, decisions: Decisions, priority: Priority, active: bool, batch: Ints | None = None) -> None:
    """Sets the sequence and machines. Non-delay, or active after Giffler and Thompson (1960).

    With a `batch` per order, all work of a lower batch is placed first. Running orders have to be in the lowest.
    """
    _place_all(shop, decisions, _dispatcher(shop, priority, active, running_operations(shop), batch))


def follow_list(shop: Shop, decisions: Decisions, sequence: Ints) -> None:
    """Keeps to the sequence, but for running orders, and gives each operation the machine that finishes it first."""
    listed = np.concatenate([running_operations(shop), sequence[~shop.operations.is_running[sequence]]])
    no_priority = Priority(FIXED, np.zeros(0), np.zeros(0), 1.0, 1.0)
    _place_all(shop, decisions, _dispatcher(shop, no_priority, False, listed, None))


def _place_all(shop: Shop, decisions: Decisions, dispatcher: _Dispatcher) -> None:
    timing, size = new_timing(shop), len(decisions.sequence)
    for first in range(0, size, _PLACED_AT_A_TIME):
        go_on_if_wanted()
        _dispatch(shop, decisions, timing, dispatcher, first, min(first + _PLACED_AT_A_TIME, size))


def _dispatcher(shop: Shop, priority: Priority, active: bool, listed: Ints, batch: Ints | None) -> _Dispatcher:
    queues, operations, machines = empty_queues(shop), shop.operations, len(shop.machines.ready)
    batches = np.zeros_like(operations.order) if batch is None else batch[operations.order]
    first_steps = np.flatnonzero((queues.waiting_for == 0) & ~operations.is_running)
    return _Dispatcher(
        queues,
        priority,
        active,
        listed,
        first_steps[np.lexsort((operations.release[first_steps], batches[first_steps]))],
        admitted=ints(1),
        held_for=np.searchsorted(np.sort(batches), batches),
        has_work_out_of_turn=np.isin(np.arange(machines), shop.options.machine[~shop.options.takes_turn]),
        next_option=ints(machines),
        next_time=ints(machines),
    )


def running_operations(shop: Shop) -> Ints:
    """The shortest first: it frees its tanks soonest."""
    running = np.flatnonzero(shop.operations.is_running)
    return running[np.argsort(shop.options.duration[shop.operations.first_option[running]], kind="stable")]


@entry
def _dispatch(shop: Shop, decisions: Decisions, timing: Timing, dispatcher: _Dispatcher, first: int, end: int) -> None:
    shop, decisions = by_reference(shop), by_reference(decisions)
    timing, dispatcher = by_reference(timing), by_reference(dispatcher)
    if first == 0:
        clear(shop, decisions, timing)
    for position in range(first, end):
        if position < len(dispatcher.listed):
            operation, latest_start = dispatcher.listed[position], NEVER
        else:
            machine = _next_machine(shop, decisions, timing, dispatcher)
            while _admit(shop, dispatcher, position, dispatcher.next_time[machine]):
                machine = _next_machine(shop, decisions, timing, dispatcher)
            operation = shop.options.operation[_most_urgent(shop, decisions, timing, dispatcher, machine)]
            latest_start = NEVER if dispatcher.active else dispatcher.next_time[machine]
            dequeue(shop, dispatcher.queues, operation)
        decisions.sequence[position] = operation
        decisions.option[operation] = first_to_finish(shop, decisions, timing, operation, latest_start)
        place(shop, decisions, timing, decisions.sequence[position : position + 1])
        if len(dispatcher.listed) < len(decisions.sequence):
            _move_queues_on(shop, dispatcher.queues, operation)


@inlined
def _admit(shop: Shop, dispatcher: _Dispatcher, placed: int, now: int) -> bool:
    """Queues the first steps with the next release, if that has come. Sooner, they would crowd the shortlists."""
    before = dispatcher.admitted[0]
    while dispatcher.admitted[0] < len(dispatcher.first_steps):
        operation = dispatcher.first_steps[dispatcher.admitted[0]]
        if dispatcher.held_for[operation] > placed or shop.operations.release[operation] > now:
            break
        now = shop.operations.release[operation]
        enqueue(shop, dispatcher.queues, operation)
        dispatcher.admitted[0] += 1
    return bool(dispatcher.admitted[0] > before)


@inlined
def _move_queues_on(shop: Shop, queues: OptionQueues, operation: int) -> None:
    for machine in range(len(queues.size) if shop.operations.material[operation] != NONE else 0):
        queues.has_changed[machine] = True
    successor = shop.operations.successor[operation]
    if successor != NONE:
        queues.waiting_for[successor] -= 1
        if queues.waiting_for[successor] == 0:
            enqueue(shop, queues, successor)


@compiled
def _next_machine(shop: Shop, decisions: Decisions, timing: Timing, dispatcher: _Dispatcher) -> int:
    best = 0
    for machine in range(len(dispatcher.next_time)):
        if dispatcher.queues.has_changed[machine]:
            _refresh(shop, decisions, timing, dispatcher, machine)
        if dispatcher.next_time[machine] < dispatcher.next_time[best]:
            best = machine
    return best


@inlined
def _refresh(shop: Shop, decisions: Decisions, timing: Timing, dispatcher: _Dispatcher, machine: int) -> None:
    queues, active, soonest = dispatcher.queues, dispatcher.active, NEVER
    renew_shortlist(shop, timing, queues, dispatcher.priority, machine)
    for slot in range(queues.first[machine], queues.first[machine] + queues.shortlisted[machine]):
        option = queues.options[slot]
        # Closed time only adds to this, so most options are ruled out without a walk through the calendar.
        if earliest_start(shop, timing, option) + (shop.options.duration[option] if active else 0) < soonest:
            start, end = probe(shop, decisions, timing, option)
            if (end if active else start) < soonest:
                soonest, dispatcher.next_option[machine] = end if active else start, option
            if soonest == timing.machine_free[machine] and not dispatcher.has_work_out_of_turn[machine]:
                break
    queues.has_changed[machine], dispatcher.next_time[machine] = False, soonest


@compiled
def _most_urgent(shop: Shop, decisions: Decisions, timing: Timing, dispatcher: _Dispatcher, machine: int) -> int:
    """Among the options that could start by the machine's next time. Ties go to file order."""
    queues, priority, active = dispatcher.queues, dispatcher.priority, dispatcher.active
    first, limit = dispatcher.next_option[machine], dispatcher.next_time[machine]
    now = earliest_start(shop, timing, first) if active else limit
    best, best_value = first, priority_value(shop, timing, priority, first, now)
    for slot in range(queues.first[machine], queues.first[machine] + queues.shortlisted[machine]):
        option = queues.options[slot]
        start = earliest_start(shop, timing, option)
        if start < limit or (start == limit and not active):
            value = priority_value(shop, timing, priority, option, now)
            # Work of no duration can set a time at which the machine is closed to the rest.
            is_first = value < best_value or (value == best_value and option < best)
            if is_first and probe(shop, decisions, timing, option)[0] <= limit:
                best, best_value = option, value
    return int(best)
