"""A plan matched up with its plant, so that the rules can look things up."""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import compress, repeat
from operator import attrgetter
from typing import NamedTuple

from engine import _words as words
from engine._analysis.open_time import OpenTime, open_until
from engine._analysis.placed import Placed, name_of
from engine._language import say
from engine._model.calendar import Span
from engine._model.plan import Booking, Draw, Key, Placement, Plan, Service, key
from engine._model.plant import Operation, Option, Plant


class Changeovers(NamedTuple):
    by_gap: dict[tuple[str, int], Span]
    """By machine and the number of operations before it. Rows in one gap count as one."""
    strays: list[Placement]


@dataclass(frozen=True)
class Case:
    """A plan that has each operation once, on one of its machines, and names nothing that the plant lacks."""

    plant: Plant
    plan: Plan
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
    def takes_turn(self) -> list[bool]:
        takes_turn = self.plant.takes_turn
        return [row.end >= row.start and takes_turn(operation, option) for operation, row, option in self.placed]

    @cached_property
    def work(self) -> dict[str, list[Placed]]:
        """The operations that take a turn on each machine, in time order, and at one moment in the plan's order.

        Slow on a large plan, so it is left until a rule that the plant has asks for it.
        """
        turns = cache(lambda: {key(row): turn for turn, row in enumerate(self.plan.placements)})

        def moment(one: Placed) -> tuple[int, int, int]:
            row = one.placement
            return row.start, row.end, turns()[key(row)] if row.start == row.end else 0

        queues: dict[str, list[Placed]] = {name: [] for name in self.plant.machines}
        for one in map(Placed._make, compress(self.placed, self.takes_turn)):
            queues[one.placement.machine].append(one)
        return {name: sorted(queue, key=moment) for name, queue in queues.items()}

    @cached_property
    def changeovers(self) -> Changeovers:
        found = Changeovers({}, [])
        for row in self.plan.changeovers:
            work, machine = self.work[row.machine], self.plant.machines[row.machine]
            done = bisect_right(work, row.start, key=attrgetter("placement.end"))
            follows_a_lot = done or (machine.resumed and machine.resumed.lot and row.start >= machine.ready)
            if follows_a_lot and done < len(work) and row.start <= row.end <= work[done].placement.start:
                other = found.by_gap.get((row.machine, done), row)
                found.by_gap[row.machine, done] = Span(min(row.start, other.start), max(row.end, other.end))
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


def make_case(plant: Plant, plan: Plan) -> Case | list[str]:
    """Or what keeps the plan from being one."""
    rows, options, faults = [], [], []
    for operation, row, times in _rows_of(plant, plan):
        if row is None:
            faults.append(say("{operation} is missing.", operation=name_of(operation)))
        elif times > 1:
            faults.append(say("{operation} is planned {times} times.", operation=name_of(operation), times=times))
        elif option := operation.option_on(row.machine):
            rows.append(row)
            options.append(option)
        else:
            name = name_of(operation)
            faults.append(say("{operation} cannot run on {machine}.", operation=name, machine=row.machine))
    if len(rows) < len(plan.placements):
        faults += _surplus(plant, dict.fromkeys(own for own in map(key, plan.placements) if own not in plant.positions))
    if faults := [*faults, *_strangers(plant, plan)]:
        return faults
    open_time = open_until(plant, plan.bookings, max((row.end for row in rows), default=0))
    return Case(plant, plan, rows, options, open_time)


def _rows_of(plant: Plant, plan: Plan) -> Iterator[tuple[Operation, Placement | None, int]]:
    """Each operation, its row if it has one, and how often that is given.

    Order by order, since one table of a large plan's rows outgrows the processor's cache and takes twice as long.
    """
    by_order: defaultdict[str, list[Placement]] = defaultdict(list)
    for row in plan.placements:
        by_order[row.order].append(row)
    for name, order in plant.orders.items():
        rows, operations = by_order[name], plant.operations[order.operations.start : order.operations.stop]
        by_key = dict(zip(map(key, rows), rows, strict=True))
        has_repeats = len(by_key) < len(rows)
        times = map(Counter(map(key, rows)).__getitem__, map(key, operations)) if has_repeats else repeat(1)
        yield from zip(operations, map(by_key.get, map(key, operations)), times, strict=False)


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
