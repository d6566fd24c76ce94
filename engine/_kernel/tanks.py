"""Drawing material. Amounts are whole grams, and a tank stays taken until the second in which its draw ends is over."""

from engine._kernel.arrays import NEVER, NONE
from engine._kernel.decisions import Decisions
from engine._kernel.jit import compiled, inlined
from engine._kernel.shop import Shop
from engine._kernel.spans import Attempt, span_at, work_backward, work_forward
from engine._kernel.timing import Stock, Timing

_OWN, _ITS_LAST, _ANYONES, _KEPT_FOR_ANOTHER = 0, 1, 2, 3


@compiled
def clear_stock(shop: Shop, decisions: Decisions, timing: Timing) -> None:
    stock = timing.stock
    for material in range(len(stock.first_left)):
        stock.first_left[material] = stock.first_unopened[material] = shop.tanks.first_of_material[material]
    for operation in shop.tanks.drawing:
        stock.has_drawn[operation], stock.last_kept[operation] = False, NONE
    for tank in range(len(stock.grams)):
        note_keeper(decisions, stock, tank)
    timing.draws.size[0] = 0


@inlined
def note_keeper(decisions: Decisions, stock: Stock, tank: int) -> None:
    keeper = decisions.kept_for[tank]
    if keeper != NONE:
        stock.last_kept[keeper] = max(stock.last_kept[keeper], tank)


@inlined
def refill(shop: Shop, stock: Stock, first: int, end: int) -> None:
    for tank in range(first, end):
        stock.grams[tank], stock.free[tank] = shop.tanks.grams[tank], shop.tanks.available[tank]
        stock.last_user[tank] = NONE


@compiled
def end_of_choice(shop: Shop, decisions: Decisions, stock: Stock, operation: int) -> int:
    """The operation takes no tank from this one on: those that come sooner hold enough, and are nobody's."""
    material, missing = shop.operations.material[operation], shop.operations.grams[operation]
    tank, end = stock.first_unopened[material], shop.tanks.first_of_material[material + 1]
    if decisions.smallest_tanks_first[0]:
        return int(end)
    while missing > 0 and tank < end:
        missing -= shop.tanks.grams[tank] if decisions.kept_for[tank] == NONE else 0
        tank += 1
    return int(min(max(tank, stock.last_kept[operation] + 1, decisions.ends_on[operation] + 1), end))


@compiled
def choose_tanks(shop: Shop, decisions: Decisions, stock: Stock, operation: int, earliest: int) -> None:
    """Fills `stock.chosen` with tanks that hold enough."""
    material, missing, count = shop.operations.material[operation], shop.operations.grams[operation], 0
    first, end = stock.first_left[material], end_of_choice(shop, decisions, stock, operation)
    refill(shop, stock, stock.first_unopened[material], end)
    while first < stock.first_unopened[material] and not stock.grams[first]:
        first += 1
    stock.first_left[material] = first
    # Size decides only among tanks that are free in time.
    free_by = earliest if decisions.smallest_tanks_first[0] else -NEVER
    while missing > 0:
        tank, place = _best_tank(decisions, stock, operation, (first, end), free_by), count
        while place > 0 and stock.free[stock.chosen[place - 1]] > max(stock.free[tank], free_by):
            stock.chosen[place] = stock.chosen[place - 1]
            place -= 1
        stock.chosen[place], stock.is_chosen[tank] = tank, True
        missing -= stock.grams[tank]
        count += 1
    for place in range(count):
        stock.is_chosen[stock.chosen[place]] = False


@inlined
def _best_tank(decisions: Decisions, stock: Stock, operation: int, choice: tuple[int, int], free_by: int) -> int:
    best, best_rank = NONE, 0
    for tank in range(choice[0], choice[1]):
        if stock.grams[tank] and not stock.is_chosen[tank]:
            keeper = decisions.kept_for[tank]
            claim = _ANYONES if keeper == NONE or stock.has_drawn[keeper] else _KEPT_FOR_ANOTHER
            claim = _ITS_LAST if decisions.ends_on[operation] == tank else claim
            rank = (_OWN if keeper == operation else claim) * NEVER + max(stock.free[tank], free_by)
            is_smaller = decisions.smallest_tanks_first[0] and best != NONE and stock.grams[tank] < stock.grams[best]
            if best == NONE or rank < best_rank or (rank == best_rank and is_smaller):
                best, best_rank = tank, rank
    return best


@compiled
def supplied_from(shop: Shop, decisions: Decisions, timing: Timing, option: int, earliest: int) -> tuple[int, int]:
    """The first start from which each chosen tank is free when its turn comes, and the tank that decides it."""
    stock, duration = timing.stock, shop.options.duration[option]
    grams, drawn, place, deciding = shop.operations.grams[shop.options.operation[option]], 0, 0, NONE
    while drawn < grams:
        tank, worked = stock.chosen[place], duration * drawn // grams
        start = stock.free[tank] - worked
        if start > earliest and worked and shop.has_shifts:
            span = span_at(shop, shop.options.machine[option], stock.free[tank], timing.span_hint[option])
            start = work_backward(shop, decisions, span, stock.free[tank], worked)
        if start > earliest:
            earliest, deciding = start, tank
        drawn += stock.grams[tank]
        place += 1
    return earliest, deciding


@compiled
def draw(shop: Shop, decisions: Decisions, timing: Timing, option: int, work: Attempt) -> None:
    """Takes the material from the chosen tanks. Call it before the work books its overtime."""
    stock, draws = timing.stock, timing.draws
    operation, duration = shop.options.operation[option], shop.options.duration[option]
    material, grams, drawn, place = shop.operations.material[operation], shop.operations.grams[operation], 0, 0
    while drawn < grams:
        tank, number = stock.chosen[place], draws.size[0]
        amount = min(stock.grams[tank], grams - drawn)
        start = _moment_after(shop, decisions, timing, work, duration * drawn // grams + 1) - 1
        drawn += amount
        draws.operation[number], draws.tank[number] = operation, tank
        draws.grams[number], draws.start[number] = amount, start
        draws.end[number] = max(_moment_after(shop, decisions, timing, work, duration * drawn // grams), start)
        stock.free[tank] = _moment_after(shop, decisions, timing, work, (duration * drawn + grams - 1) // grams)
        stock.grams[tank] -= amount
        stock.last_user[tank] = operation
        stock.first_unopened[material] = max(stock.first_unopened[material], tank + 1)
        draws.size[0] += 1
        place += 1
    stock.has_drawn[operation] = True


@compiled
def _moment_after(shop: Shop, decisions: Decisions, timing: Timing, work: Attempt, seconds: int) -> int:
    return work_forward(shop, decisions, timing.bookings, work, seconds, False)[1]
