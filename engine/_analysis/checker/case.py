"""A plan matched up with its plant, so that the rules can look things up."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from engine import _words as words
from engine._analysis.open_time import OpenTime, open_times
from engine._analysis.placed import Placed, name_of
from engine._language import say
from engine._model.plan import Booking, Key, Placement, Plan, Service, key
from engine._model.plant import Plant


class Case(NamedTuple):
    """A plan that has each operation once, on one of its machines, and names nothing that the plant lacks."""

    plant: Plant
    plan: Plan
    placed: list[Placed]
    """In the order of `Plant.operations`."""
    work: dict[str, list[Placed]]
    open_time: dict[str, OpenTime]

    def when(self, seconds: int) -> str:
        return words.moment(seconds, self.plant.settings)


def make_case(plant: Plant, plan: Plan) -> Case | list[str]:
    """Or what keeps the plan from being one."""
    turns = {key(placement): turn for turn, placement in enumerate(plan.placements)}
    times = Counter(map(key, plan.placements) if len(turns) < len(plan.placements) else ())
    placed: dict[int, Placed] = {}
    faults = []
    for operation in plant.operations:
        turn = turns.pop(own := key(operation), None)
        if turn is None:
            faults.append(say("{operation} is missing.", operation=name_of(operation)))
        elif times and times[own] > 1:
            faults.append(say("{operation} is planned {times} times.", operation=name_of(operation), times=times[own]))
        elif option := operation.option_on((placement := plan.placements[turn]).machine):
            placed[turn] = Placed(operation, placement, option)
        else:
            name = name_of(operation)
            faults.append(say("{operation} cannot run on {machine}.", operation=name, machine=placement.machine))
    if faults := [*faults, *_surplus(plant, turns), *_strangers(plant, plan)]:
        return faults
    return Case(plant, plan, list(placed.values()), _work_by_machine(plant, placed), open_times(plant, plan))


def _work_by_machine(plant: Plant, placed: dict[int, Placed]) -> dict[str, list[Placed]]:
    """The operations that take a turn on each machine, in time order, and at one moment in the plan's order."""
    queues: dict[str, list[tuple[int, int, int, Placed]]] = {name: [] for name in plant.machines}
    for turn, one in placed.items():
        operation, (_, _, _, machine, start, end), option = one
        if end >= start and plant.takes_turn(operation, option):
            queues[machine].append((start, end, turn, one))
    return {name: [entry[-1] for entry in sorted(queue)] for name, queue in queues.items()}


def _surplus(plant: Plant, unknown: Iterable[Key]) -> Iterator[str]:
    short = {shortage.order for shortage in plant.shortages}
    for order, item, step in unknown:
        named = say("Order {order} step {step} (item {item})", order=order, step=step, item=item)
        if order in short:
            yield say("{operation} is short of material, and has to be left out.", operation=named)
        else:
            yield say("{operation} is not part of the plant.", operation=named)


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
