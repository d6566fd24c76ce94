"""Writing a result folder, and checking one."""

import json
import shutil
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from engine._analysis.checker import find_faults
from engine._analysis.figures import Figures, count_figures
from engine._analysis.listings import listings
from engine._analysis.result import FORMAT_VERSION, Planned, Unplanned, figures_summary, summary
from engine._history_file import HISTORY_FILE, history_bytes, read_history
from engine._language import say
from engine._model.history import CannotPlanError
from engine._model.plan import CHANGEOVER, MAINTENANCE, OPERATION, Booking, Draw, Placement, Plan, Service
from engine._model.plant import Plant
from engine._questions.replanning import SoFar, carried_on
from engine._tables.cells import Notation
from engine._tables.export import csv_bytes
from engine._tables.headers import to_table
from engine._tables.problems import Findings, file_error
from engine._tables.records import Record, read_records
from engine._tables.result_schema import DRAWS, OVERTIME, SCHEDULE
from engine._tables.schema import Layout
from engine._tables.text_files import decode, read_csv

_TOLERANCE = 0.05
_REPORT = "method-report"


def result_files(result: Planned | Unplanned, for_spreadsheets: bool) -> dict[str, bytes]:
    files = {f"{name}.csv": csv_bytes(listing, for_spreadsheets) for name, listing in listings(result).items()}
    if history := result.plant.history:
        files[HISTORY_FILE] = history_bytes(history, result.plant.progress)
    return files | {"summary.json": (json.dumps(summary(result), indent=2) + "\n").encode()}


