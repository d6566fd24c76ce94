"""Dates, times of day and weekdays as people type them."""

import re
from collections.abc import Iterable
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from engine._model.calendar import DAY, HOUR, MINUTE
from engine._tables.numbers import plain
from engine._tables.problems import CellError, quoted

_BUDDHIST_OFFSET = 543
_MONTHS = (
    "january ม.ค. มกราคม",
    "february ก.พ. กุมภาพันธ์",
    "march มี.ค. มีนาคม",
    "april เม.ย. เมษายน",
    "may พ.ค. พฤษภาคม",
    "june มิ.ย. มิถุนายน",
    "july ก.ค. กรกฎาคม",
    "august ส.ค. สิงหาคม",
    "september ก.ย. กันยายน",
    "october ต.ค. ตุลาคม",
    "november พ.ย. พฤศจิกายน",
    "december ธ.ค. ธันวาคม",
)
_WEEKDAYS = (
    "monday จ. จันทร์",
    "tuesday อ. อังคาร",
    "wednesday พ. พุธ",
    "thursday พฤ. พฤหัส พฤหัสบดี",
    "friday ศ. ศุกร์",
    "saturday ส. เสาร์",
    "sunday อา. อาทิตย์",
)
_CLOCK = re.compile(r"(\d{1,2})(?:[:.](\d\d)(?::(\d\d)(?:\.\d+)?)?)?\s*(am|pm|น\.?)?", re.IGNORECASE)
_DATE_THEN_CLOCK = re.compile(r"(.*?\d)(?:(?:T|,?\s+)(\d{1,2}[:.]\d\d.*))?")
_YEAR_FIRST = re.compile(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)")
_YEAR_LAST = re.compile(r"(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)")
_DAY_THEN_NAME = re.compile(r"(?P<day>\d\d?)[-\s]*(?P<month>[^\d\s,-]+)[-\s,]*(?P<year>\d{4}|\d\d)")
_NAME_THEN_DAY = re.compile(r"(?P<month>[^\d\s,-]+)\s+(?P<day>\d\d?),?\s+(?P<year>\d{4})")


class When(NamedTuple):
    moment: datetime
    has_time: bool


def _position(word: str, names: tuple[str, ...]) -> int | None:
    word = word.casefold().replace(".", "")
    for position, spellings in enumerate(names):
        english, *thai = spellings.replace(".", "").split()
        if word in thai or (len(word) >= 3 and english.startswith(word)):
            return position
    return None


def shows_day_first(texts: Iterable[str]) -> bool | None:
    """What dates like 25/03/2027 reveal about the others; None if nothing, or both."""
    shown = set()
    for text in set(texts):
        if match := _YEAR_LAST.match(plain(text)):
            first, second = int(match[1]), int(match[3])
            if (first > 12) != (second > 12):
                shown.add(first > 12)
    return shown.pop() if len(shown) == 1 else None


def read_clock(text: str) -> int:
    """Seconds from midnight, up to 24:00."""
    if match := _CLOCK.fullmatch(plain(text)):
        hours, minutes, seconds = (int(part or 0) for part in match.groups()[:3])
        half = (match[4] or "").lower()
        if half in ("am", "pm") and hours <= 12:
            hours = hours % 12 + (12 if half == "pm" else 0)
        total = hours * HOUR + minutes * MINUTE + seconds
        if minutes < 60 and seconds < 60 and total <= DAY:
            return total
    raise CellError(f"{quoted(text)} is not a time of day.", "Write it like 08:00 or 17:30, with no time zone.")


def read_when(text: str, day_first: bool | None) -> When:
    match = _DATE_THEN_CLOCK.fullmatch(plain(text))
    parts = _date_parts(match[1], day_first) if match else None
    if not match or not parts:
        raise CellError(f"{quoted(text)} is not a date.", "Write it like 2027-01-31 or 2027-01-31 14:00.")
    year, month, day = parts
    try:
        midnight = datetime.combine(date(_western_year(year), month, day), time())
    except ValueError:
        raise CellError(f"There is no such day as {quoted(text)}.", "Write it like 2027-01-31.") from None
    if not 1950 <= midnight.year <= 2200:
        raise CellError(f"The year of {quoted(text)} is far off.", "Correct the year, or leave the cell blank.")
    return When(midnight + timedelta(seconds=read_clock(match[2]) if match[2] else 0), bool(match[2]))


def _western_year(year: int) -> int:
    if year < 100:
        # 2560 of the Buddhist era was 2017, and nobody plans 2060.
        year += 2500 if year >= 60 else 2000
    return year - _BUDDHIST_OFFSET if year > 2400 else year


def _date_parts(text: str, day_first: bool | None) -> tuple[int, int, int] | None:
    if match := _YEAR_FIRST.fullmatch(text):
        return int(match[1]), int(match[2]), int(match[3])
    if match := _YEAR_LAST.fullmatch(text):
        first, second, year = int(match[1]), int(match[3]), int(match[4])
        if day_first is None:
            day_first = _own_order(text, first, second, only_day_first=match[2] == "." or year > 2400)
        return (year, second, first) if day_first else (year, first, second)
    if match := _DAY_THEN_NAME.fullmatch(text) or _NAME_THEN_DAY.fullmatch(text):
        month = _position(match["month"], _MONTHS)
        return None if month is None else (int(match["year"]), month + 1, int(match["day"]))
    return None


def _own_order(text: str, first: int, second: int, only_day_first: bool) -> bool:
    if second > 12:
        return False
    if first > 12 or first == second or only_day_first:
        return True
    raise CellError(
        f"{quoted(text)} could be day/month or month/day.",
        "Write it like 2027-01-31, or add the setting date_order with day-first or month-first.",
    )


def read_days(text: str, day_first: bool | None) -> frozenset[int] | date:
    if re.search(r"\d", text):
        return read_when(text, day_first).moment.date()
    days: set[int] = set()
    for part in re.split(r"[\s,;/]+", re.sub(r"\s*-\s*|\s+to\s+", "-", plain(text))):
        ends = [_position(word, _WEEKDAYS) for word in part.split("-")]
        first, last = ends[0], ends[-1]
        if first is None or last is None or len(ends) > 2:
            raise CellError(f"{quoted(text)} does not name days.", "Write Mon-Fri, Mon Wed Fri, or a date.")
        days.update((first + offset) % 7 for offset in range((last - first) % 7 + 1))
    return frozenset(days)
