"""The walks over decisions and the planning board share a plan's goals, as short races between them decide."""

from statistics import fmean
from time import monotonic

import numpy as np

from engine._kernel.arrays import TOTAL_COST, Floats
from engine._kernel.goals import is_better
from engine._kernel.solution import Solution
from engine._methods.crew import Crew, goals_to_work_on
from engine._methods.crowding import DELAYS, SUMS, is_crowded
from engine._methods.incumbent import Incumbent
from engine._methods.pusher import Pusher, suits_pushing
from engine._methods.timetable import Timetable

HANDICAP = 1.1
"""A short round from a sketch may end this far behind: a long one mends more."""
_SHARE_FOR_RACE, _MOST_SECONDS_FOR_RACE = 0.04, 2.0
_BOARD_TRIES = (1, 4)
"""The longer follows a hurried race, or one lost only on a higher goal: a short round mends little of a large plan."""
_LEAST_UNHURRIED_STEPS = 4
"""Per operation, of a walk over decisions."""
_FALLING_FAST = 0.4
"""A delay that one round cuts to this share may soon be gone, and the goals below it would then want the time."""
_SHARE_TO_POLISH = 0.17


class Contest:
    def __init__(self, incumbent: Incumbent, crew: Crew, random: np.random.Generator) -> None:
        self._incumbent, self._crew, self._random = incumbent, crew, random
        self.board_goals = {goal for goal in incumbent.shop.ranking.tolist() if suits_pushing(incumbent.shop, goal)}
        self.raced_goals: set[int] = set()
        self.have_walks_lost = False
        """A race against sketches."""

    def run(self, until: float, seconds: float) -> None:
        """Goals get their shares of these seconds, of which some may be gone."""
        self.board_goals |= {goal for goal in DELAYS if suits_pushing(self._incumbent.shop, goal)}
        timetable = Timetable(until, seconds, self.board_goals)
        while goals := goals_to_work_on(self._incumbent, until):
            turn = timetable.turn_of_board(goals)
            if turn is None:
                self._crew.run(timetable)
            elif turn.goal in DELAYS:
                self.board_goals.remove(turn.goal)  # It has one turn in a run, and what that leaves is the walks'.
                self._cut_delays(turn.goal, turn.seconds)
            elif turn.goal == goals[0] and turn.goal not in self.raced_goals and self._crew.can_race:
                self.race(turn.goal, seconds_for_race(turn.seconds))
            else:  # A lower goal's turn is too short for a fair race.
                self.cool_on_board(turn.goal, turn.seconds)

    def race(self, goal: int, seconds: float) -> None:
        """The board keeps a goal only if it beats the walks over decisions."""
        self.raced_goals.add(goal)
        before = self._incumbent.best
        is_unopposed = self.have_walks_lost and self._is_hurried(seconds)  # The walks have been timed already.
        if is_unopposed and self.cool_on_board(goal, seconds, before)[goal] < HANDICAP * before.timing.goals[goal]:
            return
        walks = self._crew.cool(goal, seconds)
        is_hurried = self._is_hurried(seconds)
        # A hurried walk saves cost by making many orders late, and the board brings few of them back.
        start = before if is_hurried and goal == TOTAL_COST else None
        for length in _BOARD_TRIES:
            if not self._incumbent.has_time:
                break
            reached = self.cool_on_board(goal, length * seconds, start)
            if all(is_better(self._incumbent.shop, reached, walked) for walked in walks):
                return
            if not is_hurried and any(walked[goal] <= reached[goal] for walked in walks):
                break
        self.board_goals.remove(goal)

    def _is_hurried(self, seconds: float) -> bool:
        operations = len(self._incumbent.shop.operations.order)
        return seconds * self._crew.steps_per_second < _LEAST_UNHURRIED_STEPS * operations

    def _cut_delays(self, goal: int, seconds: float) -> None:
        """The board is better at batches and large plans, and the walks at which order goes first. So they finish."""
        until, length = monotonic() + seconds, seconds_for_race(seconds)
        was = self._incumbent.best.timing.goals[goal]
        if not self._wins_on_delays(goal, length, until):
            return
        while self._is_crowded(goal, until):
            now, length, left = self._incumbent.best.timing.goals[goal], 2 * length, until - monotonic()
            is_last = now > _FALLING_FAST * was or 4 * length > left
            self.cool_on_board(goal, (1 - _SHARE_TO_POLISH) * left if is_last else length)
            if is_last and goal in goals_to_work_on(self._incumbent, until):
                self._crew.cool(goal, until - monotonic(), is_mild=True)
                return
            was = now

    def _wins_on_delays(self, goal: int, seconds: float, until: float) -> bool:
        """A short round says nothing of what a long one does for the worst order, so there it wins unopposed."""
        before = self._incumbent.best
        walks = self._crew.cool(goal, seconds) if self._is_crowded(goal, until) else []
        if not self._is_crowded(goal, until):
            return False
        if goal not in SUMS or not self._crew.can_race:
            return True
        return bool(self.cool_on_board(goal, seconds, before)[goal] < fmean(one[goal] for one in walks))

    def _is_crowded(self, goal: int, until: float) -> bool:
        """Where only a few orders are late, moves along their critical chains do better than the board's."""
        incumbent = self._incumbent
        return goal in goals_to_work_on(incumbent, until) and is_crowded(incumbent.shop, goal, incumbent.best.timing)

    def cool_on_board(self, goal: int, seconds: float, start: Solution | None = None) -> Floats:
        until = monotonic() + seconds
        return Pusher(self._incumbent, goal, self._random, start).cool(until)


def seconds_for_race(seconds: float) -> float:
    return min(_SHARE_FOR_RACE * seconds, _MOST_SECONDS_FOR_RACE)
