"""Loads the shifts, and times each by a dispatching rule."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from time import monotonic

import numpy as np

from engine._kernel.arrays import Ints, ints_of
from engine._kernel.decisions import Decisions, new_decisions
from engine._kernel.dispatch import dispatch
from engine._kernel.overtime import allow_all_overtime
from engine._kernel.priorities import priority_value
from engine._kernel.shop import Shop, with_only_options
from engine._kernel.timing import new_timing
from engine._language import say
from engine._methods import declared
from engine._methods.base import Outcome, Task
from engine._methods.incumbent import Incumbent
from engine._methods.published.fuzzy.cell import jobs_of
from engine._methods.published.fuzzy.improved import OUT_OF_TIME, Importance, Loaded, Loader
from engine._methods.published.fuzzy.original import load_as_in_2001
from engine._methods.published.fuzzy.report import loading_report
from engine._methods.rules import PRIORITIES, Facts, with_overtime
from engine._prose import sentences

_LAYOUTS_TO_FINISH = 12
"""Timing the shifts and checking the plan take about this many times as long as laying out the plant."""


def run_fuzzy_loading(task: Task) -> Outcome:
    plant, jobs, shifts, began = task.plant, jobs_of(task.plant), list[Loaded](), monotonic()

    def load_and_time(shop: Shop) -> Decisions:
        """The incumbent may try several horizons, and one loading serves them all."""
        if not shifts:
            to_finish = task.seconds_for(_LAYOUTS_TO_FINISH, monotonic() - began)
            shifts.extend(Loader(task.sparing(to_finish), _importance(task, shop)).shifts(jobs))
        return _timed(task, shop, shifts)

    incumbent = Incumbent(task, load_and_time)
    if shifts[-1].remark == OUT_OF_TIME:
        incumbent.note = say(
            "It was ended at shift {number}, which got all the orders that were left.", number=shifts[-1].number
        )
    whole_shift = dict.fromkeys(plant.machines, plant.settings.tool_period)
    outcome, most_routes = incumbent.outcome(), declared.ROUTES.of(task.parameters)
    original = load_as_in_2001(plant, jobs, whole_shift, most_routes, lambda: incumbent.has_time)
    note = "" if original else say("No time was left for the report on the 2001 method.")
    report = partial(loading_report, plant, shifts, original)
    return replace(outcome, note=sentences(outcome.note, note), report=report)


def _importance(task: Task, shop: Shop) -> Importance:
    """An order matters as its first step does to the rule. The method takes no changeovers, so only arrivals count."""
    priority, timing = PRIORITIES[declared.LOADING_RULE.of(task.parameters)](Facts(shop)), new_timing(shop)
    timing.arrival[:] = shop.operations.release

    def importance(order: str, now: int) -> float:
        first = task.plant.orders[order].operations.start
        options = range(*shop.operations.first_option[first : first + 2])
        return min(priority_value(shop, timing, priority, option, now) for option in options)

    return importance


def _timed(task: Task, shop: Shop, shifts: Sequence[Loaded]) -> Decisions:
    """The rule sees a shop in which each order has only its route, and arrives with its shift."""
    plant, loaded = task.plant, {name: one for one in shifts for name in one.shift.routes}
    chosen = [option for name in plant.orders for option in loaded[name].shift.routes[name]]
    decisions = new_decisions(shop)
    decisions.option[:] += ints_of(one.options.index(own) for one, own in zip(plant.operations, chosen, strict=True))
    narrow = _released_at(
        with_only_options(shop, decisions.option), ints_of(loaded[name].start for name in plant.orders)
    )
    batch = ints_of(loaded[name].number for name in plant.orders)
    priority = PRIORITIES[declared.TIMING_RULE.of(task.parameters)](Facts(narrow))
    decisions.sequence[:] = with_overtime(narrow, lambda own: dispatch(narrow, own, priority, False, batch)).sequence
    decisions.not_before[:] = narrow.orders.release[narrow.operations.order]
    allow_all_overtime(shop, decisions)
    return decisions


def _released_at(shop: Shop, arrivals: Ints) -> Shop:
    """With no order released before its arrival."""
    operations, orders = shop.operations, shop.orders
    return shop._replace(
        operations=operations._replace(release=np.maximum(operations.release, arrivals[operations.order])),
        orders=orders._replace(release=np.maximum(orders.release, arrivals)),
    )
