"""What happens when. A plan names things, so that one made elsewhere can be checked too."""

from dataclasses import dataclass
from typing import NamedTuple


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


@dataclass(frozen=True)
class Plan:
    placements: tuple[Placement, ...]
    bookings: tuple[Booking, ...] = ()
