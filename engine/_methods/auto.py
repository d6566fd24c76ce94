"""`auto`: a rule's plan at once, then search, with a turn for CP-SAT where it may prove or better the plan."""

from engine._methods.base import Outcome, Task
from engine._methods.best_rule import best_rule
from engine._methods.cp_sat.size import calendar_reach, model_size
from engine._methods.crowding import SUMS, is_crowded
from engine._methods.incumbent import Incumbent
from engine._methods.search import Search, searched_start
from engine._methods.tabu_search import suits_tabu
from engine._methods.tidy import seconds_for_tidying, tidy

_OPTIONS_PER_SECOND = 50
"""CP-SAT gets a turn only if the time limit is long enough for a model of this size."""
_SIZE_PER_SECOND = 200
"""The same for what calendars, changeovers and tanks add to the model."""
_LEAST_SECONDS = 2.0
_SHARE_FOR_FIRST_GOAL = 0.35
_SHARE_BESIDE_TABU = 0.2
"""There CP-SAT seldom finds the better plan, and serves only to prove."""
_LEAST_BEYOND_PROOF, _SHARE_BEYOND_PROOF = 60, 0.08
"""Operations, for a sum over many late orders. There CP-SAT only raises the bound."""
_SHARE_AFTER_A_PROOF = 0.7


def run_auto(task: Task) -> Outcome:
    seconds, tidying = task.seconds_left, seconds_for_tidying(task)
    options = sum(len(operation.options) for operation in task.plant.operations)
    most_size = _SIZE_PER_SECOND * seconds
    # Calendars are counted once there is a plan. A search that is not cut in two for nothing cools more slowly.
    if seconds >= max(options / _OPTIONS_PER_SECOND, _LEAST_SECONDS) and model_size(task.plant, 0) <= most_size:
        incumbent, search = searched_start(task)
        is_small = model_size(task.plant, calendar_reach(incumbent)) <= most_size
        if is_small and incumbent.open_goals() and task.seconds_left:
            _prove(incumbent)
    else:
        incumbent = best_rule(task)
        search = Search(incumbent)
    search.run(task.seconds_left - tidying)
    tidy(incumbent, tidying)
    return incumbent.outcome()


def _prove(incumbent: Incumbent) -> None:
    """Goes down the goals for as long as each is proved."""
    from engine._methods.cp_sat.solver import Solver  # OR-Tools is slow to import.

    solver, share = Solver(incumbent), _first_share(incumbent)
    for goal in incumbent.open_goals():
        solver.improve(goal, share * incumbent.task.seconds_left, aim_at_proof=True, may_give_up=True)
        if goal in incumbent.open_goals():
            return
        share = _SHARE_AFTER_A_PROOF


def _first_share(incumbent: Incumbent) -> float:
    shop, goal, timing = incumbent.shop, incumbent.open_goals()[0], incumbent.best.timing
    if goal in SUMS and len(timing.end) >= _LEAST_BEYOND_PROOF and is_crowded(shop, goal, timing):
        return _SHARE_BEYOND_PROOF
    return _SHARE_BESIDE_TABU if suits_tabu(shop, goal) else _SHARE_FOR_FIRST_GOAL
