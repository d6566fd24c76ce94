"""Rules on booked overtime."""

from collections import Counter
from collections.abc import Iterator

from engine._analysis.checker.case import Case
from engine._analysis.open_time import SpanSet
from engine._model.calendar import Span
from engine._model.plan import Booking


def _name(case: Case, booking: Booking) -> str:
    return f"The overtime on {booking.machine} at {case.when(booking.start)}"


def _in_windows(case: Case) -> Iterator[str]:
    taken = set()
    for booking in case.plan.bookings:
        window = case.open_time[booking.machine].window_of(booking)
        if booking.end <= booking.start:
            yield f"{_name(case, booking)} does not end after it starts."
        elif window is None:
            yield f"{_name(case, booking)} does not lie within one overtime window."
        elif (booking.machine, window) in taken:
            yield f"{_name(case, booking)} is a second booking in one window."
        elif window.follows_shift and booking.start != window.start:
            yield f"{_name(case, booking)} does not start where the shift ends."
        taken.add((booking.machine, window))


def _worked(case: Case) -> Iterator[str]:
    """A booking ends with work. It starts with work too, unless it has to start where the shift ends."""
    spans: dict[str, list[Span]] = {booking.machine: [] for booking in case.plan.bookings}
    for placement in (*case.plan.placements, *case.plan.changeovers) if spans else ():
        if placement.machine in spans:
            spans[placement.machine].append(Span(placement.start, placement.end))
    busy = {machine: SpanSet(own) for machine, own in spans.items()}
    for booking in case.plan.bookings:
        window, worked = case.open_time[booking.machine].window_of(booking), busy[booking.machine].seconds
        if window and booking.end > booking.start:
            starts_idle = not window.follows_shift and not worked(booking.start, booking.start + 1)
            if starts_idle or not worked(booking.end - 1, booking.end):
                yield f"{_name(case, booking)} is longer than the work needs."


def _weekly_cap(case: Case) -> Iterator[str]:
    """A booking counts in the week in which its window starts."""
    settings = case.plant.settings
    if settings.overtime_cap is None:
        return
    booked: Counter[tuple[str, int]] = Counter()
    for booking in sorted(case.plan.bookings):
        if window := case.open_time[booking.machine].window_of(booking):
            week = booking.machine, settings.week_of(window.start)
            had_room = booked[week] <= settings.overtime_cap
            booked[week] += booking.end - booking.start
            if had_room and booked[week] > settings.overtime_cap:
                yield f"{_name(case, booking)} takes its week past the cap of {settings.overtime_cap} s."


RULES = (_in_windows, _worked, _weekly_cap)
