"""A factory and its order book."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction
from functools import cached_property
from itertools import count
from math import ceil
from typing import NamedTuple

from engine._model.calendar import HOUR, LONGEST_PLAN, MINUTE, WEEK, Calendar, Hours, Span, Window
from engine._model.changeovers import PRODUCT, Changeovers, Lots
from engine._model.history import Begun, History, Report, Resumed
from engine._model.materials import Demand, Shortage, Tank
from engine._model.plan import Key, key
from engine._model.settings import Settings


class Feature(StrEnum):
    """A rule that a plant may have and a method has to declare before it may plan that plant."""

    ALTERNATIVE_MACHINES = "alternative machines"
    RELEASES = "release and ready times"
    TRANSFERS = "transfer times"
    SHIFTS = "shifts"
    OVERTIME_CAP = "a weekly overtime cap"
    STRUCTURES = "product structures"
    CHANGEOVERS = "changeovers"
    MAINTENANCE = "maintenance"
    TANKS = "tanks"
    MAGAZINES = "tool magazines"
    RUNNING_ORDERS = "running orders"
    PINS = "pinned times"
    HISTORY = "work that is finished or partly done"


class Option(NamedTuple):
    """A machine that can do an operation."""

    machine: str
    duration: int
    transfer: int
    slots: int = 0
    """0 on a machine with no magazine."""
    setup: int = 0
    """The part of the duration in which no piece is made."""

    def for_rest(self, begun: Begun | None) -> "Option":
        if begun is None or not self.duration:
            return self
        setup = 0 if begun.goes_on_at == self.machine else self.setup
        return self._replace(duration=max(ceil((self.duration - self.setup) * begun.left) + setup, 1), setup=setup)


class Operation(NamedTuple):
    order: str
    item: str
    """The lot's path through the product structure, such as F1/S3/C2."""
    step: int
    options: tuple[Option, ...]
    after: tuple[int, ...]
    """Positions in `Plant.operations` of the operations that it waits for; all stand before it."""
    product: str
    quantity: Fraction
    is_running: bool = False
    """It goes on at once, on its one option."""
    earliest: int = 0
    pinned_at: int | None = None
    """Both are set only in the open part of a plant, which methods plan."""

    @property
    def not_before(self) -> int:
        return max(self.earliest, self.pinned_at or 0)

    def option_on(self, machine: str) -> Option | None:
        for option in self.options:
            if option.machine == machine:
                return option
        return None


class Pin(NamedTuple):
    machine: str
    start: int | None
    """None for any time."""


class Maintenance(NamedTuple):
    duration: int
    earliest_end: int
    """Never so early that it would start before the plan."""
    latest_end: int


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
    """The text of each of its cells."""
    operations: range
    """Positions in `Plant.operations`. The last completes the order."""
    demand: Demand | None = None
    is_urgent: bool = False


@dataclass(frozen=True)
class Machine:
    name: str
    ready: int
    crew: Fraction
    wage: Fraction
    idle_cost: Fraction
    calendar: Calendar | None
    """None for a machine that never closes."""
    tool_slots: int | None = None
    """None for a machine with no magazine."""
    changeovers: Changeovers | None = None
    maintenance: tuple[Maintenance, ...] = ()
    """In an order in which all fit their windows."""
    resumed: Resumed | None = None
    only_windows: tuple[Window, ...] | None = None
    """For a question of what can be done with less overtime than the calendar allows."""

    @property
    def available(self) -> int:
        return self.resumed.available if self.resumed else self.ready

    @property
    def first_opening(self) -> int | None:
        """Of its regular hours; None if it has none."""
        regular = self.hours(2 * WEEK).regular or self.hours(LONGEST_PLAN).regular
        return regular[0].start if regular else None

    def hours(self, until: int) -> Hours:
        hours = self.calendar.hours(until) if self.calendar else Hours((Span(0, until),), ())
        if self.only_windows is not None:
            hours = hours._replace(windows=self.only_windows)
        return self.resumed.remaining(hours, self.ready) if self.resumed else hours

    def overtime_cost(self, seconds: int, pay: Fraction) -> Fraction:
        return Fraction(seconds, HOUR) * self.crew * self.wage * pay

    def overtime_rank(self, seconds: int, pay: Fraction) -> Fraction:
        """What objectives count: the cost, or the minutes where overtime would otherwise be free."""
        return self.overtime_cost(seconds, pay) or Fraction(seconds, MINUTE)


