"""Time and memory of reading, planning, checking and writing large plants, each in a process of its own."""

import argparse
import resource
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from time import monotonic

from benchmarks.markdown import print_header, print_row
from engine._garbage import collect_seldom
from engine._kernel.warm_up import warm_up
from engine._methods import METHODS
from engine._result_folder import write_result
from engine._solving import Request, solve_request
from engine._tables.sources import read_path
from engine._tables.validation import build_plant


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("plants", nargs="+", type=Path)
    parser.add_argument("--time-limit", type=float, default=10)
    options = parser.parse_args()
    warm_up()
    print_header(["Plant", "Operations", "First plan (s)", "Solving (s)", "In all (s)", "Peak memory (MB)"])
    for path in options.plants:
        with ProcessPoolExecutor(1, get_context("spawn")) as process:
            began = monotonic()
            operations, first_plan, solving, megabytes = process.submit(_measure, path, options.time_limit).result()
            seconds = (f"{value:.1f}" for value in (first_plan, solving, monotonic() - began))
        print_row([path.stem, f"{operations:,}", *seconds, f"{megabytes:,.0f}"])


def _measure(path: Path, time_limit: float) -> tuple[int, float, float, float]:
    """The first plan is timed from the start of reading. Solving includes the check."""
    collect_seldom()  # As the command does.
    warm_up(METHODS["auto"].kernel)
    began, reports = monotonic(), list[float]()
    plant = build_plant(read_path(path))
    read = monotonic()
    result = solve_request(plant, Request(time_limit=time_limit), report=lambda _: reports.append(monotonic()))
    solving = monotonic() - read
    with tempfile.TemporaryDirectory() as folder:
        write_result(result, Path(folder))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return len(plant.operations), reports[0] - began, solving, peak


if __name__ == "__main__":
    main()
