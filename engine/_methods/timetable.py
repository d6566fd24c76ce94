"""How a search shares its time among ranked goals, and between the walks and the planning board."""

from time import monotonic
from typing import NamedTuple

from engine._kernel.arrays import OVERRUN

_SHARE_FOR_LOWER_GOALS = 0.08
_SHARE_FROM_BOARD_ON, _SHARE_AFTER_BOARD = 0.16, 0.03
"""Where the second of the open goals is the board's."""


class Turn(NamedTuple):
    goal: int
    seconds: float


class Timetable(NamedTuple):
    """Each gain on the top goal upsets those below it, so the last of the time belongs to them."""

    until: float
    seconds: float
    board_goals: set[int]
    """Shared with the search, which takes out a goal that the board has lost."""

    def seconds_for_top(self, goals: list[int]) -> float:
        if self._is_board_next(goals):
            return self._seconds_before_last(_SHARE_FROM_BOARD_ON)
        return self._seconds_before_last(_SHARE_FOR_LOWER_GOALS if len(goals) > 1 else 0)

    def turn_of_board(self, goals: list[int]) -> Turn | None:
        """None while it is the turn of the walks."""
        turn = Turn(goals[0], self.seconds_for_top(goals))
        if turn.seconds <= 0 and self._is_board_next(goals):
            turn = Turn(goals[1], self._seconds_before_last(_SHARE_AFTER_BOARD if len(goals) > 2 else 0))
        return turn if turn.goal in self.board_goals and turn.seconds > 0 else None

    def _is_board_next(self, goals: list[int]) -> bool:
        """The board takes no plan that breaks a rule."""
        return len(goals) > 1 and goals[0] != OVERRUN and goals[1] in self.board_goals

    def _seconds_before_last(self, share: float) -> float:
        return self.until - share * self.seconds - monotonic()