@dataclass(frozen=True, repr=False)
class Plant:
    name: str
    settings: Settings
    machines: Mapping[str, Machine]
    orders: Mapping[str, Order]
    """Without those in `shortages`."""
    operations: tuple[Operation, ...]
    warnings: tuple[str, ...] = field(default=(), compare=False)
    tanks: tuple[Tank, ...] = ()
    shortages: tuple[Shortage, ...] = ()
    pins: Mapping[Key, Pin] = field(default_factory=dict)
    progress: tuple[Report, ...] = ()
    history: History | None = None
    fingerprint: str = field(default="", compare=False)
    """Of its tables, so that a stored plan can tell whether they have changed."""

    def attributes_of(self, operation: Operation) -> dict[str, str]:
        """What changeovers go by."""
        return {**self.orders[operation.order].attributes, PRODUCT: operation.product}

    def takes_turn(self, operation: Operation, option: Option) -> bool:
        """Work of no duration holds no machine, unless a rule depends on its place among the machine's work."""
        return bool(
            option.duration or option.slots or operation.is_running or self.machines[option.machine].changeovers
        )

    def ready_for(self, operation: Operation, option: Option) -> int:
        machine = self.machines[option.machine]
        return machine.available if machine.resumed and not self.takes_turn(operation, option) else machine.ready

    @property
    def now(self) -> int:
        return self.history.now if self.history else 0

    @cached_property
    def positions(self) -> Mapping[Key, int]:
        return dict(zip(map(key, self.operations), count()))

    @cached_property
    def lots(self) -> Lots:
        schemes = filter(None, (machine.changeovers for machine in self.machines.values()))
        watched = list({name for scheme in schemes for name in scheme.attributes})
        numbers, kinds = dict[tuple[object, ...], int](), list[Mapping[str, str]]()
        kind_of: list[int] = []
        for order in self.orders.values():
            values = tuple(map(order.attributes.get, watched))
            for operation in self.operations[order.operations.start : order.operations.stop]:
                kind_of.append(numbers.setdefault((values, PRODUCT in watched and operation.product), len(kinds)))
                if len(numbers) > len(kinds):
                    kinds.append(self.attributes_of(operation))
        return Lots(kinds, kind_of)

    @cached_property
    def components(self) -> tuple[tuple[int, int], ...]:
        """Each component's last operation with its parent's first, as positions in `operations`."""
        return tuple(
            (before, position)
            for position, operation in enumerate(self.operations)
            for before in operation.after
            if self.operations[before].item != operation.item
        )

    @cached_property
    def demands(self) -> tuple[Demand, ...]:
        return tuple(order.demand for order in self.orders.values() if order.demand)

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
            "early": any(order.early_cost for order in self.orders.values())
            or bool(self.settings.part_early_cost and self.components),
            "idle": any(machine.idle_cost for machine in self.machines.values()),
        }
        return tuple(kind for kind, has_price in priced.items() if has_price)

    @cached_property
    def features(self) -> frozenset[Feature]:
        machines = self.machines.values()
        has_shifts = any(machine.calendar for machine in machines)
        present = {
            Feature.ALTERNATIVE_MACHINES: any(len(operation.options) > 1 for operation in self.operations),
            Feature.RELEASES: any(order.release > 0 for order in self.orders.values())
            or any(machine.ready > 0 for machine in machines),
            Feature.TRANSFERS: any(option.transfer for operation in self.operations for option in operation.options),
            Feature.SHIFTS: has_shifts,
            Feature.OVERTIME_CAP: has_shifts and self.settings.overtime_cap is not None,
            Feature.STRUCTURES: bool(self.components),
            Feature.CHANGEOVERS: any(machine.changeovers for machine in machines),
            Feature.MAINTENANCE: any(machine.maintenance for machine in machines),
            Feature.TANKS: bool(self.demands),
            Feature.MAGAZINES: any(option.slots for operation in self.operations for option in operation.options),
            Feature.RUNNING_ORDERS: any(operation.is_running for operation in self.operations),
            Feature.PINS: any(pin.start is not None for pin in self.pins.values())
            or any(operation.pinned_at is not None for operation in self.operations),
            Feature.HISTORY: self.history is not None,
        }
        return frozenset(feature for feature, used in present.items() if used)
