"""Appending operations to their machines. This alone keeps the rules of the factory."""

from engine._kernel.arrays import NEVER, NONE, OVERRUN, Ints
from engine._kernel.changeovers import changeover_time
from engine._kernel.decisions import Decisions
from engine._kernel.jit import compiled, inlined
from engine._kernel.magazines import load_tools, tools_fit_from
from engine._kernel.maintenance import (
    cannot_wait_until,
    clear_services,
    do_next_service,
    has_task_left,
    next_service_end,
)
from engine._kernel.shop import Shop
from engine._kernel.spans import Attempt, attempt, regular_time_until, span_at, work_forward
from engine._kernel.tanks import choose_tanks, clear_stock, draw, supplied_from
from engine._kernel.timing import Timing


@compiled
def clear(shop: Shop, decisions: Decisions, timing: Timing) -> None:
    for operation in range(len(timing.arrival)):
        timing.arrival[operation] = shop.operations.release[operation]
        timing.blocker[operation] = NONE
    for machine in range(len(timing.machine_free)):
        timing.machine_free[machine] = shop.machines.ready[machine]
        timing.machine_last[machine] = timing.bookings.latest[machine] = NONE
        timing.machine_busy[machine], timing.slots_used[machine] = 0, shop.machines.slots_loaded[machine]
        timing.tool_period[machine] = timing.machine_free[machine] // shop.tool_period
        timing.bookings.week[machine] = shop.spans.week[shop.machines.first_span[machine]]
        timing.bookings.week_seconds[machine] = shop.machines.week_overtime[machine]
    timing.bookings.size[0] = 0
    timing.goals[OVERRUN] = 0
    clear_services(shop, decisions, timing.services)
    clear_stock(shop, decisions, timing)


@compiled
def place(shop: Shop, decisions: Decisions, timing: Timing, operations: Ints) -> None:
    """Appends operations whose predecessors have been placed. The loop for plain shops compiles to much less."""
    if shop.is_plain:
        for operation in operations:
            _place_one(shop, decisions, timing, operation, True)
    else:
        for operation in operations:
            _place_one(shop, decisions, timing, operation, False)


@inlined
def earliest_start(shop: Shop, timing: Timing, option: int) -> int:
    """When part and machine are both there, open or not."""
    machine = shop.options.machine[option]
    free = timing.machine_free[machine] if shop.options.takes_turn[option] else shop.machines.available[machine]
    return int(max(timing.arrival[shop.options.operation[option]], free))


@inlined
def _place_one(shop: Shop, decisions: Decisions, timing: Timing, operation: int, is_plain: bool) -> None:
    option, successor = decisions.option[operation], shop.operations.successor[operation]
    machine, duration = shop.options.machine[option], shop.options.duration[option]
    start = earliest_start(shop, timing, option)
    if start > timing.arrival[operation]:
        timing.blocker[operation] = timing.machine_last[machine]
    start = end = max(start, decisions.not_before[operation])
    if shop.options.takes_turn[option]:
        if is_plain:
            work = attempt(shop, decisions, timing, option, (start, timing.latest_end[operation]), duration)
            start, end = work_forward(shop, decisions, timing.bookings, work, duration, True)
        else:
            start, end = _work_under_all_rules(shop, decisions, timing, option, start)
        timing.machine_free[machine] = end
        timing.machine_last[machine] = operation
        timing.machine_busy[machine] += duration
    elif not is_plain:
        timing.changeover_end[operation] = timing.changeover_start[operation]
    if not is_plain and shop.operations.pinned_at[operation] != NEVER:
        timing.goals[OVERRUN] += _off_its_pin(shop, decisions, timing, option, start)
    timing.start[operation], timing.end[operation] = start, end
    if successor != NONE and end + shop.options.transfer[option] >= timing.arrival[successor]:
        timing.arrival[successor] = end + shop.options.transfer[option]
        timing.blocker[successor] = operation


