"""A plan cut into what a Gantt chart draws: stretches of work, and closed time."""

from collections.abc import Iterator
from typing import NamedTuple

from engine._analysis.open_time import OpenTime, SpanSet, open_times
from engine._analysis.result import Planned
from engine._model.calendar import DAY, Span
from engine._model.plan import Placement


class Bar(NamedTuple):
    """Part of an operation that is worked without a pause, all in regular time or all in overtime."""

    placement: Placement
    span: Span
    is_overtime: bool
    operation_seconds: int


class Timeline:
    def __init__(self, result: Planned) -> None:
        self.until = result.figures.makespan + DAY
        """Open and closed time are known this far."""
        self._open_time = open_times(result.plant, result.plan, self.until)
        self._machines_used = {placement.machine for placement in result.plan.placements}
        bars = (bar for placed in result.plan.placements for bar in _bars(placed, self._open_time[placed.machine]))
        self.bars = sorted(bars, key=lambda bar: bar.span)

    def bars_within(self, window: Span) -> list[Bar]:
        return [bar for bar in self.bars if bar.span.end >= window.start and bar.span.start <= window.end]

    def closed(self, machine: str, window: Span) -> list[Span]:
        return list(self._open_time[machine].open.gaps(*window))

    def all_closed(self, window: Span) -> list[Span]:
        """When no machine with work is open."""
        spans = (span for machine in self._machines_used for span in self._open_time[machine].open.pieces(*window))
        return list(SpanSet(spans).gaps(*window))


def _bars(placement: Placement, open_time: OpenTime) -> Iterator[Bar]:
    span = Span(placement.start, placement.end)
    seconds = open_time.open.seconds(*span)
    if not seconds:
        yield Bar(placement, span, False, 0)
        return
    yield from (Bar(placement, piece, False, seconds) for piece in open_time.regular.pieces(*span))
    yield from (Bar(placement, piece, True, seconds) for piece in open_time.booked.pieces(*span))
