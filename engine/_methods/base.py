"""The one shape that every method has."""

import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from time import monotonic

from engine._model.objectives import Objective
from engine._model.plan import Plan
from engine._model.plant import Feature, Plant


class MethodError(ValueError):
    """The method, objective or a limit is unknown or wrong, or the method cannot take this plant."""


@dataclass(frozen=True)
class Task:
    plant: Plant
    objective: Objective
    parameters: Mapping[str, str]
    seed: int
    workers: int
    deadline: float
    """On the `monotonic` clock."""
    stop: threading.Event
    report: Callable[[tuple[float, ...]], None]
    """Takes the goal values of each better plan, from any thread. Times are in seconds."""

    @property
    def seconds_left(self) -> float:
        return 0.0 if self.stop.is_set() else max(self.deadline - monotonic(), 0.0)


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


@dataclass(frozen=True)
class Parameter:
    name: str
    help: str
    choices: tuple[str, ...]
    """The first is the default."""


@dataclass(frozen=True)
class Method:
    name: str
    title: str
    description: str
    run: Callable[[Task], Outcome]
    handles: frozenset[Feature]
    parameters: tuple[Parameter, ...] = ()
    uses_time_limit: bool = True
    too_large: Callable[[Plant], str] = lambda _: ""
    """What is too large about a plant; empty if nothing is."""
