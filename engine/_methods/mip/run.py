"""Runs HiGHS from the best plan so far, and hands back better plans and bounds."""

import threading
from collections.abc import Mapping
from concurrent.futures import Future, wait
from datetime import timedelta
from time import monotonic

from ortools.math_opt.python import mathopt

from engine._kernel.arrays import OVERRUN
from engine._kernel.flatten import GOAL_POSITION
from engine._methods.base import Outcome, Task
from engine._methods.exact import OutOfTimeError, Solved, check_time, offer_solved, turns_along
from engine._methods.incumbent import Incumbent
from engine._methods.mip.constraints import add_rules
from engine._methods.mip.model import Amount, Model
from engine._methods.mip.objective import goal_amount
from engine._methods.mip.windows import find_windows
from engine._methods.search import searched_start
from engine._model.objectives import Goal

_SHARE_PER_GOAL = 0.75
_TOLERANCE = 1e-9
"""Of the solver. Its default would let two operations overlap by a second."""
_DOUBT = 1e-7
"""The share of the horizon by which the solver's times, and so its bounds, may be off."""
_GRACE_SECONDS = 0.5


def run_mip(task: Task) -> Outcome:
    incumbent, _ = searched_start(task)
    try:
        for goal in task.objective.goals:
            goals = incumbent.open_goals()
            if GOAL_POSITION[goal] in goals and OVERRUN not in goals:
                is_last = GOAL_POSITION[goal] == goals[-1]
                _improve(incumbent, goal, monotonic() + task.seconds_left * (1 if is_last else _SHARE_PER_GOAL))
    except OutOfTimeError:
        if not task.stop.is_set():
            incumbent.note = (
                incumbent.note or "The time ran out before HiGHS answered. This is the best plan until then."
            )
    except mathopt.InternalMathOptError as error:
        incumbent.note = f"HiGHS failed, so this is the best plan until then: {error}"
    return incumbent.outcome()


def _improve(incumbent: Incumbent, goal: Goal, until: float) -> None:
    """Works on one goal, with no loss on those above it."""
    goals = incumbent.task.objective.goals
    model = Model(incumbent, find_windows(incumbent, goals[: goals.index(goal) + 1]))
    add_rules(model)
    for higher in goals[: goals.index(goal)]:
        amount = goal_amount(model, higher)
        model.require(model.value(amount) + _doubt(amount), amount)
    amount = goal_amount(model, goal)
    model.linear.minimize(amount)
    result = _solve(model, until)
    if result.has_primal_feasible_solution():
        offer_solved(incumbent, _solved(model, result.variable_values()))
    if result.termination.reason in (mathopt.TerminationReason.OPTIMAL, mathopt.TerminationReason.FEASIBLE):
        position, bound = GOAL_POSITION[goal], result.termination.objective_bounds.dual_bound
        value, doubt = incumbent.best.timing.goals[position], _doubt(amount)
        if bound > value + 1e3 * doubt:
            incumbent.note = "HiGHS gave a bound that the plan itself beats, so it proves nothing."
        else:
            incumbent.bounds[position] = max(
                incumbent.bounds[position], value if value - bound <= 1e2 * doubt else bound - doubt
            )


def _doubt(amount: Amount) -> float:
    """What the goal moves by if each of its unknowns is off by the solver's tolerance."""
    return _DOUBT * sum(abs(factor) for factor in mathopt.as_flat_linear_expression(amount).terms.values())


def _solve(model: Model, until: float) -> mathopt.SolveResult:
    """HiGHS cannot be interrupted. After a stop it is left to run out in a thread that nothing waits for."""
    task = model.task
    check_time(task)
    parameters = mathopt.SolveParameters(
        time_limit=timedelta(seconds=max(until - monotonic(), 0.0)),
        random_seed=task.seed % 2**31,
        relative_gap_tolerance=0.0,
    )
    parameters.highs.double_options["mip_feasibility_tolerance"] = _TOLERANCE
    hints = mathopt.ModelSolveParameters(solution_hints=[mathopt.SolutionHint(model.hint)])
    solving: Future[mathopt.SolveResult] = Future()

    def solve() -> None:
        try:
            solving.set_result(
                mathopt.solve(model.linear, mathopt.SolverType.HIGHS, params=parameters, model_params=hints)
            )
        except Exception as error:  # Raised again by `result`.
            solving.set_exception(error)

    threading.Thread(target=solve, daemon=True).start()
    while not wait([solving], timeout=0.05).done:
        if task.stop.is_set() or monotonic() > task.deadline + _GRACE_SECONDS:
            raise OutOfTimeError
    return solving.result()


def _solved(model: Model, values: Mapping[mathopt.Variable, float]) -> Solved:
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
