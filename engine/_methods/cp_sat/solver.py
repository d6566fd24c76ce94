"""Runs CP-SAT from the best plan so far, and hands back better plans and bounds."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from fractions import Fraction
from math import ceil, floor
from time import monotonic

from ortools.sat.python import cp_model

from engine._kernel.arrays import MAKESPAN, OVERRUN, OVERTIME_COST, TOTAL_COST
from engine._kernel.flatten import GOAL_POSITION
from engine._kernel.shop import goals_above
from engine._language import say
from engine._methods.cp_sat.constraints import CONSTRAINTS
from engine._methods.cp_sat.objective import ScaledGoal, scaled_goal
from engine._methods.cp_sat.size import calendar_reach, model_size
from engine._methods.cp_sat.solutions import plan_as_values, values_as_solved
from engine._methods.cp_sat.variables import Variables, make_variables
from engine._methods.exact import OutOfTimeError, check_time, offer_solved
from engine._methods.incumbent import Incumbent

_WORKERS_FOR_ALL_SEARCHES = 8
_PROVING_SEARCHES = ("no_lp", "quick_restart_no_lp")
"""Two complete searches that share what they learn. On two cores they leave none for neighbourhood search."""
_PROVING_SEARCHES_FOR_COSTS = ("max_lp", "no_lp")
"""Without a linear program, a bound on waiting or overtime creeps up a second at a time."""
_ROUNDING = 1e-12
"""The kernel adds floats, so its values may be off by this share."""
_SHARE_OF_PATIENCE, _LEAST_PATIENCE_SECONDS, _PROMISING_BOUND = 0.4, 3.0, 0.5
_LARGEST_SIZE_PER_SECOND = 4000
"""Building and presolving a larger model would leave no time to solve it."""
_LARGEST_SIZE_TO_PROBE = 2000
"""Beyond this, the full presolve takes seconds on every run."""


class Solver:
    def __init__(self, incumbent: Incumbent) -> None:
        self._incumbent, self._task = incumbent, incumbent.task.sparing(incumbent.seconds_to_finish)
        self._variables: Variables | None = None
        self._goals: dict[int, ScaledGoal] = {}
        self._calendars_until = calendar_reach(incumbent)
        self._size = 0
        self.has_run = False

    def improve(self, goal: int, seconds: float, aim_at_proof: bool, may_give_up: bool = False) -> None:
        """Works on one goal, with no loss on those above it. Overrun it mends, or proves that it cannot be."""
        until, incumbent = monotonic() + seconds, self._incumbent
        with suppress(OutOfTimeError):
            while self._can_work_on(goal) and self._has_model():
                if not self._leaves_the_calendars(self._run(goal, until, aim_at_proof, may_give_up)):
                    return
                self._calendars_until, self._variables = min(2 * self._calendars_until, incumbent.shop.horizon), None

    def _can_work_on(self, goal: int) -> bool:
        goals = self._incumbent.open_goals()
        return goal in goals and (goal == OVERRUN or OVERRUN not in goals)

    def _leaves_the_calendars(self, best_makespan: int) -> bool:
        return 0 < self._calendars_until < min(best_makespan, self._incumbent.shop.horizon)

    def _run(self, goal: int, until: float, aim_at_proof: bool, may_give_up: bool) -> int:
        """Returns the makespan of the model's best solution if that is proved, and otherwise 0."""
        incumbent, variables = self._incumbent, self._variables
        assert variables
        model = variables.model.clone()
        if goal != OVERRUN:
            self._hint(model, variables, until)
            self._limit_goals(model, goal)
            model.minimize(self._goals[goal].expression)
        solver = self._new_solver(until)
        if aim_at_proof and self._task.workers < _WORKERS_FOR_ALL_SEARCHES:
            searches = _PROVING_SEARCHES_FOR_COSTS if goal in (OVERTIME_COST, TOTAL_COST) else _PROVING_SEARCHES
            solver.parameters.subsolvers.extend(searches)
            solver.parameters.num_full_subsolvers = min(self._task.workers, len(searches))
        is_hopeless = self._watch_bound(solver, goal, until) if may_give_up and goal != OVERRUN else lambda: False
        status = self._solve(solver, model, _Collector(variables, incumbent), is_hopeless)
        self.has_run |= status in (cp_model.OPTIMAL, cp_model.FEASIBLE, cp_model.INFEASIBLE)
        if goal == OVERRUN:
            incumbent.is_infeasible = status == cp_model.INFEASIBLE
        elif status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            bound = float(ceil(round(solver.best_objective_bound, 3)) / self._goals[goal].scale)
            incumbent.bounds[goal] = max(incumbent.bounds[goal], bound)
        elif status != cp_model.UNKNOWN:
            # Numbers too large for the solver end here. The plan at hand is as good as it was.
            incumbent.note = say(
                "CP-SAT could not use its model ({status}), and proves nothing.", status=solver.status_name(status)
            )
        return solver.value(variables.makespan) if status == cp_model.OPTIMAL else 0

    def _watch_bound(self, solver: cp_model.CpSolver, goal: int, until: float) -> Callable[[], bool]:
        """Whether the bound is still far from the plan after a fair share of the time."""
        incumbent, bounds = self._incumbent, [0.0]
        patient_until = monotonic() + max(_SHARE_OF_PATIENCE * (until - monotonic()), _LEAST_PATIENCE_SECONDS)
        solver.best_bound_callback = lambda bound: bounds.append(bound / self._goals[goal].scale)
        return lambda: monotonic() > patient_until and bounds[-1] < _PROMISING_BOUND * incumbent.best.timing.goals[goal]

    def _has_model(self) -> bool:
        check_time(self._task)
        if not self._variables:
            self._size = model_size(self._task.plant, self._calendars_until)
            unknowns = self._size + len(self._incumbent.shop.options.machine)
            if unknowns < _LARGEST_SIZE_PER_SECOND * self._task.seconds_left:
                self._variables = self._build()
        return bool(self._variables)

    def _build(self) -> Variables:
        variables = make_variables(self._task, self._calendars_until, int(self._incumbent.best.timing.goals[MAKESPAN]))
        for add_constraints in CONSTRAINTS:
            check_time(self._task)
            add_constraints(variables)
        self._goals = {GOAL_POSITION[goal]: scaled_goal(variables, goal) for goal in self._task.objective.goals}
        return variables

    def _limit_goals(self, model: cp_model.CpModel, goal: int) -> None:
        incumbent = self._incumbent
        for position, scaled in self._goals.items():
            if position in goals_above(incumbent.shop, goal):
                best = Fraction(incumbent.best.timing.goals[position] * (1 + _ROUNDING))
                model.add(scaled.expression <= floor(best * scaled.scale))
        # Past its calendars the model prices a plan too low, and a floor would then rule that plan out.
        is_underpriced = incumbent.shop.has_shifts and goal in (OVERTIME_COST, TOTAL_COST)
        if self._goals[goal].is_exact and not is_underpriced:
            bound = Fraction(incumbent.bounds[goal] * (1 - _ROUNDING))
            model.add(self._goals[goal].expression >= ceil(bound * self._goals[goal].scale))

    def _hint(self, model: cp_model.CpModel, variables: Variables, until: float) -> None:
        """A hint counts at once only if it covers every variable, so a first solve derives the rest from the plan."""
        for variable, value in plan_as_values(variables, self._incumbent.shop, self._incumbent.best):
            check_time(self._task)
            model.add_hint(variable, value)
        solver = self._new_solver(until)
        solver.parameters.fix_variables_to_their_hinted_value = True
        solver.parameters.num_workers = 1
        if self._solve(solver, model, None, lambda: False) == cp_model.OPTIMAL:
            model.proto.clear_solution_hint()
            values = solver.response_proto.solution
            model.proto.solution_hint.vars.extend(range(len(values)))
            model.proto.solution_hint.values.extend(values)

    def _new_solver(self, until: float) -> cp_model.CpSolver:
        solver = cp_model.CpSolver()
        solver.parameters.max_time_in_seconds = max(min(until - monotonic(), self._task.seconds_left), 0.0)
        solver.parameters.num_workers = self._task.workers
        solver.parameters.random_seed = self._task.seed % 2**31
        solver.parameters.catch_sigint_signal = False
        if self._size > _LARGEST_SIZE_TO_PROBE:
            solver.parameters.cp_model_probing_level = solver.parameters.symmetry_level = 0
            solver.parameters.max_presolve_iterations = 1
        # With few workers the default search is the one that leans on the LP, which says little about sequences.
        if self._task.workers < _WORKERS_FOR_ALL_SEARCHES:
            solver.parameters.linearization_level = 0
        return solver

    def _solve(
        self,
        solver: cp_model.CpSolver,
        model: cp_model.CpModel,
        collector: "_Collector | None",
        is_hopeless: Callable[[], bool],
    ) -> cp_model.CpSolverStatus:
        check_time(self._task)  # Loading a model cannot be interrupted.
        with ThreadPoolExecutor(1) as pool:
            solving = pool.submit(solver.solve, model, collector)
            # Again and again, since a stop that comes before the search has begun is lost.
            while not wait([solving], timeout=0.05).done:
                if not self._task.seconds_left or is_hopeless():
                    solver.stop_search()
        return solving.result()


class _Collector(cp_model.CpSolverSolutionCallback):
    def __init__(self, variables: Variables, incumbent: Incumbent) -> None:
        super().__init__()
        self._variables, self._incumbent = variables, incumbent

    def on_solution_callback(self) -> None:
        offer_solved(self._incumbent, values_as_solved(self._variables, self.value))
