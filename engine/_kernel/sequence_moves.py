"""Moves that change the order of work and the choice of machines."""

from engine._kernel.arrays import NONE, Ints
from engine._kernel.chance import below, chance, spread
from engine._kernel.focus import Chain
from engine._kernel.jit import compiled, inlined
from engine._kernel.options import option_on, other_option
from engine._kernel.resequence import Sequence, move_to, note_move
from engine._kernel.shop import Operations, Options, Orders, Shop

_FOCUSED = 0.7
KEEP_OTHER_MACHINES = 0.6
_SMALL_PLAN = 100
"""Operations. In a plan of this size, any move may go anywhere."""
_FAR_OVER_NEAR = 20


@compiled
def pick_pair(sequence: Sequence, chain: Chain) -> tuple[int, int]:
    """Two operations on one machine, or NONE as the second.

    Mostly from one block of the chain, and one of them from its edge: a change inside a block cannot shorten the
    chain (Nowicki and Smutnicki 1996; the N7 neighbourhood of Zhang, Li, Guan and Rao 2007).
    """
    if chance(_FOCUSED):
        inner = below(chain.size[0])
        operation = chain.operations[inner]
        edge = _block_edge(sequence, chain, inner, 1 if chance(0.5) else -1)
        if edge == inner:
            edge = _block_edge(sequence, chain, inner, 1) + _block_edge(sequence, chain, inner, -1) - inner
        if edge != inner:
            other = chain.operations[
                edge if chance(0.6) else inner + (1 if edge > inner else -1) * spread(abs(edge - inner))
            ]
            if abs(sequence.position[operation] - sequence.position[other]) <= reach(sequence):
                return (operation, other) if chance(0.5) else (other, operation)
    operation = pick_operation(sequence, chain)
    return operation, _neighbour(sequence, operation)


@inlined
def pick_operation(sequence: Sequence, chain: Chain) -> int:
    return int(chain.operations[below(chain.size[0])]) if chance(0.5) else below(len(sequence.operations))


@inlined
def reach(sequence: Sequence) -> int:
    """In a long plan a far move upsets much, takes long to time, and hardly ever helps."""
    size = len(sequence.operations)
    return min(size, sequence.near * (_FAR_OVER_NEAR if chance(_SMALL_PLAN / size) else 1))


@inlined
def _block_edge(sequence: Sequence, chain: Chain, link: int, direction: int) -> int:
    machine = sequence.machine[chain.operations[link]]
    while 0 <= link + direction < chain.size[0] and sequence.machine[chain.operations[link + direction]] == machine:
        link += direction
    return link


@inlined
def _neighbour(sequence: Sequence, operation: int) -> int:
    """An operation on the same machine, near more often than far."""
    size = len(sequence.operations)
    distance, direction = spread(reach(sequence)), 1 if chance(0.5) else -1
    position, found = sequence.position[operation] + direction, NONE
    while 0 <= position < size and (distance > 0 or found == NONE):
        if sequence.machine[sequence.operations[position]] == sequence.machine[operation]:
            found = sequence.operations[position]
        position += direction
        distance -= 1
    return found


@inlined
def jump_over(sequence: Sequence, operation: int, other: int) -> None:
    move_to(sequence, operation, sequence.position[other], chance(KEEP_OTHER_MACHINES))


@inlined
def exchange(sequence: Sequence, operation: int, other: int) -> None:
    position, keep = sequence.position[operation], chance(KEEP_OTHER_MACHINES)
    move_to(sequence, operation, sequence.position[other], keep)
    move_to(sequence, other, position, keep)


@compiled
def jump_order_over(sequence: Sequence, operations: Operations, orders: Orders, operation: int, other: int) -> None:
    """One order passes another on every machine that they share: passing on one alone would just queue it again."""
    order, rival = operations.order[operation], operations.order[other]
    earlier = sequence.position[other] < sequence.position[operation]
    first, size = orders.first_operation[order], orders.first_operation[order + 1] - orders.first_operation[order]
    for step in range(size):
        own = first + (step if earlier else size - 1 - step)
        for theirs in range(orders.first_operation[rival], orders.first_operation[rival + 1]):
            is_ahead = sequence.position[theirs] < sequence.position[own]
            if sequence.machine[theirs] == sequence.machine[own] and is_ahead == earlier:
                move_to(sequence, own, sequence.position[theirs], False)


@compiled
def change_machine(shop: Shop, sequence: Sequence, chosen: Ints, operation: int) -> bool:
    """Puts an operation on another machine; at times one from there takes its place."""
    option, old_machine = other_option(shop, chosen, operation), sequence.machine[operation]
    if option == NONE:
        return False
    options, rival = shop.options, other_option(shop, chosen, operation)
    choose(sequence, options, chosen, rival if options.duration[rival] < options.duration[option] else option)
    other = _neighbour(sequence, operation) if chance(0.6) else NONE
    if other != NONE and chance(0.5):
        jump_over(sequence, operation, other)
    elif other != NONE and send_to(shop, sequence, chosen, other, old_machine):
        exchange(sequence, operation, other)
    return True


@inlined
def send_to(shop: Shop, sequence: Sequence, chosen: Ints, operation: int, machine: int) -> bool:
    """An operation that the machine cannot do stays where it is."""
    option = option_on(shop, operation, machine)
    if option != NONE:
        choose(sequence, shop.options, chosen, option)
    return option != NONE


@inlined
def choose(sequence: Sequence, options: Options, chosen: Ints, option: int) -> None:
    note_move(sequence, sequence.position[options.operation[option]])
    chosen[options.operation[option]] = option
    sequence.machine[options.operation[option]] = options.machine[option]
