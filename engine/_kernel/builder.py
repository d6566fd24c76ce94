"""The one builder: decisions in, a timed plan out. Every plan, a solver's too, is timed here."""

from engine._kernel.arrays import REGULAR, Flags, Ints
from engine._kernel.backward import time_backward
from engine._kernel.decisions import SEQUENCE, SERVICES, TANKS, Decisions, copy_into, copy_parts
from engine._kernel.goals import completion, count_goals, last_completion
from engine._kernel.jit import compiled, entry, inlined
from engine._kernel.maintenance import do_remaining_services
from engine._kernel.placing import clear, place
from engine._kernel.references import by_reference
from engine._kernel.shop import Shop
from engine._kernel.timing import Timing


@entry
def evaluate(shop: Shop, decisions: Decisions, timing: Timing) -> None:
    build(by_reference(shop), by_reference(decisions), by_reference(timing))


@compiled
def build(shop: Shop, decisions: Decisions, timing: Timing) -> None:
    sequence = decisions.sequence
    if shop.has_running:
        sequence = timing.running_first
        _put_running_first(shop, decisions, sequence)
    if _any(decisions.spares_overtime):
        time_backward(shop, decisions, timing, sequence, False)
    for is_second_pass in range(2 if _any(decisions.waits) else 1):
        if is_second_pass:
            _put_work_off(shop, decisions, timing, sequence)
            decisions = timing.waiting
        clear(shop, decisions, timing)
        place(shop, decisions, timing, sequence)
        do_remaining_services(shop, decisions, timing)
    count_goals(shop, timing)


@inlined
def _put_running_first(shop: Shop, decisions: Decisions, sequence: Ints) -> None:
    position = 0
    for wanted in (True, False):
        for operation in decisions.sequence:
            if shop.operations.is_running[operation] == wanted:
                sequence[position] = operation
                position += 1


@inlined
def waiting_target(decisions: Decisions, order: int, end: int, last_end: int) -> int:
    """Waiting takes no order past both its target and its present end."""
    return int(max(min(decisions.target[order], max(decisions.waits_until[0], last_end)), end))


@inlined
def waiting_start(shop: Shop, decisions: Decisions, operation: int, latest_start: int) -> int:
    waits = decisions.waits[operation] and not shop.operations.is_running[operation]
    return int(max(decisions.not_before[operation], latest_start if waits else 0))


@inlined
def _put_work_off(shop: Shop, decisions: Decisions, timing: Timing, sequence: Ints) -> None:
    """Fills in `timing.waiting`. Work stays within the hours just booked."""
    waiting, bookings, last_end = timing.waiting, timing.bookings, last_completion(shop, timing)
    for order in range(len(waiting.target)):
        waiting.target[order] = waiting_target(decisions, order, completion(shop, timing, order), last_end)
    copy_parts(decisions, waiting, SEQUENCE | TANKS | SERVICES)
    copy_into(decisions.waits, waiting.waits)
    for span in range(len(waiting.opens)):
        waiting.opens[span] = shop.spans.start[span]
        waiting.closes[span] = shop.spans.end[span] if shop.spans.kind[span] == REGULAR else shop.spans.start[span]
    for booking in range(bookings.size[0]):
        span = bookings.span[booking]
        waiting.opens[span], waiting.closes[span] = bookings.start[booking], bookings.end[booking]
    time_backward(shop, waiting, timing, sequence, True)
    for operation in range(len(waiting.not_before)):
        waiting.not_before[operation] = waiting_start(shop, decisions, operation, timing.latest_start[operation])


@compiled
def _any(values: Flags) -> bool:
    found = False
    for value in values:
        found |= value
    return found
