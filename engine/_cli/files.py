"""Reading plants and writing folders, with errors that a user can act on."""

import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from engine._analysis.result import Planned, Unplanned
from engine._model.plant import Plant
from engine._result_folder import write_result
from engine._tables.problems import file_error
from engine._tables.sources import read_path
from engine._tables.table import Book
from engine._tables.validation import build_plant


def load(path: Path) -> Plant:
    return plant_of(read_path(path))


def plant_of(book: Book) -> Plant:
    plant = build_plant(book)
    for warning in plant.warnings:
        print(f"Note: {warning}", file=sys.stderr)
    return plant


@contextmanager
def writing(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        mend = "Choose another --out folder, or close the file if it is open."
        raise file_error(str(error.filename or folder), f"It cannot be written: {error.strerror}.", mend) from error


def make_room(folder: Path | None) -> None:
    """Before the run, so that a long search is not lost to a mistyped folder."""
    if folder:
        with writing(folder):
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()


def write(result: Planned | Unplanned, folder: Path) -> None:
    with writing(folder):
        write_result(result, folder)
