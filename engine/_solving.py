"""From a request to a checked result. No plan leaves the engine by another way."""

import os
import sys
import threading
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from importlib import import_module
from math import isfinite
from time import monotonic

from engine._analysis.checker import find_faults
from engine._analysis.figures import Figures, count_figures
from engine._analysis.result import Attempt, Improvement, Planned, Stage, Status, Unplanned
from engine._analysis.resuming.frozen import freezes_anything, frozen_part
from engine._analysis.resuming.joining import joined
from engine._analysis.resuming.open_part import open_part
from engine._analysis.stages import stage_table
from engine._cache import KernelPart
from engine._hosting import OPERATIONS, RUNS_AT_ONCE, TIME_LIMIT, is_hosted
from engine._language import say
from engine._methods import HOLDING, check_parameters, find_method, refusal
from engine._methods.base import Method, Outcome, PlanMaker, Task
from engine._methods.parameters import MethodError
from engine._model.history import CannotPlanError, History
from engine._model.objectives import OBJECTIVES, Objective
from engine._model.plan import Plan, Service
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
    previous: Plan | None = None
    """A plan for the search to start from."""
    moves_least: bool = False
    """Of equal plans, the search takes the one nearest to `previous`."""


def accept(plant: Plant, request: Request) -> tuple[Method, Objective]:
    """Raises `MethodError` for a request that cannot be run."""
    method, objective = find_method(request.method), request.objective or plant.settings.objective
    if objective not in OBJECTIVES:
        raise MethodError(
            say(
                "There is no objective “{name}”. The objectives are {known}.",
                name=objective,
                known=", ".join(OBJECTIVES),
            )
        )
    check_parameters(method, request.parameters)
    if reason := refusal(method, plant, request.parameters):
        raise MethodError(reason)
    if not (isfinite(request.time_limit) and request.time_limit > 0):
        raise MethodError(say("The time limit must be a number of seconds above 0."))
    if method.uses_time_limit and TIME_LIMIT.is_exceeded_by(request.time_limit):
        raise MethodError(say("On this server the time limit is {most} seconds at most.", most=TIME_LIMIT.most))
    if OPERATIONS.is_exceeded_by(len(plant.operations)):
        raise MethodError(
            say(
                "This server plans {most} operations at most. Install Shiftwright on your own computer for more.",
                most=f"{OPERATIONS.most:,}",
            )
        )
    if request.seed < 0:
        raise MethodError(say("The seed must be 0 or more."))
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
        raise MethodError(say("The number of workers must be from 1 to {most}.", most=_MOST_WORKERS))


def kernel_for(runs: Iterable[tuple[Plant, Request]]) -> list[KernelPart]:
    parts = (part for plant, request in runs for part in find_method(request.method).kernel_on(plant))
    return list(dict.fromkeys([KernelPart.CORE, *parts]))


def solve_request(
    plant: Plant,
    request: Request,
    stop: threading.Event | None = None,
    report: Callable[[tuple[float, ...]], None] = lambda _: None,
    keep: Callable[[PlanMaker], None] = lambda _: None,
) -> Planned | Unplanned:
    """`keep` takes each better plan unchecked, so that has to pass `checked` before anyone sees it."""
    return carry_out(plant, *accept(plant, request), request, stop, report, keep)


