"""The one shape that every method has."""

import threading
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from time import monotonic
from typing import Self

from engine._analysis.figures import Figures
from engine._cache import KernelPart
from engine._methods.parameters import Given, Parameter
from engine._model.objectives import Objective
from engine._model.plan import Plan
from engine._model.plant import Feature, Plant
from engine._model.report import ReportTable

LEAST_OPERATIONS_FOR_BOARD = 200
"""In a smaller plan the walk over decisions has time to settle."""
_LEAST_BATCHED_ORDERS_FOR_BOARD = 60
"""Unless there are changeovers between this many orders."""
LEAST_OPERATIONS_FOR_WAITING = 5
"""In a mean order. A shorter one finds the time of its due date by the walk's own moves."""

_MOST_SECONDS_TO_FINISH = 1e-4
"""Per operation, so that one hiccup while laying out does not cost a method its time."""

PlanMaker = Callable[[], Plan]
"""Writing a plan out is too slow for every improvement, so it is left to whoever wants it, in any thread."""


def is_large_for_walks(operations: int, orders: int, has_changeovers: bool) -> bool:
    return operations >= LEAST_OPERATIONS_FOR_BOARD or (has_changeovers and orders >= _LEAST_BATCHED_ORDERS_FOR_BOARD)


def _has_priced_waiting(plant: Plant) -> bool:
    has_long_orders = len(plant.operations) >= LEAST_OPERATIONS_FOR_WAITING * len(plant.orders)
    has_priced_parts = bool(plant.settings.part_early_cost and plant.components)
    return has_priced_parts or (has_long_orders and "early" in plant.cost_kinds)


@dataclass(frozen=True)
class Task:
    plant: Plant
    objective: Objective
    parameters: Given
    seed: int
    workers: int
    deadline: float
    """On the `monotonic` clock."""
    stop: threading.Event
    report: Callable[[tuple[float, ...]], None]
    """Takes the goal values of each better plan, from any thread. Times are in seconds."""
    examine: Callable[[Plan], None] = lambda _: None
    """Checks a stage's plan at once, so that the checks do not pile up behind the deadline."""
    previous: Plan | None = None
    """A plan to start from. It may be for other data, and break any rule."""
    moves_least: bool = False
    """Of equal plans, take the one nearest to `previous`."""
    keep: Callable[[Plant, PlanMaker], None] = lambda *_: None
    """Takes the best plan so far, in case the process dies, and the plant or the part of one that it is for."""

    @property
    def seconds_left(self) -> float:
        return 0.0 if self.stop.is_set() else max(self.deadline - monotonic(), 0.0)

    def sparing(self, seconds: float) -> Self:
        """For a part of the work, which has to leave time for what follows it."""
        return replace(self, deadline=self.deadline - seconds)

    def seconds_for(self, layouts: float, seconds_to_lay_out: float) -> float:
        """A guess for work that takes so many times as long as laying out the plant did."""
        return min(layouts * seconds_to_lay_out, _MOST_SECONDS_TO_FINISH * len(self.plant.operations))


@dataclass(frozen=True)
class Outcome:
    plan: Plan | None
    bounds: tuple[float, ...] = ()
    """Per goal, a value that no plan beats while it is best on all earlier goals. Meeting them all is the proof."""
    is_infeasible: bool = False
    reason: str = ""
    """Why there is no plan."""
    note: str = ""
    """What the user should know about how the plan was made."""
    stages: tuple[tuple[str, Plan], ...] = ()
    """The plans that it went through, each with its name."""
    report: Callable[[Figures], Iterable[ReportTable]] = lambda _: ()
    """Takes the figures of the checked plan."""


@dataclass(frozen=True)
class Method:
    name: str
    title: str
    description: str
    run: Callable[[Task], Outcome]
    handles: frozenset[Feature]
    parameters: tuple[Parameter, ...] = ()
    uses_time_limit: bool = True
    unsuitable: Callable[[Plant, Given], str] = lambda *_: ""
    """What else than its rules keeps a plant from being planned; empty if nothing does."""
    conflict: Callable[[Given], str] = lambda _: ""
    """Why parameters that are each allowed do not go together."""
    study: str = ""
    """Where a published method comes from."""
    kernel: tuple[KernelPart, ...] = (KernelPart.CORE, KernelPart.SEARCH, KernelPart.BOARD, KernelPart.NETWORK)

    def kernel_on(self, plant: Plant) -> list[KernelPart]:
        """What has to be compiled before it starts."""
        is_large = is_large_for_walks(len(plant.operations), len(plant.orders), Feature.CHANGEOVERS in plant.features)
        is_needed = {
            # A rule turns to search where it misses a pin, or where frozen work no longer fits.
            KernelPart.SEARCH: self.uses_time_limit or bool(plant.features & {Feature.PINS, Feature.HISTORY}),
            KernelPart.BOARD: self.uses_time_limit and is_large,
            KernelPart.NETWORK: self.uses_time_limit and _has_priced_waiting(plant),
        }
        return [part for part in self.kernel if is_needed.get(part, True)]
