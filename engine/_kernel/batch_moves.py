"""Moves of whole batches (Potts and Kovalyov 2000). Moved one at a time, their members would first add a changeover."""

from engine._kernel.arrays import NONE, Ints
from engine._kernel.batches import batch_edge, list_other_batch, next_on, pick_batch
from engine._kernel.chance import chance, spread
from engine._kernel.jit import compiled, inlined
from engine._kernel.options import other_option
from engine._kernel.resequence import Sequence, move_beside
from engine._kernel.sequence_moves import KEEP_OTHER_MACHINES, send_to
from engine._kernel.shop import ChangeoverTable, Shop

_STAYS_ON_MACHINE, _TRADES = 0.35, 0.55
_MOST_BATCHES_PASSED, _MOST_PLACES_AWAY = 5, 4


@compiled
def move_batch(shop: Shop, sequence: Sequence, chosen: Ints, operation: int) -> bool:
    """Along its machine, or to another: there it goes behind a batch of about the same time, or trades with that."""
    batch = sequence.batch[: pick_batch(sequence, shop.changeovers, operation)]
    option, keep = other_option(shop, chosen, operation), chance(KEEP_OTHER_MACHINES)
    if option == NONE or chance(_STAYS_ON_MACHINE):
        return _pass_batches(sequence, shop.changeovers, batch, keep)
    home, away = sequence.machine[operation], shop.options.machine[option]
    host = _near_on(sequence, away, operation)
    if host == NONE:
        return False
    theirs = sequence.other_batch[: list_other_batch(sequence, shop.changeovers, host)]
    if chance(_TRADES):
        before_ours, before_theirs = next_on(sequence, home, batch[0], -1), next_on(sequence, away, theirs[0], -1)
        _send(shop, sequence, chosen, batch, away)
        _send(shop, sequence, chosen, theirs, home)
        _line_up(sequence, batch, before_theirs, keep)
        _line_up(sequence, theirs, before_ours, keep)
    else:
        _send(shop, sequence, chosen, batch, away)
        _line_up(sequence, batch, theirs[len(theirs) - 1], keep)
    return True


@inlined
def _pass_batches(sequence: Sequence, table: ChangeoverTable, batch: Ints, keep_other_machines: bool) -> bool:
    direction = 1 if chance(0.5) else -1
    leader = passed = batch[len(batch) - 1 if direction > 0 else 0]
    for _ in range(spread(_MOST_BATCHES_PASSED)):
        beyond = next_on(sequence, sequence.machine[leader], passed, direction)
        if beyond == NONE:
            break
        passed = batch_edge(sequence, table, beyond, direction)
    for turn in range(len(batch) if passed != leader else 0):
        member = batch[len(batch) - 1 - turn if direction > 0 else turn]
        if (sequence.position[passed] - sequence.position[member]) * direction > 0:
            move_beside(sequence, member, passed, direction > 0, keep_other_machines)
    return bool(passed != leader)


@inlined
def _near_on(sequence: Sequence, machine: int, operation: int) -> int:
    direction = 1 if chance(0.5) else -1
    for _ in range(spread(_MOST_PLACES_AWAY)):
        operation = next_on(sequence, machine, operation, direction)
        if operation == NONE:
            break
    return operation


@compiled
def _send(shop: Shop, sequence: Sequence, chosen: Ints, batch: Ints, machine: int) -> None:
    for member in batch:
        send_to(shop, sequence, chosen, member, machine)


@compiled
def _line_up(sequence: Sequence, batch: Ints, behind: int, keep_other_machines: bool) -> None:
    for member in batch:
        if behind != NONE and sequence.machine[member] == sequence.machine[behind]:
            move_beside(sequence, member, behind, True, keep_other_machines)
            behind = member
