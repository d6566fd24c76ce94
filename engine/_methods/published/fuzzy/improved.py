"""The improved method: every machine fits its shift, and what is left goes to the next."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from math import copysign
from statistics import fmean
from typing import NamedTuple

from engine._language import phrase
from engine._methods import declared
from engine._methods.base import Task
from engine._methods.parameters import Given
from engine._methods.published.fuzzy.cell import (
    TIME,
    Amounts,
    Job,
    Load,
    Route,
    Shift,
    best_route,
    ratio,
    reversed_scale,
    scaled,
    scorer,
)
from engine._methods.published.working_clock import WorkingClock
from engine._model.plant import Option

Importance = Callable[[str, int], float]
"""Of an order at a moment, by a dispatching rule: the lowest matters most."""


class Loaded(NamedTuple):
    number: int
    start: int
    shift: Shift
    priorities: Mapping[str, float]
    remark: str


TOO_LONG = phrase("Too large for any shift, so loaded alone")
OUT_OF_TIME = phrase("The time ran out, so all that was left")


class Loader:
    def __init__(self, task: Task, importance: Importance) -> None:
        self._task, self._plant, self._importance = task, task.plant, importance
        self._clock, self._length = WorkingClock(task.plant), task.plant.settings.tool_period
        self._most_routes = declared.ROUTES.of(task.parameters)
        self._powers = [weight.of(task.parameters) for weight in declared.ROUTE_WEIGHTS]

    def capacity(self, number: int) -> dict[str, int]:
        """In the shift of that number, counted from 0."""
        end, machines = (number + 1) * self._length, self._plant.machines.values()
        return {one.name: min(max(end - self._clock.working(one.ready), 0), self._length) for one in machines}

    def shifts(self, jobs: Sequence[Job]) -> Iterator[Loaded]:
        whole_shift = Shift(self._plant, dict.fromkeys(self._plant.machines, self._length), ())
        too_long = {job.order.name for job in jobs if self._task.seconds_left and not self._fits(whole_shift, job)}
        first_shift = {job.order.name: max(self._clock.working(job.order.release), 0) // self._length for job in jobs}
        readying = {self._clock.working(one.ready) // self._length for one in self._plant.machines.values()}
        number, changes = min(first_shift.values()), {*first_shift.values(), *readying, *(one + 1 for one in readying)}
        while jobs:
            is_in_time = bool(self._task.seconds_left)
            present = [job for job in jobs if first_shift[job.order.name] <= number or not is_in_time]
            loaded = self._load(number, present, too_long) if present else None
            if loaded and loaded.shift.routes:
                yield loaded
                jobs, number = [job for job in jobs if job.order.name not in loaded.shift.routes], number + 1
            elif self._task.seconds_left or not is_in_time:
                # Nothing changes before the next release, or until a machine is ready.
                number = min(change for change in changes if change > number)

    def _load(self, number: int, jobs: Sequence[Job], too_long: set[str]) -> Loaded:
        priorities, start = priorities_of(jobs, self._task.parameters), self._clock.moment(number * self._length)
        jobs, remark = sorted(jobs, key=lambda job: -priorities[job.order.name]), ""
        is_in_time = bool(self._task.seconds_left)
        shift = Shift(self._plant, self.capacity(number), jobs if is_in_time else ())
        if not is_in_time:
            remark = OUT_OF_TIME
            for job in jobs:
                shift.load_unasked(job, _roomiest_route(shift, job))
        elif jobs[0].order.name in too_long:
            remark = TOO_LONG
            if route := self._route(shift, jobs[0], lambda _: True):
                shift.load(jobs[0], route)
        else:
            self._fill(shift, [job for job in jobs if job.order.name not in too_long], start)
        return Loaded(number + 1, start, shift, priorities, remark)

    def _fill(self, shift: Shift, jobs: Sequence[Job], start: int) -> None:
        self._load_each(shift, jobs, shift.has_slots_for)
        if shift.overloaded:
            by_importance = sorted(jobs, key=lambda job: self._importance(job.order.name, start))
            for job in reversed(by_importance):
                if job.order.name in shift.routes and shift.overloaded:
                    shift.unload(job)
            self._load_each(shift, by_importance, shift.has_room_for)
        for job in jobs:
            # The routes that were kept for their score may all have been dead ends.
            if not shift.routes and (route := self._fits(shift, job)):
                shift.load(job, route)

    def _load_each(self, shift: Shift, jobs: Sequence[Job], fits: Callable[[Route], bool]) -> None:
        for job in jobs:
            if (
                self._task.seconds_left
                and job.order.name not in shift.routes
                and (route := self._route(shift, job, fits))
            ):
                shift.load(job, route)

    def _fits(self, shift: Shift, job: Job) -> Route | None:
        return self._best_route(job, shift.has_room_for, lambda route: -max(Load.of(route).time.values()))

    def _route(self, shift: Shift, job: Job, fits: Callable[[Route], bool]) -> Route | None:
        return self._best_route(job, fits, scorer(partial(route_term, shift, job, self._powers)))

    def _best_route(self, job: Job, fits: Callable[[Route], bool], score: Callable[[Route], float]) -> Route | None:
        return best_route(job, fits, score, self._most_routes, lambda: self._task.seconds_left > 0)


def _roomiest_route(shift: Shift, job: Job) -> Route:
    def room_after(option: Option) -> int:
        return shift.left.time[option.machine] - option.duration

    return tuple(max(step, key=room_after) if len(step) > 1 else step[0] for step in job.steps)


def priorities_of(jobs: Sequence[Job], given: Given) -> dict[str, float]:
    scale_for = {"much": scaled, "little": reversed_scale}
    latest = max((job.order.due for job in jobs if job.order.due is not None), default=0)
    terms = zip(
        scale_for[declared.ESSENTIAL_FIRST.of(given)]([job.essential_time for job in jobs]),
        scale_for[declared.OPTIONAL_FIRST.of(given)]([job.optional_time for job in jobs]),
        scaled([float(job.order.quantity) for job in jobs]),
        reversed_scale([latest if job.order.due is None else job.order.due for job in jobs]),
        strict=True,
    )
    weights = [weight.of(given) for weight in declared.PRIORITY_WEIGHTS]
    return {job.order.name: fmean(own, weights) for job, own in zip(jobs, terms, strict=True)}


def route_term(shift: Shift, job: Job, powers: Sequence[float], amounts: Amounts, machine: str, taken: int) -> float:
    """X·P of time, or Y·Q of slots. Weights act as powers, since scaling would cancel a factor."""
    room_power, asked_power = powers[:2] if amounts is TIME else powers[2:]
    room = amounts(shift.left)[machine] - amounts(shift.essential)[machine] + amounts(job.essential)[machine]
    room_share, asked = ratio(room - taken, abs(room)), amounts(shift.optional)[machine]
    asked_share = (asked - amounts(job.optional)[machine]) / asked if asked else 1.0
    room_term = copysign(abs(room_share) ** room_power, room_share) if room_power else 1.0
    return float(room_term * asked_share**asked_power)
