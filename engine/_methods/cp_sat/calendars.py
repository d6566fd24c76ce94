"""A machine's shifts and overtime, with work measured in open time.

The calendar is modelled up to a moment. Past it the machine counts as always open, for free, and work may pause
there at will. Every real plan is thus a solution that costs no more, so the model's bounds hold for the plant.
"""

from typing import NamedTuple

from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr

from engine._model.calendar import Span, Window
from engine._model.plant import Machine

Amount = LinearExpr | int


class Booked(NamedTuple):
    window: Window
    start: IntVar
    end: IntVar


class _Piece(NamedTuple):
    """Open time without a break."""

    start: Amount
    end: Amount
    open_before: Amount
    latest_end: int


class OpenHours:
    """In seconds."""

    def __init__(self, model: CpModel, machine: Machine, until: int, horizon: int) -> None:
        self._model, self._machine, self._until, self._horizon = model, machine, until, horizon
        hours = machine.hours(until)
        self._regular = [span for one in hours.regular if (span := self._usable(one.start, one.end))]
        self.bookings = [self._booking(window) for window in hours.windows if self._usable(window.start, window.end)]
        closing = machine.calendar.last_opening if machine.calendar else None
        self._stays_open = closing is None or closing > until
        self._pieces = self._lay_out()

    def _usable(self, start: int, end: int) -> Span | None:
        span = Span(max(start, self._machine.ready), min(end, self._until))
        return span if span.start < span.end else None

    def _booking(self, window: Window) -> Booked:
        first = window.start if window.follows_shift else max(window.start, self._machine.ready)
        last = min(window.end, self._until)
        start = self._model.new_int_var(first, first if window.follows_shift else last, "")
        end = self._model.new_int_var(first, last, "")
        self._model.add(start <= end)
        return Booked(window, start, end)

    def _lay_out(self) -> list[_Piece]:
        spans: list[tuple[Amount, Amount, int]] = [(start, end, end) for start, end in self._regular]
        spans += ((one.start, one.end, min(one.window.end, self._until)) for one in self.bookings)
        spans += [(self._until, self._horizon, self._horizon)] if self._stays_open else []
        pieces: list[_Piece] = []
        open_before: Amount = 0
        for start, end, latest_end in sorted(spans, key=lambda span: span[2]):
            pieces.append(_Piece(start, end, open_before, latest_end))
            open_before = open_before + end - start
            if not isinstance(start, int):
                total = self._model.new_int_var(0, latest_end, "")
                self._model.add(total == open_before)
                open_before = total
        return pieces

    def work(self, start: IntVar, end: IntVar, duration: Amount, is_present: IntVar, release: int) -> IntVar:
        """Ties the end of work to its start. Returns the open time before that start."""
        pieces = [piece for piece in self._pieces if piece.latest_end > release]
        (begun, _), (done, ends_in) = (self._open_time_at(*at, pieces, is_present) for at in ((start, 0), (end, 1)))
        self._model.add(done >= begun + duration).only_enforce_if(is_present)
        within = [~ends_in[-1]] if self._stays_open and ends_in else []
        self._model.add(done <= begun + duration).only_enforce_if([is_present, *within])
        return begun

    def _open_time_at(
        self, moment: IntVar, is_end: int, pieces: list[_Piece], is_present: IntVar
    ) -> tuple[IntVar, list[IntVar]]:
        """The second after a start, and the second before an end, are open."""
        model = self._model
        open_time, lies_in = model.new_int_var(0, self._horizon, ""), [model.new_bool_var("") for _ in pieces]
        model.add_exactly_one([*lies_in, ~is_present])
        for piece, is_here in zip(pieces, lies_in, strict=True):
            model.add(moment - is_end >= piece.start).only_enforce_if(is_here)
            model.add(moment - is_end < piece.end).only_enforce_if(is_here)
            model.add(open_time == piece.open_before + moment - piece.start).only_enforce_if(is_here)
        return open_time, lies_in

    def open_time_until(self, makespan: IntVar) -> LinearExpr:
        """From the machine's ready time, and not past the modelled calendar. No booking lies after the makespan."""
        parts: list[Amount] = []
        for start, end in self._regular:
            reached = self._model.new_int_var(0, end, "")
            self._model.add_min_equality(reached, [makespan, end])
            parts.append(excess(self._model, reached - start, end - start))
        for window, booked_from, booked_until in self.bookings:
            starts_early = window.follows_shift and window.start < self._machine.ready
            after_ready = booked_until - self._machine.ready
            parts.append(excess(self._model, after_ready, self._until) if starts_early else booked_until - booked_from)
        return LinearExpr.sum(parts)


def excess(model: CpModel, amount: Amount, most: int) -> IntVar:
    """The amount, or 0 if it is negative."""
    above_zero = model.new_int_var(0, max(most, 0), "")
    model.add_max_equality(above_zero, [amount, 0])
    return above_zero
