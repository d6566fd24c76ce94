"""Keeping less material to spare on the board than is sure to do, with the builder as the judge.

The sure amount is for all lines stopping at once on nearly full tanks. That seldom happens, and where batches come
just in time it would keep the lines from sharing a material at all.
"""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from engine._kernel.arrays import OVERRUN
from engine._kernel.board.state import Board, decisions_of
from engine._kernel.shop import Shop, last_operations
from engine._kernel.solution import timed

_BUSY = 0.8
"""Of the plan's length. Unless some material is drawn for longer, too little is gained to pay for the timing."""
_FIRST_SHARE, _LEAST_SHARE = 0.25, 0.15
_GROWTH, _SHRINKING = 1.08, 1.02
"""Of the share, after a stretch that slips and one that does not. So about one in five slips."""
_WARM_UNTIL = 0.5
"""Of a round. Until then a slip mends itself."""


class SpareTanks:
    def __init__(self, shop: Shop, board: Board) -> None:
        self._shop, self._board, self._sure = shop, board, board.supply.spare.copy()
        self._is_sound, self._share = False, 1.0
        self._is_worthwhile = _has_busy_material(shop, board)
        if self._is_worthwhile:
            self._keep(_FIRST_SHARE)

    @contextmanager
    def on_trial(self, progress: float) -> Iterator[None]:
        """Around a stretch. A warm board learns how much it needs, and a cool one takes back a stretch that slips."""
        is_bound = self._is_sound and progress >= _WARM_UNTIL
        before = self._board.journal.cells.copy() if is_bound else None
        yield
        if before is not None:
            if self._slips():
                self._board.journal.cells[:] = before
        elif self._is_worthwhile:
            self._is_sound = not self._slips()
            self._keep(self._share / _SHRINKING if self._is_sound else self._share * _GROWTH)

    def _keep(self, share: float) -> None:
        self._share = min(max(share, _LEAST_SHARE), 1.0)
        self._board.supply.spare[:] = self._share * self._sure

    def _slips(self) -> bool:
        """Whether the builder breaks a rule, or makes an order later than the board has paid for."""
        shop, board, last = self._shop, self._board, last_operations(self._shop)
        timing = timed(shop, decisions_of(shop, board)).timing
        return bool(timing.goals[OVERRUN] or np.any(timing.end[last] > np.maximum(board.end, board.prices.due)[last]))


def _has_busy_material(shop: Shop, board: Board) -> bool:
    """One that several machines can draw."""
    drawing, spare = shop.tanks.drawing, board.supply.spare
    drawn_for = np.bincount(shop.operations.material[drawing], (board.end - board.start)[drawing], len(spare))
    return bool(np.any(drawn_for[spare > 0] > _BUSY * board.end[drawing].max(initial=0)))
