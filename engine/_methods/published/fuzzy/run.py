"""Loads the shifts, and times each by a dispatching rule."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from time import monotonic

from engine._kernel.arrays import ints_of
from engine._kernel.decisions import Decisions, new_decisions
from engine._kernel.dispatch import dispatch, priority_value
from engine._kernel.flatten import flatten
from engine._kernel.overtime import allow_all_overtime
from engine._kernel.placing import clear
from engine._kernel.shop import Shop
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
from engine._model.calendar import DAY
from engine._prose import sentences

_PREPARATIONS_TO_FINISH = 6
"""Timing the shifts and checking the plan take about this many times as long as getting ready to load."""
_MOST_SECONDS_TO_FINISH = 1e-4
"""Per operation, so that one hiccup does not cost the loading its time."""


def run_fuzzy_loading(task: Task) -> Outcome:
    plant, began = task.plant, monotonic()
    jobs, importance = jobs_of(plant), _importance(task)
    to_finish = min(_PREPARATIONS_TO_FINISH * (monotonic() - began), _MOST_SECONDS_TO_FINISH * len(plant.operations))
    shifts = list(Loader(task.sparing(to_finish), importance).shifts(jobs))
    incumbent = Incumbent(task, lambda shop: _timed(task, shop, shifts))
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


def _importance(task: Task) -> Importance:
    """An order matters as its first step does to the rule."""
    shop = flatten(task.plant, task.objective, DAY)
    priority, timing = PRIORITIES[declared.LOADING_RULE.of(task.parameters)](Facts(shop)), new_timing(shop)
    clear(shop, new_decisions(shop), timing)

    def importance(order: str, now: int) -> float:
        first = task.plant.orders[order].operations.start
        options = range(*shop.operations.first_option[first : first + 2])
        return min(priority_value(shop, timing, priority, option, now) for option in options)

    return importance


def _timed(task: Task, shop: Shop, shifts: Sequence[Loaded]) -> Decisions:
    """The rule sees a plant in which each order has only its route, and arrives with its shift."""
    plant, loaded = task.plant, {name: one for one in shifts for name in one.shift.routes}
    chosen = [option for name in plant.orders for option in loaded[name].shift.routes[name]]
    steps = list(zip(plant.operations, chosen, strict=True))
    routed = replace(
        plant,
        orders={name: replace(one, release=max(one.release, loaded[name].start)) for name, one in plant.orders.items()},
        operations=tuple(operation._replace(options=(option,)) for operation, option in steps),
    )
    narrow, batch = flatten(routed, task.objective, shop.horizon), ints_of(loaded[name].number for name in plant.orders)
    priority = PRIORITIES[declared.TIMING_RULE.of(task.parameters)](Facts(narrow))
    decisions = new_decisions(shop)
    decisions.sequence[:] = with_overtime(narrow, lambda own: dispatch(narrow, own, priority, False, batch)).sequence
    decisions.option[:] += ints_of(operation.options.index(option) for operation, option in steps)
    decisions.not_before[:] = narrow.orders.release[narrow.operations.order]
    allow_all_overtime(shop, decisions)
    return decisions
