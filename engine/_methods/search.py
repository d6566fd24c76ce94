"""`search`: from the best rule's plan, the cores walk over decisions, or use a search that suits the plant better."""

from statistics import fmean
from time import monotonic

import numpy as np

from engine._kernel.arrays import TOTAL_COST, Floats
from engine._kernel.goals import is_better
from engine._kernel.shop import is_graph
from engine._kernel.solution import Solution
from engine._methods.base import Outcome, Task
from engine._methods.best_rule import best_rule
from engine._methods.crew import Crew, goals_to_work_on
from engine._methods.crowding import DELAYS, SUMS, is_crowded
from engine._methods.incumbent import Incumbent
from engine._methods.networker import share_for_network
from engine._methods.pusher import Pusher, suits_pushing
from engine._methods.sketcher import misses_overtime, suits_sketching
from engine._methods.tidy import seconds_for_tidying, tidy
from engine._methods.timetable import Timetable

_SHARE_FOR_BACKLOG = 0.5
_SHARE_FOR_SKETCHES, _SHARE_FOR_SKETCHES_BEFORE_NETWORK = 0.35, 0.15
_SHARE_FOR_BOARD_BEFORE_NETWORK = 0.25
_HANDICAP = 1.1
"""A short round from a sketch may end this far behind: a long one mends more."""
_SHARE_FOR_RACE, _MOST_SECONDS_FOR_RACE = 0.04, 2.0
_BOARD_TRIES = (1, 4)
"""The longer follows a hurried race, or one lost only on a higher goal: a short round mends little of a large plan."""
_LEAST_UNHURRIED_STEPS = 4
"""Per operation, of a walk over decisions."""
_FALLING_FAST = 0.4
"""A delay that one round cuts to this share may soon be gone, and the goals below it would then want the time."""
_SHARE_TO_POLISH = 0.17
_SHARE_BEFORE_SOLVER = 0.2
_SECONDS_PER_OPTION = 0.008
_EFFORT_UNDER_MORE_RULES = 4


def run_search(task: Task) -> Outcome:
    tidying, incumbent = seconds_for_tidying(task), best_rule(task)
    Search(incumbent).run(task.seconds_left - tidying)
    tidy(incumbent, tidying)
    return incumbent.outcome()


def searched_start(task: Task) -> tuple[Incumbent, "Search"]:
    """A good plan for an exact solver to start from, and the search that found it."""
    seconds, incumbent = task.seconds_left, best_rule(task)
    shop, search = incumbent.shop, Search(incumbent)
    per_option = _SECONDS_PER_OPTION * (1 if is_graph(shop) else _EFFORT_UNDER_MORE_RULES)
    search.run(min(_SHARE_BEFORE_SOLVER * seconds, per_option * len(shop.options.machine)))
    return incumbent, search


