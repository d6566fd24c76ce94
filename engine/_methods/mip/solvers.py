"""Running a solver on a model, and reading its solution."""

import threading
from collections.abc import Mapping
from concurrent.futures import Future, wait
from datetime import timedelta
from math import inf
from time import monotonic

from ortools.math_opt.python import mathopt
from ortools.util.python.solve_interrupter import SolveInterrupter

from engine._methods.exact import OutOfTimeError, Solved, check_time, turns_along
from engine._methods.mip.model import Model

_TOLERANCE = 1e-9
"""Of HiGHS. Its default would let two operations overlap by a second."""
_GRACE_SECONDS = 0.5


def solve_by_highs(model: Model, until: float, most_nodes: int) -> mathopt.SolveResult:
    parameters = _parameters(model, until)
    parameters.node_limit = most_nodes or None
    parameters.highs.double_options["mip_feasibility_tolerance"] = _TOLERANCE
    return _solve(model, mathopt.SolverType.HIGHS, parameters, None)


def solve_by_cp_sat(model: Model, until: float, most_work: float) -> mathopt.SolveResult:
    """For a model in whole numbers. On one thread, the same work gives the same solution."""
    parameters = _parameters(model, until)
    parameters.threads = 1
    parameters.cp_sat.catch_sigint_signal = False
    parameters.cp_sat.max_deterministic_time = most_work or inf
    # It would cut larger values off. Lateness exceeds the horizon by as much as an order is overdue.
    overdue = -min(0, *(order.due or 0 for order in model.plant.orders.values()))
    parameters.cp_sat.mip_max_bound = (model.windows.horizon + overdue) / model.unit + 1
    return _solve(model, mathopt.SolverType.CP_SAT, parameters, SolveInterrupter())


def _parameters(model: Model, until: float) -> mathopt.SolveParameters:
    check_time(model.task)
    return mathopt.SolveParameters(
        time_limit=timedelta(seconds=max(until - monotonic(), 0.0)),
        random_seed=model.task.seed % 2**31,
        relative_gap_tolerance=0.0,
    )


def _solve(
    model: Model,
    solver: mathopt.SolverType,
    parameters: mathopt.SolveParameters,
    interrupter: SolveInterrupter | None,
) -> mathopt.SolveResult:
    """HiGHS cannot be interrupted. After a stop it is left to run out in a thread that nothing waits for."""
    task, hints = model.task, mathopt.ModelSolveParameters(solution_hints=[mathopt.SolutionHint(model.hint)])
    solving: Future[mathopt.SolveResult] = Future()

    def solve() -> None:
        try:
            solving.set_result(
                mathopt.solve(model.linear, solver, params=parameters, model_params=hints, interrupter=interrupter)
            )
        except Exception as error:  # Raised again by `result`.
            solving.set_exception(error)

    threading.Thread(target=solve, daemon=True).start()
    while not wait([solving], timeout=0.05).done:
        if task.stop.is_set() or monotonic() > task.deadline + _GRACE_SECONDS:
            if interrupter is None:
                raise OutOfTimeError
            interrupter.interrupt()
    return solving.result()


def read_solution(model: Model, values: Mapping[mathopt.Variable, float]) -> Solved:
    def seconds(moments: list[mathopt.Variable]) -> list[int]:
        return [round(values[moment] * model.unit) for moment in moments]

    choices = (choice for own in model.choices for choice in own)
    return Solved(
        starts=seconds(model.starts),
        ends=seconds(model.ends),
        options=[number for number, choice in enumerate(choices) if values[choice.is_chosen] > 0.5],
        turns=turns_along(pair for pair, links in model.follows.items() if any(values[link] > 0.5 for link in links)),
        service_ends=seconds(model.service_ends),
    )
