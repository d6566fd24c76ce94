"""A plan matched up with its plant, so that the rules can look things up."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from engine import _words as words
from engine._analysis.open_time import OpenTime, open_times
from engine._analysis.placed import Placed, name_of, placed_operations, work_by_machine
from engine._language import say
from engine._model.plan import Booking, Placement, Plan, Service, key
from engine._model.plant import Plant


class Case(NamedTuple):
    """A plan that has each operation once, on one of its machines, and names nothing that the plant lacks."""

    plant: Plant
    plan: Plan
    placed: list[Placed]
    work: dict[str, list[Placed]]
    open_time: dict[str, OpenTime]

    def when(self, seconds: int) -> str:
        return words.moment(seconds, self.plant.settings)


def make_case(plant: Plant, plan: Plan) -> Case:
    placed = placed_operations(plant, plan)
    return Case(plant, plan, placed, work_by_machine(plant, plan, placed), open_times(plant, plan))


def mismatches(plant: Plant, plan: Plan) -> Iterator[str]:
    """What keeps a plan from being a case."""
    machines = {key(placement): placement.machine for placement in plan.placements}
    times = Counter(map(key, plan.placements) if len(machines) < len(plan.placements) else ())
    for operation in plant.operations:
        machine = machines.pop(own := key(operation), None)
        if machine is None:
            yield say("{operation} is missing.", operation=name_of(operation))
        elif times and times[own] > 1:
            yield say("{operation} is planned {times} times.", operation=name_of(operation), times=times[own])
        elif operation.option_on(machine) is None:
            yield say("{operation} cannot run on {machine}.", operation=name_of(operation), machine=machine)
    short = {shortage.order for shortage in plant.shortages}
    for order, item, step in machines:
        named = say("Order {order} step {step} (item {item})", order=order, step=step, item=item)
        if order in short:
            yield say("{operation} is short of material, and has to be left out.", operation=named)
        else:
            yield say("{operation} is not part of the plant.", operation=named)
    yield from _strangers(plant, plan)


def _strangers(plant: Plant, plan: Plan) -> Iterator[str]:
    def unknown(rows: Iterable[Booking | Placement | Service]) -> Iterable[str]:
        return dict.fromkeys(row.machine for row in rows if row.machine not in plant.machines)

    for machine in unknown(plan.bookings):
        yield say("Overtime is booked on {machine}, which is not part of the plant.", machine=machine)
    for machine in unknown(plan.changeovers):
        yield say("A changeover is on {machine}, which is not part of the plant.", machine=machine)
    for machine in unknown(plan.services):
        yield say("Maintenance is on {machine}, which is not part of the plant.", machine=machine)
    tanks = {tank.name for tank in plant.tanks}
    for order, tank, kg, *_ in plan.draws:
        if tank not in tanks:
            yield say("Order {order} draws from {tank}, which is not part of the plant.", order=order, tank=tank)
        elif order not in plant.orders or (kg and not plant.orders[order].demand):
            yield say("Order {order} draws from {tank}, but has no material to draw.", order=order, tank=tank)
