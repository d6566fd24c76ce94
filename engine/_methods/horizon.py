"""How far calendars are laid out: so far that the first plan fills at most half of them."""

from collections.abc import Callable
from typing import NamedTuple

from engine._kernel.arrays import MAKESPAN, Floats
from engine._kernel.bounds import lower_bounds
from engine._kernel.decisions import Decisions
from engine._kernel.flatten import with_horizon
from engine._kernel.shop import Shop
from engine._kernel.solution import timed
from engine._methods.base import Task
from engine._model.calendar import DAY, LONGEST_PLAN
from engine._model.objectives import Goal
from engine._model.plant import Feature, Plant

_FIRST_HORIZON = 28 * DAY


class Start(NamedTuple):
    shop: Shop
    bounds: Floats
    decisions: Decisions


def first_horizon(task: Task) -> int:
    plant = task.plant
    if Feature.SHIFTS not in plant.features:
        return _FIRST_HORIZON
    releases = [order.release for order in plant.orders.values()]
    last_release = max(*releases, max(operation.not_before for operation in plant.operations))
    moments = [last_release, *(machine.ready for machine in plant.machines.values())]
    moments += (row.end for row in (task.previous.placements if task.previous else ()))
    if Goal.TOTAL_COST in task.objective.goals:
        moments += (order.due for order in plant.orders.values() if order.early_cost and order.due)
    return min(max(moments) + _FIRST_HORIZON, LONGEST_PLAN)


def with_room(shop: Shop, plant: Plant, first: Callable[[Shop], Decisions]) -> Start:
    """Bounds are quicker than plans, so no plan is made on calendars that they show to be too short."""
    while True:
        bounds = lower_bounds(shop)
        makespan = bounds[MAKESPAN]
        if _has_room(shop, makespan):
            decisions, timing = timed(shop, first(shop))
            makespan = timing.goals[MAKESPAN]
            if _has_room(shop, makespan):
                return Start(shop, bounds, decisions)
        growth = 4 if makespan > shop.horizon else 2
        shop = with_horizon(shop, plant, min(growth * shop.horizon, LONGEST_PLAN))


def _has_room(shop: Shop, makespan: float) -> bool:
    return 2 * makespan <= shop.horizon or shop.horizon >= LONGEST_PLAN