def carry_out(
    plant: Plant,
    method: Method,
    objective: Objective,
    request: Request,
    stop: threading.Event | None = None,
    report: Callable[[tuple[float, ...]], None] = lambda _: None,
    keep: Callable[[PlanMaker], None] = lambda _: None,
) -> Planned | Unplanned:
    """Also for the methods and objectives that no user can name."""
    from engine._kernel.warm_up import warm_up  # numba is slow to import, and only solving needs it.

    if not plant.orders:
        reason = say("Every order is short of material, so there is nothing to plan. Check the tanks table.")
        return Unplanned(plant, method.name, objective, 0.0, Status.INFEASIBLE, reason)
    if sys.platform == "darwin":
        # CP-SAT can hang there if pyarrow is loaded first (or-tools#5119), and its own module begins with pandas.
        import_module("ortools.sat.python.cp_model_helper")
    warm_up(method.kernel_on(plant))
    began, history = monotonic(), list[Improvement]()

    def record(values: tuple[float, ...]) -> None:
        history.append(Improvement(monotonic() - began, values))
        report(values)

    workers, stop, deadline = request.workers or _own_cores(), stop or threading.Event(), began + request.time_limit
    examiner = _Examiner(plant)
    task = Task(plant, objective, request.parameters, request.seed, workers, deadline, stop, record, examiner.examine)
    task = replace(task, previous=request.previous, moves_least=request.moves_least)
    try:
        if plant.history:
            outcome = _run_on(method, task, plant.history, keep)
        else:
            outcome = method.run(_for_part(task, open_part(plant), keep))
    except CannotPlanError as error:
        outcome = Outcome(None, reason=error.args[0])
    attempt = (plant, method.name, objective, monotonic() - began)
    if outcome.plan is None:
        return Unplanned(*attempt, Status.INFEASIBLE if outcome.is_infeasible else Status.NO_PLAN, outcome.reason)
    for plan in (outcome.plan, *(plan for _, plan in outcome.stages)):
        examiner.examine(plan)
    if fault := examiner.fault:
        reason = say(
            "The plan of {method} failed its check and is withheld. This is a bug in Shiftwright: {fault}",
            method=method.name,
            fault=fault,
        )
        return Unplanned(*attempt, Status.NO_PLAN, reason)
    own = examiner.figures_of(outcome.plan)
    stages = tuple(Stage(name, plan, examiner.figures_of(plan)) for name, plan in outcome.stages)
    tables = (*([stage_table(plant, objective, stages)] if stages else []), *outcome.report(own))
    return Planned(*attempt, outcome.plan, own, outcome.bounds, outcome.note, stages, tables, tuple(history))


def _for_part(task: Task, part: Plant, keep: Callable[[PlanMaker], None]) -> Task:
    """A method may plan still smaller parts on its way, and their plans are not worth keeping."""
    return replace(task, plant=part, keep=lambda planned, make: keep(make) if planned is part else None)


def _run_on(method: Method, task: Task, history: History, keep: Callable[[PlanMaker], None]) -> Outcome:
    """The method plans only what is neither past nor frozen, so its bounds do not hold for the whole."""
    plant, kept = task.plant, history.past
    if task.previous is None and history.is_replanned:
        task = replace(task, previous=history.previous)  # It shows a way to keep what the past has left tight.
    part = open_part(plant)
    if part.orders and freezes_anything(history):
        held = HOLDING.run(replace(task, plant=part, previous=history.previous, report=lambda _: None))
        if held.plan is None:
            return Outcome(None, reason=held.reason)
        kept = joined(plant, kept, frozen_part(part, held.plan, history))
        part = open_part(plant, kept)
    rest = _for_part(task, part, lambda make: keep(lambda: joined(plant, kept, make())))
    outcome = method.run(rest) if part.orders else Outcome(_services_only(part))
    plan = outcome.plan and joined(plant, kept, outcome.plan)
    return Outcome(plan, _no_bounds(task.objective), reason=outcome.reason, note=outcome.note)


def _services_only(part: Plant) -> Plan:
    services = []
    for name, machine in part.machines.items():
        end = 0
        for task in machine.maintenance:
            end = max(end + task.duration, task.earliest_end)
            services.append(Service(name, end - task.duration, end))
    return Plan((), services=tuple(services))


def _no_bounds(objective: Objective) -> tuple[float, ...]:
    return (0.0,) * len(objective.goals)


def checked(like: Attempt, plant: Plant, plan: Plan) -> Planned | Unplanned:
    """A plan that was made for other data, or elsewhere, as a result for this plant."""
    attempt = plant, like.method, like.objective, like.seconds
    if faults := find_faults(plant, plan):
        return Unplanned(*attempt, Status.NO_PLAN, faults[0])
    return Planned(*attempt, plan, count_figures(plant, plan), _no_bounds(like.objective))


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


def _own_cores() -> int:
    if not is_hosted():
        return cores()
    from loky import cpu_count  # It knows a container's quota, which may be far below the cores in sight.

    return max(int(cpu_count()) // RUNS_AT_ONCE.most, 1)


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
