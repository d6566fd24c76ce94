"""Each study's case by its own method and by `auto`, as a Markdown table. Fails if `auto` is ever the worse."""

import argparse
from collections.abc import Mapping
from typing import NamedTuple

from benchmarks.markdown import print_header, print_row, spread
from engine._analysis.result import Planned, reported
from engine._bundled import ROOT
from engine._model.objectives import ranks_before
from engine._solving import Request, solve_request
from engine._tables.sources import read_path
from engine._tables.validation import build_plant


class Case(NamedTuple):
    sample: str
    objective: str
    method: str
    printed: str = "–"
    """The study's own figure, where it is for the same data."""
    parameters: Mapping[str, str] = {}


_LARGEST_POINT = {"frogs": "25", "generations": "100", "iterations": "90", "memeplexes": "6"}
CASES = (
    Case("fastener-problem-1", "max-tardiness", "milp-groups", "415"),
    Case("fasteners", "on-time", "milp-groups"),
    *(Case(f"assembly-{name}", "cost", "mip") for name in ("fixed", "fixed-pm", "flexible", "flexible-pm")),
    Case("toothpaste", "makespan", "swap-move"),
    *(
        Case(f"capital-goods-{size}", "cost", "frog-leaping", parameters=_LARGEST_POINT)
        for size in ("small", "medium", "large", "extra-large")
    ),
    Case("machining-cell", "tardiness", "fuzzy-loading"),
)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--time-limit", type=float, default=20, help="for both; a published method may end sooner")
    options, beaten = parser.parse_args(), list[str]()
    print_header(["Case", "Objective", "Method", "Study", "Our run", "Seconds", "`auto`", "Seconds"])
    for case in CASES:
        seeds = range(1, options.seeds + 1)
        published = [
            _run(case, Request(case.method, case.objective, options.time_limit, seed, None, case.parameters))
            for seed in seeds
        ]
        auto = [_run(case, Request("auto", case.objective, options.time_limit, seed)) for seed in seeds]
        print_row([case.sample, case.objective, f"`{case.method}`", case.printed, *_cells(published), *_cells(auto)])
        beaten += (
            case.sample for own, ours in zip(published, auto, strict=True) if ranks_before(own.values, ours.values)
        )
    if beaten:
        raise SystemExit(f"With the same seed, auto is worse on {', '.join(beaten)}.")


def _run(case: Case, request: Request) -> Planned:
    result = solve_request(build_plant(read_path(ROOT / "sample_data" / case.sample)), request)
    if not isinstance(result, Planned):
        raise SystemExit(f"{case.sample}, {request.method}: {result.reason}")
    return result


def _cells(results: list[Planned]) -> tuple[str, str]:
    """The first two goals, and the time."""
    goals = enumerate(results[0].objective.goals[:2])
    values = (spread([reported(goal, result.values[rank]) for result in results]) for rank, goal in goals)
    return "; ".join(values), spread([result.seconds for result in results])


if __name__ == "__main__":
    main()
