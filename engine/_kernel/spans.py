"""Walking a machine's calendar."""

from engine._kernel.arrays import AFTER_SHIFT, NONE, REGULAR, Bookings, Decisions, Shop
from engine._kernel.jit import inlined


@inlined
def span_at(shop: Shop, machine: int, moment: int, hint: int) -> int:
    """The machine's first span that ends after `moment`. `hint` is one of its spans, and tried first."""
    low, high = shop.machines.first_span[machine], shop.machines.first_span[machine + 1] - 1
    if shop.spans.end[hint] > moment and (hint == low or shop.spans.end[hint - 1] <= moment):
        return hint
    while low < high:
        middle = (low + high) // 2
        if shop.spans.end[middle] > moment:
            high = middle
        else:
            low = middle + 1
    return int(low)


@inlined
def regular_time_until(shop: Shop, span: int, moment: int) -> int:
    """A machine's regular seconds before `moment`, where `span` is the span at that moment."""
    within = max(moment - shop.spans.start[span], 0) if shop.spans.kind[span] == REGULAR else 0
    return int(shop.spans.regular_before[span] + within)


@inlined
def work_forward(
    shop: Shop, decisions: Decisions, span: int, earliest: int, duration: int, overtime: int
) -> tuple[int, int]:
    """Start and end of work that begins as soon as it can, and takes the first `overtime` seconds allowed."""
    start = NONE
    while True:
        begin = max(earliest, decisions.opens[span])
        worked = min(decisions.closes[span] - begin, duration)
        if shop.spans.kind[span] != REGULAR and worked > 0:
            worked = min(worked, overtime)
            overtime -= worked
        if worked > 0:
            start = begin if start == NONE else start
            duration -= worked
            if duration == 0:
                return start, begin + worked
        span += 1


@inlined
def book_overtime(
    shop: Shop, decisions: Decisions, bookings: Bookings, span: int, work: tuple[int, int], overtime: int
) -> None:
    """Books what `work_forward` took for `work`. A window has one unbroken booking, so gaps in it are paid too."""
    start, end = work
    machine = shop.spans.machine[span]
    while overtime > 0:
        begin = max(start, decisions.opens[span])
        worked = min(min(decisions.closes[span], end) - begin, overtime)
        if shop.spans.kind[span] != REGULAR and worked > 0:
            booking = bookings.latest[machine]
            if booking == NONE or bookings.span[booking] != span:
                booking = bookings.latest[machine] = bookings.size[0]
                bookings.size[0] += 1
                bookings.span[booking] = span
                bookings.start[booking] = shop.spans.start[span] if shop.spans.kind[span] == AFTER_SHIFT else begin
            bookings.end[booking] = begin + worked
            overtime -= worked
        if shop.spans.end[span] >= end:
            break
        span += 1


@inlined
def work_backward(shop: Shop, decisions: Decisions, span: int, latest: int, duration: int) -> int:
    """The latest start of work that ends by `latest`, with all allowed overtime; negative if there is none."""
    first_span = shop.machines.first_span[shop.spans.machine[span]]
    while span >= first_span:
        finish = min(latest, decisions.closes[span])
        worked = min(finish - decisions.opens[span], duration)
        if worked == duration:
            return int(finish - worked)
        duration -= max(worked, 0)
        span -= 1
    return -duration
