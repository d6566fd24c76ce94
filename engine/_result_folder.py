"""Writing a result folder, and checking one."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from engine._analysis.checker import find_faults
from engine._analysis.figures import Figures, count_figures
from engine._analysis.listings import listings
from engine._analysis.result import FORMAT_VERSION, Planned, Unplanned, figures_summary, summary
from engine._model.plan import Booking, Placement, Plan
from engine._model.plant import Plant
from engine._tables.cells import Notation
from engine._tables.export import csv_bytes
from engine._tables.headers import to_table
from engine._tables.problems import Findings, file_error
from engine._tables.records import Record, read_records
from engine._tables.schema import RESULT_OVERTIME, RESULT_SCHEDULE, Layout
from engine._tables.text_files import decode, read_csv

_TOLERANCE = 0.05


def result_files(result: Planned | Unplanned, for_spreadsheets: bool) -> dict[str, bytes]:
    files = {f"{name}.csv": csv_bytes(listing, for_spreadsheets) for name, listing in listings(result).items()}
    return files | {"summary.json": (json.dumps(summary(result), indent=2) + "\n").encode()}


def write_result(result: Planned | Unplanned, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in result_files(result, for_spreadsheets=False).items():
        (folder / name).write_bytes(content)


def check_folder(plant: Plant, folder: Path) -> tuple[list[str], Figures | None]:
    """The faults of the plan and of the figures stated with it; and its true figures, if it keeps the rules."""
    stated = _read_summary(folder / "summary.json")
    findings = Findings()
    schedule = _read_table(RESULT_SCHEDULE, folder / "schedule.csv", findings)
    has_overtime = (folder / "overtime.csv").exists()
    overtime = _read_table(RESULT_OVERTIME, folder / "overtime.csv", findings) if has_overtime else []
    findings.raise_errors()
    plan = _plan(schedule, overtime)
    if faults := find_faults(plant, plan):
        return faults, None
    figures = count_figures(plant, plan)
    faults += _wrong_prices(overtime, figures)
    if stated is not None:
        faults += _wrong_figures(stated, figures_summary(figures))
    return faults, figures


def _read(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        mend = "Give a folder written by shiftwright solve --out."
        raise file_error(str(path), f"It cannot be opened: {error.strerror}.", mend) from error


def _read_table(layout: Layout, path: Path, findings: Findings) -> list[Record]:
    table = to_table(layout.name, read_csv(path.name, layout.name, _read(path)))
    return read_records(layout, table, Notation(), findings)


def _read_summary(path: Path) -> dict[str, Any] | None:
    if not path.exists():
        return None
    mend = "Mend it, or delete it to have only the plan checked."
    try:
        stated = json.loads(decode(path.name, _read(path))[0])
    except json.JSONDecodeError as error:
        raise file_error(path.name, f"This is not JSON: {error.msg}.", mend, error.lineno) from error
    if not isinstance(stated, dict):
        raise file_error(path.name, "This is not a JSON object.", mend)
    if stated.get("format", FORMAT_VERSION) != FORMAT_VERSION:
        raise file_error(path.name, "The result has a format that this version does not know.", "Update Shiftwright.")
    return stated


def _plan(schedule: list[Record], overtime: list[Record]) -> Plan:
    placements = (
        Placement(row["order"], row["item"], int(row["step"]), row["machine"], row["start_min"], row["end_min"])
        for row in schedule
    )
    bookings = (Booking(row["machine"], row["start_min"], row["end_min"]) for row in overtime)
    return Plan(tuple(placements), tuple(bookings))


def _wrong_prices(overtime: list[Record], figures: Figures) -> Iterator[str]:
    for row, priced in zip(overtime, figures.bookings, strict=True):
        if row["cost"] is not None and abs(row["cost"] - priced.cost) > _TOLERANCE:
            said, cost = float(row["cost"]), float(priced.cost)
            yield f"overtime.csv row {row.row.number} says {said:.2f}, but it costs {cost:.2f}."


def _wrong_figures(stated: object, found: dict[str, Any], prefix: str = "") -> Iterator[str]:
    for key, value in found.items():
        said = stated.get(key) if isinstance(stated, dict) else None
        if isinstance(value, dict):
            yield from _wrong_figures(said, value, f"{key}.")
        elif isinstance(value, list):
            if (said or []) != value:
                yield f"summary.json lists orders as {key}, but the plan has them all."
        elif not (isinstance(said, int | float) and abs(said - value) <= _TOLERANCE):
            yield f"summary.json says {prefix}{key} is {said}, but the plan gives {value}."
