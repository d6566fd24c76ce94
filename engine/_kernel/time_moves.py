"""Moves that change the overtime allowed, and the targets that sparing and waiting aim at."""

from engine._kernel.arrays import BEFORE_SHIFT, MAKESPAN, NEVER, NONE, REGULAR
from engine._kernel.chance import below, chance, spread
from engine._kernel.decisions import Decisions
from engine._kernel.goals import completion
from engine._kernel.jit import compiled, inlined
from engine._kernel.shop import Shop
from engine._kernel.timing import Timing

_WINDOW_REACH = 12


@compiled
def change_overtime(shop: Shop, decisions: Decisions, timing: Timing, operation: int) -> bool:
    """Cuts a booking, allows more near the operation, or both. Sparing machines then take only what they need."""
    bookings, changed = timing.bookings, False
    if bookings.size[0] and chance(0.7):
        booking = below(bookings.size[0])
        booked = bookings.end[booking] - bookings.start[booking]
        _allow(shop, decisions, bookings.span[booking], 0 if chance(0.4) else booked - spread(booked))
        changed = True
    window = _window_near(shop, timing, decisions.option[operation])
    if window != NONE and (not changed or chance(0.5)):
        length = shop.spans.end[window] - shop.spans.start[window]
        allowed = decisions.closes[window] - decisions.opens[window]
        if allowed == length:
            _allow(shop, decisions, window, 0)
        else:
            _allow(shop, decisions, window, length if chance(0.5) else allowed + spread(length - allowed))
        changed = True
    return changed


@inlined
def _allow(shop: Shop, decisions: Decisions, window: int, seconds: int) -> None:
    from_end = shop.spans.kind[window] == BEFORE_SHIFT
    decisions.opens[window] = shop.spans.end[window] - seconds if from_end else shop.spans.start[window]
    decisions.closes[window] = decisions.opens[window] + seconds


@inlined
def _window_near(shop: Shop, timing: Timing, option: int) -> int:
    machine = shop.options.machine[option]
    span = timing.span_hint[option] + (spread(_WINDOW_REACH) - 1) * (1 if chance(0.6) else -1)
    span = max(span, shop.machines.first_span[machine])
    for window in range(span, min(span + _WINDOW_REACH, shop.machines.first_span[machine + 1])):
        if shop.spans.kind[window] != REGULAR:
            return window
    return NONE


@compiled
def change_targets(shop: Shop, decisions: Decisions, timing: Timing, operation: int) -> None:
    """Under `cost`: aims one order elsewhere, or moves the end of the whole plan."""
    order = shop.operations.order[operation]
    if chance(0.25):
        _move_plan_end(shop, decisions, timing, order)
        return
    due, end = shop.orders.due[order], completion(shop, timing, order)
    if shop.component_price and shop.operations.is_component[operation] and chance(0.5):
        _switch_waiting(decisions, operation)
        return
    if shop.orders.early_cost[order] > 0 and due != NEVER and chance(0.3):
        _switch_waiting(decisions, shop.orders.first_operation[order + 1] - 1)
    if due != NEVER and chance(0.3):
        target = due
    elif due != NEVER and shop.whole_days and chance(0.7):
        target = _day_boundary(shop, due, end)
    else:
        target = end + spread(2 * shop.day_length) * (1 if chance(0.5) else -1)
    decisions.target[order] = min(target, shop.horizon)


@compiled
def _switch_waiting(decisions: Decisions, operation: int) -> None:
    """Never the first on or the last off: a walk keeps the passes that it starts with."""
    for other in range(len(decisions.waits)):
        if decisions.waits[other] and other != operation:
            decisions.waits[operation] = not decisions.waits[operation]
            return


@inlined
def _day_boundary(shop: Shop, due: int, end: int) -> int:
    """A moment near `end` just before a late day begins to count, or just after an early one stops."""
    days = (end - due) // shop.day_length + below(3) - 1
    return due + days * shop.day_length + (1 if days < 0 else 0)


@inlined
def _move_plan_end(shop: Shop, decisions: Decisions, timing: Timing, order: int) -> None:
    """Idle cost runs until the last order ends, so those at the end have to move together."""
    makespan = int(timing.goals[MAKESPAN])
    end = min(makespan + spread(makespan // 4 + 1) * (1 if chance(0.5) else -1), shop.horizon)
    if not shop.has_shifts or chance(0.5):
        if shop.whole_days and shop.orders.due[order] != NEVER and chance(0.5):
            end = _day_boundary(shop, shop.orders.due[order], makespan)
        decisions.waits_until[0] = min(end, shop.horizon) if chance(0.7) else 0
        return
    for other in range(len(decisions.target)):
        if decisions.target[other] >= min(end, makespan):
            decisions.target[other] = min(end, max(shop.orders.due[other], decisions.target[other]))
