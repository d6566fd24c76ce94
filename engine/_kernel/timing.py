"""What the builder derives from decisions, and the room that it works in."""

from typing import NamedTuple

import numpy as np

from engine._kernel.arrays import GOAL_COUNT, NEVER, NONE, REGULAR, Flags, Floats, Ints, flags, ints
from engine._kernel.decisions import Decisions, new_decisions
from engine._kernel.shop import Shop


class Bookings(NamedTuple):
    span: Ints
    start: Ints
    end: Ints
    size: Ints
    """One entry: how many of the above are in use."""
    latest: Ints
    week: Ints
    week_seconds: Ints
    """Per machine: its latest booking, that booking's week, and the overtime of that week."""


class Services(NamedTuple):
    end: Ints
    """Per task."""
    latest_start: Ints
    """Per place in `task_order`, so that this task and all behind it still fit."""
    next_place: Ints
    free: Ints
    """Per machine: the place of its next task, and the end of its last."""


class Draws(NamedTuple):
    operation: Ints
    tank: Ints
    grams: Ints
    start: Ints
    end: Ints
    size: Ints


class Stock(NamedTuple):
    """Weeks of batches are mostly empty or yet to be opened, so only the tanks in between are kept up to date."""

    first_left: Ints
    first_unopened: Ints
    """Per material. All tanks before the one are empty, and none from the other on has been drawn from."""
    grams: Ints
    free: Ints
    last_user: Ints
    is_chosen: Flags
    """Per tank."""
    chosen: Ints
    """The tanks of the operation in hand, in the order in which they come free."""
    has_drawn: Flags
    last_kept: Ints
    """Per operation. No tank behind that one is kept for it."""


class Timing(NamedTuple):
    start: Ints
    end: Ints
    arrival: Ints
    blocker: Ints
    """The operation that this one had to wait for: on its machine, in its order, or at a tank."""
    latest_start: Ints
    latest_end: Ints
    """The latest times that still meet all targets; set only when some decision aims at targets."""
    changeover_start: Ints
    changeover_end: Ints
    """Of the changeover before each operation; equal if there is none."""
    running_first: Ints
    """Room for the sequence with running orders in front."""
    machine_free: Ints
    machine_last: Ints
    machine_busy: Ints
    tool_period: Ints
    slots_used: Ints
    """Per machine, the last period that has tools loaded, and how many."""
    span_hint: Ints
    late_span_hint: Ints
    """Per option, where it lay last time. Plans change little between builds, so this saves most searches."""
    bookings: Bookings
    services: Services
    draws: Draws
    stock: Stock
    waiting: Decisions
    """Room for the decisions of the pass in which operations wait."""
    goals: Floats


def new_timing(shop: Shop) -> Timing:
    operations, machines = len(shop.operations.order), len(shop.machines.ready)
    windows = int(np.count_nonzero(shop.spans.kind != REGULAR))
    tasks, tanks = len(shop.tasks.machine), len(shop.tanks.grams)
    # Each draw empties its tank or is its operation's last.
    draws = tanks + len(shop.tanks.drawing)
    return Timing(
        start=ints(operations),
        end=ints(operations),
        arrival=ints(operations),
        blocker=ints(operations),
        latest_start=ints(operations, NEVER),
        latest_end=ints(operations, NEVER),
        changeover_start=ints(operations),
        changeover_end=ints(operations),
        running_first=ints(operations),
        machine_free=ints(machines),
        machine_last=ints(machines),
        machine_busy=ints(machines),
        tool_period=ints(machines),
        slots_used=ints(machines),
        span_hint=shop.machines.first_span[shop.options.machine],
        late_span_hint=shop.machines.first_span[shop.options.machine],
        bookings=Bookings._make(map(ints, (windows, windows, windows, 1, machines, machines, machines))),
        services=Services._make(map(ints, (tasks, tasks, machines, machines))),
        draws=Draws._make(map(ints, (draws, draws, draws, draws, draws, 1))),
        stock=_new_stock(shop),
        waiting=new_decisions(shop),
        goals=np.zeros(GOAL_COUNT),
    )


def _new_stock(shop: Shop) -> Stock:
    operations, tanks, materials = len(shop.operations.order), len(shop.tanks.grams), len(shop.tanks.first_of_material)
    return Stock(
        first_left=ints(materials),
        first_unopened=ints(materials),
        grams=ints(tanks),
        free=ints(tanks),
        last_user=ints(tanks),
        is_chosen=flags(tanks),
        chosen=ints(tanks),
        has_drawn=flags(operations),
        last_kept=ints(operations if tanks else 0, NONE),
    )
