"""The model's unknowns: when each operation runs, and on which machine."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import gcd
from typing import NamedTuple

from ortools.sat.python.cp_model import CpModel, IntervalVar, IntVar

from engine._methods.base import Task
from engine._model.objectives import Goal
from engine._model.plant import Operation, Option, Plant


class OutOfTimeError(Exception):
    """The time ran out while the model was being built."""


class Choice(NamedTuple):
    option: Option
    is_chosen: IntVar
    interval: IntervalVar


class Timed(NamedTuple):
    operation: Operation
    start: IntVar
    end: IntVar
    choices: tuple[Choice, ...]


@dataclass(frozen=True)
class Variables:
    model: CpModel
    plant: Plant
    tick: int
    """Seconds per unit of model time."""
    horizon: int
    operations: list[Timed]
    by_machine: dict[str, list[Choice]]
    makespan: IntVar

    def completion(self, order: str) -> IntVar:
        return self.operations[self.plant.orders[order].operations[-1]].end


def make_variables(task: Task) -> Variables:
    plant, model = task.plant, CpModel()
    waits = Goal.TOTAL_COST in task.objective.goals and any(order.early_cost for order in plant.orders.values())
    # Whole early days round down, so the cheapest end may lie one second past a boundary.
    tick = 1 if waits and plant.settings.whole_days else gcd(*_all_times(plant)) or 1
    horizon = _horizon(plant, waits) // tick
    operations: list[Timed] = []
    by_machine: dict[str, list[Choice]] = {name: [] for name in plant.machines}
    for operation in plant.operations:
        if not task.seconds_left:
            raise OutOfTimeError
        operations.append(_timed(model, operation, tick, horizon))
        for choice in operations[-1].choices:
            by_machine[choice.option.machine].append(choice)
    return Variables(model, plant, tick, horizon, operations, by_machine, model.new_int_var(0, horizon, ""))


def _all_times(plant: Plant) -> Iterator[int]:
    yield plant.settings.day_length
    yield from (machine.ready for machine in plant.machines.values())
    for order in plant.orders.values():
        yield from (order.release, order.due or 0)
    for operation in plant.operations:
        for option in operation.options:
            yield from (option.duration, option.transfer)


def _horizon(plant: Plant, waits: bool) -> int:
    """Some best plan ends by then: after the last moment worth waiting for, something is always under way."""
    moments = [machine.ready for machine in plant.machines.values()]
    moments += (max(order.release, (order.due or 0) if waits else 0) for order in plant.orders.values())
    work = sum(max(option.duration + option.transfer for option in step.options) for step in plant.operations)
    return max(moments) + work


def _timed(model: CpModel, operation: Operation, tick: int, horizon: int) -> Timed:
    start, end = model.new_int_var(0, horizon, ""), model.new_int_var(0, horizon, "")
    choices = []
    for option in operation.options:
        is_chosen = model.new_bool_var("")
        interval = model.new_optional_fixed_size_interval_var(start, option.duration // tick, is_chosen, "")
        choices.append(Choice(option, is_chosen, interval))
    return Timed(operation, start, end, tuple(choices))
