"""A plan as the tables of a result folder."""

from collections.abc import Iterator
from typing import NamedTuple

from engine._analysis.result import Planned, Unplanned, minutes
from engine._model.plan import CHANGEOVER, MAINTENANCE, OPERATION, Plan
from engine._model.report import Cell
from engine._model.settings import Settings


class Listing(NamedTuple):
    columns: tuple[str, ...]
    rows: list[tuple[Cell, ...]]


def listings(result: Planned | Unplanned) -> dict[str, Listing]:
    """All are there even without rows, so that writing them leaves nothing of an earlier result behind."""
    settings = result.plant.settings
    times = ("start_min", "end_min", *(("start", "end") if settings.start else ()))
    tables = {
        "schedule": Listing(("kind", "order", "item", "step", "machine", *times), []),
        "overtime": Listing(("machine", *times[:2], "cost", *times[2:]), []),
        "draws": Listing(("order", "tank", "kg", *times), []),
        "deliveries": Listing(("order", "product", "quantity", "due_min", "tardiness_min", *times), []),
        "unscheduled": Listing(("order", "material", "needed_kg", "missing_kg"), []),
    }
    for order, material, needed, missing in result.plant.shortages:
        tables["unscheduled"].rows.append((order, material, round(float(needed), 4), round(float(missing), 4)))
    if isinstance(result, Planned):
        _fill(tables, result)
    return tables


def _fill(tables: dict[str, Listing], result: Planned) -> None:
    settings = result.plant.settings
    tables["schedule"].rows.extend(_schedule(result.plan, settings))
    for order, tank, kg, start, end in sorted(result.plan.draws, key=lambda draw: (draw.start, draw.end)):
        tables["draws"].rows.append((order, tank, kg, *_times(start, end, settings)))
    for priced in result.figures.bookings:
        times = _times(priced.booking.start, priced.booking.end, settings)
        tables["overtime"].rows.append((priced.booking.machine, *times[:2], round(priced.cost, 4), *times[2:]))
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


def _schedule(plan: Plan, settings: Settings) -> Iterator[tuple[Cell, ...]]:
    rows: list[tuple[int, int, tuple[Cell, ...]]] = []
    for kind, placements in ((OPERATION, plan.placements), (CHANGEOVER, plan.changeovers)):
        rows += (
            (start, end, (kind, order, item, step, machine)) for order, item, step, machine, start, end in placements
        )
    rows += ((start, end, (MAINTENANCE, None, None, None, machine)) for machine, start, end in plan.services)
    for start, end, cells in sorted(rows, key=lambda row: row[:2]):
        yield *cells, *_times(start, end, settings)


def _times(start: int, end: int, settings: Settings) -> tuple[Cell, ...]:
    clock = (settings.clock(start), settings.clock(end)) if settings.start else ()
    return minutes(start), minutes(end), *clock
