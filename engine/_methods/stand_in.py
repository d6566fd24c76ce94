"""A plant that the network can plan, in place of one with shifts or maintenance.

Its clock runs as fast as the real machines are open on average, so it stands still at night and no machine closes.
"""

import numpy as np

from engine._kernel.arrays import NEVER, REGULAR, Floats, Ints, ints
from engine._kernel.decisions import Decisions, new_decisions
from engine._kernel.network.state import suits_network
from engine._kernel.overtime import at_full_speed, booked_spans
from engine._kernel.shop import Shop, Tasks
from engine._kernel.solution import Solution, timed

_SHARE_OF_UNBOOKED = 0.5
"""Of overtime. The board squeezes out what is not needed, but seldom brings a late order back."""
_LEAST_PACE = 1e-6
"""Of the clock, so that each reading has one moment."""
_MOST_SLOWNESS = 1000
"""Of a machine, which may be closed throughout."""


def has_stand_in(shop: Shop) -> bool:
    """Whether shifts and maintenance are what keeps it from the network."""
    return not suits_network(shop) and suits_network(_never_closing(shop))


class StandIn:
    def __init__(self, shop: Shop, like: Solution) -> None:
        """Loads and overtime are those of a plan that keeps the rules."""
        self._real, self._like, shares = shop, like, _open_shares(shop, like)
        self._moments, self._readings = _clock(shop, like.decisions, shares)
        self.shop = self._on_the_clock(shares)
        decisions = new_decisions(self.shop)
        decisions.sequence[:], decisions.option[:] = like.decisions.sequence, like.decisions.option
        decisions.not_before[:] = self._reading_at(like.timing.start)
        self.plan = timed(self.shop, decisions)

    def for_real_plant(self, chosen: Decisions) -> Decisions:
        """With all overtime at hand, so that a busy machine keeps up with the clock."""
        decisions = at_full_speed(self._real, self._like.decisions)
        decisions.sequence[:], decisions.option[:] = chosen.sequence, chosen.option
        decisions.not_before[:] = np.interp(chosen.not_before, self._readings, self._moments)
        return decisions

    def _on_the_clock(self, shares: Floats) -> Shop:
        shop, ends, reading_at = _never_closing(self._real), self._like.timing.end, self._reading_at
        orders, options, machines = shop.orders, shop.options, shop.machines
        last_end, leaves = max(int(ends.max()), 1), ends[options.operation]
        length = max(float(np.interp(last_end, self._moments, self._readings)), 1.0)
        seconds = np.minimum(shop.spans.end, last_end) - np.minimum(shop.spans.start, last_end)
        slowness = length / np.maximum(np.bincount(shop.spans.machine, shares * seconds), length / _MOST_SLOWNESS)
        return shop._replace(
            operations=shop.operations._replace(release=reading_at(shop.operations.release)),
            options=options._replace(
                duration=np.ceil(options.duration * slowness[options.machine]).astype(np.int64),
                transfer=reading_at(leaves + options.transfer) - reading_at(leaves),
            ),
            orders=orders._replace(
                release=reading_at(orders.release),
                due=np.where(orders.due == NEVER, NEVER, reading_at(orders.due)),
                late_cost=orders.late_cost * last_end / length,
                early_cost=orders.early_cost * last_end / length,
            ),
            machines=machines._replace(ready=reading_at(machines.ready), available=reading_at(machines.available)),
            component_price=shop.component_price * last_end / length,
        )

    def _reading_at(self, moments: Ints) -> Ints:
        return np.asarray(np.interp(moments, self._moments, self._readings).round(), dtype=np.int64)


def _never_closing(shop: Shop) -> Shop:
    machines = shop.machines._replace(first_task=ints(len(shop.machines.first_task)))
    return shop._replace(machines=machines, tasks=Tasks._make(column[:0] for column in shop.tasks), has_shifts=False)


def _open_shares(shop: Shop, like: Solution) -> Floats:
    """Per span."""
    spans, bookings, booked = shop.spans, like.timing.bookings, booked_spans(like.timing)
    seconds = np.bincount(booked, (bookings.end - bookings.start)[: len(booked)], len(spans.start))
    share = seconds / np.maximum(spans.end - spans.start, 1)
    return np.where(spans.kind == REGULAR, 1.0, share + _SHARE_OF_UNBOOKED * (1 - share))


def _clock(shop: Shop, decisions: Decisions, shares: Floats) -> tuple[Ints, Floats]:
    """The moments at which its pace changes, and its readings then. A machine counts by its work."""
    spans, options = shop.spans, shop.options
    work = np.bincount(options.machine[decisions.option], options.duration[decisions.option], len(shop.machines.ready))
    pace = shares * (work / max(work.sum(), 1))[spans.machine]
    moments, place = np.unique(np.concatenate([[0], spans.start, spans.end]), return_inverse=True)
    paces = np.cumsum(np.bincount(place, np.concatenate([[0], pace, -pace])))[:-1]
    return moments, np.append(0.0, np.cumsum(np.maximum(paces, _LEAST_PACE) * np.diff(moments)))
