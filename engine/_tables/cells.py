"""A cell's text to the value that its column calls for."""

from dataclasses import dataclass
from datetime import datetime
from fractions import Fraction
from math import ceil
from typing import Any

from engine._model.calendar import DAY, END_OF_TIME, LONGEST_PLAN, MINUTE
from engine._tables.dates import read_clock, read_days, read_when
from engine._tables.numbers import is_number, read_number
from engine._tables.problems import CellError, did_you_mean, quoted
from engine._tables.schema import Column, Kind, key_of
from engine._tables.workbooks import UNCOMPUTED_FORMULA

NUMERIC_KINDS = (Kind.NUMBER, Kind.POSITIVE, Kind.WHOLE, Kind.DURATION, Kind.OFFSET, Kind.MOMENT, Kind.DEADLINE)
_YES = ("yes", "y", "true", "1", "x", "ใช่")
_NO = ("no", "n", "false", "0", "ไม่", "ไม่ใช่")
_SPREADSHEET_ERRORS = ("#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!")
_SYNONYMS = {"min": "minutes", "minute": "minutes", "h": "hours", "hour": "hours", "ot": "overtime"} | {
    f"{amount}/hr": f"{amount}/h" for amount in ("pcs", "kg")
}


class StartNeededError(Exception):
    """A date cannot be placed without the plan's start."""


@dataclass(frozen=True)
class Notation:
    """What a cell's meaning depends on, outside the cell."""

    start: datetime | None = None
    unit: int = MINUTE
    day_first: bool | None = None
    decimal_mark: str | None = "."


def read_cell(column: Column, text: str, notation: Notation) -> Any:
    """Durations come as exact seconds, moments as whole seconds from the start."""
    if text == UNCOMPUTED_FORMULA:
        raise CellError("This formula was saved without its result.", "Open the workbook in Excel and save it again.")
    if text in _SPREADSHEET_ERRORS:
        raise CellError(f"The cell shows the spreadsheet error {text}.", "Mend the formula, or type the value.")
    match column.kind:
        case Kind.TEXT:
            return text
        case Kind.NUMBER | Kind.POSITIVE | Kind.WHOLE:
            return _amount(text, notation, column.kind)
        case Kind.DURATION:
            return _within_reach(text, _amount(text, notation, column.kind) * notation.unit)
        case Kind.OFFSET:
            return _offset(text, notation)
        case Kind.MOMENT | Kind.DEADLINE:
            return _moment(text, notation, column.kind)
        case Kind.DATE_TIME:
            return read_when(text, notation.day_first).moment
        case Kind.CLOCK:
            return read_clock(text)
        case Kind.DAYS:
            return read_days(text, notation.day_first)
        case Kind.YES_NO:
            return _yes_or_no(text)
        case Kind.CHOICE:
            return _choice(text, column.choices)


def _amount(text: str, notation: Notation, kind: Kind) -> Fraction:
    number = read_number(text, notation.decimal_mark)
    if number < 0:
        least = "a number above 0" if kind is Kind.POSITIVE else "0 or more"
        raise CellError(f"{quoted(text)} is negative.", f"Write {least}.")
    if kind is Kind.POSITIVE and number == 0:
        raise CellError("This cannot be 0.", "Write a number above 0, or leave the cell blank.")
    if kind is Kind.WHOLE and number.denominator != 1:
        raise CellError(f"{quoted(text)} is not a whole number.", "Write 1, 2, 3 and so on.")
    return number


def _offset(text: str, notation: Notation) -> int:
    seconds = round(read_number(text, notation.decimal_mark) * MINUTE)
    if abs(seconds) > END_OF_TIME:
        raise CellError(f"{quoted(text)} is too large.", "Write minutes from the plan's start.")
    return seconds


def _moment(text: str, notation: Notation, kind: Kind) -> int:
    if is_number(text):
        # An order can be overdue before the plan starts.
        number = read_number(text, notation.decimal_mark) if kind is Kind.DEADLINE else _amount(text, notation, kind)
        return ceil(_within_reach(text, number * notation.unit))
    when = read_when(text, notation.day_first)
    if notation.start is None:
        raise StartNeededError
    seconds = int((when.moment - notation.start).total_seconds())
    if kind is Kind.DEADLINE:
        return seconds if when.has_time else seconds + DAY
    return int(_within_reach(text, Fraction(seconds)))


def _within_reach(text: str, seconds: Fraction) -> Fraction:
    if abs(seconds) > LONGEST_PLAN:
        raise CellError(f"{quoted(text)} is more than ten years.", "Check the value, and time_unit in settings.")
    return seconds


def _yes_or_no(text: str) -> bool:
    if text.casefold() not in (*_YES, *_NO):
        raise CellError(f"{quoted(text)} is neither yes nor no.", "Write yes or no, or leave the cell blank.")
    return text.casefold() in _YES


def _choice(text: str, choices: tuple[str, ...]) -> str:
    key = key_of(text).replace("_/_", "/")
    for choice in choices:
        if key_of(choice) == _SYNONYMS.get(key, key):
            return str(choice)
    raise CellError(f"{quoted(text)} is not known here.", f"{did_you_mean(text, choices)}Use {', '.join(choices)}.")
