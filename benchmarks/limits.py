"""How far each method overshoots its time limit, and how soon it ends when stopped, on the plants it takes.

Runs are made as the dashboard makes them, in a worker process, and timed until the checked result is back.
"""

import argparse
from pathlib import Path
from time import monotonic, sleep

from benchmarks.markdown import print_header, print_row
from engine._background.messages import Job
from engine._background.run import BackgroundRun
from engine._kernel.warm_up import warm_up
from engine._methods import METHODS, refusal
from engine._model.plant import Plant
from engine._solving import Request
from engine._tables.sources import read_path
from engine._tables.validation import build_plant

_SHARES_BEFORE_STOP = (0, 0.125, 0.25, 0.5, 0.75)
_LOOK_SECONDS = 0.005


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
    """Seconds past the limit, and the most seconds after a stop."""
    if refusal(METHODS[request.method], plant):
        return "–"
    past_limit = _seconds_to_end(_begun(plant, request)) - request.time_limit
    waits = [_seconds_after_stop(_begun(plant, request), share * request.time_limit) for share in _SHARES_BEFORE_STOP]
    waits.append(_seconds_after_stop(_started(plant, request), 0))
    return f"{max(past_limit, 0):.1f}; {max(waits):.1f}"


def _started(plant: Plant, request: Request) -> BackgroundRun:
    return BackgroundRun(Job(plant, (request,), finish_all=True))


def _begun(plant: Plant, request: Request) -> BackgroundRun:
    """The limit counts from here: the worker has read its job and loaded the kernel."""
    run = _started(plant, request)
    while not (run.request or run.is_over):
        sleep(_LOOK_SECONDS)
    return run


def _seconds_after_stop(run: BackgroundRun, stop_after: float) -> float:
    run.wait(stop_after)
    run.stop()
    return _seconds_to_end(run)


def _seconds_to_end(run: BackgroundRun) -> float:
    began = monotonic()
    while not run.is_over:
        run.wait(_LOOK_SECONDS)
    if run.trouble:
        raise SystemExit(run.trouble)
    return monotonic() - began


if __name__ == "__main__":
    main()
