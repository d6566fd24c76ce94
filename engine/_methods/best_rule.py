"""The plan that a search starts from: the best of the rules that there is time for."""

from collections.abc import Callable
from functools import partial
from itertools import product
from time import monotonic
from typing import NamedTuple

import numpy as np

from engine._kernel.arrays import MAKESPAN, NONE
from engine._kernel.decisions import Decisions
from engine._kernel.shop import Shop, is_graph
from engine._methods.base import Task
from engine._methods.following import offer_previous
from engine._methods.incumbent import Incumbent
from engine._methods.rules import PRIORITIES, by_due_date_sequence, by_priority, in_waves

_Rule = Callable[[Shop], Decisions]

_SHARE_FOR_RULES = 0.1
_WAVE_SIZES = (4, 16, 8, 2)
_MOST_LOOKS_AT_QUEUES = 2e7
"""About half a second, which cannot be interrupted. Waves keep the queues short."""


class _Rules(NamedTuple):
    first: _Rule
    likeliest: list[_Rule]
    """Worth their time on any plant."""
    others: list[_Rule]


def best_rule(task: Task) -> Incumbent:
    """Tries as many rules as a small share of the time allows, the likeliest first."""
    until = monotonic() + _SHARE_FOR_RULES * task.seconds_left
    incumbent = Incumbent(task, lambda shop: _rules_for(task, shop).first(shop))
    # Whatever the time limit, so that no plan is worse than the plant's own practice that it is shown beside.
    if not task.stop.is_set():
        incumbent.offer(incumbent.finished(by_due_date_sequence(incumbent.shop)).decisions)
    offer_previous(incumbent)
    _, likeliest, others = _rules_for(task, incumbent.shop)
    for rule in (*likeliest, *others):
        if (monotonic() < until or rule in likeliest) and incumbent.has_time and incumbent.open_goals():
            incumbent.offer(rule(incumbent.shop))
    return incumbent


def _rules_for(task: Task, shop: Shop) -> _Rules:
    goes_by_due_dates = task.plant.has_due_dates and shop.ranking[1] != MAKESPAN
    sizes = _WAVE_SIZES if task.plant.has_due_dates and not is_graph(shop) else ()
    waves: list[_Rule] = [partial(in_waves, operations_per_machine=size) for size in sizes]
    if waves and _looks_at_queues(shop) > _MOST_LOOKS_AT_QUEUES:
        return _Rules(waves[0], [], waves[1:])
    names = ("edd", "atc" if goes_by_due_dates else "mwkr", "mwkr", "atc", "spt", *PRIORITIES)
    variants = dict.fromkeys(product((False, True), names))
    first, second, *others = (partial(by_priority, rule=name, active=active) for active, name in variants)
    return _Rules(first, [*waves[:1], second], [*waves[1:], *others])


def _looks_at_queues(shop: Shop) -> float:
    """All first steps queue from the start, and a priority rule reads a machine's whole queue for each operation."""
    successors = shop.operations.successor
    first_steps = len(successors) - len(np.unique(successors[successors != NONE]))
    return len(successors) * first_steps / len(shop.machines.ready)
