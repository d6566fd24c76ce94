"""Runs CP-SAT from the best plan so far, and hands back better plans and bounds."""

from concurrent.futures import ThreadPoolExecutor, wait
from fractions import Fraction
from math import ceil, floor
from time import monotonic

import numpy as np
from ortools.sat.python import cp_model

from engine._kernel.arrays import Decisions, goals_above, new_decisions
from engine._kernel.flatten import GOAL_POSITION
from engine._methods.cp_sat.constraints import CONSTRAINTS
from engine._methods.cp_sat.objective import ScaledGoal, scaled_goal
from engine._methods.cp_sat.variables import OutOfTimeError, Variables, make_variables
from engine._methods.incumbent import Incumbent

_WORKERS_FOR_ALL_SEARCHES = 8
_PROVING_SEARCHES = ("no_lp", "quick_restart_no_lp")
"""Two complete searches that share what they learn. On two cores they leave none for neighbourhood search."""
_ROUNDING = 1e-12
"""The kernel adds floats, so its values may be off by this share."""


class Solver:
    def __init__(self, incumbent: Incumbent) -> None:
        self._incumbent, self._task = incumbent, incumbent.task
        self._variables: Variables | None = None
        self._goals: dict[int, ScaledGoal] = {}

    def improve(self, goal: int, seconds: float, aim_at_proof: bool) -> None:
        """Works on one goal, with no loss on those above it."""
        until = monotonic() + seconds
        if goal not in self._incumbent.open_goals() or not self._task.seconds_left:
            return
        try:
            variables = self._variables = self._variables or self._build()
        except OutOfTimeError:
            return
        model, scaled = variables.model.clone(), self._goals[goal]
        self._hint(model, variables, until)
        self._limit_goals(model, goal)
        model.minimize(scaled.expression)
        solver = self._new_solver(until)
        if aim_at_proof and self._task.workers < _WORKERS_FOR_ALL_SEARCHES:
            solver.parameters.subsolvers.extend(_PROVING_SEARCHES)
            solver.parameters.num_full_subsolvers = min(self._task.workers, len(_PROVING_SEARCHES))
        status = self._solve(solver, model, _Collector(variables, self._incumbent))
        if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            bound = float(ceil(round(solver.best_objective_bound, 3)) / scaled.scale)
            self._incumbent.bounds[goal] = max(self._incumbent.bounds[goal], bound)
        elif status != cp_model.UNKNOWN:
            raise RuntimeError(f"CP-SAT calls the model of a known plan {solver.status_name(status)}.")

    def _build(self) -> Variables:
        variables = make_variables(self._task)
        for add_constraints in CONSTRAINTS:
            if not self._task.seconds_left:
                raise OutOfTimeError
            add_constraints(variables)
        self._goals = {GOAL_POSITION[goal]: scaled_goal(variables, goal) for goal in self._task.objective.goals}
        return variables

    def _limit_goals(self, model: cp_model.CpModel, goal: int) -> None:
        incumbent = self._incumbent
        for position, scaled in self._goals.items():
            if position in goals_above(incumbent.shop, goal):
                best = Fraction(incumbent.best.timing.goals[position] * (1 + _ROUNDING))
                model.add(scaled.expression <= floor(best * scaled.scale))
        if self._goals[goal].is_exact:
            bound = Fraction(incumbent.bounds[goal] * (1 - _ROUNDING))
            model.add(self._goals[goal].expression >= ceil(bound * self._goals[goal].scale))

    def _hint(self, model: cp_model.CpModel, variables: Variables, until: float) -> None:
        """A hint counts at once only if it covers every variable, so a first solve derives the rest from the plan."""
        decisions, timing = self._incumbent.best
        chosen = (decisions.option - self._incumbent.shop.operations.first_option[:-1]).tolist()
        for timed, start, option in zip(variables.operations, timing.start.tolist(), chosen, strict=True):
            model.add_hint(timed.start, start // variables.tick)
            for number, choice in enumerate(timed.choices):
                model.add_hint(choice.is_chosen, number == option)
        solver = self._new_solver(until)
        solver.parameters.fix_variables_to_their_hinted_value = True
        solver.parameters.num_workers = 1
        if self._solve(solver, model, None) == cp_model.OPTIMAL:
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
        # With few workers the default search is the one that leans on the LP, which says little about sequences.
        if self._task.workers < _WORKERS_FOR_ALL_SEARCHES:
            solver.parameters.linearization_level = 0
        return solver

    def _solve(
        self, solver: cp_model.CpSolver, model: cp_model.CpModel, collector: "_Collector | None"
    ) -> cp_model.CpSolverStatus:
        with ThreadPoolExecutor(1) as pool:
            solving = pool.submit(solver.solve, model, collector)
            # Again and again, since a stop that comes before the search has begun is lost.
            while not wait([solving], timeout=0.05).done:
                if not self._task.seconds_left:
                    solver.stop_search()
        return solving.result()


class _Collector(cp_model.CpSolverSolutionCallback):
    def __init__(self, variables: Variables, incumbent: Incumbent) -> None:
        super().__init__()
        self._variables, self._incumbent = variables, incumbent

    def on_solution_callback(self) -> None:
        self._incumbent.offer(self._decisions())

    def _decisions(self) -> Decisions:
        """Decisions from which the builder makes this plan again, or one with less waiting."""
        shop, variables = self._incumbent.shop, self._variables
        decisions = new_decisions(shop)
        decisions.sequence[:] = np.argsort([self.value(timed.start) for timed in variables.operations], kind="stable")
        choices = (choice for timed in variables.operations for choice in timed.choices)
        decisions.option[:] = np.flatnonzero([self.value(choice.is_chosen) for choice in choices])
        if shop.counts_costs:
            decisions.target[:] = [self.value(variables.completion(o)) * variables.tick for o in variables.plant.orders]
            decisions.waits[:] = shop.orders.early_cost > 0
        return decisions
