"""Excel sheets to rows of text."""

import io
import warnings
from collections.abc import Sequence
from datetime import datetime, time, timedelta
from typing import Any

from engine._tables.problems import Problem, file_error
from engine._tables.table import Row
from engine._tables.text_files import Grid, trim

UNCOMPUTED_FORMULA = "#FORMULA!"
"""Stands for a formula whose result was not saved with the workbook."""


def read_workbook(file: str, data: bytes) -> list[Grid]:
    values, formulas = _open(file, data, results=True), _open(file, data, results=False)
    return [_read_sheet(f"{file}, sheet {sheet.title}", sheet, formulas[sheet.title]) for sheet in values.worksheets]


def _open(file: str, data: bytes, results: bool) -> Any:
    import openpyxl  # Slow to import, and most runs read CSV.

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # It warns of styles and extensions that it skips.
            return openpyxl.load_workbook(io.BytesIO(data), data_only=results)
    except Exception as error:  # A damaged workbook fails in many ways, deep inside the XML parser.
        mend = "Open it in Excel, remove any password and save it as .xlsx."
        raise file_error(file, "This cannot be read as an Excel workbook.", mend) from error


def _read_sheet(file: str, sheet: Any, formulas: Any) -> Grid:
    # iter_rows would make a cell for every place up to the last formatted one, which can be millions.
    cells = {place: cell for place, cell in sheet._cells.items() if cell.value is not None}
    timed_columns = {column for (_, column), cell in cells.items() if _has_time_of_day(cell.value)}
    texts = {place: _text(cell, place[1] in timed_columns) for place, cell in cells.items()}
    for place, cell in formulas._cells.items():
        if cell.data_type == "f" and place not in texts and sheet.cell(*place).data_type == "n":
            texts[place] = UNCOMPUTED_FORMULA
    for merged in sheet.merged_cells.ranges:
        # A product or a date merged down over several rows holds for each of them.
        for row in range(merged.min_row + 1, merged.max_row + 1):
            texts[row, merged.min_col] = texts.get((merged.min_row, merged.min_col), "")
    rows = _rows(texts)
    return Grid(file, sheet.title, rows, notes=_hidden_rows(file, sheet, rows))


def _rows(texts: dict[tuple[int, int], str]) -> list[Row]:
    by_row: dict[int, dict[int, str]] = {}
    for (row, column), text in sorted(texts.items()):
        if text:
            by_row.setdefault(row, {})[column] = text
    return [
        Row(number, tuple(cells.get(column, "") for column in range(1, max(cells) + 1)))
        for number, cells in by_row.items()
    ]


def _hidden_rows(file: str, sheet: Any, rows: Sequence[Row]) -> tuple[Problem, ...]:
    hidden = [
        row.number for row in rows if row.number in sheet.row_dimensions and sheet.row_dimensions[row.number].hidden
    ]
    if not hidden:
        return ()
    message = f"Hidden or filtered rows are read like the others ({len(hidden)} here)."
    return (Problem(file, hidden[0], None, message, "Delete the rows that should not count."),)


def _has_time_of_day(value: object) -> bool:
    return isinstance(value, datetime) and value.time() != time()


def _text(cell: Any, column_has_times: bool) -> str:
    value = cell.value
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, datetime):
        if value.year <= 1900 and value <= datetime(1900, 1, 1):  # Excel's 24:00.
            return "24:00"
        # Excel keeps a date alone as midnight, but a due date alone means the end of the day.
        shows_time = _has_time_of_day(value) or (column_has_times and "h" in cell.number_format.lower())
        return _to_the_second(value).isoformat(" ").removesuffix(":00") if shows_time else value.date().isoformat()
    if isinstance(value, time):
        value = datetime.combine(datetime.min, value) - datetime.min
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")
    if isinstance(value, int) and set(cell.number_format) == {"0"}:
        return str(value).zfill(len(cell.number_format))
    return f"{value:.15g}" if isinstance(value, float) else trim(str(value))


def _to_the_second(moment: datetime) -> datetime:
    return (moment + timedelta(milliseconds=500)).replace(microsecond=0)