def write_result(result: Planned | Unplanned, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    (folder / HISTORY_FILE).unlink(missing_ok=True)
    for name, content in result_files(result, for_spreadsheets=False).items():
        (folder / name).write_bytes(content)
    shutil.rmtree(folder / _REPORT, ignore_errors=True)
    if isinstance(result, Planned) and result.tables:
        _write_report(result, folder / _REPORT)


def _write_report(result: Planned, folder: Path) -> None:
    """Each new plan among the stages is a result folder of its own."""
    folder.mkdir(exist_ok=True)
    for table in result.tables:
        (folder / f"{table.name}.csv").write_bytes(csv_bytes((table.columns, table.rows), for_spreadsheets=False))
    for stage in {id(stage.plan): stage for stage in reversed(result.stages)}.values():
        write_result(replace(result.at_stage(stage), tables=()), folder / stage.name.lower().replace(" ", "-"))


class Stored(NamedTuple):
    """A result folder as it stands, unchecked."""

    so_far: SoFar
    summary: dict[str, Any] | None
    overtime: list[Record]

    def for_plant(self, plant: Plant) -> "Stored":
        """Releases that wrote no fingerprint took `Item` for an attribute, and named each lot after its order."""
        if self.so_far.fingerprint:
            return self

        def renamed(row: Placement) -> Placement:
            is_old = row.item == row.order and row.order in plant.orders
            return row._replace(item=plant.orders[row.order].product) if is_old else row

        plan = self.so_far.plan
        rows, changeovers = (tuple(map(renamed, own)) for own in (plan.placements, plan.changeovers))
        return self._replace(so_far=self.so_far._replace(plan=replace(plan, placements=rows, changeovers=changeovers)))


def read_folder(folder: Path) -> Stored:
    stated = _read_summary(folder / "summary.json")
    findings = Findings()
    schedule = _read_table(SCHEDULE, folder, findings)
    overtime, draws = (
        _read_table(layout, folder, findings) if (folder / f"{layout.name}.csv").exists() else []
        for layout in (OVERTIME, DRAWS)
    )
    _check_operations_named(schedule, findings)
    findings.raise_errors()
    plan, path = _plan(schedule, overtime, draws), folder / HISTORY_FILE
    history, progress = read_history(_read(path), plan) if path.exists() else (None, ())
    fingerprint, objective = (str((stated or {}).get(name) or "") for name in ("fingerprint", "objective"))
    return Stored(SoFar(plan, history, progress, fingerprint, objective), stated, overtime)


def check_folder(plant: Plant, folder: Path) -> tuple[list[str], Figures | None]:
    """The faults of the plan and of the figures stated with it; and its true figures, if it keeps the rules."""
    so_far, stated, overtime = read_folder(folder).for_plant(plant)
    if not plant.orders:
        return [say("Every order is short of material, so no plan exists.")], None
    try:
        plant = carried_on(plant, so_far)
    except CannotPlanError as error:
        return [error.args[0]], None
    if faults := find_faults(plant, so_far.plan):
        return faults, None
    figures = count_figures(plant, so_far.plan)
    faults += _wrong_prices(overtime, figures)
    if stated is not None:
        faults += _wrong_figures(stated, figures_summary(plant, figures))
    return faults, figures


def _read(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        mend = say("Give a folder written by shiftwright solve --out.")
        raise file_error(str(path), say("It cannot be opened: {reason}.", reason=error.strerror), mend) from error


def _read_table(layout: Layout, folder: Path, findings: Findings) -> list[Record]:
    path = folder / f"{layout.name}.csv"
    table = to_table(layout.name, read_csv(path.name, layout.name, _read(path)))
    return read_records(layout, table, Notation(), findings)


def _read_summary(path: Path) -> dict[str, Any] | None:
    if not path.exists():
        return None
    mend = say("Mend it, or delete it to have only the plan checked.")
    try:
        stated = json.loads(decode(path.name, _read(path))[0])
    except json.JSONDecodeError as error:
        raise file_error(path.name, say("This is not JSON: {why}.", why=error.msg), mend, error.lineno) from error
    if not isinstance(stated, dict):
        raise file_error(path.name, say("This is not a JSON object."), mend)
    if stated.get("format", FORMAT_VERSION) != FORMAT_VERSION:
        raise file_error(
            path.name, say("The result has a format that this version does not know."), say("Update Shiftwright.")
        )
    return stated


def _check_operations_named(schedule: list[Record], findings: Findings) -> None:
    for row in (row for row in schedule if row.sound and row["kind"] == OPERATION):
        for key in (key for key in ("order", "item", "step") if row[key] is None):
            if key in row.table.keys:
                findings.error(
                    row.problem(key, say("The {name} is blank.", name=key), say("Fill it in, or delete the row."))
                )
            else:
                findings.error(
                    row.table.problem(
                        None, key, say("This column is missing."), say("Add a column headed {name}.", name=key)
                    )
                )


def _plan(schedule: list[Record], overtime: list[Record], draws: list[Record]) -> Plan:
    rows: dict[str, list[Placement]] = {OPERATION: [], CHANGEOVER: [], MAINTENANCE: []}
    for row in schedule:
        names = row["order"] or "", row["item"] or "", int(row["step"] or 0), row["machine"]
        rows[row["kind"]].append(Placement(*names, row["start_min"], row["end_min"]))
    return Plan(
        tuple(rows[OPERATION]),
        tuple(Booking(row["machine"], row["start_min"], row["end_min"]) for row in overtime),
        tuple(rows[CHANGEOVER]),
        tuple(Service(row.machine, row.start, row.end) for row in rows[MAINTENANCE]),
        tuple(Draw(row["order"], row["tank"], float(row["kg"]), row["start_min"], row["end_min"]) for row in draws),
    )


def _wrong_prices(overtime: list[Record], figures: Figures) -> Iterator[str]:
    for row, priced in zip(overtime, figures.bookings, strict=True):
        if row["cost"] is not None and abs(row["cost"] - priced.cost) > _TOLERANCE:
            said, cost = float(row["cost"]), priced.cost
            yield f"overtime.csv row {row.row.number} says {said:.2f}, but it costs {cost:.2f}."


def _order_names(entries: object) -> list[str]:
    listed = entries if isinstance(entries, list) else [entries]
    return sorted(str(entry.get("order") if isinstance(entry, dict) else entry) for entry in listed)


def _wrong_figures(stated: object, found: dict[str, Any], prefix: str = "") -> Iterator[str]:
    for key, value in found.items():
        said = stated.get(key) if isinstance(stated, dict) else None
        if isinstance(value, dict):
            yield from _wrong_figures(said, value, f"{key}.")
        elif isinstance(value, list):
            if _order_names(said or []) != (names := _order_names(value)):
                yield f"summary.json has to list as {key}: {', '.join(names) or 'no order'}."
        elif not (isinstance(said, int | float) and abs(said - value) <= _TOLERANCE):
            yield f"summary.json says {prefix}{key} is {said}, but the plan gives {value}."
