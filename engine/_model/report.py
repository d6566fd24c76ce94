"""What a method tells of its own working, beside the plan."""

from datetime import datetime
from typing import NamedTuple

Cell = str | int | float | datetime | None


class ReportTable(NamedTuple):
    name: str
    title: str
    caption: str
    columns: tuple[str, ...]
    """As in result files: lower case, with `_min` behind minutes."""
    rows: list[tuple[Cell, ...]]


def heading(column: str) -> str:
    text = column.removesuffix("_min").replace("_", " ")
    return text[:1].upper() + text[1:] + (" (min)" if column.endswith("_min") else "")
