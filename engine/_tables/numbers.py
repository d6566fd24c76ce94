"""Numbers as people type them, read exactly."""

import re
import unicodedata
from collections.abc import Iterable
from fractions import Fraction

from engine._tables.problems import CellError, quoted

_LARGEST = 10**12
_CURRENCY = re.compile(r"^[฿$€£¥]\s?|\s?(?:[฿$€£¥]|บาท)$")


def _pattern(decimal: str, grouping: str) -> re.Pattern[str]:
    whole = rf"(?:[1-9]\d{{0,2}}(?:[{grouping} '’]\d{{3}})+|\d{{1,30}})"
    return re.compile(rf"[+-]?(?:{whole}(?:[{decimal}]\d{{0,30}})?|[{decimal}]\d{{1,30}})(?:[eE][+-]?\d{{1,2}})?")


_WITH_MARK = {".": _pattern(".", ","), ",": _pattern(",", ".")}


def plain(text: str) -> str:
    """Thai and full-width digits, odd spaces and dashes as ASCII. For values only: names stay as they are."""
    if text.isascii():
        return text
    signs = (str(unicodedata.decimal(sign)) if sign.isdecimal() else sign for sign in text)
    # Sign by sign and only into ASCII, since NFKC would also split Thai vowels.
    folded = ((sign, unicodedata.normalize("NFKC", sign)) for sign in signs)
    return re.sub("[−‐‑–—]", "-", "".join(new if new.isascii() else old for old, new in folded))


def _readings(text: str) -> dict[str, Fraction]:
    """The number for each decimal mark that the text allows."""
    text = _CURRENCY.sub("", plain(text).removeprefix("'"))
    return {
        mark: Fraction(re.sub(rf"[^\deE+\-{mark}]", "", text).replace(",", "."))
        for mark, pattern in _WITH_MARK.items()
        if pattern.fullmatch(text)
    }


def is_number(text: str) -> bool:
    return text.isdecimal() or bool(_readings(text))


def decimal_mark(texts: Iterable[str], semicolons: bool) -> str | None:
    """The mark that a table's numbers show; None if `1,250` could be either."""
    shown = {
        mark for text in set(texts) if not text.isdecimal() and len(found := _readings(text)) == 1 for mark in found
    }
    if len(shown) == 1:
        return shown.pop()
    return None if shown or semicolons else "."


def read_number(text: str, mark: str | None) -> Fraction:
    readings = _readings(text)
    if not readings:
        raise CellError(f"{quoted(text)} is not a number.", "Write digits only, such as 12 or 0.5, with no unit.")
    if mark not in readings and len(set(readings.values())) > 1:
        message = f"{quoted(text)} could be {float(readings['.']):.10g} or {float(readings[',']):.10g}."
        raise CellError(message, "Leave out the thousands separator, or add a 0 to the decimals.")
    number = readings[mark] if mark in readings else next(iter(readings.values()))
    if abs(number) > _LARGEST:
        raise CellError(f"{quoted(text)} is too large.", "Check the number and its unit.")
    return number
