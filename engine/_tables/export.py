"""Rows to CSV, zip and Excel bytes."""

import csv
import io
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from typing import Any

from engine._tables.text_files import guard

Sheet = tuple[Sequence[str], Sequence[Sequence[object]]]
"""Headings and rows."""


def csv_bytes(sheet: Sheet, for_spreadsheets: bool) -> bytes:
    """Programs get exact names. Spreadsheets get guarded formulas, and a byte-order mark to keep Thai legible."""
    headings, rows = sheet
    text = io.StringIO()
    lines: Iterable[Sequence[object]] = (headings, *rows)
    if for_spreadsheets:
        lines = ([guard(cell) if isinstance(cell, str) else cell for cell in line] for line in lines)
    csv.writer(text).writerows(lines)
    return text.getvalue().encode("utf-8-sig" if for_spreadsheets else "utf-8")


def zip_bytes(files: Mapping[str, bytes]) -> bytes:
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def workbook_bytes(sheets: Mapping[str, Sheet]) -> bytes:
    import openpyxl  # Slow to import, and the command line writes CSV only.

    workbook, data = openpyxl.Workbook(), io.BytesIO()
    workbook.remove(workbook.worksheets[0])
    for name, sheet in sheets.items():
        _fill(workbook.create_sheet(name), sheet)
    workbook.save(data)
    return data.getvalue()


def _fill(worksheet: Any, sheet: Sheet) -> None:
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.styles import Font

    headings, rows = sheet
    for row, line in enumerate((headings, *rows), 1):
        for column, value in enumerate(line, 1):
            if isinstance(value, str) and value:
                # Otherwise openpyxl stores text that starts with = as a formula.
                worksheet.cell(row, column, ILLEGAL_CHARACTERS_RE.sub(" ", value)).data_type = "s"
            elif isinstance(value, datetime):
                worksheet.cell(row, column, value).number_format = "yyyy-mm-dd hh:mm"
            elif value != "":
                worksheet.cell(row, column, value)
    for column, heading in enumerate(headings, 1):
        cell = worksheet.cell(1, column)
        cell.font = Font(bold=True)
        longest = max([len(heading), *(len(str(line[column - 1])) for line in rows[:200])])
        worksheet.column_dimensions[cell.column_letter].width = min(longest + 3, 90)
    worksheet.freeze_panes = "A2"
