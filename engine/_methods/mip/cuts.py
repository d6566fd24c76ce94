"""Rules that follow from the others. Without them the bound barely rises: a rule that is half on says little."""

from collections.abc import Mapping
from itertools import permutations
from typing import NamedTuple

from ortools.math_opt.python import mathopt

from engine._methods.exact import check_time
from engine._methods.mip.model import Amount, Choice, Model
from engine._model.plant import Machine, Maintenance


class Queue(NamedTuple):
    """The order of things on one machine."""

    choices: list[Choice]
    is_before: Mapping[tuple[int, int], Amount]
    """Per two operations; empty on a machine with changeovers."""
    services: list[tuple[Maintenance, dict[int, Amount]]]
    """Per task and operation, whether the task comes first."""


def add_cuts(model: Model, machine: Machine, queue: Queue) -> None:
    durations = {
        one.position: one.option.duration / model.unit
        for one in queue.choices
        if len(model.choices[one.position]) == 1 and one.option.duration
    }
    ready = machine.ready / model.unit if durations else 0
    model.require(model.makespan, ready + model.total(queue.choices, lambda option: option.duration))
    # A model in whole numbers goes to CP-SAT, which these would only slow down.
    if len(durations) > 1 and queue.is_before and not model.is_whole:
        head = min(model.windows.earliest_start[position] for position in durations)
        services = [(task, flags) for task, flags in queue.services if task.earliest_end - task.duration >= head]
        _each_waits_for_all_before_it(model, queue._replace(services=services), durations, head / model.unit)
        _one_is_last(model, queue._replace(services=services), durations, head / model.unit)


def _each_waits_for_all_before_it(model: Model, queue: Queue, durations: dict[int, float], head: float) -> None:
    """And the plan waits for all behind it: the half cuts of Applegate and Cook (1991)."""
    tail = min(model.windows.tail[position] for position in durations) / model.unit
    for position in durations:
        check_time(model.task)
        others = [(other, duration) for other, duration in durations.items() if other != position]
        before = mathopt.fast_sum(duration * queue.is_before[other, position] for other, duration in others)
        before += mathopt.fast_sum(task.duration / model.unit * is_first[position] for task, is_first in queue.services)
        behind = mathopt.fast_sum(duration * queue.is_before[position, other] for other, duration in others)
        model.require(model.starts[position], head + before)
        model.require(model.makespan, model.ends[position] + behind + tail)


def _one_is_last(model: Model, queue: Queue, durations: dict[int, float], head: float) -> None:
    """The plan lasts for all the machine's work, and then for what follows its last operation."""
    known_last = max(
        durations, key=lambda one: sum(model.value(queue.is_before[other, one]) for other in durations if other != one)
    )
    is_last = {position: model.flag(position == known_last) for position in durations}
    model.equal(mathopt.fast_sum(is_last.values()), 1)
    for one, other in permutations(durations, 2):
        check_time(model.task)
        model.require(queue.is_before[other, one], is_last[one])
    serviced = mathopt.fast_sum(
        task.duration / model.unit * model.at_least([is_first[position] for position in durations])
        for task, is_first in queue.services
    )
    tail = mathopt.fast_sum(model.windows.tail[position] / model.unit * flag for position, flag in is_last.items())
    model.require(model.makespan, head + sum(durations.values()) + serviced + tail)