class Search:
    """Can be run more than once, and then goes on where it left off."""

    def __init__(self, incumbent: Incumbent) -> None:
        self._incumbent = incumbent
        *seeds, own_seed = np.random.SeedSequence(incumbent.task.seed).spawn(incumbent.task.workers + 1)
        self._crew = Crew(incumbent, seeds)
        self._random = np.random.default_rng(own_seed)
        self._board_goals = {goal for goal in incumbent.shop.ranking.tolist() if suits_pushing(incumbent.shop, goal)}
        self._raced_goals: set[int] = set()
        self._do_sketches_win: bool | None = None if suits_sketching(incumbent.shop) else False

    def run(self, seconds: float) -> None:
        """Leaves the incumbent its time to finish."""
        until = min(monotonic() + seconds, self._incumbent.task.deadline - self._incumbent.seconds_to_finish)
        seconds = until - monotonic()
        self._board_goals |= {goal for goal in DELAYS if suits_pushing(self._incumbent.shop, goal)}
        timetable = Timetable(until, seconds, self._board_goals)
        self._give_shape(until)
        self._cut_waiting(until)
        while goals := goals_to_work_on(self._incumbent, until):
            turn = timetable.turn_of_board(goals)
            if turn is None:
                self._crew.run(timetable)
            elif turn.goal in DELAYS:
                self._board_goals.remove(turn.goal)  # It has one turn in a run, and what that leaves is the walks'.
                self._cut_delays(turn.goal, turn.seconds)
            elif turn.goal == goals[0] and turn.goal not in self._raced_goals and self._crew.can_race:
                self._race(turn.goal, _seconds_for_race(turn.seconds))
            else:  # A lower goal's turn is too short for a fair race.
                self._cool_on_board(turn.goal, turn.seconds)

    def _give_shape(self, until: float) -> None:
        """Which orders go first is seldom undone later, so quicker searches settle that before the others start."""
        goal, seconds = int(self._incumbent.shop.ranking[1]), until - monotonic()
        if self._do_sketches_win is None and goal in goals_to_work_on(self._incumbent, until):
            walked = fmean(goals[goal] for goals in self._crew.cool(goal, _seconds_for_race(seconds)))
            self._do_sketches_win = min(self._crew.sketch(_seconds_for_race(seconds))) < _HANDICAP * walked
        if self._do_sketches_win:
            self._incumbent.has_shape = not misses_overtime(self._incumbent.shop)
            share = _SHARE_FOR_SKETCHES_BEFORE_NETWORK if self._share_for_network() == 1 else _SHARE_FOR_SKETCHES
            self._crew.sketch(share * seconds)
        elif goals_to_work_on(self._incumbent, until):
            self._crew.clear_backlog(_SHARE_FOR_BACKLOG * seconds)

    def _share_for_network(self) -> float:
        return share_for_network(self._incumbent.shop, self._incumbent.best.timing)

    def _cut_waiting(self, until: float) -> None:
        """The network is slow to mend a large plan in which all work touches, so the board goes first."""
        if self._share_for_network() and TOTAL_COST in self._board_goals and goals_to_work_on(self._incumbent, until):
            self._cool_on_board(TOTAL_COST, _SHARE_FOR_BOARD_BEFORE_NETWORK * (until - monotonic()))
        if share := self._share_for_network():
            self._crew.anneal_network(share * (until - monotonic()))

    def _race(self, goal: int, seconds: float) -> None:
        """The board keeps a goal only if it beats the walks over decisions."""
        self._raced_goals.add(goal)
        before = self._incumbent.best
        is_unopposed = self._do_sketches_win and self._is_hurried(seconds)  # The walks have been timed already.
        if is_unopposed and self._cool_on_board(goal, seconds, before)[goal] < _HANDICAP * before.timing.goals[goal]:
            return
        walks = self._crew.cool(goal, seconds)
        is_hurried = self._is_hurried(seconds)
        # A hurried walk saves cost by making many orders late, and the board brings few of them back.
        start = before if is_hurried and goal == TOTAL_COST else None
        for length in _BOARD_TRIES:
            if not self._incumbent.has_time:
                break
            reached = self._cool_on_board(goal, length * seconds, start)
            if all(is_better(self._incumbent.shop, reached, walked) for walked in walks):
                return
            if not is_hurried and any(walked[goal] <= reached[goal] for walked in walks):
                break
        self._board_goals.remove(goal)

    def _is_hurried(self, seconds: float) -> bool:
        operations = len(self._incumbent.shop.operations.order)
        return seconds * self._crew.steps_per_second < _LEAST_UNHURRIED_STEPS * operations

    def _cut_delays(self, goal: int, seconds: float) -> None:
        """The board is better at batches and large plans, and the walks at which order goes first. So they finish."""
        until, length = monotonic() + seconds, _seconds_for_race(seconds)
        was = self._incumbent.best.timing.goals[goal]
        if not self._wins_on_delays(goal, length, until):
            return
        while self._is_crowded(goal, until):
            now, length, left = self._incumbent.best.timing.goals[goal], 2 * length, until - monotonic()
            is_last = now > _FALLING_FAST * was or 4 * length > left
            self._cool_on_board(goal, (1 - _SHARE_TO_POLISH) * left if is_last else length)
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
        return bool(self._cool_on_board(goal, seconds, before)[goal] < fmean(one[goal] for one in walks))

    def _is_crowded(self, goal: int, until: float) -> bool:
        """Where only a few orders are late, moves along their critical chains do better than the board's."""
        incumbent = self._incumbent
        return goal in goals_to_work_on(incumbent, until) and is_crowded(incumbent.shop, goal, incumbent.best.timing)

    def _cool_on_board(self, goal: int, seconds: float, start: Solution | None = None) -> Floats:
        until = monotonic() + seconds
        return Pusher(self._incumbent, goal, self._random, start).cool(until)


def _seconds_for_race(seconds: float) -> float:
    return min(_SHARE_FOR_RACE * seconds, _MOST_SECONDS_FOR_RACE)
