"""What each command does."""

import os
import signal
import subprocess
import sys
import tempfile
import threading
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from engine._analysis.result import Planned, Unplanned
from engine._bundled import ROOT
from engine._cache import is_compiled
from engine._cli import printing
from engine._methods import find_method
from engine._methods.base import MethodError
from engine._model.plant import Plant
from engine._result_folder import check_folder, write_result
from engine._solving import Request, accept, solve_request
from engine._tables.problems import file_error
from engine._tables.sources import read_path
from engine._tables.validation import build_plant

FAULTY_PLAN = 1
BAD_INPUT = 2
NO_PLAN = 3
INTERRUPTED = 130


def dashboard(_: Namespace) -> int:
    # The order book stays on this computer, unless the user asks otherwise.
    environment = {"STREAMLIT_SERVER_ADDRESS": "localhost"} | dict(os.environ)
    command = [sys.executable, "-m", "streamlit", "run", str(ROOT / "app.py")]
    if sys.platform != "win32":
        os.execve(sys.executable, command, environment)  # So that a signal to this process ends the server.
    return subprocess.call(command, env=environment)


def solve(options: Namespace) -> int:
    plant = _load(options.plant)
    request = _request(options, options.method, dict(options.param))
    accept(plant, request)
    _make_room(options.out)
    with _stop_on_interrupt() as stop:
        result = solve_request(plant, request, stop)
    print(printing.result(result))
    if options.out:
        _write(result, options.out)
        print(f"Written to {options.out}")
    elif isinstance(result, Planned):
        print("Add --out DIR to write the schedule.")
    return 0 if isinstance(result, Planned) else NO_PLAN


def check(options: Namespace) -> int:
    plant = _load(options.plant)
    print(f"{printing.plant(plant)}: the tables can be planned.", *printing.shortages(plant), sep="\n")
    if options.result is None:
        return 0
    faults, figures = check_folder(plant, options.result)
    if faults or figures is None:
        print("\n".join(["The result does not pass:", *faults]))
        return FAULTY_PLAN
    print(f"The plan keeps every rule.\n{printing.figures(figures, plant.settings)}")
    return 0


def compare(options: Namespace) -> int:
    plant = _load(options.plant)
    requests = _comparison(options)
    for request in requests:
        accept(plant, request)
    _make_room(options.out)
    results = []
    with _stop_on_interrupt() as stop:
        for request in requests:
            if not stop.is_set():
                results.append(solve_request(plant, request, stop))
                if options.out:
                    _write(results[-1], options.out / request.method)
    print(printing.comparison(results))
    return 0 if any(isinstance(result, Planned) for result in results) else NO_PLAN


def _comparison(options: Namespace) -> list[Request]:
    """Each parameter goes to the methods that have it."""
    names = dict.fromkeys(name.strip() for name in options.methods.split(","))
    own = {name: {parameter.name for parameter in find_method(name).parameters} for name in names}
    for parameter, _ in options.param:
        if not any(parameter in known for known in own.values()):
            raise MethodError(f"None of these methods has a parameter “{parameter}”.")
    return [_request(options, name, {k: v for k, v in options.param if k in own[name]}) for name in names]


def _request(options: Namespace, method: str, parameters: dict[str, str]) -> Request:
    return Request(method, options.objective, options.time_limit, options.seed, options.workers, parameters)


def _load(path: Path) -> Plant:
    plant = build_plant(read_path(path))
    for warning in plant.warnings:
        print(f"Note: {warning}", file=sys.stderr)
    return plant


@contextmanager
def _writing(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        mend = "Choose another --out folder, or close the file if it is open."
        raise file_error(str(error.filename or folder), f"It cannot be written: {error.strerror}.", mend) from error


def _make_room(folder: Path | None) -> None:
    """Before the run, so that a long search is not lost to a mistyped folder."""
    if folder:
        with _writing(folder):
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()


def _write(result: Planned | Unplanned, folder: Path) -> None:
    with _writing(folder):
        write_result(result, folder)


@contextmanager
def _stop_on_interrupt() -> Iterator[threading.Event]:
    """Compiles first, so that Ctrl+C ends that at once but lets a search hand in its best plan."""
    from engine._kernel.warm_up import warm_up  # numba is slow to import, and only solving needs it.

    if not is_compiled():
        print("Compiling the planner. This takes about a minute, once.", file=sys.stderr)
    warm_up()
    stop = threading.Event()
    usual = signal.signal(signal.SIGINT, lambda *_: stop.set())
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, usual)
