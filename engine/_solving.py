"""From a request to a checked result. No plan leaves the engine by another way."""

import os
import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from math import isfinite
from time import monotonic

from engine._analysis.checker import find_faults
from engine._analysis.figures import count_figures
from engine._analysis.result import Planned, Status, Unplanned
from engine._methods import find_method, refusal
from engine._methods.base import Method, MethodError, Task
from engine._model.objectives import OBJECTIVES, Objective
from engine._model.plant import Plant

DEFAULT_TIME_LIMIT = 10.0
_MOST_WORKERS = 256


@dataclass(frozen=True)
class Request:
    method: str = "auto"
    objective: str | None = None
    """None for the plant's own."""
    time_limit: float = DEFAULT_TIME_LIMIT
    seed: int = 1
    workers: int | None = None
    """None for all cores."""
    parameters: Mapping[str, str] = field(default_factory=dict)


def accept(plant: Plant, request: Request) -> tuple[Method, Objective]:
    """Raises `MethodError` for a request that cannot be run."""
    method, objective = find_method(request.method), request.objective or plant.settings.objective
    if objective not in OBJECTIVES:
        raise MethodError(f"There is no objective “{objective}”. The objectives are {', '.join(OBJECTIVES)}.")
    if reason := refusal(method, plant):
        raise MethodError(reason)
    if not (isfinite(request.time_limit) and request.time_limit > 0):
        raise MethodError("The time limit must be a number of seconds above 0.")
    if request.seed < 0:
        raise MethodError("The seed must be 0 or more.")
    if request.workers is not None and not 1 <= request.workers <= _MOST_WORKERS:
        raise MethodError(f"The number of workers must be from 1 to {_MOST_WORKERS}.")
    _check_parameters(method, request.parameters)
    return method, OBJECTIVES[objective]


def _check_parameters(method: Method, given: Mapping[str, str]) -> None:
    choices = {parameter.name: parameter.choices for parameter in method.parameters}
    for name, value in given.items():
        if name not in choices:
            raise MethodError(f"{method.name} has no parameter “{name}”. It has {', '.join(choices) or 'none'}.")
        if value not in choices[name]:
            raise MethodError(f"{name} must be {' or '.join(choices[name])}, not “{value}”.")


def solve_request(
    plant: Plant,
    request: Request,
    stop: threading.Event | None = None,
    report: Callable[[tuple[float, ...]], None] = lambda _: None,
) -> Planned | Unplanned:
    from engine._kernel.warm_up import warm_up  # numba is slow to import, and only solving needs it.

    method, objective = accept(plant, request)
    if not plant.orders:
        reason = "Every order is short of material, so there is nothing to plan. Check the tanks table."
        return Unplanned(plant, method.name, objective, 0.0, Status.INFEASIBLE, reason)
    warm_up()
    began = monotonic()
    parameters = {parameter.name: parameter.choices[0] for parameter in method.parameters} | dict(request.parameters)
    workers, stop = request.workers or _cores(), stop or threading.Event()
    outcome = method.run(
        Task(plant, objective, parameters, request.seed, workers, began + request.time_limit, stop, report)
    )
    attempt = (plant, method.name, objective, monotonic() - began)
    if outcome.plan is None:
        return Unplanned(*attempt, Status.INFEASIBLE if outcome.is_infeasible else Status.NO_PLAN, outcome.reason)
    if faults := find_faults(plant, outcome.plan):
        reason = (
            f"The plan of {method.name} failed its check and is withheld. This is a bug in Shiftwright: {faults[0]}"
        )
        return Unplanned(*attempt, Status.NO_PLAN, reason)
    return Planned(*attempt, outcome.plan, count_figures(plant, outcome.plan), outcome.bounds, outcome.note)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
