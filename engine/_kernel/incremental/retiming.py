"""Timing a trial plan from the last one, and keeping or dropping it. The passes are those of `build`."""

from engine._kernel.arrays import NONE, OVERRUN, REGULAR, TOTAL_COST
from engine._kernel.builder import waiting_start, waiting_target
from engine._kernel.decisions import SEQUENCE, SERVICES, TARGETS, Decisions, copy_into
from engine._kernel.energy import Patience, is_out_of_reach
from engine._kernel.goals import count_goals
from engine._kernel.incremental.causes import (
    mark_around_span,
    mark_around_task,
    mark_node,
    mark_other_changes,
    mark_resequenced,
)
from engine._kernel.incremental.goal_changes import count_option
from engine._kernel.incremental.journal import roll_back, write
from engine._kernel.incremental.marks import clear_marks, mark
from engine._kernel.incremental.queues import relink
from engine._kernel.incremental.state import LAST_END, Forward, Retiming
from engine._kernel.incremental.sweeps import mark_predecessors, sweep_backward, sweep_forward
from engine._kernel.jit import compiled, inlined
from engine._kernel.maintenance import clear_services
from engine._kernel.shop import Shop
from engine._kernel.tanks import clear_stock


@compiled
def time_everything(shop: Shop, state: Retiming, patience: Patience) -> None:
    """For a new state. `patience` has to be endless."""
    trial, size = state.prompt.decisions, len(state.bench.end)
    relink(state.journal, state.machines, trial.sequence, trial.option, 0, size - 1)
    relink(state.journal, state.materials, trial.sequence, trial.option, 0, size - 1)
    clear_services(shop, trial, state.bench.services)
    clear_stock(shop, trial, state.bench)
    for node in range(len(state.position)):
        mark_node(state, node)
    _sweep(shop, state, patience, 0.0, True)
    keep(state)


@compiled
def retime(shop: Shop, state: Retiming, old: Decisions, parts: int, moved: tuple[int, int], patience: Patience) -> bool:
    """Sets `state.goals`, unless it gives up. The trial differs from `old` in `parts`, its sequence within `moved`."""
    new, (low, high) = state.prompt.decisions, moved
    copy_into(state.timing.goals, state.goals)
    if parts & SEQUENCE:
        mark_resequenced(shop, state, old, low, high)
        for operation in new.sequence[low : high + 1]:
            if new.option[operation] != old.option[operation]:
                count_option(shop, state.goals, old.option[operation], -1)
                count_option(shop, state.goals, new.option[operation], 1)
    if parts != SEQUENCE:
        mark_other_changes(shop, state, old, parts)
    return _sweep(shop, state, patience, state.goals[TOTAL_COST], bool(parts & TARGETS))


@inlined
def keep(state: Retiming) -> None:
    state.journal.size[0] = 0
    copy_into(state.goals, state.timing.goals)


@compiled
def drop(shop: Shop, state: Retiming, old: Decisions, parts: int) -> None:
    roll_back(state.journal, 0)
    clear_marks(state.prompt.backward.marks)
    clear_marks(state.prompt.forward.marks)
    clear_marks(state.waiting.backward.marks)
    clear_marks(state.waiting.forward.marks)
    if parts & SERVICES:
        clear_services(shop, old, state.bench.services)


@compiled
def _sweep(shop: Shop, state: Retiming, patience: Patience, cost: float, has_new_targets: bool) -> bool:
    """`cost` is the trial's as long as no time has changed."""
    prompt, operations = state.prompt, state.changes.operations
    last_end = prompt.forward.peaks[LAST_END]
    if state.has_sparing:
        sweep_backward(shop, state, prompt, False)
        for operation in operations.items[: operations.size[0]]:
            if prompt.forward.has_choice[operation]:
                mark(prompt.forward.marks, state.position[operation])
    if not sweep_forward(shop, state, prompt, patience, state.has_waiting):
        return False
    if not state.has_waiting:
        return True
    if is_out_of_reach(patience, state.goals):
        return False
    _hand_over(shop, state, has_new_targets or last_end != prompt.forward.peaks[LAST_END])
    _put_work_off(shop, state)
    copy_into(state.timing.goals, state.goals)
    state.goals[TOTAL_COST] = cost
    return sweep_forward(shop, state, state.waiting, patience, False)


@inlined
def _hand_over(shop: Shop, state: Retiming, aims_all_anew: bool) -> None:
    """Marks what the first pass has changed for the second."""
    operations, spans, tasks = state.changes.operations, state.changes.spans, state.changes.tasks
    for operation in operations.items[: operations.size[0]]:
        if not state.waiting.decisions.waits[operation]:
            mark_predecessors(state, state.waiting.backward.marks, operation)
        if shop.operations.successor[operation] == NONE and not aims_all_anew:
            _aim(shop, state, shop.operations.order[operation])
    for order in range(len(shop.orders.due) if aims_all_anew else 0):
        _aim(shop, state, order)
    for span in spans.items[: spans.size[0]]:
        mark_around_span(shop, state, state.waiting, span)
    for task in tasks.items[: tasks.size[0]]:
        mark_around_task(shop, state, task)


@inlined
def _aim(shop: Shop, state: Retiming, order: int) -> None:
    forward, last = state.prompt.forward, shop.orders.first_operation[order + 1] - 1
    target = waiting_target(state.prompt.decisions, order, forward.end[last], forward.peaks[LAST_END])
    if write(state.journal, state.waiting.decisions.target, order, target):
        mark(state.waiting.backward.marks, state.position[last])


@inlined
def _put_work_off(shop: Shop, state: Retiming) -> None:
    waiting, operations = state.waiting, state.changes.operations
    sweep_backward(shop, state, waiting, True)
    for operation in operations.items[: operations.size[0]]:
        start = waiting_start(shop, state.prompt.decisions, operation, waiting.backward.latest_start[operation])
        if write(state.journal, waiting.decisions.not_before, operation, start):
            mark(waiting.forward.marks, state.position[operation])


@compiled
def recount(shop: Shop, state: Retiming) -> None:
    """Lists the bookings of the plan last kept, and counts its goals afresh, so that rounding errors cannot add up."""
    timing, forward = state.timing, state.waiting.forward if state.has_waiting else state.prompt.forward
    _list_bookings(shop, state, forward)
    for machine in range(len(timing.machine_busy)):
        timing.machine_busy[machine] = 0
    for option in state.prompt.decisions.option:
        timing.machine_busy[shop.options.machine[option]] += shop.options.duration[option]
    timing.goals[OVERRUN] = 0
    for seconds in forward.overrun:
        timing.goals[OVERRUN] += seconds
    count_goals(shop, timing)


@inlined
def _list_bookings(shop: Shop, state: Retiming, forward: Forward) -> None:
    bookings, count = state.timing.bookings, 0
    for span in range(len(forward.opens)):
        if shop.spans.kind[span] != REGULAR and forward.closes[span] > forward.opens[span]:
            bookings.span[count] = span
            bookings.start[count], bookings.end[count] = forward.opens[span], forward.closes[span]
            count += 1
    bookings.size[0] = count
