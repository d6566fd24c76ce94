"""How far each method overshoots its time limit, and how soon it ends when stopped halfway, on the plants it takes."""

import argparse
import threading
from pathlib import Path
from time import monotonic

from benchmarks.markdown import print_header, print_row
from engine._kernel.warm_up import warm_up
from engine._methods import METHODS, refusal
from engine._model.plant import Plant
from engine._solving import Request, solve_request
from engine._tables.sources import read_path
from engine._tables.validation import build_plant


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("plants", nargs="+", type=Path)
    parser.add_argument("--methods", default=",".join(name for name, one in METHODS.items() if one.uses_time_limit))
    parser.add_argument("--time-limit", type=float, default=4)
    options = parser.parse_args()
    warm_up()
    plants = {path.stem: build_plant(read_path(path)) for path in options.plants}
    print_header(["Method", *(f"{name} ({len(plant.operations):,})" for name, plant in plants.items())])
    for method in options.methods.split(","):
        request = Request(method, time_limit=options.time_limit)
        print_row([f"`{method}`", *(_delays(plant, request) for plant in plants.values())])


def _delays(plant: Plant, request: Request) -> str:
    """Seconds past the limit, and seconds after the stop. Both include checking the plan."""
    if refusal(METHODS[request.method], plant):
        return "–"
    stop, halfway = threading.Event(), request.time_limit / 2
    past_limit = _seconds(plant, request, stop) - request.time_limit
    timer = threading.Timer(halfway, stop.set)
    timer.start()
    after_stop = _seconds(plant, request, stop) - halfway
    timer.cancel()
    return f"{max(past_limit, 0):.1f}; {max(after_stop, 0):.1f}"


def _seconds(plant: Plant, request: Request, stop: threading.Event) -> float:
    began = monotonic()
    solve_request(plant, request, stop)
    return monotonic() - began


if __name__ == "__main__":
    main()
