"""The plant and its objective, as arrays."""

from itertools import takewhile
from typing import NamedTuple

import numpy as np

from engine._kernel.arrays import NEVER, NONE, Flags, Floats, Ints, firsts


class Operations(NamedTuple):
    """In an order in which each stands before its successor."""

    order: Ints
    successor: Ints
    """At most one, but many may share it: a route is a chain and a product structure a tree."""
    first_option: Ints
    is_component: Flags
    """It finishes a lot that its successor is made of."""
    is_running: Flags
    release: Ints
    """Its order's, or later after a replanning; never below 0."""
    pinned_at: Ints
    """NEVER if it is not. Starting later counts as overrun."""
    material: Ints
    grams: Ints
    """What it draws from tanks."""


class Options(NamedTuple):
    operation: Ints
    machine: Ints
    duration: Ints
    transfer: Ints
    slots: Ints
    takes_turn: Flags


class Orders(NamedTuple):
    first_operation: Ints
    release: Ints
    due: Ints
    weight: Floats
    late_cost: Floats
    early_cost: Floats


class Machines(NamedTuple):
    ready: Ints
    available: Ints
    """For work that takes no turn."""
    idle_price: Floats
    first_span: Ints
    first_task: Ints
    tool_slots: Ints
    slots_loaded: Ints
    week_overtime: Ints
    """What earlier work has left in the magazine at `ready`, and has booked in the week of the first span."""


class Spans(NamedTuple):
    """Each machine's shifts and overtime windows, sorted. Its last span is endless, so that any work ends."""

    machine: Ints
    start: Ints
    end: Ints
    kind: Ints
    price: Floats
    """Per second of overtime, as objectives rank it."""
    regular_before: Ints
    """The machine's regular seconds before this span."""
    week: Ints


class ChangeoverTable(NamedTuple):
    """Times by the set of attributes that differ. A set is a whole number with one bit for each attribute."""

    attributes: int
    value: Ints
    """Per lot and attribute, a number for its value. The operations come first."""
    first_lot: Ints
    """Per machine, the lot that earlier work has left it set up for, or NONE."""
    watched: Ints
    """Per machine, the attributes that matter to it."""
    first_entry: Ints
    end_entry: Ints
    """Per machine, its entries, one for each set. Machines with the same rules share them."""
    changes: Ints
    leading: Ints
    first_value: Ints
    """Per entry: its set, the attribute that from and to refer to, and where its part of `row` and `column` starts."""
    row: Ints
    column: Ints
    seconds: Ints
    """At row[value before] + column[value after]; NONE where no rule fits."""


class Tasks(NamedTuple):
    """Maintenance, by machine."""

    machine: Ints
    duration: Ints
    earliest_end: Ints
    latest_end: Ints


class Tanks(NamedTuple):
    """By material, and then as they come."""

    number: Ints
    """Its position in the plant's tanks."""
    grams: Ints
    available: Ints
    first_of_material: Ints
    drawing: Ints
    """The operations that draw."""


class Shop(NamedTuple):
    operations: Operations
    options: Options
    orders: Orders
    machines: Machines
    spans: Spans
    changeovers: ChangeoverTable
    tasks: Tasks
    tanks: Tanks
    ranking: Ints
    """The objective, as positions in `Timing.goals`."""
    horizon: int
    """Where the calendars end and the endless spans start."""
    has_shifts: bool
    is_plain: bool
    """No changeovers, maintenance, tanks, magazines, running orders, pins or overtime cap."""
    has_running: bool
    counts_costs: bool
    day_length: int
    whole_days: bool
    tool_period: int
    overtime_cap: int
    component_price: float
    """Per second that a component waits for its parent."""


def is_graph(shop: Shop) -> bool:
    """Routes and machine sequences are all that holds work up, as in a disjunctive graph."""
    return shop.is_plain and not shop.has_shifts


def goals_above(shop: Shop, goal: int) -> list[int]:
    """The goals that outrank one: all of the objective's, if it does not rank that one."""
    return list(takewhile(lambda ranked: ranked != goal, shop.ranking.tolist()))


def with_only_options(shop: Shop, kept: Ints) -> Shop:
    """`kept` is sorted, and has at least one option of each operation."""
    options = Options._make(column[kept] for column in shop.options)
    first_option = np.searchsorted(options.operation, np.arange(len(shop.operations.first_option)))
    return shop._replace(options=options, operations=shop.operations._replace(first_option=first_option))


def has_changeovers(shop: Shop) -> bool:
    return bool(np.any(shop.changeovers.seconds > 0))


def is_capped(shop: Shop) -> bool:
    """Then more overtime early in a week can do harm, whatever the objective."""
    return shop.has_shifts and shop.overtime_cap != NEVER


def last_operations(shop: Shop) -> Ints:
    """Per order, the one that completes it."""
    return shop.orders.first_operation[1:] - 1


def predecessor_lists(successor: Ints, nodes: int) -> tuple[Ints, Ints]:
    """A `first_…` array for at least as many nodes as operations, and the predecessors that it leads to."""
    first = firsts(np.bincount(successor[successor != NONE], minlength=nodes).tolist())
    return first, np.argsort(successor, kind="stable")[np.count_nonzero(successor == NONE) :]
