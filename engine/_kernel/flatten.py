"""A plant to the kernel's arrays, and a timing back to a plan."""

from collections.abc import Iterable
from itertools import accumulate

import numpy as np

from engine._kernel import arrays
from engine._kernel.arrays import (
    AFTER_SHIFT,
    BEFORE_SHIFT,
    DETACHED,
    NEVER,
    NONE,
    OVERRUN,
    REGULAR,
    Decisions,
    Floats,
    Ints,
    Machines,
    Operations,
    Options,
    Orders,
    Shop,
    Spans,
    Timing,
)
from engine._model.calendar import END_OF_TIME, HOUR, Window
from engine._model.objectives import Goal, Objective
from engine._model.plan import Booking, Placement, Plan
from engine._model.plant import Feature, Machine, Plant

GOAL_POSITION = {
    Goal.WEIGHTED_TARDINESS: arrays.WEIGHTED_TARDINESS,
    Goal.TOTAL_TARDINESS: arrays.TOTAL_TARDINESS,
    Goal.MAX_TARDINESS: arrays.MAX_TARDINESS,
    Goal.LATE_ORDERS: arrays.LATE_ORDERS,
    Goal.MAKESPAN: arrays.MAKESPAN,
    Goal.FLOW_TIME: arrays.FLOW_TIME,
    Goal.OVERTIME_COST: arrays.OVERTIME_COST,
    Goal.TOTAL_COST: arrays.TOTAL_COST,
}


def _ints(values: Iterable[int]) -> Ints:
    return np.fromiter(values, dtype=np.int64)


def _floats(values: Iterable[object]) -> Floats:
    return np.fromiter(values, dtype=np.float64)


def _firsts(sizes: Iterable[int]) -> Ints:
    return _ints(accumulate(sizes, initial=0))


def flatten(plant: Plant, objective: Objective, horizon: int) -> Shop:
    """Calendars are laid out up to `horizon`; a plant without shifts has no use for it."""
    has_shifts = Feature.SHIFTS in plant.features
    horizon = horizon if has_shifts else END_OF_TIME
    machines, spans = _machines_and_spans(plant, horizon)
    return Shop(
        _operations(plant),
        _options(plant),
        _orders(plant),
        machines,
        spans,
        ranking=_ints([OVERRUN, *(GOAL_POSITION[goal] for goal in objective.goals)]),
        horizon=horizon,
        has_shifts=has_shifts,
        counts_costs=Goal.TOTAL_COST in objective.goals,
        day_length=plant.settings.day_length,
        whole_days=plant.settings.whole_days,
    )


def _operations(plant: Plant) -> Operations:
    successor = [NONE] * len(plant.operations)
    for position, operation in enumerate(plant.operations):
        for predecessor in operation.after:
            successor[predecessor] = position
    return Operations(
        order=_ints(number for number, order in enumerate(plant.orders.values()) for _ in order.operations),
        successor=_ints(successor),
        first_option=_firsts(len(operation.options) for operation in plant.operations),
    )


def _options(plant: Plant) -> Options:
    number = {name: position for position, name in enumerate(plant.machines)}
    options = [option for operation in plant.operations for option in operation.options]
    return Options(
        operation=_ints(position for position, operation in enumerate(plant.operations) for _ in operation.options),
        machine=_ints(number[option.machine] for option in options),
        duration=_ints(option.duration for option in options),
        transfer=_ints(option.transfer for option in options),
    )


def _orders(plant: Plant) -> Orders:
    orders = plant.orders.values()
    return Orders(
        first_operation=_firsts(len(order.operations) for order in orders),
        release=_ints(order.release for order in orders),
        due=_ints(NEVER if order.due is None else order.due for order in orders),
        weight=_floats(order.weight for order in orders),
        late_cost=_floats(order.late_cost for order in orders),
        early_cost=_floats(order.early_cost for order in orders),
    )


def _machines_and_spans(plant: Plant, horizon: int) -> tuple[Machines, Spans]:
    own_spans = [_spans_of(machine, horizon) for machine in plant.machines.values()]
    start, end, kind, price = zip(*(span for spans in own_spans for span in spans), strict=True)
    regular_before = (
        seconds
        for spans in own_spans
        for seconds in accumulate((b - a if kind == REGULAR else 0 for a, b, kind, _ in spans[:-1]), initial=0)
    )
    machines = Machines(
        ready=_ints(machine.ready for machine in plant.machines.values()),
        idle_price=_floats(machine.idle_cost / HOUR for machine in plant.machines.values()),
        first_span=_firsts(map(len, own_spans)),
    )
    owner = _ints(number for number, spans in enumerate(own_spans) for _ in spans)
    return machines, Spans(owner, _ints(start), _ints(end), _ints(kind), _floats(price), _ints(regular_before))


def _spans_of(machine: Machine, horizon: int) -> list[tuple[int, int, int, float]]:
    hours = machine.hours(horizon)
    prices = {pay: float(machine.overtime_rank(1, pay)) for pay in {window.pay for window in hours.windows}}
    spans = [(span.start, span.end, REGULAR, 0.0) for span in hours.regular]
    spans += ((window.start, window.end, _kind(window), prices[window.pay]) for window in hours.windows)
    within = [(start, min(end, horizon), kind, price) for start, end, kind, price in sorted(spans) if start < horizon]
    return [*within, (horizon, 2 * NEVER, REGULAR, 0.0)]


def _kind(window: Window) -> int:
    return AFTER_SHIFT if window.follows_shift else BEFORE_SHIFT if window.precedes_shift else DETACHED


def to_plan(plant: Plant, shop: Shop, decisions: Decisions, timing: Timing) -> Plan:
    names = list(plant.machines)
    machines = shop.options.machine[decisions.option].tolist()
    placements = (
        Placement(operation.order, operation.item, operation.step, names[machine], start, end)
        for operation, machine, start, end in zip(
            plant.operations, machines, timing.start.tolist(), timing.end.tolist(), strict=True
        )
    )
    booked = timing.bookings
    bookings = (
        Booking(names[shop.spans.machine[booked.span[number]]], int(booked.start[number]), int(booked.end[number]))
        for number in range(booked.size[0])
    )
    return Plan(tuple(placements), tuple(sorted(bookings, key=lambda booking: (booking.start, booking.machine))))
