"""A plan matched up with its plant, so that the rules can look things up."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from engine import _words as words
from engine._analysis.open_time import OpenTime, open_times
from engine._analysis.placed import Placed, placed_operations, work_by_machine
from engine._model.plan import Booking, Placement, Plan, Service, key
from engine._model.plant import Operation, Plant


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


def name_of(operation: Operation) -> str:
    lot = f" ({operation.item})" if operation.item != operation.product else ""
    return f"Order {operation.order}{lot} step {operation.step}"


def mismatches(plant: Plant, plan: Plan) -> Iterator[str]:
    """What keeps a plan from being a case."""
    placements: dict[tuple[str, str, int], list[Placement]] = {}
    for placement in plan.placements:
        placements.setdefault(key(placement), []).append(placement)
    for operation in plant.operations:
        own = placements.pop(key(operation), [])
        if len(own) != 1:
            yield f"{name_of(operation)} " + (f"is planned {len(own)} times." if own else "is missing.")
        elif all(option.machine != own[0].machine for option in operation.options):
            yield f"{name_of(operation)} cannot run on {own[0].machine}."
    short = {shortage.order for shortage in plant.shortages}
    for order, item, step in placements:
        why = "is short of material, and has to be left out" if order in short else "is not part of the plant"
        yield f"Order {order} step {step} (item {item}) {why}."
    yield from _strangers(plant, plan)


def _strangers(plant: Plant, plan: Plan) -> Iterator[str]:
    on_machines: dict[str, Iterable[Booking | Placement | Service]] = {
        "Overtime is booked": plan.bookings,
        "A changeover is": plan.changeovers,
        "Maintenance is": plan.services,
    }
    for what, rows in on_machines.items():
        for machine in dict.fromkeys(row.machine for row in rows if row.machine not in plant.machines):
            yield f"{what} on {machine}, which is not part of the plant."
    tanks = {tank.name for tank in plant.tanks}
    for draw in plan.draws:
        if draw.tank not in tanks:
            yield f"Order {draw.order} draws from {draw.tank}, which is not part of the plant."
        elif draw.order not in plant.orders or (draw.kg and not plant.orders[draw.order].demand):
            yield f"Order {draw.order} draws from {draw.tank}, but has no material to draw."
