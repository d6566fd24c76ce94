"""What both loading methods go by: the time and tool slots that orders need, and that machines have left."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property, partial
from operator import attrgetter
from statistics import fmean
from typing import Self

from engine._model.plant import Option, Order, Plant

Route = tuple[Option, ...]


@dataclass
class Load:
    """By machine."""

    time: Counter[str] = field(default_factory=Counter)
    slots: Counter[str] = field(default_factory=Counter)

    @classmethod
    def of(cls, options: Iterable[Option]) -> Self:
        load = cls()
        load.add(options)
        return load

    def add(self, options: Iterable[Option], times: int = 1) -> None:
        for option in options:
            self.time[option.machine] += times * option.duration
            if option.slots:
                self.slots[option.machine] += times * option.slots


@dataclass(frozen=True)
class Job:
    """An essential step has one machine, an optional step several."""

    order: Order
    steps: tuple[tuple[Option, ...], ...]

    @property
    def essential_options(self) -> Iterator[Option]:
        return (step[0] for step in self.steps if len(step) == 1)

    @property
    def optional_options(self) -> Iterator[Option]:
        """Each optional step counts on every machine that could do it."""
        return (option for step in self.steps if len(step) > 1 for option in step)

    @cached_property
    def essential(self) -> Load:
        return Load.of(self.essential_options)

    @cached_property
    def optional(self) -> Load:
        return Load.of(self.optional_options)

    @cached_property
    def essential_time(self) -> float:
        return sum(option.duration for option in self.essential_options)

    @cached_property
    def optional_time(self) -> float:
        return sum(fmean(option.duration for option in step) for step in self.steps if len(step) > 1)


def jobs_of(plant: Plant) -> list[Job]:
    steps = tuple(operation.options for operation in plant.operations)
    return [Job(order, steps[order.operations.start : order.operations.stop]) for order in plant.orders.values()]


class Shift:
    """The orders loaded into one shift, and what the others still ask of it."""

    def __init__(self, plant: Plant, capacity: Mapping[str, int], jobs: Iterable[Job]) -> None:
        self.capacity = capacity
        self.left = Load(
            Counter(capacity), Counter({name: one.tool_slots or 0 for name, one in plant.machines.items()})
        )
        self.essential, self.optional = Load(), Load()
        self.routes: dict[str, Route] = {}
        for job in jobs:
            self._ask(job, 1)

    @property
    def unbalance(self) -> int:
        return self.left.time.total()

    @property
    def overloaded(self) -> list[str]:
        return [machine for machine, seconds in self.left.time.items() if seconds < 0]

    def load(self, job: Job, route: Route) -> None:
        self.load_unasked(job, route)
        self._ask(job, -1)

    def load_unasked(self, job: Job, route: Route) -> None:
        """For an order that the shift was not made with."""
        self.routes[job.order.name] = route
        self.left.add(route, -1)

    def unload(self, job: Job) -> None:
        self.left.add(self.routes.pop(job.order.name))
        self._ask(job, 1)

    def has_slots_for(self, route: Route) -> bool:
        """For a route that fitted without its last step."""
        machine = route[-1].machine
        return sum(one.slots for one in route if one.machine == machine) <= self.left.slots[machine]

    def has_room_for(self, route: Route) -> bool:
        machine = route[-1].machine
        seconds = sum(one.duration for one in route if one.machine == machine)
        return seconds <= self.left.time[machine] and self.has_slots_for(route)

    def _ask(self, job: Job, times: int) -> None:
        self.essential.add(job.essential_options, times)
        self.optional.add(job.optional_options, times)


def best_route(
    job: Job, fits: Callable[[Route], bool], score: Callable[[Route], float], most: int, has_time: Callable[[], bool]
) -> Route | None:
    """The first of the best; None if none fits or the time runs out.

    Routes multiply with the steps, so beyond `most` only the best so far are continued.
    """

    def rank(route: Route) -> float:
        return -round(score(route), 9)

    routes: list[Route] = [()]
    for step in job.steps:
        if not has_time():
            return None
        routes = routes if len(routes) <= most else sorted(routes, key=rank)[:most]
        routes = [longer for route in routes for option in step if fits(longer := (*route, option))]
    return min(routes, key=rank, default=None) if len(routes) != 1 else routes[0]


def scaled(values: Sequence[float]) -> list[float]:
    least, most = min(values), max(values)
    return [(value - least) / (most - least) if most > least else 1.0 for value in values]


def reversed_scale(values: Sequence[float]) -> list[float]:
    return [1 - value for value in scaled(values)]


Amounts = Callable[[Load], Counter[str]]
Term = Callable[[Amounts, str, int], float]
"""Of time or slots, for a machine and the amount that a route takes of it."""
TIME: Amounts = attrgetter("time")
SLOTS: Amounts = attrgetter("slots")


def scorer(term: Term) -> Callable[[Route], float]:
    """Mean scaled time term × mean scaled slot term. A machine counts once for each step on it."""
    time_term, slot_term = cache(partial(term, TIME)), cache(partial(term, SLOTS))

    def score(route: Route) -> float:
        time, slots = defaultdict[str, int](int), defaultdict[str, int](int)
        for option in route:
            time[option.machine] += option.duration
            slots[option.machine] += option.slots
        time_terms = [time_term(option.machine, time[option.machine]) for option in route]
        slot_terms = [slot_term(option.machine, slots[option.machine]) for option in route]
        return sum(scaled(time_terms)) * sum(scaled(slot_terms)) / len(route) ** 2

    return score


def ratio(above: float, below: float) -> float:
    return above / below if below else 0.0
