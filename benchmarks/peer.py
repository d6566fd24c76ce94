"""`auto` beside PyJobShop on a folder of public instances, as a Markdown table of gaps to the best values known.

The folder holds instance files and a best_known.csv with the columns `instance` and `upper_bound`.
"""

import argparse
import csv
from collections.abc import Sequence
from pathlib import Path
from statistics import fmean

from benchmarks.markdown import print_header, print_row
from benchmarks.pyjobshop_plan import PEER, checked_minutes, peer_plan
from engine._analysis.result import Planned
from engine._model.plan import Plan
from engine._model.plant import Plant
from engine._solving import Request, solve_request
from engine._tables.sources import read_path
from engine._tables.table import Book, make_table
from engine._tables.validation import build_plant


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("instances", nargs="*", help="default: all")
    parser.add_argument("--methods", default=f"auto,{PEER}")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--time-limit", type=float, default=10)
    options = parser.parse_args()
    with (options.folder / "best_known.csv").open(encoding="utf-8") as file:
        best_known = {row["instance"]: int(row["upper_bound"]) for row in csv.DictReader(file)}
    gaps: dict[str, list[float | None]] = {method: [] for method in options.methods.split(",")}
    print_header(["Instance", "Best known", *(f"`{method}`" for method in gaps)])
    for name in options.instances or best_known:
        plant, cells = read_instance(next(options.folder.glob(f"{name}.*"))), []
        for method, all_gaps in gaps.items():
            plans = (_plan(plant, method, options.time_limit, seed) for seed in range(1, options.seeds + 1))
            own = [checked_minutes(plant, plan)[0] / best_known[name] - 1 if plan else None for plan in plans]
            all_gaps += own
            cells.append(_mean_gap(own))
        print_row([name, f"{best_known[name]:,}", *cells])
    print_row(["Mean", "", *map(_mean_gap, gaps.values())])


def read_instance(path: Path) -> Plant:
    """A file that starts with one number lists jobs for one machine: duration, weight and due date."""
    header, *lines = (line.split() for line in path.read_text("utf-8").splitlines() if line.strip())
    if len(header) > 1:
        return build_plant(read_path(path))
    tables = (
        make_table(
            "orders", ["order", "quantity", "weight", "due"], ([f"J{n}", *line] for n, line in enumerate(lines))
        ),
        make_table("machines", ["machine", "rate"], [["M0", 1]]),
        make_table("settings", ["setting", "value"], [["objective", "tardiness"]]),
    )
    return build_plant(Book(path.stem, {table.name: table for table in tables}))


def _plan(plant: Plant, method: str, seconds: float, seed: int) -> Plan | None:
    if method == PEER:
        return peer_plan(plant, seconds, seed)
    result = solve_request(plant, Request(method, time_limit=seconds, seed=seed))
    return result.plan if isinstance(result, Planned) else None


def _mean_gap(gaps: Sequence[float | None]) -> str:
    found = [gap for gap in gaps if gap is not None]
    if not found:
        return "no plan"
    return f"{fmean(found):.2%}" + (f", no plan in {len(gaps) - len(found)} of {len(gaps)}" if None in gaps else "")


if __name__ == "__main__":
    main()
