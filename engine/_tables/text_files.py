"""Bytes of a CSV file to rows of text, however a spreadsheet or an editor saved them."""

import codecs
import csv
import io
import re
from collections import Counter
from typing import NamedTuple

from engine._tables.numbers import is_number
from engine._tables.problems import Problem, file_error
from engine._tables.table import Row

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = {"cp874": "Thai (Windows-874)", "cp1252": "Western European (Windows-1252)"}
_SAVE_AS_UTF8 = "Save the file as “CSV UTF-8”, or as an Excel workbook."
_EDGE_SPACE = re.compile(r"^[\s\u200b\ufeff\x1a]+|[\s\u200b\ufeff\x1a]+$")
_FORMULA_SIGNS = ("=", "+", "-", "@", "\t", "\r")
_TEXT_MARK = "'"


class Grid(NamedTuple):
    """The non-empty rows of a file or sheet, header not yet found."""

    file: str
    title: str
    """The file's or sheet's name, which may say which table it is."""
    rows: list[Row]
    semicolons: bool = False
    notes: tuple[Problem, ...] = ()


def trim(text: str) -> str:
    return text if text.isalnum() else _EDGE_SPACE.sub("", text).replace("\xa0", " ")


def guard(text: str) -> str:
    """Marks text that a spreadsheet would run as a formula. Reading a CSV file takes the mark off again."""
    return _TEXT_MARK + text if text.startswith(_FORMULA_SIGNS) and not is_number(text) else text


def _unguard(text: str) -> str:
    return text[1:] if text.startswith(_TEXT_MARK) and guard(text[1:]) == text else text


def decode(file: str, data: bytes) -> tuple[str, tuple[Problem, ...]]:
    """The text, and a warning if its encoding had to be guessed."""
    for encoding in _likely_encodings(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" in text:
            break
        if encoding not in _CODE_PAGES:
            return text, ()
        message = f"The file does not say its encoding, and was read as {_CODE_PAGES[encoding]}."
        return text, (Problem(file, None, None, message, f"If names look wrong: {_SAVE_AS_UTF8}"),)
    raise file_error(file, "This is not a text file in a known encoding.", _SAVE_AS_UTF8)


def _likely_encodings(data: bytes) -> list[str]:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return [encoding]
    if data.count(0) > len(data) // 8:
        return ["utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"]
    # Detectors miss short Thai files. Thai letters come in runs, where accented Latin ones stand among plain ones.
    runs = re.findall(rb"[\xa1-\xfb]+", data)
    in_runs = sum(len(run) for run in runs if len(run) > 2)
    beside_latin = len(re.findall(rb"[a-z][\xc0-\xff]|[\xc0-\xff][a-z]", data))
    return ["utf-8", "cp874", "cp1252"] if runs and in_runs >= beside_latin else ["utf-8", "cp1252", "cp874"]


def read_csv(file: str, title: str, data: bytes) -> Grid:
    text, notes = decode(file, data)
    declared = re.match(r'"?sep=(.)"?[\r\n]', text)
    delimiter = declared[1] if declared else _delimiter(text)
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    rows: list[Row] = []
    number = 0
    try:
        for number, cells in enumerate(reader, 1):
            if any(cell.count("\n") > 1 and cell.count(delimiter) >= len(cells) for cell in cells):
                raise file_error(file, "A quotation mark is opened and never closed.", "Close or remove it.", number)
            row = Row(number, tuple(_unguard(trim(cell)) for cell in cells))
            if any(row.cells) and not (declared and number == 1):
                rows.append(row)
    except csv.Error as error:
        mend = "Look for a quotation mark that is never closed."
        raise file_error(file, "The file cannot be read as CSV from here on.", mend, number + 1) from error
    return Grid(file, title, rows, delimiter == ";", notes)


def _delimiter(text: str) -> str:
    """The sign that cuts most of the first lines into the same number of cells."""
    lines = [re.sub(r'"[^"]*"', "", line) for line in text[:20_000].splitlines()[:30]]

    def steadiness(sign: str) -> tuple[int, int]:
        counts = Counter(line.count(sign) for line in lines if sign in line)
        return max(((lines_alike, count) for count, lines_alike in counts.items()), default=(0, 0))

    return max(",;\t|", key=steadiness)
