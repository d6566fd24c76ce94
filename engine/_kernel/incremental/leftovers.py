"""A machine as an operation finds it, and as it leaves it."""

from engine._kernel.arrays import NEVER, NONE, REGULAR
from engine._kernel.incremental.goal_changes import count_booking
from engine._kernel.incremental.journal import write
from engine._kernel.incremental.marks import push
from engine._kernel.incremental.state import Pass, Retiming
from engine._kernel.jit import compiled, inlined
from engine._kernel.shop import Shop


@inlined
def restore_machine(shop: Shop, state: Retiming, one: Pass, machine: int, before: int) -> None:
    bench, left, bookings = state.bench, one.forward.left, state.bench.bookings
    free, span = one.forward.end[before], left.span[before]
    bench.machine_free[machine] = free
    bench.machine_last[machine] = before if before < len(bench.end) else NONE
    bookings.size[0], bookings.latest[machine] = 0, NONE
    if left.booked_until[before] > left.booked_from[before]:
        bookings.size[0], bookings.latest[machine], bookings.span[0] = 1, 0, span
        bookings.start[0], bookings.end[0] = left.booked_from[before], left.booked_until[before]
    if not shop.is_plain:
        bookings.week[machine], bookings.week_seconds[machine] = shop.spans.week[span], left.week_seconds[before]
        bench.slots_used[machine] = left.slots_used[before]
        bench.tool_period[machine] = free // shop.tool_period if left.slots_used[before] else NONE
        bench.services.next_place[machine], bench.services.free[machine] = left.next_task[before], 0


@inlined
def save_machine(shop: Shop, state: Retiming, one: Pass, machine: int, before: int, operation: int) -> bool:
    """Whether the next operation finds anything changed, apart from the time."""
    bench, left, bookings, journal = state.bench, one.forward.left, state.bench.bookings, state.journal
    end, span, has_changed = bench.end[operation], left.span[before], False
    if shop.has_shifts:
        has_choice = _allows_overtime(shop, one, span)
        while shop.spans.end[span] <= end:
            span += 1
            has_choice |= _allows_overtime(shop, one, span)
        if span > left.span[before]:
            save_bookings(shop, state, one, left.span[before], span)
        last = bookings.latest[machine]
        is_booked = last != NONE and bookings.span[last] == span
        write(journal, one.forward.has_choice, operation, int(has_choice))
        has_changed |= write(journal, left.booked_from, operation, bookings.start[last] if is_booked else 0)
        has_changed |= write(journal, left.booked_until, operation, bookings.end[last] if is_booked else 0)
    has_changed |= write(journal, left.span, operation, span)
    if not shop.is_plain:
        in_week = shop.overtime_cap != NEVER and bookings.week[machine] == shop.spans.week[span]
        in_period = end < (bench.tool_period[machine] + 1) * shop.tool_period
        has_changed |= write(journal, left.week_seconds, operation, bookings.week_seconds[machine] if in_week else 0)
        has_changed |= write(journal, left.slots_used, operation, bench.slots_used[machine] if in_period else 0)
        has_changed |= write(journal, left.next_task, operation, bench.services.next_place[machine])
        save_services(state, one, machine, before)
    return has_changed


@inlined
def _allows_overtime(shop: Shop, one: Pass, span: int) -> bool:
    return bool(shop.spans.kind[span] != REGULAR and one.decisions.closes[span] > one.decisions.opens[span])


@compiled
def save_bookings(shop: Shop, state: Retiming, one: Pass, first_span: int, end_span: int) -> None:
    """For spans that are over. So each span is saved by one node, which knows all that was booked in it."""
    forward, bookings, booking = one.forward, state.bench.bookings, 0
    for span in range(first_span, end_span):
        opens = closes = shop.spans.start[span]
        if booking < bookings.size[0] and bookings.span[booking] == span:
            opens, closes = bookings.start[booking], bookings.end[booking]
            booking += 1
        if shop.spans.kind[span] != REGULAR and (opens != forward.opens[span] or closes != forward.closes[span]):
            count_booking(shop, state.goals, span, (forward.opens[span], forward.closes[span]), -1)
            count_booking(shop, state.goals, span, (opens, closes), 1)
            write(state.journal, forward.opens, span, opens)
            write(state.journal, forward.closes, span, closes)
            push(state.changes.spans, span)


@inlined
def save_services(state: Retiming, one: Pass, machine: int, before: int) -> None:
    services = state.bench.services
    for place in range(one.forward.left.next_task[before], services.next_place[machine]):
        task = one.decisions.task_order[place]
        if write(state.journal, one.forward.task_end, task, services.end[task]):
            push(state.changes.tasks, task)
