"""`milp-groups`: a job shop solved one due-date group after another (Srisongsakun 2018)."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain
from time import monotonic

import numpy as np
from ortools.math_opt.python import mathopt

from engine._kernel.arrays import MAKESPAN, MAX_TARDINESS, Floats, Ints, ints_of
from engine._kernel.decisions import Decisions, new_decisions
from engine._kernel.flatten import flatten
from engine._kernel.overtime import allow_all_overtime
from engine._kernel.shop import Shop
from engine._kernel.solution import Solution, timed
from engine._language import phrase, say
from engine._methods import declared
from engine._methods.base import Outcome, Task
from engine._methods.exact import OutOfTimeError, check_time, decisions_of, tick_of
from engine._methods.incumbent import Incumbent
from engine._methods.mip.constraints import add_rules
from engine._methods.mip.model import Model
from engine._methods.mip.objective import goal_amount
from engine._methods.mip.solvers import read_solution, solve_by_cp_sat
from engine._methods.mip.windows import find_windows
from engine._methods.published import due_date_groups
from engine._methods.published.group_report import GroupTrace, Step, group_report
from engine._methods.published.working_clock import WorkingClock
from engine._methods.rules import by_due_date_sequence
from engine._model.calendar import END_OF_TIME
from engine._model.objectives import OBJECTIVES, Goal
from engine._model.plant import Operation, Order, Plant

_SHARE_FOR_FIRST_MODEL = 0.3
"""Of a group's time. Where an order has to be late, that model's plan is thrown away."""
_EARLY_SECONDS = 0.05
"""The solver may end this long before its time limit."""
_LAYOUTS_TO_FINISH = 8
_MOST_GROUPS_PAST_LIMIT = 20
"""Even with no model, each takes some thousandths of a second."""
_OBJECTIVE = OBJECTIVES["max-tardiness"]


def run_milp_groups(task: Task) -> Outcome:
    began, plant = monotonic(), _in_working_time(task.plant)
    groups = due_date_groups(task.plant, declared.GROUP_SIZE.of(task.parameters))
    shop = flatten(plant, _OBJECTIVE, END_OF_TIME)
    solving = task.sparing(task.seconds_for(_LAYOUTS_TO_FINISH, monotonic() - began))
    joined, ready, traces, sequence = new_decisions(shop), shop.machines.ready, list[GroupTrace](), list[int]()
    for orders, deadline in _turns(solving, groups):
        own = _group_plant(plant, [order.name for order in orders], ready)
        group = _Group(replace(task, plant=own, objective=_OBJECTIVE, deadline=deadline, report=lambda _: None))
        decisions, timing = group.solve()
        positions = ints_of(position for order in orders for position in order.operations)
        sequence += positions[decisions.sequence].tolist()
        joined.option[positions] += decisions.option - group.shop.operations.first_option[:-1]
        overtime = int(timing.goals[MAX_TARDINESS])
        ready = np.maximum(timing.machine_free - overtime, 0)
        traces.append(GroupTrace(list(own.orders.values()), group.steps, overtime, ready.tolist()))
    joined.sequence[:] = sequence
    joined_goals = timed(shop, joined).timing.goals
    incumbent = Incumbent(task, lambda real: _with_overtime(real, joined))
    if len(traces) < len(groups):
        incumbent.note = say(
            "It was ended at group {number}, which got all the orders that were left.", number=len(traces)
        )
    elif any(step.is_cut_short for trace in traces for step in trace.steps):
        incumbent.note = say("Time ended a model before its solver did, so another run may give another plan.")
    tables = group_report(plant, traces, joined_goals, task.parameters)
    return replace(incumbent.outcome(), report=lambda _: tables)


def _turns(task: Task, groups: Sequence[list[Order]]) -> Iterator[tuple[list[Order], float]]:
    """Each group with its deadline."""
    for number, orders in enumerate(groups):
        left = len(groups) - number
        if not task.seconds_left and left > _MOST_GROUPS_PAST_LIMIT:
            yield list(chain.from_iterable(groups[number:])), monotonic()
            return
        yield orders, monotonic() + task.seconds_left / left


def _with_overtime(shop: Shop, joined: Decisions) -> Decisions:
    decisions = new_decisions(shop)
    decisions.sequence[:], decisions.option[:] = joined.sequence, joined.option
    allow_all_overtime(shop, decisions)
    return decisions


def _in_working_time(plant: Plant) -> Plant:
    working = WorkingClock(plant).working
    machines = {name: replace(one, calendar=None, ready=working(one.ready)) for name, one in plant.machines.items()}
    orders = {
        name: replace(one, release=working(one.release), due=None if one.due is None else working(one.due))
        for name, one in plant.orders.items()
    }
    return replace(plant, machines=machines, orders=orders)


def _group_plant(plant: Plant, names: Sequence[str], ready: Ints) -> Plant:
    orders: dict[str, Order] = {}
    operations: list[Operation] = []
    for order in (plant.orders[name] for name in names):
        first, shift = len(operations), len(operations) - order.operations.start
        own = (plant.operations[position] for position in order.operations)
        operations += (one._replace(after=tuple(before + shift for before in one.after)) for one in own)
        orders[order.name] = replace(order, operations=range(first, len(operations)))
    machines = {
        name: replace(machine, ready=moment)
        for (name, machine), moment in zip(plant.machines.items(), ready.tolist(), strict=True)
    }
    return replace(plant, machines=machines, orders=orders, operations=tuple(operations))


class _Group:
    def __init__(self, task: Task) -> None:
        self._task, self._start = task, Incumbent(task, by_due_date_sequence)
        self.shop, self.steps = self._start.shop, list[Step]()

    def solve(self) -> Solution:
        known = self._start.best.timing.goals
        shortest = self._minimise(phrase("Model I: makespan"), {MAKESPAN: 1}, _SHARE_FOR_FIRST_MODEL)
        if not shortest.timing.goals[MAX_TARDINESS]:
            return shortest
        self.steps.append(Step(phrase("One due-date list"), known[MAX_TARDINESS], known[MAKESPAN], 0.0, None, False))
        if not known[MAX_TARDINESS]:
            return self._minimise(phrase("Makespan, with nothing late"), {MAKESPAN: 1}, 1, forbids_lateness=True)
        weights = {MAX_TARDINESS: 1, MAKESPAN: declared.MAKESPAN_WEIGHT.of(self._task.parameters)}
        return self._minimise(phrase("Model II: lateness and makespan"), weights, 1)

    def _minimise(
        self, name: str, weights: Mapping[int, float], share: float, forbids_lateness: bool = False
    ) -> Solution:
        """With no better answer in time, the due-date list stands."""

        def value(goals: Floats) -> float:
            return float(sum(weight * goals[goal] for goal, weight in weights.items()))

        began, best = monotonic(), self._start.best
        until = began + min(share * self._task.seconds_left, declared.MODEL_SECONDS.of(self._task.parameters))
        is_proved = value(best.timing.goals) <= value(self._start.bounds)
        is_cut_short = not is_proved
        with suppress(OutOfTimeError, mathopt.InternalMathOptError):
            if not is_proved:
                model = self._model(weights, value(best.timing.goals), forbids_lateness)
                result = solve_by_cp_sat(model, until, declared.MODEL_WORK.of(self._task.parameters))
                is_proved = result.termination.reason == mathopt.TerminationReason.OPTIMAL
                is_cut_short = not is_proved and (monotonic() >= until - _EARLY_SECONDS or self._task.stop.is_set())
                if result.has_primal_feasible_solution():
                    decisions = decisions_of(self._start, read_solution(model, result.variable_values()))
                    best = min(best, timed(self.shop, decisions), key=lambda one: value(one.timing.goals))
        goals = best.timing.goals
        self.steps.append(
            Step(name, goals[MAX_TARDINESS], goals[MAKESPAN], monotonic() - began, is_proved, is_cut_short)
        )
        return best

    def _model(self, weights: Mapping[int, float], known_value: float, forbids_lateness: bool) -> Model:
        check_time(self._task)
        goals, bounds = {MAKESPAN: Goal.MAKESPAN, MAX_TARDINESS: Goal.MAX_TARDINESS}, self._start.bounds
        room = known_value - sum(weight * bounds[goal] for goal, weight in weights.items())
        limits = {goals[goal]: bounds[goal] + room / weight for goal, weight in weights.items() if weight}
        if forbids_lateness:
            limits[Goal.MAX_TARDINESS] = 0  # The windows keep each order within that.
        model = Model(self._start, find_windows(self._start, limits), tick_of(self._task))
        add_rules(model)
        model.linear.minimize(sum(weight * goal_amount(model, goals[goal]) for goal, weight in weights.items()))
        return model
