"""Picking a kind of move, and making it on a trial plan."""

from typing import NamedTuple

from engine._kernel.arrays import NONE
from engine._kernel.batch_moves import move_batch
from engine._kernel.chance import below, chance, pick_share
from engine._kernel.decisions import NOTHING, OVERTIME, SEQUENCE, SERVICES, TANKS, TARGETS, Decisions
from engine._kernel.focus import Chain
from engine._kernel.jit import inlined
from engine._kernel.order_moves import move_order
from engine._kernel.resequence import Sequence
from engine._kernel.rule_moves import change_keeper, change_service, join_its_like, pass_at_the_tanks, pick_drawing
from engine._kernel.sequence_moves import (
    change_machine,
    exchange,
    jump_order_over,
    jump_over,
    pick_operation,
    pick_pair,
)
from engine._kernel.shop import Shop
from engine._kernel.time_moves import change_overtime, change_targets
from engine._kernel.timing import Timing

# Kinds of move, in the order of `Shares`.
_OVERTIME_MOVE, _TARGET_MOVE, _MACHINE_MOVE, _TANK_MOVE, _SERVICE_MOVE = range(5)
_CHANGEOVER_MOVE, _BATCH_MOVE, _ORDER_MOVE, _SEQUENCE_MOVE = range(5, 9)


class Shares(NamedTuple):
    """How often each kind of move is tried. The rest change the sequence."""

    overtime: float = 0.0
    targets: float = 0.0
    machines: float = 0.0
    tanks: float = 0.0
    services: float = 0.0
    changeovers: float = 0.0
    batches: float = 0.0
    orders: float = 0.0


@inlined
def move(shop: Shop, trial: Decisions, sequence: Sequence, chain: Chain, shares: Shares, timing: Timing) -> int:
    """Returns the parts of `trial` that it changed. `sequence` is the trial's, and `timing` that before the move."""
    kind = pick_share(shares)
    if kind == _SEQUENCE_MOVE:
        return _change_sequence(shop, sequence, chain)
    if kind == _TANK_MOVE:
        return _change_supply(shop, trial, sequence, chain, timing)
    if kind == _SERVICE_MOVE:
        change_service(shop.tasks, trial.task_order, trial.task_by, timing.services.end)
        return SERVICES
    operation = pick_operation(sequence, chain)
    if kind == _OVERTIME_MOVE:
        return OVERTIME if change_overtime(shop, trial, timing, operation) else NOTHING
    if kind == _TARGET_MOVE:
        change_targets(shop, trial, timing, operation)
        return TARGETS
    if kind == _MACHINE_MOVE:
        moved = change_machine(shop, sequence, trial.option, operation)
    elif kind == _BATCH_MOVE:
        moved = move_batch(shop, sequence, trial.option, operation)
    elif kind == _ORDER_MOVE:
        moved = move_order(shop, sequence, trial.option, operation)
    else:
        moved = join_its_like(sequence, shop.changeovers, operation)
    return SEQUENCE if moved else NOTHING


@inlined
def _change_supply(shop: Shop, trial: Decisions, sequence: Sequence, chain: Chain, timing: Timing) -> int:
    operation = pick_drawing(shop.operations, shop.tanks, chain)
    if chance(0.5) and pass_at_the_tanks(sequence, shop.operations.material, operation):
        return SEQUENCE
    change_keeper(shop.operations, shop.tanks, trial.kept_for, operation, timing.end[operation])
    return TANKS


@inlined
def _change_sequence(shop: Shop, sequence: Sequence, chain: Chain) -> int:
    operation, other = pick_pair(sequence, chain)
    if other == NONE:
        return NOTHING
    kind = below(10)
    if kind < 4:
        jump_over(sequence, operation, other)
    elif kind < 5:
        exchange(sequence, operation, other)
    else:
        jump_order_over(sequence, shop.operations, shop.orders, operation, other)
    return SEQUENCE
