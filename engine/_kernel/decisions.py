"""Everything that a method chooses."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine._kernel.arrays import NEVER, NONE, REGULAR, Flags, Ints, flags, ints
from engine._kernel.jit import compiled
from engine._kernel.shop import Shop, last_operations

# Parts of the decisions, for copying only what a move has changed.
NOTHING = 0
SEQUENCE = 1
OVERTIME = 2
TARGETS = 4
TANKS = 8
SERVICES = 16
EVERYTHING = SEQUENCE | OVERTIME | TARGETS | TANKS | SERVICES


class Decisions(NamedTuple):
    """The builder makes a plan of any choice, and counts as overrun whatever rule that plan cannot keep."""

    sequence: Ints
    """All operations, each behind its predecessors. Machines and tanks serve them in this order, running ones first."""
    option: Ints
    opens: Ints
    closes: Ints
    """Per span, the part that may be used: all of a regular one, and of a window after a shift always its start."""
    target: Ints
    """Per order, the completion that `spares_overtime` and `waits` aim at."""
    spares_overtime: Flags
    """Per machine: use allowed overtime only as far as targets call for it, rather than whenever there is work."""
    waits: Flags
    """Per operation: start as late as targets permit."""
    waits_until: Ints
    """One entry. Waiting makes the plan no longer than this, since machines idle until its end."""
    not_before: Ints
    """Per operation, a start that a solver has chosen."""
    task_order: Ints
    task_by: Ints
    """Each machine's maintenance in turn; and per task, an end that it is put off to at most."""
    kept_for: Ints
    """Per tank, the operation that others leave it to while they have a choice."""
    ends_on: Ints
    """Per operation, the tank to take when those kept for it are empty. It lets an earlier plan be built again."""
    smallest_tanks_first: Flags
    """One entry. Otherwise tanks are used in the order in which they came free."""


def new_decisions(shop: Shop) -> Decisions:
    """File order, first options, no overtime, no targets."""
    operations = len(shop.operations.order)
    return Decisions(
        sequence=np.arange(operations, dtype=np.int64),
        option=shop.operations.first_option[:-1].copy(),
        opens=shop.spans.start.copy(),
        closes=np.where(shop.spans.kind == REGULAR, shop.spans.end, shop.spans.start),
        target=ints(len(shop.orders.due), shop.horizon),
        spares_overtime=flags(len(shop.machines.ready)),
        waits=flags(operations),
        waits_until=ints(1, shop.horizon),
        not_before=ints(operations),
        task_order=np.arange(len(shop.tasks.machine), dtype=np.int64),
        task_by=shop.tasks.latest_end.copy(),
        kept_for=ints(len(shop.tanks.grams), NONE),
        ends_on=ints(operations if len(shop.tanks.grams) else 0, NONE),
        smallest_tanks_first=flags(1),
    )


def copy_decisions(decisions: Decisions) -> Decisions:
    return Decisions._make(array.copy() for array in decisions)


@compiled
def copy_parts(source: Decisions, copy: Decisions, parts: int) -> None:
    if parts & SEQUENCE:
        copy_into(source.sequence, copy.sequence)
        copy_into(source.option, copy.option)
    if parts & OVERTIME:
        copy_into(source.opens, copy.opens)
        copy_into(source.closes, copy.closes)
    if parts & TARGETS:
        copy_into(source.target, copy.target)
        copy_into(source.waits, copy.waits)
        copy_into(source.waits_until, copy.waits_until)
    if parts & TANKS:
        copy_into(source.kept_for, copy.kept_for)
        copy_into(source.ends_on, copy.ends_on)
        copy_into(source.smallest_tanks_first, copy.smallest_tanks_first)
    if parts & SERVICES:
        copy_into(source.task_order, copy.task_order)
        copy_into(source.task_by, copy.task_by)


@compiled
def copy_into(source: NDArray[Any], copy: NDArray[Any]) -> None:
    for position in range(len(source)):
        copy[position] = source[position]


def worth_waiting(shop: Shop) -> Flags:
    """Per operation, whether its ending later can save a cost."""
    waits = shop.operations.is_component & (shop.component_price > 0)
    waits[last_operations(shop)] = (shop.orders.early_cost > 0) & (shop.orders.due != NEVER)
    return waits & shop.counts_costs
