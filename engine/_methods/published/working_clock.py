"""Time as the studies count it: only the regular hours in which some machine is open."""

from bisect import bisect_right
from itertools import accumulate

from engine._model.calendar import LONGEST_PLAN, Span, merge
from engine._model.plant import Plant


class WorkingClock:
    """Past the last regular hour, it runs like the clock on the wall."""

    def __init__(self, plant: Plant) -> None:
        machines = {machine.calendar: machine for machine in plant.machines.values()}.values()
        spans = merge(span for machine in machines for span in machine.hours(LONGEST_PLAN).regular) or (Span(0, 0),)
        self._spans = spans
        self._starts = [span.start for span in spans]
        self._before = list(accumulate((span.end - span.start for span in spans[:-1]), initial=0))

    def working(self, moment: int) -> int:
        """The working seconds up to a moment. One before the plan's start stays as it is."""
        place = bisect_right(self._starts, moment) - 1
        if place < 0:
            return min(moment, 0)
        span = self._spans[place]
        return self._before[place] + (moment if span is self._spans[-1] else min(moment, span.end)) - span.start

    def moment(self, working: int) -> int:
        """When work goes on after so many working seconds."""
        place = bisect_right(self._before, working) - 1
        return self._starts[place] + working - self._before[place]
