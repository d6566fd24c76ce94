"""A factory and its order book."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import StrEnum
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from engine._model.calendar import HOUR, MINUTE, Calendar, Hours, Span


class Feature(StrEnum):
    """A rule that a plant may have and a method has to declare before it may plan that plant."""

    ALTERNATIVE_MACHINES = "alternative machines"
    RELEASES = "release and ready times"
    TRANSFERS = "transfer times"
    SHIFTS = "shifts"


class Option(NamedTuple):
    """A machine that can do an operation."""

    machine: str
    duration: int
    transfer: int


class Operation(NamedTuple):
    order: str
    item: str
    step: int
    options: tuple[Option, ...]
    after: tuple[int, ...]
    """Positions in `Plant.operations` of the operations that it waits for; all stand before it."""


@dataclass(frozen=True)
class Order:
    name: str
    product: str
    quantity: Fraction
    due: int | None
    release: int
    weight: Fraction
    late_cost: Fraction
    early_cost: Fraction
    attributes: Mapping[str, str]
    operations: range
    """Positions in `Plant.operations`. The last completes the order."""


@dataclass(frozen=True)
class Machine:
    name: str
    ready: int
    crew: Fraction
    wage: Fraction
    idle_cost: Fraction
    calendar: Calendar | None
    """None for a machine that never closes."""

    def hours(self, until: int) -> Hours:
        return self.calendar.hours(until) if self.calendar else Hours((Span(0, until),), ())

    def overtime_cost(self, seconds: int, pay: Fraction) -> Fraction:
        return Fraction(seconds, HOUR) * self.crew * self.wage * pay

    def overtime_rank(self, seconds: int, pay: Fraction) -> Fraction:
        """What objectives count: the cost, or the minutes where overtime would otherwise be free."""
        return self.overtime_cost(seconds, pay) or Fraction(seconds, MINUTE)


@dataclass(frozen=True)
class Settings:
    start: datetime | None
    objective: str
    currency: str
    day_length: int
    whole_days: bool

    def clock(self, seconds: int) -> datetime | None:
        return self.start + timedelta(seconds=seconds) if self.start else None


@dataclass(frozen=True, repr=False)
class Plant:
    name: str
    settings: Settings
    machines: Mapping[str, Machine]
    orders: Mapping[str, Order]
    operations: tuple[Operation, ...]
    warnings: tuple[str, ...] = ()

    @property
    def has_wages(self) -> bool:
        return any(machine.wage and machine.crew for machine in self.machines.values())

    @cached_property
    def has_due_dates(self) -> bool:
        return any(order.due is not None for order in self.orders.values())

    @cached_property
    def has_weights(self) -> bool:
        return any(order.weight != 1 for order in self.orders.values())

    @cached_property
    def cost_kinds(self) -> tuple[str, ...]:
        """Which of overtime, late, early and idle have a price here."""
        priced = {
            "overtime": self.has_wages and Feature.SHIFTS in self.features,
            "late": any(order.late_cost for order in self.orders.values()),
            "early": any(order.early_cost for order in self.orders.values()),
            "idle": any(machine.idle_cost for machine in self.machines.values()),
        }
        return tuple(kind for kind, has_price in priced.items() if has_price)

    @cached_property
    def features(self) -> frozenset[Feature]:
        present = {
            Feature.ALTERNATIVE_MACHINES: any(len(operation.options) > 1 for operation in self.operations),
            Feature.RELEASES: any(order.release > 0 for order in self.orders.values())
            or any(machine.ready > 0 for machine in self.machines.values()),
            Feature.TRANSFERS: any(option.transfer for operation in self.operations for option in operation.options),
            Feature.SHIFTS: any(machine.calendar for machine in self.machines.values()),
        }
        return frozenset(feature for feature, used in present.items() if used)
