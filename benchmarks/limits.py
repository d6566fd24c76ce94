"""How far each method overshoots its time limit, and how soon it ends when stopped, on the plants it takes."""

import argparse
import gc
import threading
from pathlib import Path
from time import monotonic

from benchmarks.markdown import print_header, print_row
from engine._garbage import collect_seldom
from engine._kernel.warm_up import warm_up
from engine._methods import METHODS, refusal
from engine._model.plant import Plant
from engine._solving import Request, solve_request
from engine._tables.sources import read_path
from engine._tables.validation import build_plant

_SHARES_BEFORE_STOP = (0, 0.125, 0.25, 0.5, 0.75)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("plants", nargs="+", type=Path)
    parser.add_argument("--methods", default=",".join(name for name, one in METHODS.items() if one.uses_time_limit))
    parser.add_argument("--time-limit", type=float, default=4)
    options = parser.parse_args()
    warm_up()
    plants = {path.stem: build_plant(read_path(path)) for path in options.plants}
    # As the dashboard's worker does.
    collect_seldom()
    gc.freeze()
    print_header(["Method", *(f"{name} ({len(plant.operations):,})" for name, plant in plants.items())])
    for method in options.methods.split(","):
        request = Request(method, time_limit=options.time_limit)
        print_row([f"`{method}`", *(_delays(plant, request) for plant in plants.values())])


def _delays(plant: Plant, request: Request) -> str:
    """Seconds past the limit, and the most seconds after a stop. Both include checking the plan."""
    if refusal(METHODS[request.method], plant):
        return "–"
    past_limit = _seconds(plant, request, threading.Event()) - request.time_limit
    after_stop = max(_seconds_after_stop(plant, request, share * request.time_limit) for share in _SHARES_BEFORE_STOP)
    return f"{max(past_limit, 0):.1f}; {max(after_stop, 0):.1f}"


def _seconds_after_stop(plant: Plant, request: Request, stop_after: float) -> float:
    stop = threading.Event()
    timer = threading.Timer(stop_after, stop.set)
    timer.start()
    seconds = _seconds(plant, request, stop)
    timer.cancel()
    return seconds - stop_after


def _seconds(plant: Plant, request: Request, stop: threading.Event) -> float:
    began = monotonic()
    solve_request(plant, request, stop)
    return monotonic() - began


if __name__ == "__main__":
    main()
