"""Cutting a plan's overtime down to what its objective needs, with sequence and machines unchanged."""

from functools import reduce

import numpy as np

from engine._kernel.arrays import (
    FLOW_TIME,
    LATE_ORDERS,
    MAKESPAN,
    MAX_TARDINESS,
    OVERTIME_COST,
    REGULAR,
    TOTAL_COST,
    TOTAL_TARDINESS,
    WEIGHTED_TARDINESS,
    Decisions,
    Ints,
    Shop,
    Timing,
    copy_decisions,
    goals_above,
)
from engine._kernel.builder import evaluate
from engine._kernel.goals import is_better


def allow_all_overtime(shop: Shop, decisions: Decisions) -> None:
    decisions.opens[:] = shop.spans.start
    decisions.closes[:] = shop.spans.end


def booked_spans(timing: Timing) -> Ints:
    return timing.bookings.span[: timing.bookings.size[0]]


def targets_to_keep(shop: Shop, timing: Timing, goals: list[int]) -> Ints:
    """Per order, a completion up to which none of the goals gets worse than in this timing."""
    orders = shop.orders
    completions = timing.end[orders.first_operation[1:] - 1]
    no_later = np.maximum(orders.due, completions)
    limits = {
        WEIGHTED_TARDINESS: np.where(orders.weight > 0, no_later, shop.horizon),
        TOTAL_TARDINESS: no_later,
        MAX_TARDINESS: orders.due + int(timing.goals[MAX_TARDINESS]),
        LATE_ORDERS: np.where((orders.weight > 0) & (completions <= orders.due), orders.due, shop.horizon),
        MAKESPAN: np.full_like(completions, completions.max()),
        FLOW_TIME: np.where(orders.weight > 0, completions, shop.horizon),
        TOTAL_COST: np.where((orders.late_cost > 0) | (orders.early_cost > 0), no_later, shop.horizon),
    }
    within_calendar = np.maximum(completions, shop.horizon)
    return reduce(np.minimum, (limits[goal] for goal in goals if goal in limits), within_calendar)


def fit_overtime(shop: Shop, decisions: Decisions, timing: Timing) -> None:
    """Leaves bookings of which no second can go without harm to a goal that outranks overtime.

    Machines give up their overtime one after another, the least loaded first. What remains then lies on the
    bottleneck, where one booking helps every order behind it.
    """
    evaluate(shop, decisions, timing)
    if not timing.bookings.size[0]:
        _allow_only_booked(shop, decisions, timing)
    elif shop.counts_costs:
        _fit_to_costs(shop, decisions, timing)
    else:
        decisions.target[:] = targets_to_keep(shop, timing, goals_above(shop, OVERTIME_COST))
        for machine in _machines_with_overtime(shop, timing):
            _spare_one_machine(shop, decisions, timing, machine)
        decisions.spares_overtime[:] = False
        _allow_only_booked(shop, decisions, timing)
        evaluate(shop, decisions, timing)


def _machines_with_overtime(shop: Shop, timing: Timing) -> list[int]:
    machines = np.unique(shop.spans.machine[booked_spans(timing)]).tolist()
    return sorted(machines, key=lambda machine: timing.machine_busy[machine])


def _spare_one_machine(shop: Shop, decisions: Decisions, timing: Timing, machine: int) -> None:
    _allow_only_booked(shop, decisions, timing)
    decisions.spares_overtime[:] = False
    decisions.spares_overtime[machine] = True
    evaluate(shop, decisions, timing)


def _allow_only_booked(shop: Shop, decisions: Decisions, timing: Timing) -> None:
    windows, spans = shop.spans.kind != REGULAR, booked_spans(timing)
    decisions.opens[windows] = decisions.closes[windows] = shop.spans.start[windows]
    decisions.opens[spans] = timing.bookings.start[: len(spans)]
    decisions.closes[spans] = timing.bookings.end[: len(spans)]


def _fit_to_costs(shop: Shop, decisions: Decisions, timing: Timing) -> None:
    """Overtime is traded against other costs here, so each cut is kept only if the total does not rise."""
    for machine in _machines_with_overtime(shop, timing):
        before, goals = copy_decisions(decisions), timing.goals.copy()
        decisions.target[:] = np.where(decisions.waits, decisions.target, targets_to_keep(shop, timing, [TOTAL_COST]))
        _spare_one_machine(shop, decisions, timing, machine)
        if is_better(shop, goals, timing.goals):
            for array, old in zip(decisions, before, strict=True):
                array[:] = old
            evaluate(shop, decisions, timing)


def drop_unprofitable_overtime(shop: Shop, decisions: Decisions, timing: Timing, most_builds: int) -> None:
    """Under `cost`: closes booked windows, in ever smaller groups, wherever the total does not rise by it.

    `timing` has to be that of `decisions`, as `fit_overtime` leaves it.
    """
    _allow_only_booked_if_no_worse(shop, decisions, timing)
    groups = [np.sort(booked_spans(timing))]
    goals = timing.goals.copy()
    for group in groups:
        if not len(group) or (most_builds := most_builds - 1) < 0:
            break
        closes = decisions.closes[group]
        decisions.closes[group] = decisions.opens[group]
        evaluate(shop, decisions, timing)
        if is_better(shop, goals, timing.goals):
            decisions.closes[group] = closes
            groups += np.array_split(group, 2) if len(group) > 1 else []
        else:
            goals = timing.goals.copy()
    evaluate(shop, decisions, timing)


def _allow_only_booked_if_no_worse(shop: Shop, decisions: Decisions, timing: Timing) -> None:
    opens, closes, goals = decisions.opens.copy(), decisions.closes.copy(), timing.goals.copy()
    _allow_only_booked(shop, decisions, timing)
    evaluate(shop, decisions, timing)
    if is_better(shop, goals, timing.goals):
        decisions.opens[:], decisions.closes[:] = opens, closes
        evaluate(shop, decisions, timing)
