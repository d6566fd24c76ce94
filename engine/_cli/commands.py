"""What each command does."""

import os
import signal
import subprocess
import sys
import threading
from argparse import Namespace
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

from engine import _words as words
from engine._analysis.comparison import with_best_bounds
from engine._analysis.result import Planned, Unplanned
from engine._analysis.variants import FIXED_ON, variants_of, with_shared_plans
from engine._bundled import ROOT
from engine._cache import KernelPart, is_compiled
from engine._cli import printing
from engine._cli.files import load, make_room, plant_of, read_book, write
from engine._history_file import HISTORY_FILE
from engine._language import LANGUAGE_VARIABLE, language
from engine._methods import shared_out, suitable_methods
from engine._model.plant import Plant
from engine._result_folder import check_folder, read_folder
from engine._solving import Request, accept, kernel_for, solve_request

FAULTY_PLAN = 1
BAD_INPUT = 2
NO_PLAN = 3
INTERRUPTED = 130
_MOST_REPORT_ROWS = 12


def dashboard(_: Namespace) -> int:
    # The order book stays on this computer, unless the user asks otherwise.
    environment = {"STREAMLIT_SERVER_ADDRESS": "localhost"} | dict(os.environ) | {LANGUAGE_VARIABLE: language()}
    # -P, so that a file or folder of the user's is not taken for a module.
    command = [sys.executable, "-P", "-m", "streamlit", "run", str(ROOT / "app.py")]
    if sys.platform != "win32":
        os.execve(sys.executable, command, environment)  # So that a signal to this process ends the server.
    return subprocess.call(command, env=environment)


def solve(options: Namespace) -> int:
    plant = load(options)
    request = _request(options, options.method, dict(options.param))
    accept(plant, request)
    make_room(options.out)
    with stop_on_interrupt(kernel_for([(plant, request)])) as stop:
        result = solve_request(plant, request, stop)
    print(printing.result(result))
    for table in result.tables if isinstance(result, Planned) else ():
        print(printing.report_table(table, most_rows=_MOST_REPORT_ROWS))
    if options.out:
        write(result, options.out)
        print(f"Written to {options.out}")
    elif isinstance(result, Planned):
        print("Add --out DIR to write the schedule.")
    return 0 if isinstance(result, Planned) else NO_PLAN


def check(options: Namespace) -> int:
    so_far = read_folder(options.result).so_far if options.result and (options.result / HISTORY_FILE).exists() else None
    plant = plant_of(read_book(options), so_far.begun_by(so_far.now) if so_far else ())
    print(f"{printing.plant(plant)}: the tables can be planned.", *printing.shortages(plant), sep="\n")
    if options.result is None:
        return 0
    faults, figures = check_folder(plant, options.result)
    if faults or figures is None:
        print("\n".join(["The result does not pass:", *faults]))
        return FAULTY_PLAN
    if so_far and so_far.now:
        print(f"What lies before {words.moment(so_far.now, plant.settings)} is taken as recorded.")
    print(f"The plan keeps every rule.\n{printing.figures(figures, plant.settings)}")
    return 0


def compare(options: Namespace) -> int:
    plant, given = load(options), dict(options.param)
    names = suitable_methods(plant) if options.methods == "all" else map(str.strip, options.methods.split(","))
    requests = {name: _request(options, name, own) for name, own in shared_out(given, names).items()}
    results = _solve_each({name: (plant, request) for name, request in requests.items()}, options.out)
    print(printing.comparison({result.method: result for result in with_best_bounds(results)}))
    return _status(results)


def variants(options: Namespace) -> int:
    plants = variants_of(load(options), {FIXED_ON.name: options.fixed_on})
    request = _request(options, options.method, dict(options.param))
    runs = {variant.name: (plant, request) for variant, plant in plants.items()}
    results = with_shared_plans(_solve_each(runs, options.out))
    for variant, result in results.items() if options.out else ():
        write(result, options.out / variant.name)
    print(printing.variants(results))
    return _status(list(results.values()))


def methods(_: Namespace) -> int:
    print(printing.methods())
    return 0


def _solve_each(runs: Mapping[str, tuple[Plant, Request]], out: Path | None) -> list[Planned | Unplanned]:
    """Ctrl+C ends the present run, and skips the rest."""
    for plant, request in runs.values():
        accept(plant, request)
    make_room(out)
    results = []
    with stop_on_interrupt(kernel_for(runs.values())) as stop:
        for name, (plant, request) in runs.items():
            if not stop.is_set():
                results.append(solve_request(plant, request, stop))
                if out:
                    write(results[-1], out / name)
    return results


def _status(results: Sequence[Planned | Unplanned]) -> int:
    return 0 if any(isinstance(result, Planned) for result in results) else NO_PLAN


def _request(options: Namespace, method: str, parameters: dict[str, str]) -> Request:
    return Request(method, options.objective, options.time_limit, options.seed, options.workers, parameters)


@contextmanager
def stop_on_interrupt(parts: Sequence[KernelPart]) -> Iterator[threading.Event]:
    """Compiles first, so that Ctrl+C ends that at once but lets a search hand in its best plan."""
    from engine._kernel.warm_up import warm_up  # numba is slow to import, and only solving needs it.

    if not is_compiled(parts):
        print("Compiling the planner. This takes a minute or two, once.", file=sys.stderr)
    warm_up(parts)
    stop = threading.Event()
    usual = signal.signal(signal.SIGINT, lambda *_: stop.set())
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, usual)
