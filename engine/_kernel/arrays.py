"""The kernel's three bundles of arrays: the shop (given), decisions (chosen) and timing (derived).

Operations, options, orders, machines and spans are numbered from 0. A `first_…` array has one entry more than its
owners, so that owner `i` has the items from `first[i]` up to `first[i + 1]`.
"""

from itertools import takewhile
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

NONE = -1
NEVER = 2**50

# Kinds of span.
REGULAR = 0
AFTER_SHIFT = 1  # Overtime that is paid from the window's start.
BEFORE_SHIFT = 2  # Overtime that is best taken from the window's end.
DETACHED = 3

# Positions in `Timing.goals`. Overrun, the time by which work outlasts the calendar, ranks first in every objective.
OVERRUN = 0
WEIGHTED_TARDINESS = 1
TOTAL_TARDINESS = 2
MAX_TARDINESS = 3
LATE_ORDERS = 4
MAKESPAN = 5
FLOW_TIME = 6
OVERTIME_COST = 7
TOTAL_COST = 8
GOAL_COUNT = 9


class Operations(NamedTuple):
    """In an order in which each stands before its successor."""

    order: Ints
    successor: Ints
    """At most one, but many may share it: a route is a chain and a product structure a tree."""
    first_option: Ints


class Options(NamedTuple):
    operation: Ints
    machine: Ints
    duration: Ints
    transfer: Ints


class Orders(NamedTuple):
    first_operation: Ints
    release: Ints
    due: Ints
    weight: Floats
    late_cost: Floats
    early_cost: Floats


class Machines(NamedTuple):
    ready: Ints
    idle_price: Floats
    first_span: Ints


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


class Shop(NamedTuple):
    operations: Operations
    options: Options
    orders: Orders
    machines: Machines
    spans: Spans
    ranking: Ints
    """The objective, as positions in `Timing.goals`."""
    horizon: int
    """Where the calendars end and the endless spans start."""
    has_shifts: bool
    counts_costs: bool
    day_length: int
    whole_days: bool


class Decisions(NamedTuple):
    """Everything that a method chooses. The builder makes a plan that keeps the rules from any choice."""

    sequence: Ints
    """All operations, each behind its predecessors. Each machine takes its own in this order."""
    option: Ints
    opens: Ints
    closes: Ints
    """Per span, the part that may be used: all of a regular one, and of a window after a shift always its start."""
    target: Ints
    """Per order, the completion that `spares_overtime` and `waits` aim at."""
    spares_overtime: Flags
    """Per machine: use allowed overtime only as far as targets call for it, rather than whenever there is work."""
    waits: Flags
    """Per order: start the last operation as late as targets permit."""


class Bookings(NamedTuple):
    span: Ints
    start: Ints
    end: Ints
    size: Ints
    """One entry: how many of the above are in use."""
    latest: Ints
    """Per machine, its latest booking."""


class Timing(NamedTuple):
    start: Ints
    end: Ints
    arrival: Ints
    blocker: Ints
    """The operation that this one had to wait for, on its machine or in its order."""
    latest_start: Ints
    latest_end: Ints
    """The latest times that still meet all targets; set only when some decision aims at targets."""
    machine_free: Ints
    machine_last: Ints
    machine_busy: Ints
    span_hint: Ints
    late_span_hint: Ints
    """Per option, where it lay last time. Plans change little between builds, so this saves most searches."""
    bookings: Bookings
    goals: Floats


def goals_above(shop: Shop, goal: int) -> list[int]:
    """The goals that outrank one: all of the objective's, if it does not rank that one."""
    return list(takewhile(lambda ranked: ranked != goal, shop.ranking.tolist()))


def ints(size: int, value: int = 0) -> Ints:
    return np.full(size, value, dtype=np.int64)


def new_decisions(shop: Shop) -> Decisions:
    """File order, first options, no overtime, no targets."""
    orders = len(shop.orders.due)
    return Decisions(
        sequence=np.arange(len(shop.operations.order), dtype=np.int64),
        option=shop.operations.first_option[:-1].copy(),
        opens=shop.spans.start.copy(),
        closes=np.where(shop.spans.kind == REGULAR, shop.spans.end, shop.spans.start),
        target=ints(orders, shop.horizon),
        spares_overtime=np.zeros(len(shop.machines.ready), dtype=np.bool_),
        waits=np.zeros(orders, dtype=np.bool_),
    )


def copy_decisions(decisions: Decisions) -> Decisions:
    return Decisions._make(array.copy() for array in decisions)


def new_timing(shop: Shop) -> Timing:
    operations, machines = len(shop.operations.order), len(shop.machines.ready)
    windows = int(np.count_nonzero(shop.spans.kind != REGULAR))
    return Timing(
        start=ints(operations),
        end=ints(operations),
        arrival=ints(operations),
        blocker=ints(operations),
        latest_start=ints(operations, NEVER),
        latest_end=ints(operations, NEVER),
        machine_free=ints(machines),
        machine_last=ints(machines),
        machine_busy=ints(machines),
        span_hint=shop.machines.first_span[shop.options.machine],
        late_span_hint=shop.machines.first_span[shop.options.machine],
        bookings=Bookings(ints(windows), ints(windows), ints(windows), ints(1), ints(machines)),
        goals=np.zeros(GOAL_COUNT),
    )
