"""Timing a list of orders per machine, where each order is one operation. The lists meet only at the tanks."""

from typing import NamedTuple

from engine._kernel.arrays import NEVER, NONE, Ints
from engine._kernel.decisions import Decisions
from engine._kernel.goals import count_goals
from engine._kernel.jit import entry, inlined
from engine._kernel.maintenance import do_remaining_services
from engine._kernel.placing import clear, earliest_start, place
from engine._kernel.probing import probe
from engine._kernel.references import by_reference
from engine._kernel.shop import Shop
from engine._kernel.timing import Timing


class Lines(NamedTuple):
    options: Ints
    """Of all but the running orders, machine after machine."""
    next: Ints
    end: Ints
    """Per machine, its part of `options`. Timing uses it up."""
    tank_rank: Ints
    """Per option. Of two orders that want a material at one time, the lower goes first."""


@entry
def time_lines(shop: Shop, decisions: Decisions, timing: Timing, lines: Lines) -> None:
    """Merges the lists into the sequence, behind the running orders that it starts with."""
    shop, decisions, timing = by_reference(shop), by_reference(decisions), by_reference(timing)
    lines = by_reference(lines)
    clear(shop, decisions, timing)
    for position in range(len(decisions.sequence)):
        if position >= len(decisions.sequence) - len(lines.options):
            option = _first_at_the_tanks(shop, decisions, timing, lines, _first_free(shop, timing, lines))
            operation = decisions.sequence[position] = shop.options.operation[option]
            decisions.option[operation] = option
            lines.next[shop.options.machine[option]] += 1
        place(shop, decisions, timing, decisions.sequence[position : position + 1])
    do_remaining_services(shop, decisions, timing)
    count_goals(shop, timing)


@inlined
def _first_free(shop: Shop, timing: Timing, lines: Lines) -> int:
    first, first_start = NONE, 2 * NEVER
    for machine in range(len(lines.next)):
        if lines.next[machine] < lines.end[machine]:
            option = lines.options[lines.next[machine]]
            if earliest_start(shop, timing, option) < first_start:
                first, first_start = option, earliest_start(shop, timing, option)
    return first


@inlined
def _first_at_the_tanks(shop: Shop, decisions: Decisions, timing: Timing, lines: Lines, option: int) -> int:
    """Among the option and those that could start on its material before it ends."""
    material = shop.operations.material[shop.options.operation[option]]
    if material == NONE:
        return option
    end = probe(shop, decisions, timing, option)[1]
    for machine in range(len(lines.next)):
        if lines.next[machine] < lines.end[machine]:
            rival = lines.options[lines.next[machine]]
            wants_it = shop.operations.material[shop.options.operation[rival]] == material
            if (
                wants_it
                and earliest_start(shop, timing, rival) < end
                and lines.tank_rank[rival] < lines.tank_rank[option]
            ):
                option = rival
    return option
