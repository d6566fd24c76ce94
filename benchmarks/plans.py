"""Plans plants with several methods and seeds, and prints a Markdown table of the checked results."""

import argparse
from collections.abc import Iterable
from pathlib import Path

import engine

_FIGURES = {
    "Late orders": "late_orders",
    "Largest tardiness": "max_tardiness_min",
    "Overtime": "overtime_min",
    "Makespan": "makespan_min",
    "Seconds": "seconds",
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("plants", nargs="+", type=Path)
    parser.add_argument("--methods", default="edd-sequence,auto")
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--time-limit", type=float, default=10)
    options = parser.parse_args()
    _print_row(["Plant", "Method", *_FIGURES, "Proved"])
    _print_row(["---"] * (len(_FIGURES) + 3))
    for plant in map(engine.load, options.plants):
        for method in options.methods.split(","):
            seeds = range(1, options.seeds + 1)
            runs = [engine.solve(plant, method, time_limit=options.time_limit, seed=seed).summary for seed in seeds]
            ranges = (_range([run[key] for run in runs]) for key in _FIGURES.values())
            proved = sum(run["status"] == "optimal" for run in runs)
            _print_row([plant.name, f"`{method}`", *ranges, f"{proved} of {len(runs)}"])


def _range(values: list[float | None]) -> str:
    found = [value for value in values if value is not None]
    if len(found) < len(values):
        return "no plan"
    return " to ".join(dict.fromkeys(f"{value:,.1f}".removesuffix(".0") for value in (min(found), max(found))))


def _print_row(cells: Iterable[str]) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