@compiled
def _off_its_pin(shop: Shop, decisions: Decisions, timing: Timing, option: int, start: int) -> int:
    """Work that is pinned into overtime has to get the window, or one second of it would satisfy the pin."""
    pin, duration = shop.operations.pinned_at[shop.options.operation[option]], shop.options.duration[option]
    if start > pin or not (shop.has_shifts and duration):
        return int(start - pin)
    span = span_at(shop, shop.options.machine[option], start, timing.span_hint[option])
    return int(max(min(shop.spans.end[span], start + duration) - decisions.closes[span], 0))


@inlined
def _work_under_all_rules(
    shop: Shop, decisions: Decisions, timing: Timing, option: int, earliest: int
) -> tuple[int, int]:
    operation, duration = shop.options.operation[option], shop.options.duration[option]
    machine = shop.options.machine[option]
    _change_over(shop, decisions, timing, option)
    if timing.machine_free[machine] > earliest:
        earliest, timing.blocker[operation] = timing.machine_free[machine], timing.machine_last[machine]
    draws = shop.operations.material[operation] != NONE
    if draws:
        choose_tanks(shop, decisions, timing.stock, operation, earliest)
        earliest, tank = supplied_from(shop, decisions, timing, option, earliest)
        if tank != NONE and timing.stock.last_user[tank] != NONE:
            timing.blocker[operation] = timing.stock.last_user[tank]
    work = _first_gap(shop, decisions, timing, option, (earliest, timing.latest_end[operation]), duration, True)
    if draws:
        draw(shop, decisions, timing, option, work)
    start, end = work_forward(shop, decisions, timing.bookings, work, duration, True)
    if shop.options.slots[option]:
        load_tools(shop, timing, option, start, end)
    if shop.operations.is_running[operation]:
        timing.goals[OVERRUN] += regular_time_until(
            shop, span_at(shop, machine, start, timing.span_hint[option]), start
        )
    return start, end


@inlined
def _change_over(shop: Shop, decisions: Decisions, timing: Timing, option: int) -> None:
    """As soon as the machine is free, whether or not the part has come."""
    operation, machine = shop.options.operation[option], shop.options.machine[option]
    start = end = 0
    seconds = changeover_time(shop.changeovers, machine, timing.machine_last[machine], operation)
    if seconds:
        stretch = timing.machine_free[machine], timing.latest_start[operation]
        work = _first_gap(shop, decisions, timing, option, stretch, seconds, False)
        start, end = work_forward(shop, decisions, timing.bookings, work, seconds, True)
        timing.machine_free[machine] = timing.services.free[machine] = end
    timing.changeover_start[operation], timing.changeover_end[operation] = start, end


@compiled
def _first_gap(
    shop: Shop,
    decisions: Decisions,
    timing: Timing,
    option: int,
    stretch: tuple[int, int],
    duration: int,
    is_operation: bool,
) -> Attempt:
    """For the operation or its changeover: behind any maintenance that has to come first, and where the tools fit."""
    operation, machine, (earliest, latest) = shop.options.operation[option], shop.options.machine[option], stretch
    needs_tools = is_operation and shop.options.slots[option] > 0
    while True:
        work = attempt(shop, decisions, timing, option, (earliest, latest), duration)
        has_task = has_task_left(shop, timing, machine)
        if not (has_task or needs_tools):
            return work
        start, end = work_forward(shop, decisions, timing.bookings, work, duration, False)
        if needs_tools and tools_fit_from(shop, timing, option, start) > start:
            earliest = tools_fit_from(shop, timing, option, start)
        elif has_task and (
            next_service_end(shop, decisions, timing, machine) <= start
            or (cannot_wait_until(timing.services, machine, end) and not shop.operations.is_running[operation])
        ):
            do_next_service(shop, decisions, timing, machine)
            earliest = max(earliest, timing.machine_free[machine])
        else:
            return work
        if earliest > start:
            timing.blocker[operation] = timing.machine_last[machine]
