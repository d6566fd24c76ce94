"""What happens when. A plan names things, so that one made elsewhere can be checked too."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from operator import attrgetter
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from engine._model.materials import GRAMS_PER_KG

if TYPE_CHECKING:
    from engine._model.plant import Operation

_Row = TypeVar("_Row", bound=tuple[object, ...])

Key = tuple[str, str, int]
"""Order, item and step."""

# What a machine can be taken up with.
OPERATION, CHANGEOVER, MAINTENANCE = "operation", "changeover", "maintenance"
NO_END = -(2**40)
"""In a schedule from elsewhere, for a row that gives only its start."""


class Placement(NamedTuple):
    """An operation on a machine. It pauses while the machine is closed between `start` and `end`."""

    order: str
    item: str
    step: int
    machine: str
    start: int
    end: int


class Booking(NamedTuple):
    """Overtime on one machine."""

    machine: str
    start: int
    end: int


class Service(NamedTuple):
    """Maintenance at the moment chosen for it."""

    machine: str
    start: int
    end: int


class Draw(NamedTuple):
    order: str
    tank: str
    kg: float
    start: int
    end: int

    @property
    def grams(self) -> int:
        return round(self.kg * GRAMS_PER_KG)


@dataclass(frozen=True)
class Plan:
    placements: tuple[Placement, ...]
    """Operations of no duration at one moment take their turns in this order."""
    bookings: tuple[Booking, ...] = ()
    changeovers: tuple[Placement, ...] = ()
    """Each names the operation that it prepares for. The checker goes by machine and time alone."""
    services: tuple[Service, ...] = ()
    draws: tuple[Draw, ...] = ()


key: Callable[["Operation | Placement"], Key] = attrgetter("order", "item", "step")
"""What names an operation, in a plant and in a plan."""


def rows_of(kind: type[_Row], cells: Iterable[tuple[object, ...]]) -> Iterator[_Row]:
    """Twice as quick as a named tuple's own ways, which run Python code for each row."""
    return map(partial(tuple.__new__, kind), cells)
