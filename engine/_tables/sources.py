"""A folder, a zip, a workbook or uploaded files, to the tables of one plant."""

import io
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from engine._tables import shop_files
from engine._tables.headers import exact_table_name, table_name, to_table
from engine._tables.problems import Findings, InputError, Problem, file_error
from engine._tables.schema import LAYOUTS
from engine._tables.table import Book, Table
from engine._tables.text_files import Grid, read_csv
from engine._tables.workbooks import read_workbook

_CSV = (".csv", ".tsv")
_WORKBOOKS = (".xlsx", ".xlsm")
_OTHER_SPREADSHEETS = (".xls", ".xlsb", ".ods", ".numbers")
SUFFIXES = (*_CSV, *_WORKBOOKS, ".zip", *shop_files.READERS)
GUIDE_SHEET = "guide"
_LARGEST_UNPACKED = 200 * 2**20


class File(NamedTuple):
    name: str
    data: bytes

    @property
    def path(self) -> PurePosixPath:
        return PurePosixPath(self.name.replace("\\", "/"))

    @property
    def suffix(self) -> str:
        return self.path.suffix.lower()


def read_path(path: Path) -> Book:
    try:
        paths = [path]
        if path.is_dir():
            paths = [entry for entry in sorted(path.iterdir()) if entry.is_file() and _may_hold_tables(entry.name)]
        files = [File(entry.name, entry.read_bytes()) for entry in paths]
    except OSError as error:
        mend = "Give a folder of CSV files, a zip of them, an Excel workbook, or a .txt or .fjs file."
        raise file_error(str(error.filename or path), f"It cannot be opened: {error.strerror}.", mend) from error
    return read_files(path.resolve().name if path.is_dir() else path.stem, files)


def read_files(name: str, files: Iterable[File]) -> Book:
    """Reads every file before it raises, so that all unreadable ones are named."""
    findings = Findings()
    tables: dict[str, Table] = {}
    grids: list[Grid] = []
    for file in files:
        try:
            if file.suffix in shop_files.READERS and not _is_named_table(file):
                for table in shop_files.read_shop_file(file.name, file.suffix, file.data).values():
                    _add(table, tables, findings)
            else:
                grids += _grids(file)
        except InputError as error:
            findings.errors.update(dict.fromkeys(error.problems))
    _identify(grids, tables, findings)
    findings.raise_errors()
    return Book(name, tables, tuple(findings.warnings))


def _identify(grids: list[Grid], tables: dict[str, Table], findings: Findings) -> None:
    named_exactly = {exact_table_name(grid.title) for grid in grids}
    for grid in grids:
        name = table_name(grid)
        if name and (exact_table_name(grid.title) or name not in named_exactly):
            _add(to_table(name, grid), tables, findings)
            findings.warnings.update(dict.fromkeys(grid.notes))
        elif grid.rows and grid.title != GUIDE_SHEET:
            mend = f"To have it read, name it after its table: {', '.join(LAYOUTS)}."
            findings.warn(Problem(grid.file, None, None, "This was not read.", mend))


def _add(table: Table, tables: dict[str, Table], findings: Findings) -> None:
    if table.name in tables:
        message = f"This is a second {table.name} table, beside {tables[table.name].file}."
        findings.error(Problem(table.file, None, None, message, "Keep one of them."))
    tables.setdefault(table.name, table)


def _is_named_table(file: File) -> bool:
    return exact_table_name(file.path.stem) is not None


def _may_hold_tables(name: str) -> bool:
    """Inside a folder or zip: not a note, a lock file of Excel or a shadow file of macOS."""
    file = File(name, b"")
    if file.path.name.startswith((".", "~$")):
        return False
    return file.suffix in (*_CSV, *_WORKBOOKS) or (
        file.suffix in (".txt", *_OTHER_SPREADSHEETS) and _is_named_table(file)
    )


def _grids(file: File) -> Iterator[Grid]:
    if file.suffix in (*_CSV, ".txt"):
        yield read_csv(file.name, file.path.stem, file.data)
    elif file.suffix in _WORKBOOKS:
        yield from _sheets(file)
    elif file.suffix == ".zip":
        for member in _unzip(file):
            yield from _grids(member)
    else:
        raise file_error(file.name, "This kind of file cannot be read.", "Save it as .xlsx or .csv.")


def _sheets(file: File) -> list[Grid]:
    if zipfile.is_zipfile(io.BytesIO(file.data)):
        _open_zip(file).close()
    sheets = read_workbook(file.name, file.data)
    filled = [sheet for sheet in sheets if sheet.rows]
    if filled and _is_named_table(file) and not any(exact_table_name(sheet.title) for sheet in sheets):
        # In orders.xlsx, the orders are on the sheet that looks like them, or else on the first.
        own = next((sheet for sheet in filled if table_name(sheet) == exact_table_name(file.path.stem)), filled[0])
        return [sheet._replace(title=file.path.stem) if sheet is own else sheet for sheet in filled]
    return sheets


def _unzip(file: File) -> list[File]:
    with _open_zip(file) as archive:
        try:
            return [File(name, archive.read(name)) for name in archive.namelist() if _may_hold_tables(name)]
        except (zipfile.BadZipFile, RuntimeError, zlib.error, EOFError, OSError, ValueError) as error:
            raise _damaged(file) from error


def _open_zip(file: File) -> zipfile.ZipFile:
    try:
        archive = zipfile.ZipFile(io.BytesIO(file.data))
    except (zipfile.BadZipFile, RuntimeError, ValueError) as error:
        raise _damaged(file) from error
    if sum(member.file_size for member in archive.infolist()) > _LARGEST_UNPACKED:
        message = f"It unpacks to more than {_LARGEST_UNPACKED // 2**20} MB."
        raise file_error(file.name, message, "Leave out what is not one of the plant's tables.")
    return archive


def _damaged(file: File) -> InputError:
    return file_error(file.name, "The file is damaged or has a password.", "Save it again, with no password.")
