"""The one builder: decisions in, a timed plan out. Every plan, a solver's too, is timed through `place`.

A rule of the factory is added in `earliest_start` (what work waits for), in `place` (what it takes up), and, if
it delays work by a known time, in `_time_backward`. The backward pass only guides: `place` alone keeps the rules.
"""

from engine._kernel.arrays import NEVER, NONE, Decisions, Flags, Shop, Timing
from engine._kernel.goals import count_goals
from engine._kernel.jit import compiled, entry, inlined
from engine._kernel.spans import book_overtime, regular_time_until, span_at, work_backward, work_forward


@entry
def evaluate(shop: Shop, decisions: Decisions, timing: Timing) -> None:
    build(shop, decisions, timing)


@compiled
def build(shop: Shop, decisions: Decisions, timing: Timing) -> None:
    if _any(decisions.spares_overtime) or _any(decisions.waits):
        _time_backward(shop, decisions, timing)
    clear(shop, timing)
    for operation in decisions.sequence:
        place(shop, decisions, timing, operation)
    count_goals(shop, timing)


@inlined
def clear(shop: Shop, timing: Timing) -> None:
    for operation in range(len(timing.arrival)):
        timing.arrival[operation] = max(shop.orders.release[shop.operations.order[operation]], 0)
        timing.blocker[operation] = NONE
    for machine in range(len(timing.machine_free)):
        timing.machine_free[machine] = shop.machines.ready[machine]
        timing.machine_last[machine] = NONE
        timing.machine_busy[machine] = 0
        timing.bookings.latest[machine] = NONE
    timing.bookings.size[0] = 0


@inlined
def earliest_start(shop: Shop, timing: Timing, option: int) -> int:
    """When part and machine are both there, open or not. Work of no duration holds no machine."""
    machine = shop.options.machine[option]
    free = timing.machine_free[machine] if shop.options.duration[option] else shop.machines.ready[machine]
    return int(max(timing.arrival[shop.options.operation[option]], free))


@inlined
def probe(shop: Shop, decisions: Decisions, timing: Timing, option: int) -> tuple[int, int]:
    """Start and end if the option were placed next, with all allowed overtime."""
    earliest, duration = earliest_start(shop, timing, option), shop.options.duration[option]
    if duration == 0 or not shop.has_shifts:
        return earliest, earliest + duration
    span = span_at(shop, shop.options.machine[option], earliest, timing.span_hint[option])
    timing.span_hint[option] = span
    return work_forward(shop, decisions, span, earliest, duration, duration)


@inlined
def place(shop: Shop, decisions: Decisions, timing: Timing, operation: int) -> None:
    """Appends an operation to its machine. Its predecessors have been placed."""
    option, successor = decisions.option[operation], shop.operations.successor[operation]
    machine, duration = shop.options.machine[option], shop.options.duration[option]
    start = earliest_start(shop, timing, option)
    if start > timing.arrival[operation]:
        timing.blocker[operation] = timing.machine_last[machine]
    if successor == NONE and decisions.waits[shop.operations.order[operation]]:
        start = max(start, timing.latest_start[operation])
    end = start + duration
    if duration:
        if shop.has_shifts:
            start, end = _work_in_shifts(shop, decisions, timing, option, start)
        timing.machine_free[machine] = end
        timing.machine_last[machine] = operation
        timing.machine_busy[machine] += duration
    timing.start[operation], timing.end[operation] = start, end
    if successor != NONE and end + shop.options.transfer[option] >= timing.arrival[successor]:
        timing.arrival[successor] = end + shop.options.transfer[option]
        timing.blocker[successor] = operation


@inlined
def _work_in_shifts(shop: Shop, decisions: Decisions, timing: Timing, option: int, earliest: int) -> tuple[int, int]:
    machine, duration = shop.options.machine[option], shop.options.duration[option]
    span = span_at(shop, machine, earliest, timing.span_hint[option])
    timing.span_hint[option] = span
    overtime = duration
    if decisions.spares_overtime[machine]:
        # Only what the regular hours up to the latest end cannot hold.
        latest = max(timing.latest_end[shop.options.operation[option]], earliest)
        late_span = span_at(shop, machine, latest, timing.late_span_hint[option])
        overtime -= regular_time_until(shop, late_span, latest) - regular_time_until(shop, span, earliest)
    work = work_forward(shop, decisions, span, earliest, duration, overtime)
    book_overtime(shop, decisions, timing.bookings, span, work, overtime)
    return work


@inlined
def _time_backward(shop: Shop, decisions: Decisions, timing: Timing) -> None:
    """The backward pass of the critical path method, through each machine's calendar."""
    next_start = timing.machine_free  # Borrowed: the forward pass resets it.
    for machine in range(len(next_start)):
        next_start[machine] = NEVER
    for position in range(len(decisions.sequence) - 1, -1, -1):
        operation = decisions.sequence[position]
        option, successor = decisions.option[operation], shop.operations.successor[operation]
        machine, duration = shop.options.machine[option], shop.options.duration[option]
        if successor == NONE:
            end = decisions.target[shop.operations.order[operation]]
        else:
            end = timing.latest_start[successor] - shop.options.transfer[option]
        start = end
        if duration:
            end = min(end, next_start[machine])
            span = span_at(shop, machine, end, timing.late_span_hint[option])
            timing.late_span_hint[option] = span
            start = next_start[machine] = work_backward(shop, decisions, span, end, duration)
        timing.latest_start[operation], timing.latest_end[operation] = start, end


@inlined
def _any(flags: Flags) -> bool:
    found = False
    for flag in flags:
        found |= flag
    return found
