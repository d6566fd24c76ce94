"""Each goal as a sum with whole coefficients."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from math import floor, lcm
from typing import NamedTuple

from ortools.sat.python.cp_model import IntVar, LinearExpr

from engine._methods.cp_sat.calendars import Amount, excess
from engine._methods.cp_sat.constraints import busy_time
from engine._methods.cp_sat.variables import Variables
from engine._model.calendar import HOUR
from engine._model.objectives import Goal
from engine._model.plant import Order

_LARGEST_EXACT = 2**52
"""The solver reports objectives as floats."""


class _Term(NamedTuple):
    price: Fraction
    amount: Amount
    """Never negative."""
    most: int


class ScaledGoal(NamedTuple):
    expression: LinearExpr
    scale: Fraction
    """The expression is the goal times this; or a little less, if not `is_exact`."""
    is_exact: bool


def scaled_goal(variables: Variables, goal: Goal) -> ScaledGoal:
    terms = [term for term in _TERMS[goal](variables) if term.price]
    exact = Fraction(lcm(*(term.price.denominator for term in terms)))
    largest = sum(term.price * term.most for term in terms)
    # Prices round down, so that a bound on the expression still bounds the goal.
    scale = min(exact, _LARGEST_EXACT / Fraction(largest)) if largest else exact
    expression = LinearExpr.weighted_sum([term.amount for term in terms], [floor(term.price * scale) for term in terms])
    return ScaledGoal(expression, scale, scale == exact)


def _lateness(variables: Variables) -> Iterator[tuple[Order, LinearExpr, int]]:
    """For each order with a due date: its completion less that date, and the most that this can be."""
    for order in variables.plant.orders.values():
        if order.due is not None:
            due = order.due // variables.tick
            yield order, variables.completion(order.name) - due, max(variables.horizon - due, 0)


def _weighted_tardiness(variables: Variables) -> Iterator[_Term]:
    for order, lateness, most in _lateness(variables):
        yield _Term(order.weight * variables.tick, excess(variables.model, lateness, most), most)


def _total_tardiness(variables: Variables) -> Iterator[_Term]:
    for _, lateness, most in _lateness(variables):
        yield _Term(Fraction(variables.tick), excess(variables.model, lateness, most), most)


def _max_tardiness(variables: Variables) -> Iterator[_Term]:
    dated = list(_lateness(variables))
    most = max((most for _, _, most in dated), default=0)
    largest = variables.model.new_int_var(0, most, "")
    variables.model.add_max_equality(largest, [0, *(lateness for _, lateness, _ in dated)])
    yield _Term(Fraction(variables.tick), largest, most)


def _late_orders(variables: Variables) -> Iterator[_Term]:
    for order, lateness, _ in _lateness(variables):
        is_late = variables.model.new_bool_var("")
        variables.model.add(lateness > 0).only_enforce_if(is_late)
        variables.model.add(lateness <= 0).only_enforce_if(~is_late)
        yield _Term(order.weight, is_late, 1)


def _makespan(variables: Variables) -> Iterator[_Term]:
    yield _Term(Fraction(variables.tick), variables.makespan, variables.horizon)


def _flow_time(variables: Variables) -> Iterator[_Term]:
    for order in variables.plant.orders.values():
        release = order.release // variables.tick
        lead_time = variables.completion(order.name) - release
        yield _Term(order.weight * variables.tick, lead_time, variables.horizon - release)


def _overtime_cost(variables: Variables) -> Iterator[_Term]:
    for name, hours in variables.hours.items():
        for window, start, end in hours.bookings:
            price = variables.plant.machines[name].overtime_rank(1, window.pay)
            yield _Term(price, end - start, window.end - window.start)


def _total_cost(variables: Variables) -> Iterator[_Term]:
    yield from _overtime_cost(variables)
    settings, timed = variables.plant.settings, variables.operations
    for component, parent in variables.plant.components:
        price = settings.part_early_cost * variables.tick / settings.day_length
        yield _Term(price, timed[parent].start - timed[component].end, variables.horizon)
    for order, lateness, most in _lateness(variables):
        if order.late_cost:
            yield _daily_cost(variables, order.late_cost, excess(variables.model, lateness, most), most, round_up=True)
        if order.early_cost:
            most_early = max(order.due or 0, 0) // variables.tick
            earliness = excess(variables.model, -lateness, most_early)
            yield _daily_cost(variables, order.early_cost, earliness, most_early, round_up=False)
    for name, machine in variables.plant.machines.items():
        if machine.idle_cost:
            idle = excess(variables.model, variables.open_time[name] - busy_time(variables, name), variables.horizon)
            yield _Term(machine.idle_cost * variables.tick / HOUR, idle, variables.horizon)


def _daily_cost(variables: Variables, per_day: Fraction, time: IntVar, most: int, round_up: bool) -> _Term:
    day = variables.plant.settings.day_length // variables.tick
    if not variables.plant.settings.whole_days:
        return _Term(per_day / day, time, most)
    days = variables.model.new_int_var(0, most // day + 1, "")
    variables.model.add_linear_constraint(day * days - time if round_up else time - day * days, 0, day - 1)
    return _Term(per_day, days, most // day + 1)


_TERMS: dict[Goal, Callable[[Variables], Iterator[_Term]]] = {
    Goal.WEIGHTED_TARDINESS: _weighted_tardiness,
    Goal.TOTAL_TARDINESS: _total_tardiness,
    Goal.MAX_TARDINESS: _max_tardiness,
    Goal.LATE_ORDERS: _late_orders,
    Goal.MAKESPAN: _makespan,
    Goal.FLOW_TIME: _flow_time,
    Goal.OVERTIME_COST: _overtime_cost,
    Goal.TOTAL_COST: _total_cost,
}
