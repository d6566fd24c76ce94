"""Each goal as a linear sum, in the goal's own unit."""

from collections.abc import Callable, Iterable, Iterator

from ortools.math_opt.python import mathopt

from engine._methods.mip.model import Amount, Model
from engine._model.calendar import HOUR
from engine._model.objectives import Goal
from engine._model.plant import Order


def goal_amount(model: Model, goal: Goal) -> Amount:
    return mathopt.fast_sum(_TERMS[goal](model))


def _lateness(model: Model) -> Iterator[tuple[Order, Amount]]:
    for order in model.plant.orders.values():
        if order.due is not None:
            yield order, model.completion(order) - order.due / model.unit


def _weighted_tardiness(model: Model) -> Iterator[Amount]:
    for order, lateness in _lateness(model):
        yield float(order.weight) * model.unit * model.at_least([lateness])


def _total_tardiness(model: Model) -> Iterator[Amount]:
    for _, lateness in _lateness(model):
        yield model.unit * model.at_least([lateness])


def _max_tardiness(model: Model) -> Iterator[Amount]:
    yield model.unit * model.at_least([lateness for _, lateness in _lateness(model)])


def _late_orders(model: Model) -> Iterator[Amount]:
    for order, lateness in _lateness(model):
        is_late = model.flag(model.value(lateness) * model.unit > 0.5)
        model.require(0, lateness, unless=is_late)
        yield float(order.weight) * is_late


def _flow_time(model: Model) -> Iterator[Amount]:
    for order in model.plant.orders.values():
        yield float(order.weight) * (model.unit * model.completion(order) - order.release)


def _total_cost(model: Model) -> Iterator[Amount]:
    plant = model.plant
    day, whole = plant.settings.day_length / model.unit, plant.settings.whole_days
    for order, lateness in _lateness(model):
        if order.late_cost:
            yield float(order.late_cost) * model.at_least([lateness / day], whole)
        if order.early_cost:
            # Rounding down is rounding up what is a day, less a second, shorter.
            yield float(order.early_cost) * model.at_least([(-lateness - whole * (day - 1 / model.unit)) / day], whole)
    for component, parent in plant.components:
        yield float(plant.settings.part_early_cost) / day * (model.starts[parent] - model.ends[component])
    for name, machine in plant.machines.items():
        if machine.idle_cost:
            busy = model.total(model.by_machine[name], lambda option: option.duration)
            idle = model.at_least([model.makespan - machine.ready / model.unit - busy])
            yield float(machine.idle_cost) / HOUR * model.unit * idle


_TERMS: dict[Goal, Callable[[Model], Iterable[Amount]]] = {
    Goal.WEIGHTED_TARDINESS: _weighted_tardiness,
    Goal.TOTAL_TARDINESS: _total_tardiness,
    Goal.MAX_TARDINESS: _max_tardiness,
    Goal.LATE_ORDERS: _late_orders,
    Goal.MAKESPAN: lambda model: [model.unit * model.makespan],
    Goal.FLOW_TIME: _flow_time,
    Goal.OVERTIME_COST: lambda _: [],  # A plant without shifts has none.
    Goal.TOTAL_COST: _total_cost,
}
