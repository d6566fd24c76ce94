"""Prices that lead a warm board, and fade as it cools.

Heat opens gaps, so a warm plan is longer, later and looser than it will be. At its real prices, it would settle on
sequences that suit such a plan.
"""

from typing import NamedTuple, Self

import numpy as np

from engine._kernel.arrays import NEVER, NONE, Floats, Ints
from engine._kernel.board.prices import Prices
from engine._kernel.board.state import Board
from engine._kernel.shop import Shop, last_operations

_FACTORS_UNTIL = 0.7
_TIGHTNESS_POWER = 2.2
_CHEAP_LATENESS = 0.35


class Factors(NamedTuple):
    """On the real `Prices` of these names, when a round begins."""

    start: float = 1.0
    end: float = 1.0
    late: float | Floats = 1.0
    early: float = 1.0
    span: float = 1.0
    plan_end: float = 1.0


class Guides(NamedTuple):
    """All but the factors are in temperatures per typical operation."""

    room: float
    """For the time of a machine with no gaps. It favours quick options and few changeovers."""
    factors: Factors = Factors()
    delay: float = 0.0
    """For work that is done sooner than it need be, in hours that others may lack."""
    binding: float = 0.0
    """For the wait between two steps of an order."""
    overtime: float = 0.0
    """Where it is free but capped, so that hours which nothing needs go back to the week."""
    still_late: float = 1.0
    """The factor on lateness for orders that are late already."""
    worst: tuple[float, float] | None = None
    """The share of orders that pay, the worst first, when a round begins and when it ends."""

    def starting_from(self, board: Board) -> Self:
        """An order that the board brings on time stays so, even where a night's delay would save more in overtime."""
        late = np.where(board.end > board.prices.due, self.still_late, self.factors.late)
        return self._replace(factors=self.factors._replace(late=late))

    def with_cheap_lateness(self) -> Self:
        """For a short round that finds which orders are worth a delay. The next brings the others back."""
        return self._replace(factors=self.factors._replace(late=_CHEAP_LATENESS))

    def set_prices(self, shop: Shop, board: Board, real: Prices, progress: float, temperature: float) -> None:
        prices, size, per_second = board.prices, board.operations, temperature / board.typical
        for name, factor in self.factors._asdict().items():
            getattr(prices, name)[:] = getattr(real, name) * factor ** max(1 - progress / _FACTORS_UNTIL, 0)
        prices.room[:] = self.room * per_second * _tightness(shop, board) ** _TIGHTNESS_POWER
        prices.span[:] += self.overtime * per_second
        prices.end[:size] -= self.delay * per_second * board.duration[:size] / board.typical
        prices.end[board.successor != NONE] -= self.binding * per_second
        prices.start[:size] += self.binding * per_second * np.diff(board.first_predecessor[: size + 1])
        if self.worst:
            first, last = self.worst
            prices.due[:] = _due_for_worst(shop, board, real, first * (last / first) ** progress)


def _due_for_worst(shop: Shop, board: Board, real: Prices, share: float) -> Ints:
    """Hardly any move helps the one worst order, but many help the worst few (Rockafellar and Uryasev 2000)."""
    last = last_operations(shop)
    delays = (board.end - real.due)[last[real.due[last] != NEVER]]
    return real.due + int(np.quantile(delays, 1 - share)) - 1


def _tightness(shop: Shop, board: Board) -> Floats:
    """Per machine, from 0 to 1, which is a machine with no gaps."""
    size, machines, hours, owner = board.operations, len(shop.machines.ready), board.hours, shop.spans.machine
    machine, last_end = board.machine[:size], hours.ready.copy()
    np.maximum.at(last_end, machine, board.end[:size])
    since, until = hours.ready[owner], last_end[owner]
    open_seconds = np.bincount(owner, np.clip(hours.closes, since, until) - np.clip(hours.opens, since, until))
    gaps = open_seconds - np.bincount(machine, board.duration[:size] + board.changeover[:size], machines)
    mean_gap = np.maximum(gaps, 0) / np.maximum(np.bincount(machine, minlength=machines), 1)
    return np.asarray(board.typical / (board.typical + mean_gap))
