"""All figures and costs, counted in one place from a checked plan."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from math import fsum
from statistics import fmean
from typing import NamedTuple

from engine._analysis.open_time import OpenTime, open_until
from engine._analysis.placed import all_work, match_rows
from engine._model.calendar import HOUR
from engine._model.objectives import Goal
from engine._model.plan import Booking, Plan
from engine._model.plant import Order, Plant
from engine._model.settings import Settings

_USUAL_PAY = Fraction(3, 2)
"""For overtime in the past whose window has left the tables."""


class OrderFigures(NamedTuple):
    order: Order
    start: int
    end: int
    tardiness: int
    late_cost: float
    early_cost: float


class PricedBooking(NamedTuple):
    booking: Booking
    seconds: int
    pay: Fraction
    cost: float
    rank: float


class Costs(NamedTuple):
    overtime: float
    late: float
    early: float
    idle: float

    @property
    def total(self) -> float:
        return sum(self)


@dataclass(frozen=True)
class Figures:
    orders: tuple[OrderFigures, ...]
    bookings: tuple[PricedBooking, ...]
    makespan: int
    max_tardiness: int
    total_tardiness: int
    late_orders: int
    overtime: int
    costs: Costs
    goals: dict[Goal, float]

    @property
    def mean_flow_time(self) -> float:
        return fmean(one.end - one.order.release for one in self.orders)

    @property
    def mean_lateness(self) -> float:
        """Early orders count below 0, and those with no due date not at all."""
        return fmean([one.end - one.order.due for one in self.orders if one.order.due is not None] or [0])

    @property
    def mean_tardiness(self) -> float:
        return fmean([one.tardiness for one in self.orders if one.order.due is not None] or [0])


def count_figures(plant: Plant, plan: Plan) -> Figures:
    orders = _orders(plant, plan)
    makespan = max(order.end for order in orders)
    open_time = open_until(plant, plan.bookings, makespan)
    bookings = tuple(_priced(plant, plan.bookings, open_time))
    costs = Costs(
        overtime=fsum(booking.cost for booking in bookings),
        late=fsum(order.late_cost for order in orders),
        early=fsum(order.early_cost for order in orders) + _waiting_components_cost(plant, plan),
        idle=_idle_cost(plant, plan, open_time, makespan),
    )
    late = [figures for figures in orders if figures.tardiness]
    max_tardiness = max((figures.tardiness for figures in late), default=0)
    total_tardiness = sum(figures.tardiness for figures in late)
    overtime_rank = fsum(booking.rank for booking in bookings)
    goals = {
        Goal.WEIGHTED_TARDINESS: _total((figures.order.weight, figures.tardiness) for figures in late),
        Goal.TOTAL_TARDINESS: total_tardiness,
        Goal.MAX_TARDINESS: max_tardiness,
        Goal.LATE_ORDERS: _total((figures.order.weight, 1) for figures in late),
        Goal.MAKESPAN: makespan,
        Goal.FLOW_TIME: _total((figures.order.weight, figures.end - figures.order.release) for figures in orders),
        Goal.OVERTIME_COST: overtime_rank,
        Goal.TOTAL_COST: overtime_rank + costs.late + costs.early + costs.idle,
    }
    overtime = sum(booking.seconds for booking in bookings)
    return Figures(orders, bookings, makespan, max_tardiness, total_tardiness, len(late), overtime, costs, goals)


def _times(price: Fraction, amount: int, per: int = 1) -> float:
    """Rounded once only, like a product of fractions, and many times as quick."""
    numerator, denominator = price.as_integer_ratio()
    return numerator * amount / (denominator * per)


def _total(terms: Iterable[tuple[Fraction, int]]) -> float:
    """The exact sum of the products. Adding fractions one by one is slow, and few denominators occur."""
    numerators: defaultdict[int, int] = defaultdict(int)
    for price, amount in terms:
        numerator, denominator = price.as_integer_ratio()
        numerators[denominator] += numerator * amount
    return float(sum(Fraction(numerator, denominator) for denominator, numerator in numerators.items()))


def _orders(plant: Plant, plan: Plan) -> tuple[OrderFigures, ...]:
    starts, ends = dict[str, int](), dict[str, int]()
    for order, _, _, _, start, end in all_work(plant, plan):
        if start <= starts.get(order, start):
            starts[order] = start
        if end >= ends.get(order, end):
            ends[order] = end
    return tuple(_order(order, starts[name], ends[name], plant.settings) for name, order in plant.orders.items())


def _order(order: Order, start: int, end: int, settings: Settings) -> OrderFigures:
    lateness, day = 0 if order.due is None else end - order.due, settings.day_length
    # In whole days, a day that is begun counts as late but not as early.
    charged = -(-lateness // day) * day if settings.whole_days else lateness
    if lateness > 0:
        return OrderFigures(order, start, end, lateness, _times(order.late_cost, charged, day), 0.0)
    return OrderFigures(order, start, end, 0, 0.0, _times(order.early_cost, -charged, day))


def _waiting_components_cost(plant: Plant, plan: Plan) -> float:
    if not plant.settings.part_early_cost:
        return 0.0
    rows = list(filter(None, match_rows(plant, plan).rows))
    seconds = sum(rows[parent].start - rows[part].end for part, parent in plant.components)
    return float(plant.settings.part_early_cost * seconds / plant.settings.day_length)


def _priced(plant: Plant, bookings: Iterable[Booking], open_time: dict[str, OpenTime]) -> Iterator[PricedBooking]:
    @cache
    def per_second(name: str, pay: tuple[int, int]) -> tuple[Fraction, Fraction]:
        machine = plant.machines[name]
        return machine.overtime_cost(1, Fraction(*pay)), machine.overtime_rank(1, Fraction(*pay))

    for booking in bookings:
        window, seconds = open_time[booking.machine].window_of(booking), booking.end - booking.start
        pay = window.pay if window else _USUAL_PAY
        cost, rank = per_second(booking.machine, pay.as_integer_ratio())  # A fraction is slow to hash.
        yield PricedBooking(booking, seconds, pay, _times(cost, seconds), _times(rank, seconds))


def _idle_cost(plant: Plant, plan: Plan, open_time: dict[str, OpenTime], makespan: int) -> float:
    idle = {
        name: open_time[name].open.seconds(min(machine.ready, makespan), makespan)
        for name, machine in plant.machines.items()
        if machine.idle_cost
    }
    for placement in all_work(plant, plan) if idle else ():
        if placement.machine in idle:
            idle[placement.machine] -= open_time[placement.machine].open.seconds(placement.start, placement.end)
    return _total((plant.machines[name].idle_cost / HOUR, max(seconds, 0)) for name, seconds in idle.items())
