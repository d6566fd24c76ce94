"""From a request to a checked result. No plan leaves the engine by another way."""

import os
import threading
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from math import isfinite
from time import monotonic

from engine._analysis.checker import find_faults
from engine._analysis.figures import Figures, count_figures
from engine._analysis.result import Improvement, Planned, Stage, Status, Unplanned
from engine._analysis.stages import stage_table
from engine._cache import KernelPart
from engine._methods import check_parameters, find_method, refusal
from engine._methods.base import Method, Task
from engine._methods.parameters import MethodError
from engine._model.objectives import OBJECTIVES, Objective
from engine._model.plan import Plan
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
    check_parameters(method, request.parameters)
    if reason := refusal(method, plant, request.parameters):
        raise MethodError(reason)
    if not (isfinite(request.time_limit) and request.time_limit > 0):
        raise MethodError("The time limit must be a number of seconds above 0.")
    if request.seed < 0:
        raise MethodError("The seed must be 0 or more.")
    check_workers(request.workers)
    return method, OBJECTIVES[objective]


def objection(plant: Plant, request: Request) -> str:
    """Why the request cannot be run; empty if it can."""
    try:
        accept(plant, request)
    except MethodError as error:
        return str(error)
    return ""


def check_workers(workers: int | None) -> None:
    if workers is not None and not 1 <= workers <= _MOST_WORKERS:
        raise MethodError(f"The number of workers must be from 1 to {_MOST_WORKERS}.")


def kernel_for(requests: Iterable[Request]) -> list[KernelPart]:
    return list(dict.fromkeys(part for request in requests for part in find_method(request.method).kernel))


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
    warm_up(method.kernel)
    began, history = monotonic(), list[Improvement]()

    def record(values: tuple[float, ...]) -> None:
        history.append(Improvement(monotonic() - began, values))
        report(values)

    workers, stop, deadline = request.workers or cores(), stop or threading.Event(), began + request.time_limit
    examiner = _Examiner(plant)
    task = Task(plant, objective, request.parameters, request.seed, workers, deadline, stop, record, examiner.examine)
    outcome = method.run(task)
    attempt = (plant, method.name, objective, monotonic() - began)
    if outcome.plan is None:
        return Unplanned(*attempt, Status.INFEASIBLE if outcome.is_infeasible else Status.NO_PLAN, outcome.reason)
    for plan in (outcome.plan, *(plan for _, plan in outcome.stages)):
        examiner.examine(plan)
    if fault := examiner.fault:
        reason = f"The plan of {method.name} failed its check and is withheld. This is a bug in Shiftwright: {fault}"
        return Unplanned(*attempt, Status.NO_PLAN, reason)
    own = examiner.figures_of(outcome.plan)
    stages = tuple(Stage(name, plan, examiner.figures_of(plan)) for name, plan in outcome.stages)
    tables = (*([stage_table(plant, objective, stages)] if stages else []), *outcome.report(own))
    return Planned(*attempt, outcome.plan, own, outcome.bounds, outcome.note, stages, tables, tuple(history))


class _Examiner:
    """Checks each plan once only, since many stages share one."""

    def __init__(self, plant: Plant) -> None:
        self._plant, self.fault = plant, ""
        self._passed: dict[int, tuple[Plan, Figures]] = {}

    def examine(self, plan: Plan) -> None:
        if id(plan) not in self._passed and not self.fault:
            self.fault = next(iter(find_faults(self._plant, plan)), "")
            if not self.fault:
                self._passed[id(plan)] = plan, count_figures(self._plant, plan)

    def figures_of(self, plan: Plan) -> Figures:
        return self._passed[id(plan)][1]


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
