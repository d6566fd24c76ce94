"""Saving a board round for overtime whose plan makes an order later once the builder has timed it.

A plan may come to the board with a place that breaks the board's stricter rules. If a late order holds that place
fast, no move mends it, and one delay there would cost the whole round.
"""

import numpy as np

from engine._kernel.arrays import OVERTIME_COST, Ints
from engine._kernel.decisions import Decisions, copy_decisions
from engine._kernel.overtime import targets_to_keep
from engine._kernel.shop import Shop, goals_above, last_operations
from engine._kernel.solution import Solution
from engine._methods.incumbent import Incumbent
from engine._model.calendar import DAY

_LEADS = (3 * DAY, DAY, 5 * DAY)
"""With much more, the weekly cap is used up before the hours that count."""


def offer_mended(incumbent: Incumbent, slipped: Solution) -> None:
    """Offers the plan with all overtime allowed just before its delays, until the incumbent takes one."""
    shop, best = incumbent.shop, incumbent.best
    targets = targets_to_keep(shop, best.timing, goals_above(shop, OVERTIME_COST))
    ends = slipped.timing.end[last_operations(shop)]
    is_delayed = ends > targets
    if not is_delayed.any() or slipped.timing.goals[OVERTIME_COST] >= best.timing.goals[OVERTIME_COST]:
        return
    for lead in _LEADS:
        if incumbent.best is best and incumbent.has_time and not incumbent.task.stop.is_set():
            incumbent.offer(_with_overtime(shop, slipped.decisions, targets[is_delayed] - lead, ends[is_delayed]))


def _with_overtime(shop: Shop, decisions: Decisions, starts: Ints, ends: Ints) -> Decisions:
    """In each window that overlaps one of these stretches, and with no work waiting."""
    decisions, spans = copy_decisions(decisions), shop.spans
    begun, over = np.searchsorted(np.sort(starts), spans.end), np.searchsorted(np.sort(ends), spans.start, "right")
    overlaps = begun > over
    decisions.opens[overlaps], decisions.closes[overlaps] = spans.start[overlaps], spans.end[overlaps]
    decisions.not_before[:] = 0
    return decisions
