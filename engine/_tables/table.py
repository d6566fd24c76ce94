"""A table as the user wrote it: text only, with the file and row numbers that messages need."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from engine._tables.problems import Problem
from engine._tables.schema import LAYOUTS, key_of


class Row(NamedTuple):
    number: int
    cells: tuple[str, ...]


@dataclass(frozen=True)
class Table:
    name: str
    file: str
    headings: tuple[str, ...]
    rows: tuple[Row, ...]
    """Each has as many cells as there are headings."""
    header_row: int = 1
    semicolons: bool = False
    """Spreadsheets that separate by semicolons tend to write decimal commas."""

    @cached_property
    def keys(self) -> tuple[str, ...]:
        """The headings as the schema spells them."""
        keys = [key_of(heading) for heading in self.headings]
        aliases = LAYOUTS[self.name].by_alias if self.name in LAYOUTS else {}
        for position, key in enumerate(keys):
            if key in aliases and aliases[key].name not in keys:
                keys[position] = aliases[key].name
        return tuple(keys)

    def heading(self, key: str) -> str:
        return self.headings[self.keys.index(key)] if key in self.keys else key

    def texts(self, key: str) -> list[str]:
        """One column, blank where the table lacks it."""
        if key not in self.keys:
            return [""] * len(self.rows)
        position = self.keys.index(key)
        return [row.cells[position] for row in self.rows]

    def problem(self, row: int | None, key: str | None, message: str, mend: str) -> Problem:
        """A problem in a row, or in the header if `row` is None."""
        return Problem(self.file, row or self.header_row, key and self.heading(key), message, mend)

    @property
    def next_row_number(self) -> int:
        return max((row.number for row in self.rows), default=self.header_row) + 1


def make_table(name: str, headings: Sequence[str], rows: Iterable[Sequence[object]], file: str = "") -> Table:
    numbered = (Row(number, tuple(map(str, cells))) for number, cells in enumerate(rows, 2))
    return Table(name, file or name, tuple(headings), tuple(numbered))


def empty_table(name: str) -> Table:
    return make_table(name, list(LAYOUTS[name].by_name), [])


@dataclass(frozen=True)
class Book:
    """The tables of one plant, before validation."""

    name: str
    tables: Mapping[str, Table]
    notes: tuple[Problem, ...] = field(default=())
    """Warnings from reading the files."""

    def table(self, name: str) -> Table:
        return self.tables.get(name) or empty_table(name)

    def with_tables(self, tables: Mapping[str, Table]) -> "Book":
        return replace(self, tables={**self.tables, **tables})

    def with_setting(self, setting: str, value: str) -> "Book":
        table = self.table("settings")
        if not {"setting", "value"} <= set(table.keys):
            return self
        kept = [row for row, name in zip(table.rows, table.texts("setting"), strict=True) if key_of(name) != setting]
        cells = tuple({"setting": setting, "value": value}.get(key, "") for key in table.keys)
        return self.with_tables({"settings": replace(table, rows=(*kept, Row(table.next_row_number, cells)))})
