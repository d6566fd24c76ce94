"""`search`: every core anneals from the best plan so far, in ever longer rounds.

Tabu search leads where it suits, and the planning board where it wins a race.
"""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from time import monotonic
from typing import Self, TypeVar

import numpy as np

from engine._kernel.arrays import NEVER, TOTAL_COST, Floats
from engine._kernel.chance import seed_thread
from engine._kernel.goals import is_better
from engine._kernel.shop import is_graph
from engine._methods.annealer import Annealer, Effort
from engine._methods.base import Outcome, Task
from engine._methods.best_rule import best_rule
from engine._methods.cooling import cooling_for
from engine._methods.elite import Elite
from engine._methods.incumbent import Incumbent, Solution
from engine._methods.pusher import Pusher, suits_pushing
from engine._methods.tabu_search import TabuWorker, suits_tabu
from engine._methods.tidy import seconds_for_tidying, tidy
from engine._methods.timetable import Timetable

_Result = TypeVar("_Result")

_FIRST_STEPS_PER_OPERATION = 20
_ROUND_GROWTH = 2.5
_SHARE_FOR_BACKLOG = 0.5
_SHARE_FOR_RACE, _MOST_SECONDS_FOR_RACE = 0.04, 2.0
_BOARD_TRIES = (1, 4)
"""The longer follows a hurried race, or one lost only on a higher goal: a short round mends little of a large plan."""
_LEAST_UNHURRIED_STEPS = 4
"""Per operation, of a walk over decisions."""
_SECONDS_TO_START_WALK = 1e-5
"""Per operation. It cannot be interrupted."""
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
        elites: dict[int, Elite] = {}
        self._workers = [_Worker(incumbent, elites, np.random.default_rng(seed)) for seed in seeds]
        self._random = np.random.default_rng(own_seed)
        self._board_goals = {goal for goal in incumbent.shop.ranking.tolist() if suits_pushing(incumbent.shop, goal)}
        self._raced_goals: set[int] = set()

    def run(self, seconds: float) -> None:
        """Leaves the incumbent its time to finish."""
        until = min(monotonic() + seconds, self._incumbent.task.deadline - self._incumbent.seconds_to_finish)
        seconds = until - monotonic()
        timetable = Timetable(until, seconds, self._board_goals)
        if _goals_to_work_on(self._incumbent, until):
            self._on_all_cores(lambda worker: worker.annealer.clear_backlog(_SHARE_FOR_BACKLOG * seconds))
        while goals := _goals_to_work_on(self._incumbent, until):
            turn = timetable.turn_of_board(goals)
            if turn is None:
                self._on_all_cores(lambda worker: worker.run(timetable))
            elif turn.goal == goals[0] and turn.goal not in self._raced_goals:
                self._race(turn.goal, min(_SHARE_FOR_RACE * turn.seconds, _MOST_SECONDS_FOR_RACE))
            else:  # A lower goal's turn is too short for a fair race.
                self._cool_on_board(turn.goal, turn.seconds)

    def _on_all_cores(self, work: Callable[["_Worker"], _Result]) -> list[_Result]:
        with ThreadPoolExecutor(len(self._workers)) as pool:
            return list(pool.map(lambda worker: work(worker.on_this_thread()), self._workers))

    def _race(self, goal: int, seconds: float) -> None:
        """The board keeps a goal only if it beats the walks over decisions."""
        self._raced_goals.add(goal)
        before = self._incumbent.best
        walks = self._on_all_cores(lambda worker: worker.annealer.cool(goal, Effort(NEVER, seconds)))
        steps = seconds * self._workers[0].annealer.steps_per_second / len(before.decisions.sequence)
        is_hurried = steps < _LEAST_UNHURRIED_STEPS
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

    def _cool_on_board(self, goal: int, seconds: float, start: Solution | None = None) -> Floats:
        until = monotonic() + seconds
        return Pusher(self._incumbent, goal, self._random, start).cool(until)


def _goals_to_work_on(incumbent: Incumbent, until: float) -> list[int]:
    return incumbent.open_goals() if monotonic() < until and not incumbent.task.stop.is_set() else []


class _Worker:
    def __init__(self, incumbent: Incumbent, elites: dict[int, Elite], random: np.random.Generator) -> None:
        self._incumbent, self._shop, self._random = incumbent, incumbent.shop, random
        goals = (goal for goal in self._shop.ranking.tolist() if suits_tabu(self._shop, goal))
        self._tabu = {goal: TabuWorker(incumbent, elites, goal, random) for goal in goals}
        self.annealer = Annealer(incumbent, random)
        self._operations = len(self._shop.operations.order)
        self._round_steps = dict.fromkeys(
            self._shop.ranking.tolist(), float(_FIRST_STEPS_PER_OPERATION * self._operations)
        )

    def on_this_thread(self) -> Self:
        seed_thread(int(self._random.integers(2**31)))
        return self

    def run(self, timetable: Timetable) -> None:
        """Until the time is over, or it is the board's turn."""
        turn = 0
        while goals := _goals_to_work_on(self._incumbent, timetable.until):
            if timetable.turn_of_board(goals):
                return
            seconds_for_top = timetable.seconds_for_top(goals)
            if seconds_for_top <= 0:
                turn = max(turn, 1)
            place = turn % len(goals)
            seconds = seconds_for_top if seconds_for_top > 0 else timetable.until - monotonic()
            before = self._incumbent.best.timing.goals[goals[place]]
            self._round(goals[place], seconds, effort=0.4**place, may_fill=place == 0)
            if self._incumbent.best.timing.goals[goals[place]] >= before:
                turn = (turn + 1) % len(goals)

    def _round(self, goal: int, seconds: float, effort: float, may_fill: bool) -> None:
        began, rate = monotonic(), self.annealer.steps_per_second
        steps = min(effort * self._round_steps[goal], cooling_for(goal).most_steps_per_operation * self._operations)
        self._round_steps[goal] = min(self._round_steps[goal] * _ROUND_GROWTH, NEVER)
        if may_fill and steps * (1 + _ROUND_GROWTH) > seconds * rate:
            steps = max(steps, 2 * seconds * rate)  # One slow cooling beats two hurried ones.
        if tabu := self._tabu.get(goal):
            seconds = min(seconds, steps / rate)
            has_room_to_anneal = (1 - tabu.share_of_time) * seconds > _SECONDS_TO_START_WALK * self._operations
            tabu.run(began + (tabu.share_of_time if has_room_to_anneal else 1) * seconds)
            seconds -= monotonic() - began
        if seconds > 0 and not self._incumbent.task.stop.is_set():
            self.annealer.cool(goal, Effort(steps, seconds))
