"""The method of 2001. It loads one shift and may overload machines, so it is a report and never a plan."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import combinations
from statistics import fmean
from typing import NamedTuple

from engine._methods.published.fuzzy.cell import (
    Amounts,
    Job,
    Route,
    Shift,
    best_route,
    ratio,
    reversed_scale,
    scaled,
    scorer,
)
from engine._model.plant import Plant


class Original(NamedTuple):
    priorities: dict[str, float]
    """The highest first."""
    first_routes: dict[str, Route]
    """Before the shift is balanced."""
    shift: Shift


def load_as_in_2001(
    plant: Plant, jobs: Sequence[Job], capacity: Mapping[str, int], most_routes: int, has_time: Callable[[], bool]
) -> Original | None:
    """None if the time ran out."""
    if not has_time():
        return None
    terms = zip(
        reversed_scale([job.essential_time for job in jobs]),
        scaled([job.optional_time for job in jobs]),
        scaled([float(job.order.quantity) for job in jobs]),
        strict=True,
    )
    priorities = {job.order.name: fmean(own) for job, own in zip(jobs, terms, strict=True)}
    jobs, shift = sorted(jobs, key=lambda job: -priorities[job.order.name]), Shift(plant, capacity, jobs)

    def route_of(job: Job) -> Route | None:
        return best_route(job, shift.has_slots_for, scorer(partial(_term, shift)), most_routes, has_time)

    for job in jobs:
        if route := route_of(job):
            shift.load(job, route)
    first_routes = dict(shift.routes)
    if shift.unbalance < 0:
        while shift.unbalance < 0 and has_time():
            for job in _to_remove(shift, [job for job in jobs if job.order.name in shift.routes]):
                shift.unload(job)
        for job in (job for job in jobs if job.order.name not in first_routes):
            if (route := route_of(job)) and _time(route) <= shift.unbalance:
                shift.load(job, route)
    ranked = {job.order.name: priorities[job.order.name] for job in jobs}
    return Original(ranked, first_routes, shift) if has_time() else None


def _term(shift: Shift, amounts: Amounts, machine: str, taken: int) -> float:
    room = amounts(shift.left)[machine] - amounts(shift.essential)[machine]
    return ratio(room - taken, room)


def _time(route: Route) -> int:
    return sum(option.duration for option in route)


def _to_remove(shift: Shift, loaded: Sequence[Job]) -> tuple[Job, ...]:
    """The order, else the pair, that leaves the smallest positive unbalance; else the longest order."""
    seconds, excess = {name: _time(route) for name, route in shift.routes.items()}, -shift.unbalance

    def freed(jobs: tuple[Job, ...]) -> int:
        return sum(seconds[job.order.name] for job in jobs)

    longest = sorted(loaded, key=lambda job: -seconds[job.order.name])
    for size in (1, 2):
        if freed(tuple(longest[:size])) >= excess:
            return min((jobs for jobs in combinations(loaded, size) if freed(jobs) >= excess), key=freed)
    return (longest[0],)
