"""When each operation can lie in a plan that is no worse than the one at hand.

The narrower these windows, the smaller the constants that switch the model's rules off, and the stronger its bound.
"""

from collections.abc import Mapping
from math import inf
from typing import NamedTuple

import numpy as np

from engine._kernel.arrays import Floats
from engine._kernel.bounds import most_idle_cost_saved, tails_of
from engine._kernel.shop import Shop, last_operations
from engine._methods.exact import horizon_of
from engine._methods.incumbent import Incumbent
from engine._model.objectives import Goal
from engine._model.plant import Plant


class Windows(NamedTuple):
    earliest_start: list[int]
    latest_end: list[int]
    tail: list[int]
    """The least time from an operation's end to its order's."""
    horizon: int


def find_windows(incumbent: Incumbent, limits: Mapping[Goal, float]) -> Windows:
    """For plans that keep each goal within its limit, as the plan at hand does."""
    shop, timing = incumbent.shop, incumbent.best.timing
    known = timing.end[last_operations(shop)]
    latest = np.full(len(known), float(horizon_of(incumbent.task, 0)))
    for goal, limit in limits.items():
        latest = np.minimum(latest, _latest_completions(shop, goal, limit))
    completions, tails = np.maximum(np.ceil(latest).astype(np.int64), known), tails_of(shop)
    latest_ends = completions[shop.operations.order] - tails
    return Windows(
        _earliest_starts(incumbent.task.plant), latest_ends.tolist(), tails.tolist(), max(int(completions.max()), 1)
    )


def _latest_completions(shop: Shop, goal: Goal, value: float) -> Floats:
    orders, price = shop.orders, shop.machines.idle_price

    def affordable(per_second: Floats) -> Floats:
        seconds = np.full(len(per_second), inf)
        np.divide(value, per_second, out=seconds, where=per_second > 0)
        return seconds

    match goal:
        case Goal.WEIGHTED_TARDINESS:
            return orders.due + affordable(orders.weight)
        case Goal.TOTAL_TARDINESS | Goal.MAX_TARDINESS:
            return np.asarray(orders.due + value, dtype=np.float64)
        case Goal.MAKESPAN:
            return np.full(len(orders.due), value)
        case Goal.FLOW_TIME:
            return orders.release + affordable(orders.weight)
        case Goal.TOTAL_COST:
            all_idle = value + price @ shop.machines.ready + most_idle_cost_saved(shop)
            makespan = all_idle / price.sum() if price.any() else inf
            return np.asarray(np.minimum(orders.due + affordable(orders.late_cost / shop.day_length), makespan))
    return np.full(len(orders.due), inf)


def _earliest_starts(plant: Plant) -> list[int]:
    starts: list[int] = []
    for operation in plant.operations:
        arrivals = (
            starts[before] + min(option.duration + option.transfer for option in plant.operations[before].options)
            for before in operation.after
        )
        ready = min(plant.machines[option.machine].ready for option in operation.options)
        starts.append(max([plant.orders[operation.order].release, ready, *arrivals]))
    return starts
