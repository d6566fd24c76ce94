"""All figures and costs, counted in one place from a checked plan."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from math import ceil, floor
from operator import attrgetter
from statistics import fmean
from typing import NamedTuple

from engine._analysis.open_time import OpenTime, open_until
from engine._analysis.placed import all_work
from engine._model.calendar import HOUR
from engine._model.objectives import Goal
from engine._model.plan import Booking, Placement, Plan, key
from engine._model.plant import Machine, Order, Plant
from engine._model.settings import Settings

_NOTHING = Fraction(0)
_USUAL_PAY = Fraction(3, 2)
"""For overtime in the past whose window has left the tables."""


class OrderFigures(NamedTuple):
    order: Order
    start: int
    end: int
    tardiness: int
    late_cost: Fraction
    early_cost: Fraction


class PricedBooking(NamedTuple):
    booking: Booking
    seconds: int
    pay: Fraction
    cost: Fraction
    rank: Fraction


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
    bookings = tuple(_priced(plant.machines[b.machine], b, open_time[b.machine]) for b in plan.bookings)
    costs = Costs(
        overtime=_total(booking.cost for booking in bookings),
        late=_total(order.late_cost for order in orders),
        early=_total(order.early_cost for order in orders) + _waiting_components_cost(plant, plan),
        idle=_idle_cost(plant, plan, open_time, makespan),
    )
    late = [figures for figures in orders if figures.tardiness]
    max_tardiness = max((figures.tardiness for figures in late), default=0)
    total_tardiness = sum(figures.tardiness for figures in late)
    overtime_rank = _total(booking.rank for booking in bookings)
    goals = {
        Goal.WEIGHTED_TARDINESS: _total(figures.order.weight * figures.tardiness for figures in late),
        Goal.TOTAL_TARDINESS: total_tardiness,
        Goal.MAX_TARDINESS: max_tardiness,
        Goal.LATE_ORDERS: _total(figures.order.weight for figures in late),
        Goal.MAKESPAN: makespan,
        Goal.FLOW_TIME: _total(figures.order.weight * (figures.end - figures.order.release) for figures in orders),
        Goal.OVERTIME_COST: overtime_rank,
        Goal.TOTAL_COST: overtime_rank + costs.late + costs.early + costs.idle,
    }
    overtime = sum(booking.seconds for booking in bookings)
    return Figures(orders, bookings, makespan, max_tardiness, total_tardiness, len(late), overtime, costs, goals)


def _total(amounts: Iterable[Fraction]) -> float:
    """Exact. Adding fractions one by one is slow, and few denominators occur."""
    numerators: defaultdict[int, int] = defaultdict(int)
    for amount in amounts:
        numerators[amount.denominator] += amount.numerator
    return float(sum(Fraction(numerator, denominator) for denominator, numerator in numerators.items()))


def _orders(plant: Plant, plan: Plan) -> tuple[OrderFigures, ...]:
    work: defaultdict[str, list[Placement]] = defaultdict(list)
    for placement in all_work(plant, plan):
        work[placement.order].append(placement)
    return tuple(_order(order, work[name], plant.settings) for name, order in plant.orders.items())


def _order(order: Order, work: list[Placement], settings: Settings) -> OrderFigures:
    start, end = min(map(attrgetter("start"), work)), max(map(attrgetter("end"), work))
    lateness = 0 if order.due is None else end - order.due
    late, early = max(lateness, 0), max(-lateness, 0)
    late_cost = _cost_of_days(order.late_cost, late, settings, ceil)
    early_cost = _cost_of_days(order.early_cost, early, settings, floor)
    return OrderFigures(order, start, end, late, late_cost, early_cost)


def _cost_of_days(price: Fraction, seconds: int, settings: Settings, whole: Callable[[Fraction], int]) -> Fraction:
    if not (seconds and price):
        return _NOTHING
    days = Fraction(seconds, settings.day_length)
    return price * (whole(days) if settings.whole_days else days)


def _waiting_components_cost(plant: Plant, plan: Plan) -> float:
    if not plant.settings.part_early_cost:
        return 0.0
    rows, operations = dict(zip(map(key, plan.placements), plan.placements, strict=True)), plant.operations
    seconds = sum(
        rows[key(operations[parent])].start - rows[key(operations[part])].end for part, parent in plant.components
    )
    return float(plant.settings.part_early_cost * seconds / plant.settings.day_length)


def _priced(machine: Machine, booking: Booking, open_time: OpenTime) -> PricedBooking:
    window, seconds = open_time.window_of(booking), booking.end - booking.start
    pay = window.pay if window else _USUAL_PAY
    return PricedBooking(
        booking, seconds, pay, machine.overtime_cost(seconds, pay), machine.overtime_rank(seconds, pay)
    )


def _idle_cost(plant: Plant, plan: Plan, open_time: dict[str, OpenTime], makespan: int) -> float:
    idle = {
        name: open_time[name].open.seconds(min(machine.ready, makespan), makespan)
        for name, machine in plant.machines.items()
        if machine.idle_cost
    }
    for placement in all_work(plant, plan) if idle else ():
        if placement.machine in idle:
            idle[placement.machine] -= open_time[placement.machine].open.seconds(placement.start, placement.end)
    return _total(plant.machines[name].idle_cost * max(seconds, 0) / HOUR for name, seconds in idle.items())
