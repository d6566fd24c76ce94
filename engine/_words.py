"""Times and amounts as a planner reads them."""

from datetime import datetime

from engine._model.calendar import HOUR, MINUTE
from engine._model.objectives import WEIGHTED_GOALS, Goal, Unit
from engine._model.plant import Plant, Settings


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


def moment(seconds: int, settings: Settings) -> str:
    clock = to_the_minute(seconds, settings)
    if clock is None:
        return f"{seconds / MINUTE:,.2f}".rstrip("0").rstrip(".") + " min"
    return f"{clock:%a} {clock.day} {clock:%b %Y %H:%M}"


def deadline(seconds: int, settings: Settings) -> str:
    """Midnight belongs to the day that it ends: an order due on Friday is not shown as due on Saturday."""
    text = moment(seconds, settings)
    return moment(seconds - MINUTE, settings).replace("23:59", "24:00") if text.endswith(" 00:00") else text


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


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def size(plant: Plant) -> str:
    counts = {"order": plant.orders, "machine": plant.machines, "operation": plant.operations}
    return ", ".join(count(len(things), noun) for noun, things in counts.items())
