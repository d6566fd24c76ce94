"""Which table a file or sheet holds, and where its header stands."""

import re

from engine._tables.schema import LAYOUTS, Layout, key_of
from engine._tables.table import Row, Table
from engine._tables.text_files import Grid

_TITLE_ROWS = 20
_NAMES = {spelling: name for name in LAYOUTS for spelling in (name, name.removesuffix("s"))}
# A result folder's files have order and machine columns too, and may lie beside the plant's.
_RESULT_COLUMNS = {"start_min", "end_min"}


def exact_table_name(title: str) -> str | None:
    return _NAMES.get(key_of(title))


def table_name(grid: Grid) -> str | None:
    """By the exact title, else by a word in it (`Orders (2)`), else by the headings (`Sheet1`)."""
    if name := exact_table_name(grid.title):
        return name
    top_rows = grid.rows[:_TITLE_ROWS]
    if not top_rows or _keys(top_rows[0]) >= _RESULT_COLUMNS:
        return None
    named = [_NAMES[word] for word in re.findall(r"[a-z]+", grid.title.casefold()) if word in _NAMES]
    if named:
        return named[-1]
    fits = [
        (len(known), layout.name)
        for layout in LAYOUTS.values()
        for known in (_known_columns(layout, row) for row in top_rows)
        if len(known) > 1 and known >= {column.name for column in layout.columns if column.required}
    ]
    return max(fits)[1] if fits else None


def to_table(name: str, grid: Grid) -> Table:
    if not grid.rows:
        return Table(name, grid.file, (), ())
    top_rows = grid.rows[:_TITLE_ROWS]
    header = max(top_rows, key=lambda row: len(_known_columns(LAYOUTS[name], row))) if name in LAYOUTS else top_rows[0]
    body = [row for row in grid.rows if row.number > header.number and row.cells != header.cells]
    width = max(len(row.cells) for row in (header, *body))
    padded = [row.cells + ("",) * (width - len(row.cells)) for row in (header, *body)]
    used = [position for position in range(width) if any(cells[position] for cells in padded)]
    headings, *cells = padded if len(used) == width else [tuple(row[position] for position in used) for row in padded]
    rows = tuple(Row(row.number, row_cells) for row, row_cells in zip(body, cells, strict=True))
    return Table(name, grid.file, headings, rows, header.number, grid.semicolons)


def _keys(row: Row) -> set[str]:
    return {key_of(cell) for cell in row.cells}


def _known_columns(layout: Layout, row: Row) -> set[str]:
    columns = layout.by_alias | layout.by_name
    return {columns[key].name for key in _keys(row) if key in columns}
