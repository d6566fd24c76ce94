"""What the exact solvers share: how far their models reach in time, and the way from a solution to a plan."""

import heapq
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from math import gcd

import numpy as np

from engine._kernel.arrays import NEVER, NONE
from engine._kernel.decisions import Decisions, new_decisions, worth_waiting
from engine._kernel.shop import Shop, last_operations
from engine._kernel.spans import span_at
from engine._methods.base import Task
from engine._methods.incumbent import Incumbent
from engine._model.objectives import Goal
from engine._model.plan import Booking
from engine._model.plant import Feature, Machine, Plant


class OutOfTimeError(Exception):
    """The time ran out while the model was being built."""


def check_time(task: Task) -> None:
    if not task.seconds_left:
        raise OutOfTimeError


def may_wait(task: Task) -> bool:
    return Goal.TOTAL_COST in task.objective.goals and "early" in task.plant.cost_kinds


def tick_of(task: Task) -> int:
    """Seconds such that some best plan has all its times at multiples of them."""
    plant = task.plant
    # Whole early days round down, so the cheapest end may lie one second past a boundary.
    if plant.features & {Feature.SHIFTS, Feature.TANKS} or (may_wait(task) and plant.settings.whole_days):
        return 1
    return gcd(*_all_times(plant))


def _all_times(plant: Plant) -> Iterator[int]:
    yield from (plant.settings.day_length, plant.settings.tool_period)
    for machine in plant.machines.values():
        yield machine.ready
        yield from (time for task in machine.maintenance for time in task)
        yield from (rule.seconds for rule in (machine.changeovers.rules if machine.changeovers else ()))
    for order in plant.orders.values():
        yield from (order.release, order.due or 0)
    for operation in plant.operations:
        yield from (operation.earliest, operation.pinned_at or 0)
        for option in operation.options:
            yield from (option.duration, option.transfer)


def horizon_of(task: Task, always_open_from: int) -> int:
    """Some best plan ends by then: after the last moment worth waiting for, something is always under way."""
    plant, waits = task.plant, may_wait(task)
    moments = [always_open_from, *(machine.ready for machine in plant.machines.values())]
    moments += (max(order.release, (order.due or 0) if waits else 0) for order in plant.orders.values())
    moments += (tank.available for tank in plant.tanks)
    moments += (operation.not_before for operation in plant.operations)
    changeover = {name: _longest_changeover(machine) for name, machine in plant.machines.items()}
    longest = [
        max(
            o.duration + o.transfer + changeover[o.machine] + bool(o.slots) * plant.settings.tool_period
            for o in options
        )
        for options in (operation.options for operation in plant.operations)
    ]
    tasks = [one for machine in plant.machines.values() for one in machine.maintenance]
    after_all_tasks = max([*moments, *(one.latest_end for one in tasks)])
    # A task holds work up for its own length, and for the gap before it that the work did not fit.
    around_tasks = max(moments) + sum(one.duration for one in tasks) + len(tasks) * max(longest)
    keeps_together = waits and plant.settings.part_early_cost
    return (after_all_tasks if keeps_together else min(after_all_tasks, around_tasks)) + sum(longest)


def _longest_changeover(machine: Machine) -> int:
    longest: dict[frozenset[str], int] = {}
    for rule in machine.changeovers.rules if machine.changeovers else ():
        longest[rule.changes] = max(rule.seconds, longest.get(rule.changes, 0))
    return max([sum(seconds for changes, seconds in longest.items() if len(changes) == 1), *longest.values()])


def must_precede(plant: Plant) -> Callable[[int, int], bool]:
    """Whether one operation is among those that another waits for. These stand in one run just before it."""
    first: list[int] = []
    for position, operation in enumerate(plant.operations):
        first.append(min((first[before] for before in operation.after), default=position))
    return lambda one, other: first[other] <= one < other


@dataclass
class Solved:
    """A solver's solution, in seconds and in the kernel's numbering."""

    starts: list[int]
    ends: list[int]
    options: list[int]
    turns: Mapping[int, int]
    """Orders operations of no duration that meet at one moment on a machine with changeovers."""
    service_ends: list[int]
    bookings: list[Booking] = field(default_factory=list)
    always_open_from: int = NEVER
    tank_users: Mapping[int, int] = field(default_factory=dict)


def turns_along(neighbours: Iterable[tuple[int, int]]) -> dict[int, int]:
    """Each operation's place on its machine, from the pairs that follow one another."""
    following, turns = dict(neighbours), {}
    for first in following.keys() - following.values():
        operation, turn = first, 0
        while operation != NONE:
            turns[operation], operation, turn = turn, following.get(operation, NONE), turn + 1
    return turns


def offer_solved(incumbent: Incumbent, solved: Solved) -> None:
    """The builder times it anew: as early as can be, and where waiting may pay, at the solver's own times too."""
    shop, decisions = incumbent.shop, decisions_of(incumbent, solved)
    if shop.counts_costs:
        decisions.target[:] = np.array(solved.ends)[last_operations(shop)]
        decisions.waits[:] = worth_waiting(shop)
    incumbent.offer(decisions)
    if may_wait(incumbent.task) or not shop.is_plain:
        decisions.waits[:], decisions.not_before[:] = False, solved.starts
        incumbent.offer(decisions)
    if solved.tank_users:
        decisions.kept_for[:] = [solved.tank_users.get(number, NONE) for number in shop.tanks.number.tolist()]
        incumbent.offer(decisions)


def decisions_of(incumbent: Incumbent, solved: Solved) -> Decisions:
    shop, names = incumbent.shop, list(incumbent.task.plant.machines)
    decisions = new_decisions(shop)
    decisions.sequence[:], decisions.option[:] = list(_in_time_order(shop, solved)), solved.options
    decisions.task_by[:] = solved.service_ends
    decisions.task_order[:] = np.lexsort((-shop.tasks.duration, decisions.task_by, shop.tasks.machine))
    beyond = shop.spans.start >= solved.always_open_from
    decisions.closes[beyond] = shop.spans.end[beyond]
    for name, start, end in solved.bookings:
        machine = names.index(name)
        span = span_at(shop, machine, start, shop.machines.first_span[machine])
        decisions.opens[span], decisions.closes[span] = start, end
    return decisions


def _in_time_order(shop: Shop, solved: Solved) -> Iterator[int]:
    successors = shop.operations.successor.tolist()
    waiting_for = Counter(successors)

    def entry(operation: int) -> tuple[int, int, int, int]:
        return solved.starts[operation], solved.ends[operation], solved.turns.get(operation, -1), operation

    ready = sorted(entry(operation) for operation in range(len(successors)) if not waiting_for[operation])
    while ready:
        yield (operation := heapq.heappop(ready)[-1])
        waiting_for[successor := successors[operation]] -= 1
        if successor != NONE and not waiting_for[successor]:
            heapq.heappush(ready, entry(successor))
