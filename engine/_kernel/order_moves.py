"""Moves of whole orders. Twins are orders whose steps match, and could run on the same machines."""

from engine._kernel.arrays import NONE, Ints
from engine._kernel.chance import chance, spread, uniform
from engine._kernel.changeovers import changeover_time
from engine._kernel.jit import compiled, inlined
from engine._kernel.options import option_on
from engine._kernel.resequence import MOST_LOOKS, Sequence, move_beside, move_to, swap_places
from engine._kernel.sequence_moves import choose, reach, send_to
from engine._kernel.shop import Shop

_SHIFTS, _EXCHANGES = 0.3, 0.2
"""The rest follow a twin."""
_FOLLOWS_IN_PART = 0.4


@compiled
def move_order(shop: Shop, sequence: Sequence, chosen: Ints, operation: int) -> bool:
    roll, order = uniform(), shop.operations.order[operation]
    first, end = shop.orders.first_operation[order], shop.orders.first_operation[order + 1]
    if roll < _SHIFTS:
        _shift(sequence, first, end)
        return True
    follows = roll >= _SHIFTS + _EXCHANGES
    twin = _step_of_twin(shop, sequence, operation, follows)
    if twin == NONE:
        return False
    if not follows:
        _exchange(shop, sequence, chosen, (first, end), twin - operation)
        return True
    if chance(_FOLLOWS_IN_PART):  # The other steps need not move for these to.
        is_sooner = sequence.position[twin] < sequence.position[operation]
        first, end = (first, operation + 1) if is_sooner else (operation, end)
    _follow(shop, sequence, chosen, (first, end), twin - operation)
    return True


@inlined
def _shift(sequence: Sequence, first: int, end: int) -> None:
    """All steps by the same number of places."""
    is_later, places = chance(0.5), spread(reach(sequence))
    for step in range(end - first):
        own = end - 1 - step if is_later else first + step
        place = sequence.position[own] + (places if is_later else -places)
        move_to(sequence, own, min(max(place, 0), len(sequence.operations) - 1), False)


@inlined
def _exchange(shop: Shop, sequence: Sequence, chosen: Ints, steps: tuple[int, int], to_twin: int) -> None:
    """At every step the two take each other's place, and each other's machine if both can."""
    for own in range(steps[0], steps[1]):
        theirs = own + to_twin
        swap_places(sequence, own, theirs)
        for_own, for_theirs = (
            option_on(shop, own, sequence.machine[theirs]),
            option_on(shop, theirs, sequence.machine[own]),
        )
        if for_own != NONE and for_theirs != NONE:
            choose(sequence, shop.options, chosen, for_own)
            choose(sequence, shop.options, chosen, for_theirs)


@inlined
def _follow(shop: Shop, sequence: Sequence, chosen: Ints, steps: tuple[int, int], to_twin: int) -> None:
    """Joining a batch at one step alone would mostly leave the order waiting at the next."""
    is_behind = chance(0.5)
    for own in range(steps[0], steps[1]):
        send_to(shop, sequence, chosen, own, sequence.machine[own + to_twin])
        move_beside(sequence, own, own + to_twin, is_behind, False)


@inlined
def _step_of_twin(shop: Shop, sequence: Sequence, operation: int, without_changeover: bool) -> int:
    """The operation's counterpart in a twin, near more often than far."""
    direction, distance = 1 if chance(0.5) else -1, spread(reach(sequence))
    position, found = sequence.position[operation], NONE
    for looks in range(MOST_LOOKS):
        position += direction
        if not 0 <= position < len(sequence.operations) or (looks >= distance and found != NONE):
            break
        other = sequence.operations[position]
        if _are_counterparts(shop, operation, other) and not (
            without_changeover and changeover_time(shop.changeovers, sequence.machine[other], other, operation)
        ):
            found = other
    return found


@inlined
def _are_counterparts(shop: Shop, operation: int, other: int) -> bool:
    firsts, operations, apart = shop.orders.first_operation, shop.operations, other - operation
    order, rival = operations.order[operation], operations.order[other]
    if firsts[rival] - firsts[order] != apart or firsts[rival + 1] - firsts[order + 1] != apart:
        return False
    for own in range(firsts[order], firsts[order + 1]):
        if own + 1 < firsts[order + 1] and operations.successor[own] + apart != operations.successor[own + apart]:
            return False
        if option_on(shop, own + apart, shop.options.machine[operations.first_option[own]]) == NONE:
            return False
    return True
