"""Times and amounts as a planner reads them."""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from fractions import Fraction

from engine._model.calendar import HOUR, MINUTE
from engine._model.materials import Shortage
from engine._model.objectives import WEIGHTED_GOALS, Goal, Unit
from engine._model.plant import Plant
from engine._model.settings import Settings


def duration(seconds: float) -> str:
    """Such as `6 h 15 min`. Never in days, since a working day and a calendar day would be confused."""
    if 0 < seconds < MINUTE:
        return f"{max(round(seconds), 1)} s"
    hours, minutes = divmod(round(seconds / MINUTE), HOUR // MINUTE)
    if not hours:
        return f"{minutes} min"
    return f"{hours:,} h {minutes} min" if minutes else f"{hours:,} h"


def money(amount: float, settings: Settings) -> str:
    return f"{amount:,.2f}" + (f" {settings.currency}" if settings.currency else "")


def to_the_minute(seconds: int, settings: Settings) -> datetime | None:
    """Rounded as `duration` rounds, so that a start, an end and a length agree."""
    clock = settings.clock(seconds + MINUTE // 2)
    return clock and clock.replace(second=0)


def day_and_time(seconds: int, settings: Settings, is_due: bool = False) -> tuple[date, str] | None:
    """For a due date, midnight belongs to the day that it ends: due on Friday is not shown as due on Saturday."""
    clock = to_the_minute(seconds, settings)
    if clock and is_due and clock.time() == time():
        return clock.date() - timedelta(days=1), "24:00"
    return (clock.date(), f"{clock:%H:%M}") if clock else None


def moment(seconds: int, settings: Settings, is_due: bool = False) -> str:
    if dated := day_and_time(seconds, settings, is_due):
        day, time_of_day = dated
        return f"{day:%a} {day.day} {day:%b %Y} {time_of_day}"
    return f"{seconds / settings.time_unit:,.2f}".rstrip("0").rstrip(".") + f" {unit(settings)}"


def unit(settings: Settings) -> str:
    return "h" if settings.time_unit == HOUR else "min"


def amount(quantity: Fraction) -> str:
    return f"{float(quantity):,.10g}"


def number(value: float) -> str:
    """To about as many digits as a reader can use."""
    if 0 < abs(value) < 0.01:
        return f"{value:.2g}"
    return f"{value:,.{3 if abs(value) < 1 else 2}f}".rstrip("0").rstrip(".")


def kilograms(kg: float | Fraction) -> str:
    return f"{float(kg):,.{3 if kg < 1 else 1}f}".rstrip("0").rstrip(".") + " kg"


def shortage(short: Shortage) -> str:
    missing, needed = kilograms(short.missing_kg), kilograms(short.needed_kg)
    return f"Short of material {short.material}: {missing} of the {needed} that it needs are missing."


def goal_label(goal: Goal, plant: Plant) -> str:
    if goal is Goal.OVERTIME_COST and not plant.has_wages:
        return "Overtime"
    return f"{goal.label}, weighted" if goal in WEIGHTED_GOALS and plant.has_weights else goal.label


def goal_value(goal: Goal, value: float, plant: Plant) -> str:
    if goal is Goal.OVERTIME_COST and not plant.has_wages:
        return duration(value * MINUTE)
    if goal.unit is Unit.TIME:
        return duration(value)
    return money(value, plant.settings) if goal.unit is Unit.MONEY else f"{value:g}"


def count(how_many: int, noun: str) -> str:
    return f"{how_many:,} {noun}{'' if how_many == 1 else 's'}"


def listed(items: Sequence[str], conjunction: str = "and") -> str:
    return f" {conjunction} ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def size(plant: Plant) -> str:
    counts = {"order": [*plant.orders, *plant.shortages], "machine": plant.machines, "operation": plant.operations}
    return ", ".join(count(len(things), noun) for noun, things in counts.items())
