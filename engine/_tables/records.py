"""A table's rows as typed values, with every bad heading and cell reported."""

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Any

from engine._tables.cells import NUMERIC_KINDS, Notation, StartNeededError, read_cell
from engine._tables.numbers import decimal_mark
from engine._tables.problems import CellError, Findings, Problem, closest, did_you_mean, quoted
from engine._tables.schema import ACCEPTS, MACHINES, ORDERS, Column, Layout
from engine._tables.table import Row, Table

START_MEND = "Add the setting start, such as 2027-01-04 08:00, to the settings table."


@dataclass(slots=True)
class Record:
    table: Table
    row: Row
    values: dict[str, Any]
    """None for a blank cell with no default, and for a bad one."""
    sound: bool = True
    """No cell was bad. Later checks skip unsound rows, so that one mistake gives one message."""

    def __getitem__(self, key: str) -> Any:
        return self.values[key]

    def texts(self) -> dict[str, str]:
        return dict(zip(self.table.keys, self.row.cells, strict=True))

    def problem(self, key: str, message: str, mend: str) -> Problem:
        return self.table.problem(self.row.number, key, message, mend)


def read_records(layout: Layout, table: Table, notation: Notation, findings: Findings) -> list[Record]:
    if not table.rows:
        return []
    complete = _check_headings(layout, table, findings)
    numeric = (text for column in layout.columns if column.kind in NUMERIC_KINDS for text in table.texts(column.name))
    notation = replace(notation, decimal_mark=decimal_mark(numeric, table.semicolons))
    records = [Record(table, row, {}, complete) for row in table.rows]
    for column in layout.columns:
        read_column(column, column.name, records, notation, findings)
    return records


def read_column(column: Column, key: str, records: list[Record], notation: Notation, findings: Findings) -> None:
    """Reads the cells under the heading `key` as `column`, into each record's values."""
    table = records[0].table
    # Columns repeat few texts, and parsing is the slow part of reading a large plant.
    known: dict[str, Any] = {}
    if not column.required or key not in table.keys:
        known[""] = read_cell(column, column.default, replace(notation, decimal_mark=".")) if column.default else None
    start_reported = False
    position = table.keys.index(key) if key in table.keys else None
    for record in records:
        text = "" if position is None else record.row.cells[position]
        try:
            if text not in known:
                if not text:
                    raise CellError(f"The {column.name} is blank.", "Fill it in, or delete the row.")
                known[text] = read_cell(column, text, notation)
        except CellError as error:
            findings.error(record.problem(key, error.message, error.mend))
        except StartNeededError:
            if not start_reported:
                findings.error(record.problem(key, "Dates need the plan's start.", START_MEND))
            start_reported = True
        record.values[column.name] = known.get(text)
        record.sound &= text in known


def _check_headings(layout: Layout, table: Table, findings: Findings) -> bool:
    """Whether every required column is there."""
    strangers = [key for key in table.keys if key and key not in layout.by_name]
    absent = [column for column in layout.columns if column.name not in table.keys]
    for column in absent:
        if column.required:
            similar = closest(column.name, strangers, cutoff=0.6)
            mend = f"Rename {quoted(table.heading(similar))} to" if similar else "Add a column headed"
            findings.error(table.problem(None, column.name, "This column is missing.", f"{mend} {column.name}."))
    for key, count in Counter(table.keys).items():
        if key and count > 1:
            findings.error(table.problem(None, key, "This column stands twice.", "Rename or delete one of them."))
    for key in strangers:
        _check_stranger(layout, table, key, [column.name for column in absent if not column.required], findings)
    _check_cells_without_heading(table, findings)
    return not any(column.required for column in absent)


def _check_stranger(layout: Layout, table: Table, key: str, absent: list[str], findings: Findings) -> None:
    if not any(table.texts(key)) or (layout is MACHINES and key.startswith(ACCEPTS)):
        return
    if similar := closest(key, absent) or next((name for name in absent if name in key.split("_")), None):
        findings.warn(table.problem(None, key, "This column is not used.", f"If it is the {similar}, rename it so."))
    elif layout is not ORDERS:
        mend = f"The columns that count are {', '.join(layout.by_name)}."
        findings.warn(table.problem(None, key, "This column is not used.", mend))


def _check_cells_without_heading(table: Table, findings: Findings) -> None:
    """Cells past the last heading usually mean that a comma inside a value has pushed the row out of line."""
    headed = max((position for position, key in enumerate(table.keys) if key), default=-1) + 1
    for row in table.rows if headed < len(table.keys) else ():
        if extra := next(filter(None, row.cells[headed:]), None):
            mend = "Give the column a heading, or put quotation marks round a value that holds a comma."
            findings.error(table.problem(row.number, str(headed + 1), f"{quoted(extra)} has no heading.", mend))
    for position, key in enumerate(table.keys[:headed], 1):
        if not key:
            findings.warn(table.problem(None, str(position), "This column is not used.", "Give it a heading."))


def is_known_machine(name: str, machines: Collection[str], record: Record, key: str, findings: Findings) -> bool:
    # With no machine names at all, that table is broken and has been reported.
    if machines and name not in machines:
        mend = f"{did_you_mean(name, machines)}Correct the name, or add the machine to the machines table."
        findings.error(record.problem(key, f"There is no machine {quoted(name)}.", mend))
    return name in machines


def by_unique_name(records: list[Record], key: str, findings: Findings) -> dict[str, Record]:
    named: dict[str, Record] = {}
    for record in records:
        name = record[key]
        if name in named:
            message = f"The {key} {quoted(name)} already stands in row {named[name].row.number}."
            findings.error(record.problem(key, message, "Give this row another name, or delete it."))
        elif name is not None:
            named[name] = record
    return named
