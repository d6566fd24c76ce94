"""When a machine is open: its shifts, and the spans of time that they give."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from enum import StrEnum
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import NamedTuple

MINUTE = 60
HOUR = 3600
DAY = 86400
WEEK = 7 * DAY
LONGEST_PLAN = 3660 * DAY
"""How far ahead calendars are laid out."""
END_OF_TIME = 100 * LONGEST_PLAN
"""No plan runs longer, so that each of its moments has a date."""


class ShiftKind(StrEnum):
    REGULAR = "regular"
    OVERTIME = "overtime"
    CLOSED = "closed"


class Span(NamedTuple):
    start: int
    end: int


class Window(NamedTuple):
    """Time in which overtime may be booked."""

    start: int
    end: int
    pay: Fraction
    follows_shift: bool
    """A regular shift ends where the window starts, so a booking has to start there."""
    precedes_shift: bool


class Hours(NamedTuple):
    """A calendar laid out in time, sorted."""

    regular: tuple[Span, ...]
    windows: tuple[Window, ...]


@dataclass(frozen=True)
class Shift:
    kind: ShiftKind
    days: frozenset[int] | date
    """Weekdays with Monday as 0, or one date."""
    start: int
    end: int
    """Seconds from the midnight before `start`: above a day for a night shift."""
    pay: Fraction


@dataclass(frozen=True)
class Calendar:
    origin: datetime
    shifts: tuple[Shift, ...]

    @cached_property
    def _by_day(self) -> dict[int | date, list[Shift]]:
        by_day: dict[int | date, list[Shift]] = {}
        for shift in self.shifts:
            for day in [shift.days] if isinstance(shift.days, date) else shift.days:
                by_day.setdefault(day, []).append(shift)
        return by_day

    def shifts_on(self, day: date) -> list[tuple[Span, Shift]]:
        """The shifts that start on a day, unless it is closed."""
        shifts = self._by_day.get(day.weekday(), []) + self._by_day.get(day, [])
        if any(shift.kind is ShiftKind.CLOSED for shift in shifts):
            return []
        midnight = int((datetime.combine(day, time()) - self.origin).total_seconds())
        return [(Span(midnight + shift.start, midnight + shift.end), shift) for shift in shifts]

    def hours(self, until: int) -> Hours:
        """Every shift and window that starts before `until`, and a few more."""
        return _lay_out(self, until // DAY + 2)

    @property
    def never_closes(self) -> bool:
        if any(shift.kind is ShiftKind.CLOSED for shift in self.shifts):
            return False
        weekly = Calendar(self.origin, tuple(shift for shift in self.shifts if not isinstance(shift.days, date)))
        return any(span.start == 0 and span.end >= WEEK for span in weekly.hours(WEEK).regular)

    @cached_property
    def last_opening(self) -> int | None:
        """When the machine closes for good; None if some shift comes back every week."""
        weekly = [[shift.kind for shift in self._by_day.get(weekday, [])] for weekday in range(7)]
        if any(kinds and ShiftKind.CLOSED not in kinds for kinds in weekly):
            return None
        dates = [day for day in self._by_day if isinstance(day, date)]
        return max([0, *(span.end for day in dates for span, _ in self.shifts_on(day))])


@lru_cache(maxsize=64)
def _lay_out(calendar: Calendar, days: int) -> Hours:
    # Yesterday's night shift may reach into the plan.
    dates = (calendar.origin.date() + timedelta(days=offset) for offset in range(-1, days + 1))
    shifts = [
        (Span(max(span.start, 0), span.end), shift)
        for day in dates
        for span, shift in calendar.shifts_on(day)
        if span.end > 0
    ]
    regular = merge(span for span, shift in shifts if shift.kind is ShiftKind.REGULAR)
    starts, ends = {span.start for span in regular}, {span.end for span in regular}
    windows = sorted(
        Window(span.start, span.end, shift.pay, span.start in ends, span.end in starts)
        for span, shift in shifts
        if shift.kind is ShiftKind.OVERTIME
    )
    return Hours(regular, tuple(windows))


def merge(spans: Iterable[Span]) -> tuple[Span, ...]:
    """The same time as sorted spans that neither touch nor overlap."""
    merged: list[Span] = []
    for span in sorted(spans):
        if merged and span.start <= merged[-1].end:
            merged[-1] = Span(merged[-1].start, max(merged[-1].end, span.end))
        else:
            merged.append(span)
    return tuple(merged)
