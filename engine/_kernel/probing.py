"""When an option would run if it were placed next. Dispatching goes by this."""

from engine._kernel.arrays import NONE
from engine._kernel.changeovers import changeover_time
from engine._kernel.decisions import Decisions
from engine._kernel.jit import compiled, inlined
from engine._kernel.magazines import tools_fit_from
from engine._kernel.maintenance import cannot_wait_until, has_task_left, next_service_end
from engine._kernel.placing import earliest_start
from engine._kernel.shop import Shop
from engine._kernel.spans import attempt, work_forward
from engine._kernel.tanks import choose_tanks, supplied_from
from engine._kernel.timing import Timing


@compiled
def probe(shop: Shop, decisions: Decisions, timing: Timing, option: int) -> tuple[int, int]:
    """Start and end, with all allowed overtime, but no changeover."""
    earliest = earliest_start(shop, timing, option)
    if not shop.is_plain and shop.options.takes_turn[option]:
        earliest = _held_until(shop, decisions, timing, option, earliest)
    return _work(shop, decisions, timing, option, earliest)


@inlined
def _work(shop: Shop, decisions: Decisions, timing: Timing, option: int, earliest: int) -> tuple[int, int]:
    duration = shop.options.duration[option]
    work = attempt(shop, decisions, timing, option, (earliest, earliest), duration)
    return work_forward(shop, decisions, timing.bookings, work, duration, False)


@compiled
def _held_until(shop: Shop, decisions: Decisions, timing: Timing, option: int, earliest: int) -> int:
    """By material, tools and the next maintenance."""
    operation, machine = shop.options.operation[option], shop.options.machine[option]
    if shop.operations.material[operation] != NONE:
        choose_tanks(shop, decisions, timing.stock, operation, earliest)
        earliest = supplied_from(shop, decisions, timing, option, earliest)[0]
    earliest = tools_fit_from(shop, timing, option, earliest)
    if has_task_left(shop, timing, machine):
        end = _work(shop, decisions, timing, option, earliest)[1]
        if cannot_wait_until(timing.services, machine, end):
            return max(earliest, next_service_end(shop, decisions, timing, machine))
    return earliest


@compiled
def first_to_finish(shop: Shop, decisions: Decisions, timing: Timing, operation: int, latest_start: int) -> int:
    best, best_end = NONE, 0
    for option in range(shop.operations.first_option[operation], shop.operations.first_option[operation + 1]):
        start, end = probe(shop, decisions, timing, option)
        changeover = changeover_before(shop, timing, option)
        if changeover:
            end += max(timing.machine_free[shop.options.machine[option]] + changeover - start, 0)
        if start <= latest_start and (best == NONE or end < best_end):
            best, best_end = option, end
    return best


@inlined
def changeover_before(shop: Shop, timing: Timing, option: int) -> int:
    machine = shop.options.machine[option]
    return changeover_time(shop.changeovers, machine, timing.machine_last[machine], shop.options.operation[option])
