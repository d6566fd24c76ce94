"""Tool magazines. A machine's work is placed in time order, so only its latest period can have tools in it."""

from engine._kernel.jit import inlined
from engine._kernel.shop import Shop
from engine._kernel.timing import Timing


@inlined
def tools_fit_from(shop: Shop, timing: Timing, option: int, start: int) -> int:
    """`start`, or the start of the next period if the magazine has no room before."""
    machine, slots = shop.options.machine[option], shop.options.slots[option]
    if not slots or timing.slots_used[machine] + slots <= shop.machines.tool_slots[machine]:
        return start
    return int(max(start, (timing.tool_period[machine] + 1) * shop.tool_period))


@inlined
def load_tools(shop: Shop, timing: Timing, option: int, start: int, end: int) -> None:
    machine, last_period = shop.options.machine[option], (end - 1) // shop.tool_period
    if last_period >= start // shop.tool_period:
        if last_period != timing.tool_period[machine]:
            timing.tool_period[machine], timing.slots_used[machine] = last_period, 0
        timing.slots_used[machine] += shop.options.slots[option]


@inlined
def tools_fit_until(shop: Shop, timing: Timing, option: int, end: int) -> int:
    """The mirror image of `tools_fit_from`, for the backward pass: there only the earliest period has tools in it."""
    machine, slots = shop.options.machine[option], shop.options.slots[option]
    if not slots or timing.slots_used[machine] + slots <= shop.machines.tool_slots[machine]:
        return end
    return int(min(end, timing.tool_period[machine] * shop.tool_period))


@inlined
def load_tools_backward(shop: Shop, timing: Timing, option: int, start: int) -> None:
    machine = shop.options.machine[option]
    if shop.machines.tool_slots[machine]:
        if start // shop.tool_period != timing.tool_period[machine]:
            timing.tool_period[machine], timing.slots_used[machine] = start // shop.tool_period, 0
        timing.slots_used[machine] += shop.options.slots[option]
