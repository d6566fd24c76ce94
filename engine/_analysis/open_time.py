"""When each machine is open under a plan: its shifts and the overtime booked."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import accumulate

from engine._model.calendar import LONGEST_PLAN, Span, Window, merge
from engine._model.plan import Booking, Plan
from engine._model.plant import Machine, Plant


class SpanSet:
    def __init__(self, spans: Iterable[Span]) -> None:
        self.spans = merge(span for span in spans if span.end > span.start)
        self._starts, self._ends = [span.start for span in self.spans], [span.end for span in self.spans]
        self._before = list(accumulate((span.end - span.start for span in self.spans), initial=0))

    def seconds(self, start: int, end: int) -> int:
        position = bisect_right(self._starts, start) - 1
        if position >= 0 and start <= end <= self._ends[position]:
            return end - start
        return self._seconds_until(end) - self._seconds_until(start)

    def _seconds_until(self, moment: int) -> int:
        position = bisect_right(self._ends, moment)
        if position < len(self._starts) and moment > self._starts[position]:
            return self._before[position] + moment - self._starts[position]
        return self._before[position]

    def pieces(self, start: int, end: int) -> Iterator[Span]:
        position = bisect_right(self._ends, start)
        while position < len(self.spans) and self.spans[position].start < end:
            yield Span(max(self.spans[position].start, start), min(self.spans[position].end, end))
            position += 1

    def gaps(self, start: int, end: int) -> Iterator[Span]:
        for piece in self.pieces(start, end):
            if piece.start > start:
                yield Span(start, piece.start)
            start = piece.end
        if start < end:
            yield Span(start, end)


class OpenTime:
    def __init__(self, machine: Machine, bookings: list[Booking], until: int) -> None:
        hours = machine.hours(min(until, LONGEST_PLAN) if machine.calendar else until)
        self._shifts, self._windows = hours
        self._bookings = bookings

    @cached_property
    def booked(self) -> SpanSet:
        return SpanSet(Span(booking.start, booking.end) for booking in self._bookings)

    @cached_property
    def open(self) -> SpanSet:
        return SpanSet([*self._shifts, *(Span(booking.start, booking.end) for booking in self._bookings)])

    @cached_property
    def regular(self) -> SpanSet:
        return SpanSet(self._shifts)

    @cached_property
    def _window_starts(self) -> list[int]:
        return [window.start for window in self._windows]

    def window_of(self, booking: Booking) -> Window | None:
        position = bisect_right(self._window_starts, booking.start) - 1
        return self._windows[position] if position >= 0 and booking.end <= self._windows[position].end else None


def open_times(plant: Plant, plan: Plan, at_least_until: int = 1) -> dict[str, OpenTime]:
    return open_until(plant, plan.bookings, max([at_least_until, *(row.end for row in plan.placements)]))


def open_until(plant: Plant, bookings: Sequence[Booking], last_end: int) -> dict[str, OpenTime]:
    until = max([1, last_end, *(booking.end for booking in bookings)])
    booked: dict[str, list[Booking]] = {}
    for booking in bookings:
        booked.setdefault(booking.machine, []).append(booking)
    return {name: OpenTime(machine, booked.get(name, []), until) for name, machine in plant.machines.items()}
