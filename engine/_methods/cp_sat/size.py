"""How large the model of a plant is. Imports no OR-Tools, so that asking is quick."""

from collections import Counter

from engine._kernel.arrays import MAKESPAN
from engine._methods.incumbent import Incumbent
from engine._model.calendar import DAY
from engine._model.plant import Plant


def calendar_reach(incumbent: Incumbent) -> int:
    """How far calendars are modelled at first: a little past the plan at hand."""
    shop = incumbent.shop
    return min(int(1.25 * incumbent.best.timing.goals[MAKESPAN]) + DAY, shop.horizon) if shop.has_shifts else 0


def model_size(plant: Plant, calendars_until: int) -> int:
    """Roughly the number of yes-or-no unknowns that calendars, changeovers and tanks add."""
    counts, size = Counter(option.machine for operation in plant.operations for option in operation.options), 0
    for name, machine in plant.machines.items():
        pieces = sum(span.start < calendars_until for spans in machine.hours(calendars_until) for span in spans)
        size += counts[name] * 2 * pieces * (2 if machine.changeovers else 1) if machine.calendar else 0
        size += counts[name] ** 2 if machine.changeovers else 0
    tanks = Counter(tank.material for tank in plant.tanks)
    return size + sum(tanks[demand.material] for demand in plant.demands)
