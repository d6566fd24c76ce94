"""`auto`: a rule's plan at once, then search, with a turn for CP-SAT where it may prove or better the plan."""

from engine._methods import METHODS, refusal
from engine._methods.base import Outcome, Task
from engine._methods.incumbent import Incumbent
from engine._methods.search import Search, best_rule
from engine._methods.tidy import seconds_for_tidying, tidy

_OPTIONS_PER_SECOND = 50
"""CP-SAT gets a turn only if the time limit is long enough for a model of this size."""
_LEAST_SECONDS = 2.0
_SHARE_BEFORE_SOLVER = 0.2
_SEARCH_SECONDS_PER_OPTION = 0.008
_SHARE_FOR_FIRST_GOAL = 0.35
_SHARE_AFTER_A_PROOF = 0.7


def run_auto(task: Task) -> Outcome:
    seconds, tidying, incumbent = task.seconds_left, seconds_for_tidying(task), best_rule(task)
    search, options = Search(incumbent), len(incumbent.shop.options.machine)
    has_time = seconds >= max(options / _OPTIONS_PER_SECOND, _LEAST_SECONDS)
    if has_time and not refusal(METHODS["cp-sat"], task.plant):
        search.run(min(_SHARE_BEFORE_SOLVER * seconds, _SEARCH_SECONDS_PER_OPTION * options))
        if incumbent.open_goals() and task.seconds_left:
            _prove(incumbent)
    search.run(task.seconds_left - tidying)
    tidy(incumbent, tidying)
    return incumbent.outcome()


def _prove(incumbent: Incumbent) -> None:
    """Goes down the goals for as long as each is proved."""
    from engine._methods.cp_sat.solver import Solver  # OR-Tools is slow to import.

    solver, share = Solver(incumbent), _SHARE_FOR_FIRST_GOAL
    for goal in incumbent.open_goals():
        solver.improve(goal, share * incumbent.task.seconds_left, aim_at_proof=True)
        if goal in incumbent.open_goals():
            return
        share = _SHARE_AFTER_A_PROOF
