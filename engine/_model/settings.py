"""What holds for a whole plant: its start, its units, and the terms of its costs and limits."""

from dataclasses import dataclass
from datetime import datetime, time, timedelta
from fractions import Fraction

from engine._model.calendar import DAY, MINUTE, WEEK

DEFAULT_TOOL_PERIOD = 480 * MINUTE


@dataclass(frozen=True)
class Settings:
    start: datetime | None
    objective: str
    currency: str
    day_length: int
    whole_days: bool
    time_unit: int = MINUTE
    """The seconds in which the tables count durations, and moments are shown if there is no start."""
    part_early_cost: Fraction = Fraction(0)
    tool_period: int = DEFAULT_TOOL_PERIOD
    overtime_cap: int | None = None
    """Per machine and week."""

    @property
    def seconds_into_week(self) -> int:
        """At the plan's start. Weeks run from Monday to Sunday."""
        if self.start is None:
            return 0
        return self.start.weekday() * DAY + int((self.start - datetime.combine(self.start, time())).total_seconds())

    def week_of(self, seconds: int) -> int:
        return (self.seconds_into_week + seconds) // WEEK

    def tool_periods(self, start: int, end: int) -> range:
        """Those that work from `start` to `end` touches."""
        return range(start // self.tool_period, (end - 1) // self.tool_period + 1)

    def clock(self, seconds: int) -> datetime | None:
        return self.start + timedelta(seconds=seconds) if self.start else None
