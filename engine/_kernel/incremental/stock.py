"""The tanks as an operation finds them, and as it leaves them."""

from engine._kernel.arrays import NONE
from engine._kernel.incremental.journal import write
from engine._kernel.incremental.state import Pass, Retiming
from engine._kernel.jit import compiled, inlined
from engine._kernel.shop import Shop

# The two multiply to less than 2**63.
_HASH_FACTOR, _HASH_MASK = 8191, 2**49 - 1


@compiled
def restore_stock(shop: Shop, state: Retiming, one: Pass, operation: int) -> None:
    stock, drawn, material = state.bench.stock, one.forward.drawn, shop.operations.material[operation]
    first, end = shop.tanks.first_of_material[material], shop.tanks.first_of_material[material + 1]
    for tank in range(first, end):
        stock.grams[tank], stock.free[tank] = shop.tanks.grams[tank], shop.tanks.available[tank]
        stock.last_user[tank], keeper = NONE, one.decisions.kept_for[tank]
        if keeper != NONE:
            stock.has_drawn[keeper] = _comes_before(state, keeper, operation)
    user = state.materials.after[len(one.decisions.sequence) + material]
    while user != operation:
        tank = drawn.last_tank[user]
        if tank != NONE:
            stock.grams[tank], stock.free[tank], stock.last_user[tank] = drawn.grams_left[user], drawn.free[user], user
        user = state.materials.after[user]
    for tank in range(first, end):
        if _comes_before(state, drawn.emptied_by[tank], operation):
            stock.grams[tank] = 0
    state.bench.draws.size[0] = 0


@compiled
def save_stock(shop: Shop, state: Retiming, one: Pass, operation: int) -> bool:
    """Whether the next to draw finds anything changed."""
    stock, drawn, journal = state.bench.stock, one.forward.drawn, state.journal
    material, last_tank, fingerprint = shop.operations.material[operation], NONE, 0
    for tank in range(shop.tanks.first_of_material[material], shop.tanks.first_of_material[material + 1]):
        is_user = stock.last_user[tank] == operation
        if is_user and not stock.grams[tank]:
            write(journal, drawn.emptied_by, tank, operation)
        elif drawn.emptied_by[tank] == operation:
            write(journal, drawn.emptied_by, tank, NONE)
        if stock.grams[tank]:
            last_tank = tank if is_user else last_tank
            for value in (tank, stock.grams[tank], stock.free[tank], stock.last_user[tank]):
                fingerprint = (fingerprint * _HASH_FACTOR + value + 1) & _HASH_MASK
    write(journal, drawn.last_tank, operation, last_tank)
    if last_tank != NONE:
        write(journal, drawn.grams_left, operation, stock.grams[last_tank])
        write(journal, drawn.free, operation, stock.free[last_tank])
    return write(journal, drawn.fingerprint, operation, fingerprint)


@inlined
def _comes_before(state: Retiming, other: int, operation: int) -> bool:
    return bool(other != NONE and state.position[other] < state.position[operation])
