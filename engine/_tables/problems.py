"""What is wrong with an input, where, and how to mend it."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches


@dataclass(frozen=True)
class Problem:
    """`row` counts as a spreadsheet does: a header on the first line is row 1."""

    file: str
    row: int | None
    column: str | None
    message: str
    mend: str

    def __str__(self) -> str:
        place = [self.file, f"row {self.row}" if self.row else "", f"column {self.column}" if self.column else ""]
        return f"{', '.join(filter(None, place))}: {self.message} {self.mend}"


class InputError(ValueError):
    """The input cannot be used. `problems` lists everything found."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def file_error(file: str, message: str, mend: str, row: int | None = None) -> InputError:
    return InputError([Problem(file, row, None, message, mend)])


class CellError(ValueError):
    """A cell's text is wrong. Whoever reads the cell adds the place."""

    def __init__(self, message: str, mend: str) -> None:
        super().__init__(message, mend)
        self.message = message
        self.mend = mend


class Findings:
    """Collects problems, so that the user sees them all at once."""

    def __init__(self) -> None:
        # Dicts as ordered sets: many orders can trip over the same row.
        self.errors: dict[Problem, None] = {}
        self.warnings: dict[Problem, None] = {}

    def error(self, problem: Problem) -> None:
        self.errors[problem] = None

    def warn(self, problem: Problem) -> None:
        self.warnings[problem] = None

    def raise_errors(self) -> None:
        if self.errors:
            raise InputError(sorted(self.errors, key=lambda problem: (problem.file, problem.row or 0)))


def quoted(text: str) -> str:
    text = re.sub(r"[\x00-\x1f\x7f]", " ", text)
    return f"“{text if len(text) <= 60 else text[:57] + '…'}”"


def closest(text: str, known: Iterable[str], cutoff: float = 0.75) -> str | None:
    by_folded = {name.casefold(): name for name in known}
    matches = get_close_matches(text.casefold(), by_folded, n=1, cutoff=cutoff)
    return by_folded[matches[0]] if matches else None


def did_you_mean(text: str, known: Iterable[str]) -> str:
    """A sentence to put before the mend, or nothing."""
    match = closest(text, known)
    return f"Did you mean {quoted(match)}? " if match else ""
