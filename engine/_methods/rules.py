"""Dispatching rules. A rule orders the work in regular hours; overtime is then added where the objective needs it."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from engine._kernel.arrays import NONE, OVERRUN, Floats, Ints, ints, owners
from engine._kernel.bounds import sum_to_end
from engine._kernel.builder import evaluate
from engine._kernel.decisions import Decisions, new_decisions
from engine._kernel.dispatch import dispatch, follow_list, running_operations
from engine._kernel.overtime import allow_all_overtime
from engine._kernel.pools import shortest_durations
from engine._kernel.priorities import ARRIVAL, CRITICAL_RATIO, FIXED, TARDINESS_COST, Priority
from engine._kernel.shop import Shop
from engine._kernel.timing import new_timing
from engine._methods.no_plan import has_to_stop
from engine._methods.pins import has_pins, line_up_for_pins

_ATC_LOOK_AHEAD = 2.0
"""In mean operation times."""
_ATC_CHANGEOVER_SCALE = 0.5
"""In mean changeover times."""
_TRIES_AT_SHARING_TANKS = 300
_MOST_WAVES_IN_ONE = 16


class Facts:
    """What rules go by, per option. Work still to come counts on its quickest machine."""

    def __init__(self, shop: Shop) -> None:
        self._shop = shop
        self._operation = shop.options.operation
        self._order = shop.operations.order[self._operation]
        self.duration = shop.options.duration.astype(np.float64)
        self.due = shop.orders.due[self._order]
        self.weight = shop.orders.weight[self._order]
        self.total_time = _total_times(shop)[self._order]

    @cached_property
    def _remaining(self) -> Ints:
        return sum_to_end(self._shop, shortest_durations(self._shop))

    @property
    def work_remaining(self) -> Ints:
        return self._remaining[self._operation]

    @property
    def operations_remaining(self) -> Ints:
        return sum_to_end(self._shop, ints(len(self._shop.operations.order), 1))[self._operation]

    def costliest_to_delay(self, worth: Floats) -> Priority:
        return self.lowest(-np.log(np.maximum(worth, 1e-300)), TARDINESS_COST)

    def lowest(self, key: Floats | Ints, formula: int = FIXED) -> Priority:
        look_ahead = _ATC_LOOK_AHEAD * max(float(self.duration.mean()), 1.0)
        changeovers = self._shop.changeovers.seconds[self._shop.changeovers.seconds > 0]
        changeover_scale = _ATC_CHANGEOVER_SCALE * float(changeovers.mean()) if len(changeovers) else 1.0
        remaining = self._remaining.astype(np.float64)
        return Priority(formula, key.astype(np.float64), remaining, look_ahead, changeover_scale)


PRIORITIES: dict[str, Callable[[Facts], Priority]] = {
    "edd": lambda facts: facts.lowest(facts.due),
    "fcfs": lambda facts: facts.lowest(facts.duration, ARRIVAL),
    "spt": lambda facts: facts.lowest(facts.duration),
    "lpt": lambda facts: facts.lowest(-facts.duration),
    "stpt": lambda facts: facts.lowest(facts.total_time),
    "lwkr": lambda facts: facts.lowest(facts.work_remaining),
    "mwkr": lambda facts: facts.lowest(-facts.work_remaining),
    "mopnr": lambda facts: facts.lowest(-facts.operations_remaining),
    "smt": lambda facts: facts.lowest(facts.duration * facts.total_time),
    # The present time is the same for all rivals, so it drops out.
    "slack": lambda facts: facts.lowest(facts.due - facts.work_remaining),
    "cr": lambda facts: facts.lowest(facts.duration, CRITICAL_RATIO),
    "atc": lambda facts: facts.costliest_to_delay(facts.weight / np.maximum(facts.duration, 1.0)),
}


def by_priority(shop: Shop, rule: str, active: bool) -> Decisions:
    priority = PRIORITIES[rule](Facts(shop))
    return with_overtime(shop, lambda decisions: dispatch(shop, decisions, priority, active))


def by_due_date_sequence(shop: Shop) -> Decisions:
    """Orders by due date, then total time; every machine takes them in that one sequence."""
    order = shop.operations.order
    sequence = np.lexsort((_total_times(shop)[order], shop.orders.due[order]))
    return with_overtime(shop, lambda decisions: follow_list(shop, decisions, sequence))


def in_waves(shop: Shop, operations_per_machine: int) -> Decisions:
    """Orders go in waves by due date, and within a wave by urgency and changeover, with all overtime at hand.

    On a plan of months, other rules let work that is not yet due take the tanks and hours of work that is.
    """
    return in_batches(shop, _waves(shop, operations_per_machine * len(shop.machines.ready)))


def in_batches(shop: Shop, batch: Ints) -> Decisions:
    facts = Facts(shop)
    return with_all_overtime(shop, facts.costliest_to_delay(facts.weight), batch)


def with_all_overtime(shop: Shop, priority: Priority, batch: Ints | None = None) -> Decisions:
    """Non-delay, and sequenced with the overtime at hand."""

    def decide(decisions: Decisions) -> None:
        allow_all_overtime(shop, decisions)
        dispatch(shop, decisions, priority, False, batch)

    return with_overtime(shop, decide)


def _waves(shop: Shop, size: int) -> Ints:
    """Per order. Those due together share a wave, unless they would fill many."""
    due, operations = shop.orders.due, shop.operations
    dues = due[operations.order]
    ranks = np.argsort(np.argsort(dues, kind="stable"))[shop.orders.first_operation[:-1]]
    waves = np.maximum(np.searchsorted(np.sort(dues), due), ranks - _MOST_WAVES_IN_ONE * size) // size
    waves[operations.order[operations.is_running]] = 0
    return waves


def _total_times(shop: Shop) -> Ints:
    return np.add.reduceat(shortest_durations(shop), shop.orders.first_operation[:-1])


def with_overtime(shop: Shop, decide: Callable[[Decisions], None]) -> Decisions:
    decisions, timing = new_decisions(shop), new_timing(shop)
    decide(decisions)
    evaluate(shop, decisions, timing)
    allow_all_overtime(shop, decisions)
    if timing.goals[OVERRUN] > 0:
        # Regular hours alone cannot hold the work, so they are no guide to its order.
        decide(decisions)
        share_tanks_among_running_orders(shop, decisions)
    if has_pins(shop):
        line_up_for_pins(shop, decisions)
    return decisions


def share_tanks_among_running_orders(shop: Shop, decisions: Decisions) -> None:
    """If one of them would have to stop for material, tries other turns and other tanks for them."""
    running, timing, random = running_operations(shop), new_timing(shop), np.random.default_rng(0)
    drawing = running[shop.operations.material[running] != NONE]
    material = owners(shop.tanks.first_of_material)
    for _ in range(_TRIES_AT_SHARING_TANKS if len(drawing) > 1 else 0):
        evaluate(shop, decisions, timing)
        if not any(has_to_stop(shop, decisions, timing, operation) for operation in drawing):
            return
        decisions.sequence[: len(running)] = random.permutation(running)
        keepers = random.choice(drawing, len(material))
        decisions.kept_for[:] = np.where(shop.operations.material[keepers] == material, keepers, NONE)
