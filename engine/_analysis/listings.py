"""A plan as the tables of a result folder."""

from datetime import datetime
from typing import NamedTuple

from engine._analysis.result import Planned, Unplanned, minutes
from engine._model.plant import Settings

Cell = str | int | float | datetime | None


class Listing(NamedTuple):
    columns: tuple[str, ...]
    rows: list[tuple[Cell, ...]]


def listings(result: Planned | Unplanned) -> dict[str, Listing]:
    """With no plan they have no rows, so that writing them leaves nothing of an earlier result behind."""
    settings = result.plant.settings
    times = ("start_min", "end_min", *(("start", "end") if settings.start else ()))
    tables = {
        "schedule": Listing(("kind", "order", "item", "step", "machine", *times), []),
        "overtime": Listing(("machine", *times[:2], "cost", *times[2:]), []),
        "draws": Listing(("order", "tank", "kg", *times), []),
        "deliveries": Listing(("order", "product", "quantity", "due_min", "tardiness_min", *times), []),
    }
    if isinstance(result, Planned):
        _fill(tables, result)
    return tables


def _fill(tables: dict[str, Listing], result: Planned) -> None:
    settings = result.plant.settings
    for order, item, step, machine, start, end in sorted(result.plan.placements, key=lambda placed: placed.start):
        tables["schedule"].rows.append(("operation", order, item, step, machine, *_times(start, end, settings)))
    for priced in result.figures.bookings:
        times = _times(priced.booking.start, priced.booking.end, settings)
        tables["overtime"].rows.append((priced.booking.machine, *times[:2], round(float(priced.cost), 4), *times[2:]))
    for figures in result.figures.orders:
        due, quantity = figures.order.due, figures.order.quantity
        tables["deliveries"].rows.append(
            (
                figures.order.name,
                figures.order.product,
                int(quantity) if quantity.denominator == 1 else float(quantity),
                None if due is None else minutes(due),
                minutes(figures.tardiness),
                *_times(figures.start, figures.end, settings),
            )
        )


def _times(start: int, end: int, settings: Settings) -> tuple[Cell, ...]:
    clock = (settings.clock(start), settings.clock(end)) if settings.start else ()
    return minutes(start), minutes(end), *clock
