"""A timing back to a plan."""

from collections.abc import Iterator
from operator import add

import numpy as np

from engine._kernel.arrays import Ints
from engine._kernel.decisions import Decisions
from engine._kernel.shop import Shop
from engine._kernel.timing import Bookings, Draws, Timing
from engine._model.materials import GRAMS_PER_KG
from engine._model.plan import Booking, Draw, Placement, Plan, Service, key, rows_of
from engine._model.plant import Plant


def to_plan(plant: Plant, shop: Shop, decisions: Decisions, timing: Timing) -> Plan:
    names = list(plant.machines)
    machines = np.array(names, dtype=object)[shop.options.machine[decisions.option]]
    turns = decisions.sequence[np.argsort(~shop.operations.is_running[decisions.sequence], kind="stable")]

    def placements(operations: Ints, starts: Ints, ends: Ints) -> tuple[Placement, ...]:
        """Made in the plant's order, as the checker reads them, so that they lie in memory in that order."""
        own, places = np.unique(operations, return_inverse=True)
        keys = map(key, map(plant.operations.__getitem__, own.tolist()))
        rests = zip(machines[own].tolist(), starts[own].tolist(), ends[own].tolist(), strict=True)
        return tuple(np.fromiter(rows_of(Placement, map(add, keys, rests)), dtype=object)[places].tolist())

    changing = turns[timing.changeover_end[turns] > timing.changeover_start[turns]]
    service_ends = timing.services.end
    services = zip(
        shop.tasks.machine.tolist(), (service_ends - shop.tasks.duration).tolist(), service_ends.tolist(), strict=True
    )
    return Plan(
        placements(turns, timing.start, timing.end),
        tuple(sorted(_bookings(names, shop, timing.bookings), key=lambda booking: (booking.start, booking.machine))),
        placements(changing, timing.changeover_start, timing.changeover_end),
        tuple(Service(names[machine], start, end) for machine, start, end in services),
        tuple(_draws(plant, shop, timing.draws)),
    )


def _bookings(names: list[str], shop: Shop, booked: Bookings) -> Iterator[Booking]:
    spans, starts, ends = (column[: booked.size[0]] for column in (booked.span, booked.start, booked.end))
    return map(Booking, map(names.__getitem__, shop.spans.machine[spans].tolist()), starts.tolist(), ends.tolist())


def _draws(plant: Plant, shop: Shop, draws: Draws) -> Iterator[Draw]:
    size = draws.size[0]
    columns = draws.operation, shop.tanks.number[draws.tank[:size]], draws.grams, draws.start, draws.end
    for operation, tank, grams, start, end in zip(*(column[:size].tolist() for column in columns), strict=True):
        yield Draw(plant.operations[operation].order, plant.tanks[tank].name, grams / GRAMS_PER_KG, start, end)
