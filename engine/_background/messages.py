"""What passes between a run and its worker process, pickled."""

from collections.abc import Callable
from typing import NamedTuple

from engine._analysis.result import Planned, Unplanned
from engine._cache import KernelPart
from engine._methods import METHODS
from engine._model.plant import Plant
from engine._questions.watch import Watch
from engine._solving import Request, kernel_for

OUT_OF_MEMORY = 12
"""A worker's exit status."""
_SECONDS_OF_A_RULE = 0.1


class Job(NamedTuple):
    plant: Plant
    requests: tuple[Request, ...]
    finish_all: bool
    """The other requests only go with the last. After a stop they all still make a first plan, if that is quick."""
    variants: tuple[Plant, ...] = ()
    """If given, each request is for one of these in place of the plant."""
    question: Callable[[Watch], object] | None = None
    """In place of requests."""

    @property
    def runs(self) -> list[tuple[Plant, Request]]:
        return list(zip(self.variants or [self.plant] * len(self.requests), self.requests, strict=True))

    @property
    def kernel(self) -> list[KernelPart]:
        """A question may search."""
        return kernel_for([(self.plant, Request("search"))] if self.question else self.runs)

    def is_worth_keeping(self, number: int) -> bool:
        """The plan for this request, even if none follows."""
        return not self.finish_all or number >= len(self.requests) - 1

    def after(self, done: int) -> "Job":
        return self._replace(requests=self.requests[done:], variants=self.variants[done:])


def seconds_for(request: Request) -> float:
    return request.time_limit if METHODS[request.method].uses_time_limit else _SECONDS_OF_A_RULE


class Ready(NamedTuple):
    """The kernel is compiled and loaded."""


class Began(NamedTuple):
    request: Request


class Improved(NamedTuple):
    values: tuple[float, ...]


class Kept(NamedTuple):
    plan: bytes
    """The best so far, unchecked. It stays packed, since it is seldom needed."""


class Finished(NamedTuple):
    result: Planned | Unplanned


class Stepped(NamedTuple):
    done: int
    total: int


class Answered(NamedTuple):
    answer: object


Message = Ready | Began | Improved | Kept | Finished | Stepped | Answered
