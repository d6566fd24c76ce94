"""The tanks as an operation finds them, and as it leaves them."""

from engine._kernel.arrays import NONE
from engine._kernel.incremental.journal import write
from engine._kernel.incremental.state import Drawn, Pass, Retiming
from engine._kernel.jit import compiled, inlined
from engine._kernel.shop import Shop
from engine._kernel.tanks import end_of_choice, refill

# The two multiply to less than 2**63.
_HASH_FACTOR, _HASH_MASK = 8191, 2**49 - 1


@compiled
def restore_stock(shop: Shop, state: Retiming, one: Pass, operation: int) -> None:
    stock, drawn, material = state.bench.stock, one.forward.drawn, shop.operations.material[operation]
    before, first = state.materials.before[operation], shop.tanks.first_of_material[material]
    first, end = (drawn.first_left[before], drawn.first_unopened[before]) if _is_user(state, before) else (first, first)
    stock.first_left[material], stock.first_unopened[material] = first, end
    refill(shop, stock, first, end)
    _restore_leftovers(state, drawn, before, first)
    for tank in range(first, end_of_choice(shop, one.decisions, stock, operation)):
        keeper = one.decisions.kept_for[tank]
        if keeper != NONE:
            stock.has_drawn[keeper] = _comes_before(state, keeper, operation)
        if _comes_before(state, drawn.emptied_by[tank], operation):
            stock.grams[tank] = 0
    state.bench.draws.size[0] = 0


@inlined
def _restore_leftovers(state: Retiming, drawn: Drawn, user: int, first_tank: int) -> None:
    """Goes back from a user, for as long as any can have ended on one of the tanks from the first on."""
    stock = state.bench.stock
    while _is_user(state, user) and drawn.first_unopened[user] > first_tank:
        tank = drawn.last_tank[user]
        if tank >= first_tank and stock.last_user[tank] == NONE:
            stock.grams[tank], stock.free[tank], stock.last_user[tank] = drawn.grams_left[user], drawn.free[user], user
        user = state.materials.before[user]


@compiled
def save_stock(shop: Shop, state: Retiming, one: Pass, operation: int) -> bool:
    """Whether the next to draw finds anything changed."""
    stock, drawn, journal = state.bench.stock, one.forward.drawn, state.journal
    material, last_tank = shop.operations.material[operation], NONE
    first, end = stock.first_left[material], stock.first_unopened[material]
    for tank in range(drawn.first_left[operation], drawn.first_unopened[operation]):
        if drawn.emptied_by[tank] == operation:
            write(journal, drawn.emptied_by, tank, NONE)
    fingerprint = end
    for tank in range(first, end):
        if stock.grams[tank]:
            last_tank = tank if stock.last_user[tank] == operation else last_tank
            for value in (tank, stock.grams[tank], stock.free[tank], stock.last_user[tank]):
                fingerprint = (fingerprint * _HASH_FACTOR + value + 1) & _HASH_MASK
        elif stock.last_user[tank] == operation:
            write(journal, drawn.emptied_by, tank, operation)
    write(journal, drawn.first_left, operation, first)
    write(journal, drawn.first_unopened, operation, end)
    write(journal, drawn.last_tank, operation, last_tank)
    if last_tank != NONE:
        write(journal, drawn.grams_left, operation, stock.grams[last_tank])
        write(journal, drawn.free, operation, stock.free[last_tank])
    return write(journal, drawn.fingerprint, operation, fingerprint)


@inlined
def _is_user(state: Retiming, node: int) -> bool:
    """And not the head of a material's queue."""
    return bool(node < len(state.bench.end))


@inlined
def _comes_before(state: Retiming, other: int, operation: int) -> bool:
    return bool(other != NONE and state.position[other] < state.position[operation])
