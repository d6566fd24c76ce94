"""A plant to the kernel's arrays."""

from collections.abc import Iterable
from itertools import chain
from operator import attrgetter

import numpy as np

from engine._kernel import arrays
from engine._kernel.arrays import NEVER, NONE, OVERRUN, Floats, Ints, firsts, flags, ints, ints_of, owners
from engine._kernel.changeovers import changeover_table
from engine._kernel.shop import Machines, Operations, Options, Orders, Shop, Spans, Tanks, Tasks
from engine._kernel.span_layout import lay_out_spans
from engine._model.calendar import END_OF_TIME, HOUR
from engine._model.objectives import Goal, Objective
from engine._model.plant import Feature, Plant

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

_BEYOND_PLAIN = {
    Feature.CHANGEOVERS,
    Feature.MAINTENANCE,
    Feature.TANKS,
    Feature.MAGAZINES,
    Feature.RUNNING_ORDERS,
    Feature.OVERTIME_CAP,
    Feature.PINS,
}


def _floats(values: Iterable[object]) -> Floats:
    return np.fromiter(values, dtype=np.float64)


def flatten(plant: Plant, objective: Objective, horizon: int) -> Shop:
    """Calendars are laid out up to `horizon`; a plant without shifts has no use for it."""
    has_shifts = Feature.SHIFTS in plant.features
    horizon = horizon if has_shifts else END_OF_TIME
    spans = lay_out_spans(plant, horizon)
    materials = {name: number for number, name in enumerate(dict.fromkeys(one.material for one in plant.demands))}
    settings, orders = plant.settings, _orders(plant)
    operations = _operations(plant, orders, materials)
    return Shop(
        operations,
        _options(plant, operations.first_option),
        orders,
        _machines(plant, spans),
        spans,
        changeover_table(plant),
        _tasks(plant),
        _tanks(plant, materials),
        ranking=ints_of([OVERRUN, *(GOAL_POSITION[goal] for goal in objective.goals)]),
        horizon=horizon,
        has_shifts=has_shifts,
        is_plain=not plant.features & _BEYOND_PLAIN,
        has_running=Feature.RUNNING_ORDERS in plant.features,
        counts_costs=Goal.TOTAL_COST in objective.goals,
        day_length=settings.day_length,
        whole_days=settings.whole_days,
        tool_period=settings.tool_period,
        overtime_cap=NEVER if settings.overtime_cap is None else settings.overtime_cap,
        component_price=float(settings.part_early_cost / settings.day_length),
    )


def with_horizon(shop: Shop, plant: Plant, horizon: int) -> Shop:
    """Lays out only the calendars anew."""
    if not shop.has_shifts:
        return shop
    spans = lay_out_spans(plant, horizon)
    return shop._replace(machines=_machines(plant, spans), spans=spans, horizon=horizon)


def _operations(plant: Plant, orders: Orders, materials: dict[str, int]) -> Operations:
    size = len(plant.operations)
    successor, is_component, material, grams = [NONE] * size, flags(size), ints(size, NONE), ints(size)
    is_component[[component for component, _ in plant.components]] = True
    for demand in plant.demands:
        material[demand.operation], grams[demand.operation] = materials[demand.material], demand.grams
    for position, operation in enumerate(plant.operations):
        for predecessor in operation.after:
            successor[predecessor] = position
    order = owners(orders.first_operation)
    earliest = ints_of(map(attrgetter("earliest"), plant.operations))
    pinned_at = ints_of(NEVER if one.pinned_at is None else one.pinned_at for one in plant.operations)
    not_before = np.maximum(earliest, np.where(pinned_at == NEVER, 0, pinned_at))
    return Operations(
        order=order,
        successor=ints_of(successor),
        first_option=firsts(map(len, map(attrgetter("options"), plant.operations))),
        is_component=is_component,
        is_running=np.fromiter(map(attrgetter("is_running"), plant.operations), dtype=np.bool_),
        release=np.maximum(orders.release[order], not_before),
        pinned_at=pinned_at,
        material=material,
        grams=grams,
    )


def _options(plant: Plant, first_option: Ints) -> Options:
    number = {name: position for position, name in enumerate(plant.machines)}
    options = list(chain.from_iterable(map(attrgetter("options"), plant.operations)))
    operation, machine = owners(first_option), ints_of(number[option.machine] for option in options)
    duration, transfer, slots = (ints_of(map(attrgetter(name), options)) for name in ("duration", "transfer", "slots"))
    takes_turn = duration > 0
    for option in np.flatnonzero(~takes_turn).tolist():
        takes_turn[option] = plant.takes_turn(plant.operations[operation[option]], options[option])
    return Options(operation, machine, duration, transfer, slots, takes_turn)


def _orders(plant: Plant) -> Orders:
    orders = plant.orders.values()
    return Orders(
        first_operation=firsts(len(order.operations) for order in orders),
        release=ints_of(order.release for order in orders),
        due=ints_of(NEVER if order.due is None else order.due for order in orders),
        weight=_floats(order.weight for order in orders),
        late_cost=_floats(order.late_cost for order in orders),
        early_cost=_floats(order.early_cost for order in orders),
    )


def _machines(plant: Plant, spans: Spans) -> Machines:
    machines = plant.machines.values()
    first_span = np.searchsorted(spans.machine, np.arange(len(machines) + 1))
    resumed, first_weeks = [machine.resumed for machine in machines], spans.week[first_span[:-1]].tolist()
    return Machines(
        ready=ints_of(machine.ready for machine in machines),
        available=ints_of(machine.available for machine in machines),
        idle_price=_floats(machine.idle_cost / HOUR for machine in machines),
        first_span=first_span,
        first_task=firsts(len(machine.maintenance) for machine in machines),
        tool_slots=ints_of(machine.tool_slots or 0 for machine in machines),
        slots_loaded=ints_of(one.slots if one else 0 for one in resumed),
        week_overtime=ints_of(
            one.overtime.get(week, 0) if one else 0 for one, week in zip(resumed, first_weeks, strict=True)
        ),
    )


def _tasks(plant: Plant) -> Tasks:
    tasks = [(number, *task) for number, machine in enumerate(plant.machines.values()) for task in machine.maintenance]
    return Tasks._make(ints_of(task[column] for task in tasks) for column in range(len(Tasks._fields)))


def _tanks(plant: Plant, materials: dict[str, int]) -> Tanks:
    by_material: dict[str, list[int]] = {name: [] for name in materials}
    for number, tank in sorted(enumerate(plant.tanks), key=lambda numbered: numbered[1].available):
        by_material.get(tank.material, []).append(number)
    numbers = [number for own in by_material.values() for number in own]
    return Tanks(
        number=ints_of(numbers),
        grams=ints_of(plant.tanks[number].grams for number in numbers),
        available=ints_of(plant.tanks[number].available for number in numbers),
        first_of_material=firsts(map(len, by_material.values())),
        drawing=ints_of(demand.operation for demand in plant.demands),
    )
