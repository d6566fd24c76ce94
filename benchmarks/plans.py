"""Plans plants with several methods and seeds, and prints a Markdown table of the checked results."""

import argparse
from collections.abc import Callable
from pathlib import Path
from time import monotonic
from typing import NamedTuple

from benchmarks.markdown import print_header, print_row, spread
from engine._analysis.result import Planned, Status, minutes, reported
from engine._kernel.warm_up import warm_up
from engine._methods import METHODS
from engine._model.plant import Plant
from engine._solving import Request, solve_request
from engine._tables.sources import read_path
from engine._tables.validation import build_plant

_BEST_RULE = "best-rule"


class _Run(NamedTuple):
    result: Planned
    seconds_to_first_plan: float


_COLUMNS: dict[str, Callable[[_Run], float]] = {
    "First goal": lambda run: reported(run.result.objective.goals[0], run.result.values[0]),
    "Its bound": lambda run: reported(run.result.objective.goals[0], run.result.bounds[0]),
    "Overtime": lambda run: minutes(run.result.figures.overtime),
    "Makespan": lambda run: minutes(run.result.figures.makespan),
    "First plan (s)": lambda run: run.seconds_to_first_plan,
    "Run (s)": lambda run: run.result.seconds,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("plants", nargs="+", type=Path)
    parser.add_argument("--methods", default="edd-sequence,auto", help=f"{_BEST_RULE} is the best dispatching rule")
    parser.add_argument("--objective")
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--time-limit", type=float, default=10)
    options = parser.parse_args()
    warm_up()
    print_header(["Plant", "Objective", "Method", *_COLUMNS, "Proved"])
    for plant in (build_plant(read_path(path)) for path in options.plants):
        for name in options.methods.split(","):
            method = _best_rule(plant, options.objective) if name == _BEST_RULE else name
            seeds = range(1, options.seeds + 1)
            runs = [_run(plant, Request(method, options.objective, options.time_limit, seed)) for seed in seeds]
            ranges = (spread(list(map(figure, runs))) for figure in _COLUMNS.values())
            proved = sum(run.result.status is Status.OPTIMAL for run in runs)
            print_row([plant.name, runs[0].result.objective.name, f"`{method}`", *ranges, f"{proved} of {len(runs)}"])


def _run(plant: Plant, request: Request) -> _Run:
    began, reports = monotonic(), []
    result = solve_request(plant, request, report=lambda _: reports.append(monotonic()))
    if not isinstance(result, Planned):
        raise SystemExit(f"{plant.name}, {request.method}: {result.reason}")
    return _Run(result, reports[0] - began)


def _best_rule(plant: Plant, objective: str | None) -> str:
    rules = (name for name, method in METHODS.items() if not method.uses_time_limit)
    return min(rules, key=lambda rule: _run(plant, Request(rule, objective)).result.values)


if __name__ == "__main__":
    main()
