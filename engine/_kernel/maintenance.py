"""Maintenance is put off until it costs no work any time, or until the next work would make it late."""

from engine._kernel.arrays import NEVER, NONE, OVERRUN
from engine._kernel.decisions import Decisions
from engine._kernel.jit import compiled, inlined
from engine._kernel.shop import Shop
from engine._kernel.timing import Services, Timing


@compiled
def clear_services(shop: Shop, decisions: Decisions, services: Services) -> None:
    for machine in range(len(services.free)):
        first, latest = shop.machines.first_task[machine], NEVER
        services.next_place[machine], services.free[machine] = first, 0
        for place in range(shop.machines.first_task[machine + 1] - 1, first - 1, -1):
            task = decisions.task_order[place]
            latest = min(latest, shop.tasks.latest_end[task], decisions.task_by[task]) - shop.tasks.duration[task]
            services.latest_start[place] = latest


@inlined
def has_task_left(shop: Shop, timing: Timing, machine: int) -> bool:
    return bool(timing.services.next_place[machine] < shop.machines.first_task[machine + 1])


@inlined
def next_service_end(shop: Shop, decisions: Decisions, timing: Timing, machine: int) -> int:
    """Maintenance need not wait for the machine's ready time."""
    task = decisions.task_order[timing.services.next_place[machine]]
    free = timing.services.free[machine] if timing.machine_last[machine] == NONE else timing.machine_free[machine]
    return int(max(free + shop.tasks.duration[task], shop.tasks.earliest_end[task]))


@inlined
def cannot_wait_until(services: Services, machine: int, moment: int) -> bool:
    return bool(moment > services.latest_start[services.next_place[machine]])


@compiled
def do_next_service(shop: Shop, decisions: Decisions, timing: Timing, machine: int) -> None:
    task = decisions.task_order[timing.services.next_place[machine]]
    end = next_service_end(shop, decisions, timing, machine)
    timing.services.end[task] = timing.services.free[machine] = end
    timing.services.next_place[machine] += 1
    timing.machine_free[machine] = max(timing.machine_free[machine], end)
    timing.goals[OVERRUN] += max(end - shop.tasks.latest_end[task], 0)


@compiled
def do_remaining_services(shop: Shop, decisions: Decisions, timing: Timing) -> None:
    for machine in range(len(timing.machine_free)):
        while has_task_left(shop, timing, machine):
            do_next_service(shop, decisions, timing, machine)
