"""Results as text for a terminal."""

from collections.abc import Sequence

from engine import _words as words
from engine._analysis.comparison import best_of
from engine._analysis.figures import Figures
from engine._analysis.quality import nearness
from engine._analysis.result import Planned, Status, Unplanned
from engine._model.calendar import MINUTE
from engine._model.plant import Plant
from engine._model.settings import Settings


def plant(shown: Plant) -> str:
    return f"{shown.name} ({words.size(shown)})"


def result(shown: Planned | Unplanned) -> str:
    heading = f"{plant(shown.plant)}\n{shown.method} for {shown.objective.name}, {shown.seconds:.1f} s: {shown.status}"
    if isinstance(shown, Unplanned):
        return "\n".join([heading, shown.reason, *shortages(shown.plant)])
    proved = "; ".join(words.goal_label(goal, shown.plant).lower() for goal in shown.proved_goals)
    proved = f" Proved the least possible: {proved}." if proved and shown.status is Status.FEASIBLE else ""
    lines = [f"{heading}.{proved}", nearness(shown), shown.note, figures(shown.figures, shown.plant.settings)]
    return "\n".join([*filter(None, lines), *shortages(shown.plant)])


def shortages(shown: Plant) -> list[str]:
    return [f"Order {one.order} is not planned. {words.shortage(one)}" for one in shown.shortages]


def figures(shown: Figures, settings: Settings) -> str:
    finish = f", until {words.moment(shown.makespan, settings)}" if settings.start else ""
    costs = ", ".join(f"{name} {words.money(cost, settings)}" for name, cost in shown.costs._asdict().items() if cost)
    lines = {
        "Late orders": f"{shown.late_orders} of {len(shown.orders)}",
        "Largest tardiness": f"{_minutes(shown.max_tardiness)} min",
        "Total tardiness": f"{_minutes(shown.total_tardiness)} min",
        "Makespan": f"{_minutes(shown.makespan)} min{finish}",
        "Overtime": f"{_minutes(shown.overtime)} machine-min",
        "Cost": words.money(shown.costs.total, settings) + (f" ({costs})" if costs else ""),
    }
    return "\n".join(f"  {label:<19}{text}" for label, text in lines.items())


def comparison(results: Sequence[Planned | Unplanned]) -> str:
    best = best_of(results)
    rows = [["method", "status", "late", "max tardiness", "total tardiness", "makespan", "overtime", "cost", "seconds"]]
    for shown in results:
        name = shown.method + (" *" if any(shown is one for one in best) else "")
        rows.append([name, str(shown.status), *_cells(shown), f"{shown.seconds:.1f}"])
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = [
        "  ".join(
            [row[0].ljust(widths[0]), *(cell.rjust(width) for cell, width in zip(row[1:], widths[1:], strict=True))]
        )
        for row in rows
    ]
    notes = [f"{shown.method}: {shown.note}" for shown in results if isinstance(shown, Planned) and shown.note]
    reasons = notes + [f"{shown.method}: {shown.reason}" for shown in results if isinstance(shown, Unplanned)]
    legend = [f"* best for {best[0].objective.name}. Times are minutes."] if best else []
    return "\n".join([*lines, *legend, *reasons, *(shortages(results[0].plant) if results else ())])


def _cells(shown: Planned | Unplanned) -> list[str]:
    if isinstance(shown, Unplanned):
        return ["-"] * 6
    found = shown.figures
    times = (found.max_tardiness, found.total_tardiness, found.makespan, found.overtime)
    return [str(found.late_orders), *map(_minutes, times), f"{found.costs.total:.2f}"]


def _minutes(seconds: int) -> str:
    return f"{seconds / MINUTE:.2f}".rstrip("0").rstrip(".")
