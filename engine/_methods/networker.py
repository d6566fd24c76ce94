"""One core's rounds on the network, for plants in which parts cost money while they wait."""

from collections.abc import Iterator
from time import monotonic

import numpy as np

from engine._kernel.arrays import OVERRUN, TOTAL_COST
from engine._kernel.network.state import Network, best_decisions, new_network, suits_network
from engine._kernel.network.walk import find_times, walk_network
from engine._kernel.shop import Shop
from engine._kernel.timing import Timing
from engine._methods.annealer import Effort
from engine._methods.incumbent import Incumbent
from engine._methods.pusher import suits_pushing

_MUCH_OF_THE_COST = 0.15
"""Where waiting parts cost less, which order goes first matters more, and the other searches are better at that."""
_SHARE_BEFORE_WALKS = 0.7
_MOST_OPERATIONS = 20_000
_MOST_STEPS_PER_OPERATION = 12_000
"""A small plant gains more by another round."""
_HEAT_BY_STEPS = (500, _MOST_STEPS_PER_OPERATION), (0.9, 4.0)
"""Per operation; and in typical operations at a typical price. A short round could not mend what much heat breaks."""
_COOL, _SHARE_BEFORE_FREEZING = 0.2, 0.97
_STRETCH_SECONDS, _LEAST_STRETCHES = 0.02, 60
_STRETCHES_TO_FREEZE = 4
"""After a stop, so that the plan in hand is worth offering."""
_SECONDS_PER_OFFER = 2.0
_FIRST_STEPS, _NODES_PER_CALL = 200, 200


def share_for_network(shop: Shop, timing: Timing) -> float:
    """Of the time that is left, for a search that has reached a plan with this timing."""
    parts = np.flatnonzero(shop.operations.is_component)
    has_priced_parts = shop.counts_costs and shop.component_price and len(parts)
    if not (has_priced_parts and suits_network(shop)) or len(timing.end) > _MOST_OPERATIONS or timing.goals[OVERRUN]:
        return 0.0
    waited = (timing.start[shop.operations.successor[parts]] - timing.end[parts]).sum()
    if shop.component_price * waited > _MUCH_OF_THE_COST * timing.goals[TOTAL_COST]:
        return _SHARE_BEFORE_WALKS if shop.whole_days else 1.0  # It prices part of a day as such.
    return 0.0 if suits_pushing(shop, TOTAL_COST) else _SHARE_BEFORE_WALKS


class Networker:
    def __init__(self, incumbent: Incumbent) -> None:
        self._incumbent, self._shop = incumbent, incumbent.shop
        self._operations = len(self._shop.operations.order)

    def run(self, until: float) -> None:
        """Each round starts from the best plan so far."""
        while (now := monotonic()) < until and self._is_wanted():
            self.cool(Effort(_MOST_STEPS_PER_OPERATION * self._operations, until - now))

    def cool(self, effort: Effort) -> None:
        until, network = monotonic() + effort.seconds, new_network(self._shop, self._incumbent.best)
        for first in range(0, network.first_head, _NODES_PER_CALL):
            if monotonic() > until or not self._is_wanted():
                return
            find_times(self._shop, network, first, first + _NODES_PER_CALL)
        scale, offered_at = _scale(network), monotonic()
        for heat, steps in self._stretches(Effort(effort.steps, until - monotonic())):
            walk_network(self._shop, network, scale * heat, steps)
            if monotonic() > offered_at + _SECONDS_PER_OFFER:
                self._incumbent.offer(best_decisions(self._shop, network))
                offered_at = monotonic()
        self._incumbent.offer(best_decisions(self._shop, network))

    def _stretches(self, effort: Effort) -> Iterator[tuple[float, int]]:
        """The heat and steps of each. The heat follows the pace, which is known only once the round is under way."""
        began, steps, done, progress, affordable = monotonic(), _FIRST_STEPS, 0, 0.0, 0.0
        while progress < 1 and self._is_wanted():
            hottest = float(np.interp(affordable / self._operations, *_HEAT_BY_STEPS))
            yield hottest * (_COOL / hottest) ** progress if progress < _SHARE_BEFORE_FREEZING else 0.0, steps
            done, seconds = done + steps, max(monotonic() - began, 1e-4)
            affordable = min(effort.steps, done / seconds * effort.seconds)
            steps = max(int(min(affordable / _LEAST_STRETCHES, done / seconds * _STRETCH_SECONDS, 2 * steps)), 1)
            progress = max(done / effort.steps, seconds / max(effort.seconds, 1e-3))
        if self._incumbent.task.stop.is_set():
            yield 0.0, _STRETCHES_TO_FREEZE * steps

    def _is_wanted(self) -> bool:
        return TOTAL_COST in self._incumbent.open_goals() and not self._incumbent.task.stop.is_set()


def _scale(network: Network) -> float:
    prices = np.abs(np.concatenate([network.terms.price, network.terms.late[: network.operations]]))
    return float(network.typical * network.unit * prices[prices > 0].mean())
