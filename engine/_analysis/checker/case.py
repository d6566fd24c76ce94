"""A plan matched up with its plant, so that the rules can look things up."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from operator import attrgetter
from typing import NamedTuple

from engine import _words as words
from engine._analysis.open_time import OpenTime, open_until
from engine._analysis.placed import match_rows, name_of
from engine._language import say
from engine._model.plan import Booking, Draw, Key, Placement, Plan, Service, key
from engine._model.plant import Operation, Option, Plant


class Queue(NamedTuple):
    """The operations that take a turn on a machine, in time order, and at one moment in the plan's order."""

    positions: list[int]
    starts: list[int]
    ends: list[int]


class Changeovers(NamedTuple):
    by_gap: dict[str, dict[int, Placement]]
    """By machine and the number of operations before it. Rows in one gap count as one."""
    strays: list[Placement]


@dataclass(frozen=True)
class Case:
    """A plan that has each operation once, on one of its machines, and names nothing that the plant lacks."""

    plant: Plant
    plan: Plan
    positions: list[int]
    """Of the plan's placements, in `Plant.operations`."""
    rows: list[Placement]
    options: list[Option]
    """Both in the order of `Plant.operations`. An object for each pair would slow the check of a large plan."""
    open_time: dict[str, OpenTime]

    def when(self, seconds: int) -> str:
        return words.moment(seconds, self.plant.settings)

    @property
    def placed(self) -> Iterator[tuple[Operation, Placement, Option]]:
        return zip(self.plant.operations, self.rows, self.options, strict=True)

    @cached_property
    def queues(self) -> dict[str, Queue]:
        positions: dict[str, list[int]] = {name: [] for name in self.plant.machines}
        takes_turn = [
            row.end >= row.start and (option.duration > 0 or self.plant.takes_turn(operation, option))
            for operation, row, option in self.placed
        ]
        for position, row in zip(self.positions, self.plan.placements, strict=True):
            if takes_turn[position]:
                positions[row.machine].append(position)
        starts, ends = [row.start for row in self.rows], [row.end for row in self.rows]
        for own in positions.values():
            own.sort(key=ends.__getitem__)  # Two sorts by numbers are quicker than one by pairs.
            own.sort(key=starts.__getitem__)
        return {name: Queue(own, _at(starts, own), _at(ends, own)) for name, own in positions.items()}

    @cached_property
    def changeovers(self) -> Changeovers:
        found = Changeovers({name: {} for name in self.plant.machines}, [])
        for row in self.plan.changeovers:
            _, starts, ends = self.queues[row.machine]
            machine, done = self.plant.machines[row.machine], bisect_right(ends, row.start)
            follows_a_lot = done or (machine.resumed and machine.resumed.lot and row.start >= machine.ready)
            if follows_a_lot and done < len(starts) and row.start <= row.end <= starts[done]:
                gaps = found.by_gap[row.machine]
                if (other := gaps.setdefault(done, row)) is not row:
                    gaps[done] = row._replace(start=min(row.start, other.start), end=max(row.end, other.end))
            elif row.start != row.end:
                found.strays.append(row)
        return found

    @cached_property
    def draws(self) -> dict[str, list[Draw]]:
        """Of each order that needs material, in time order."""
        draws: dict[str, list[Draw]] = {name: [] for name, order in self.plant.orders.items() if order.demand}
        for draw in sorted(self.plan.draws, key=attrgetter("start", "end")):
            draws.get(draw.order, []).append(draw)
        return draws


def _at(moments: list[int], positions: list[int]) -> list[int]:
    return list(map(moments.__getitem__, positions))


def make_case(plant: Plant, plan: Plan) -> Case | list[str]:
    """Or what keeps the plan from being one."""
    positions, rows = match_rows(plant, plan)
    options = [row and operation.option_on(row.machine) for operation, row in zip(plant.operations, rows, strict=True)]
    is_matched = all(options) and len(positions) == len(rows)
    if faults := [*(() if is_matched else _mismatches(plant, plan)), *_strangers(plant, plan)]:
        return faults
    found, chosen = list(filter(None, rows)), list(filter(None, options))
    open_time = open_until(plant, plan.bookings, max([row.end for row in found], default=0))
    return Case(plant, plan, positions, found, chosen, open_time)


def _mismatches(plant: Plant, plan: Plan) -> Iterator[str]:
    times, machines = Counter(map(key, plan.placements)), {key(row): row.machine for row in plan.placements}
    for operation in plant.operations:
        own = key(operation)
        if not times[own]:
            yield say("{operation} is missing.", operation=name_of(operation))
        elif times[own] > 1:
            yield say("{operation} is planned {times} times.", operation=name_of(operation), times=times[own])
        elif not operation.option_on(machines[own]):
            yield say("{operation} cannot run on {machine}.", operation=name_of(operation), machine=machines[own])
    yield from _surplus(plant, (own for own in times if own not in plant.positions))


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
