"""Keeping less material to spare on the board than is sure to do, with the builder as the judge.

The sure amount is for all lines stopping at once on nearly full tanks. That seldom happens, and where batches come
just in time it would keep the lines from sharing a material at all. With less, a line waits for a tank now and then.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from math import inf

import numpy as np

from engine._kernel.arrays import NONE, OVERRUN, OVERTIME_COST
from engine._kernel.board.state import Board, decisions_of
from engine._kernel.shop import Shop, last_operations
from engine._kernel.solution import Solution, timed

_BUSY = 0.8
"""Of the plan's length. Unless some material is drawn for longer, there is little to gain."""
_SHARE_OF_SURE = 0.18
"""More is no safer: the plan that a round starts from then has too little in places that no move can mend."""
_WARM_UNTIL = 0.6
"""Of a round. Until then delays come and go."""


class SpareTanks:
    def __init__(self, shop: Shop, board: Board, goal: int) -> None:
        self._shop, self._board, self._least_delay = shop, board, inf
        self.is_short = _has_busy_material(shop, board)
        self._forbids_delay = self.is_short and goal == OVERTIME_COST
        if self.is_short:
            board.supply.spare[:] = _SHARE_OF_SURE * board.supply.spare

    @contextmanager
    def on_trial(self, progress: float) -> Iterator[None]:
        """Around a stretch. One delay would cost a whole round for overtime, so a cool board takes back any new one."""
        if not self._forbids_delay or progress < _WARM_UNTIL:
            yield
            return
        before = self._board.journal.cells.copy()
        yield
        if (delay := self._delay()) > self._least_delay:
            self._board.journal.cells[:] = before
        self._least_delay = min(delay, self._least_delay)

    def caught_up(self) -> Solution:
        """The board's plan, in which lines make up for a wait with overtime. Else it would delay weeks of work."""
        shop, decisions = self._shop, decisions_of(self._shop, self._board)
        decisions.spares_overtime[shop.options.machine[shop.operations.material[shop.options.operation] != NONE]] = True
        is_free = decisions.spares_overtime[shop.spans.machine]
        decisions.opens[is_free], decisions.closes[is_free] = shop.spans.start[is_free], shop.spans.end[is_free]
        decisions.target[:] = self._board.end[last_operations(shop)]
        return timed(shop, decisions)

    def _delay(self) -> float:
        """In seconds: of orders beyond their targets, and of whatever breaks a rule."""
        timing, last = self.caught_up().timing, last_operations(self._shop)
        return float(np.maximum(timing.end[last] - self._board.prices.due[last], 0).sum() + timing.goals[OVERRUN])


def _has_busy_material(shop: Shop, board: Board) -> bool:
    """One that several machines can draw."""
    drawing, spare = shop.tanks.drawing, board.supply.spare
    drawn_for = np.bincount(shop.operations.material[drawing], (board.end - board.start)[drawing], len(spare))
    return bool(np.any(drawn_for[spare > 0] > _BUSY * board.end[drawing].max(initial=0)))
