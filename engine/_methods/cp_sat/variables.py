"""The model's unknowns: when each operation runs and on which machine, the overtime, and the maintenance."""

from dataclasses import dataclass, field
from math import ceil
from typing import NamedTuple

from ortools.sat.python.cp_model import CpModel, IntervalVar, IntVar

from engine._methods.base import Task
from engine._methods.cp_sat.calendars import Amount, OpenHours
from engine._methods.exact import check_time, horizon_of, tick_of
from engine._model.plant import Maintenance, Operation, Option, Plant


class Choice(NamedTuple):
    position: int
    """Of its operation."""
    option: Option
    is_chosen: IntVar
    interval: IntervalVar


class Timed(NamedTuple):
    operation: Operation
    start: IntVar
    end: IntVar
    choices: tuple[Choice, ...]


class Serviced(NamedTuple):
    machine: str
    end: IntVar
    interval: IntervalVar


class Changing(NamedTuple):
    """A changeover that has to find its own place, round closed time or maintenance."""

    choice: Choice
    start: IntVar
    interval: IntervalVar


@dataclass(frozen=True)
class Variables:
    model: CpModel
    task: Task
    tick: int
    """Seconds per unit of model time: 1 with shifts or tanks."""
    calendars_until: int
    horizon: int
    operations: list[Timed]
    by_machine: dict[str, list[Choice]]
    """Those that take a turn there."""
    hours: dict[str, OpenHours]
    services: list[Serviced]
    makespan: IntVar
    # The constraints fill in the rest.
    open_time: dict[str, Amount] = field(default_factory=dict)
    """Per machine, from its ready time to the makespan."""
    follows: dict[tuple[int, int], list[IntVar]] = field(default_factory=dict)
    """Per two operations, whether the second is next on a machine with changeovers."""
    changeovers: list[Changing] = field(default_factory=list)
    changeover_time: dict[str, Amount] = field(default_factory=dict)
    grams: dict[tuple[int, int], IntVar] = field(default_factory=dict)
    """Per operation and tank."""

    @property
    def plant(self) -> Plant:
        return self.task.plant

    def completion(self, order: str) -> IntVar:
        return self.operations[self.plant.orders[order].operations[-1]].end


def make_variables(task: Task, calendars_until: int, known_makespan: int) -> Variables:
    plant, model, tick = task.plant, CpModel(), tick_of(task)
    horizon = ceil(max(horizon_of(task, calendars_until), known_makespan) / tick)
    operations: list[Timed] = []
    by_machine: dict[str, list[Choice]] = {name: [] for name in plant.machines}
    for position, operation in enumerate(plant.operations):
        check_time(task)
        operations.append(_timed(model, plant, position, tick, horizon))
        for choice in operations[-1].choices:
            if plant.takes_turn(operation, choice.option):
                by_machine[choice.option.machine].append(choice)
    machines = plant.machines.items()
    hours = {
        name: OpenHours(model, machine, calendars_until, horizon) for name, machine in machines if machine.calendar
    }
    services = [_serviced(model, name, one, tick) for name, machine in machines for one in machine.maintenance]
    makespan = model.new_int_var(0, horizon, "")
    return Variables(model, task, tick, calendars_until, horizon, operations, by_machine, hours, services, makespan)


def pauses(plant: Plant, option: Option) -> bool:
    return bool(option.duration and plant.machines[option.machine].calendar)


def _timed(model: CpModel, plant: Plant, position: int, tick: int, horizon: int) -> Timed:
    operation = plant.operations[position]
    start, end = model.new_int_var(0, horizon, ""), model.new_int_var(0, horizon, "")
    choices = []
    for option in operation.options:
        is_chosen = model.new_bool_var("")
        if pauses(plant, option):
            length = model.new_int_var(option.duration, horizon, "")
            interval = model.new_optional_interval_var(start, length, end, is_chosen, "")
        else:
            interval = model.new_optional_fixed_size_interval_var(start, option.duration // tick, is_chosen, "")
        choices.append(Choice(position, option, is_chosen, interval))
    return Timed(operation, start, end, tuple(choices))


def _serviced(model: CpModel, machine: str, task: Maintenance, tick: int) -> Serviced:
    end, duration = model.new_int_var(task.earliest_end // tick, task.latest_end // tick, ""), task.duration // tick
    return Serviced(machine, end, model.new_fixed_size_interval_var(end - duration, duration, ""))
