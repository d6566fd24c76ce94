"""Printing results as a Markdown table."""

from collections.abc import Iterable, Sequence


def print_header(columns: Sequence[str]) -> None:
    print_row(columns)
    print_row(["---"] * len(columns))


def print_row(cells: Iterable[str]) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def spread(values: Sequence[float]) -> str:
    return " to ".join(dict.fromkeys(f"{value:,.1f}".removesuffix(".0") for value in (min(values), max(values))))
