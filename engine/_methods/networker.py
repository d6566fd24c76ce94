"""One core's rounds on the network, for plants in which parts or long orders cost money while they wait."""

from collections.abc import Iterator
from time import monotonic

import numpy as np

from engine._kernel.arrays import OVERRUN, TOTAL_COST
from engine._kernel.decisions import Decisions, worth_waiting
from engine._kernel.network.state import Network, best_decisions, new_network, suits_network
from engine._kernel.network.walk import find_times, walk_network
from engine._kernel.shop import Shop
from engine._kernel.solution import Solution, timed
from engine._kernel.timing import Timing
from engine._methods.annealer import Effort
from engine._methods.incumbent import Incumbent
from engine._methods.pusher import suits_pushing
from engine._methods.sketcher import suits_sketching
from engine._methods.stand_in import StandIn, has_stand_in

_MUCH_OF_THE_COST = 0.15
"""Where waiting parts cost less, which order goes first matters more, and the other searches are better at that."""
_MUCH_FOR_A_STAND_IN = 0.3
"""More, since the board has to weigh overtime and nights anew afterwards."""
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
    if not (_may_take(shop, timing) and suits_network(shop)):
        return 0.0
    if _cost_of_waiting(shop, timing) > _MUCH_OF_THE_COST * timing.goals[TOTAL_COST]:
        return _SHARE_BEFORE_WALKS if shop.whole_days else 1.0  # It prices part of a day as such.
    return 0.0 if suits_pushing(shop, TOTAL_COST) else _SHARE_BEFORE_WALKS


def is_worth_a_stand_in(shop: Shop, timing: Timing) -> bool:
    if not (_may_take(shop, timing) and has_stand_in(shop)):
        return False
    return bool(_cost_of_waiting(shop, timing) > _MUCH_FOR_A_STAND_IN * timing.goals[TOTAL_COST])


def _may_take(shop: Shop, timing: Timing) -> bool:
    waits = worth_waiting(shop)
    is_worth_it = waits[shop.operations.is_component].any() or (waits.any() and suits_sketching(shop))
    return bool(is_worth_it and len(timing.end) <= _MOST_OPERATIONS and not timing.goals[OVERRUN])


def _cost_of_waiting(shop: Shop, timing: Timing) -> float:
    parts = np.flatnonzero(shop.operations.is_component)
    return shop.component_price * float((timing.start[shop.operations.successor[parts]] - timing.end[parts]).sum())


class Networker:
    def __init__(self, incumbent: Incumbent) -> None:
        self._incumbent, self._shop = incumbent, incumbent.shop
        self._operations = len(self._shop.operations.order)

    def run(self, until: float) -> None:
        """Each round starts from the best plan so far."""
        while (now := monotonic()) < until and self._is_wanted():
            self.cool(Effort(_MOST_STEPS_PER_OPERATION * self._operations, until - now))

    def cool(self, effort: Effort) -> None:
        for decisions in self._anneal(self._shop, self._incumbent.best, effort):
            self._incumbent.offer(decisions)

    def cool_stand_in(self, stand_in: StandIn, seconds: float) -> Solution:
        """Returns the stand-in's plan."""
        effort = Effort(_MOST_STEPS_PER_OPERATION * self._operations, seconds)
        *_, last = stand_in.plan.decisions, *self._anneal(stand_in.shop, stand_in.plan, effort)
        return timed(stand_in.shop, last)

    def _anneal(self, shop: Shop, start: Solution, effort: Effort) -> Iterator[Decisions]:
        """Yields its best now and then, and at the end."""
        until, network = monotonic() + effort.seconds, new_network(shop, start)
        for first in range(0, network.first_head, _NODES_PER_CALL):
            if monotonic() > until or not self._is_wanted():
                return
            find_times(shop, network, first, first + _NODES_PER_CALL)
        scale, offered_at = _scale(network), monotonic()
        for heat, steps in self._stretches(Effort(effort.steps, until - monotonic())):
            walk_network(shop, network, scale * heat, steps)
            if monotonic() > offered_at + _SECONDS_PER_OFFER:
                yield best_decisions(shop, network)
                offered_at = monotonic()
        yield best_decisions(shop, network)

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
