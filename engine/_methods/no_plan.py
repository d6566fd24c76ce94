"""Why the best plan found breaks a rule, in the planner's terms."""

import numpy as np

from engine import _words as words
from engine._kernel.arrays import OVERRUN, Floats
from engine._kernel.decisions import Decisions
from engine._kernel.dispatch import running_operations
from engine._kernel.shop import Shop
from engine._kernel.spans import regular_time_until, span_at
from engine._kernel.timing import Timing
from engine._model.plant import Feature, Machine, Operation, Plant


def why_no_plan(plant: Plant, shop: Shop, decisions: Decisions, timing: Timing, bounds: Floats) -> tuple[str, bool]:
    """The reason, and whether it proves that no plan exists."""
    machines = list(plant.machines.values())
    for operation in running_operations(shop).tolist():
        if has_to_stop(shop, decisions, timing, operation):
            return _lacks_material(plant, plant.operations[operation])
    for task in np.flatnonzero(timing.services.end > shop.tasks.latest_end)[:1].tolist():
        return _maintenance_is_late(plant, machines[shop.tasks.machine[task]], int(shop.tasks.latest_end[task])), False
    overrunning = np.flatnonzero(timing.end > shop.horizon)
    machine = machines[shop.options.machine[decisions.option[overrunning[np.argmin(timing.start[overrunning])]]]]
    if not machine.calendar or machine.calendar.last_opening is None:
        hint = ", and the weekly overtime cap" if Feature.OVERTIME_CAP in plant.features else ""
        return f"The work takes more than ten years. Check quantities, times and rates{hint}.", False
    # Only if every calendar ends does the horizon cut off nothing.
    endings = [other.calendar.last_opening if other.calendar else None for other in machines]
    all_end = all(ending is not None and ending <= shop.horizon for ending in endings)
    reason = f"The shifts of {machine.name} end before its work is done. Add shifts for later days."
    return reason, all_end and bool(bounds[OVERRUN] > 0)


def has_to_stop(shop: Shop, decisions: Decisions, timing: Timing, operation: int) -> bool:
    """Whether a running operation starts after its machine's first regular hours have begun."""
    machine, start = shop.options.machine[decisions.option[operation]], timing.start[operation]
    return regular_time_until(shop, span_at(shop, machine, start, shop.machines.first_span[machine]), start) > 0


def _lacks_material(plant: Plant, operation: Operation) -> tuple[str, bool]:
    machine, demand = plant.machines[operation.options[0].machine], plant.orders[operation.order].demand
    running = f"Order {operation.order} is running on {machine.name} and has to go on at once"
    if demand is None or plant.operations[demand.operation] is not operation:
        return f"{running}, but the machine has no shift. Add one, or clear running_on.", False
    first_batch = min(tank.available for tank in plant.tanks if tank.material == demand.material and tank.kg)
    if machine.first_opening is not None and first_batch > machine.first_opening:
        when = words.moment(first_batch, plant.settings)
        return f"{running}, but there is no {demand.material} until {when}. Check the tanks, or clear running_on.", True
    reason = f"{running}, but would run out of {demand.material}, or need a tank that another running order is on."
    return f"{reason} Check the tanks, or clear running_on.", False


def _maintenance_is_late(plant: Plant, machine: Machine, latest_end: int) -> str:
    running = (one.order for one in plant.operations if one.is_running and one.options[0].machine == machine.name)
    cause = "".join(f", since order {order} is running there and cannot be interrupted" for order in running)
    when = words.moment(latest_end, plant.settings)
    return f"The maintenance of {machine.name} cannot end by {when}{cause}. Give it a later end."
