"""A search's cores. Each walks from the best plan so far, in ever longer rounds. Tabu search leads where it suits."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from statistics import fmean
from time import monotonic
from typing import Self, TypeVar

import numpy as np

from engine._kernel.arrays import NEVER, Floats
from engine._kernel.chance import seed_thread
from engine._methods.annealer import Annealer, Effort
from engine._methods.cooling import cooling_for
from engine._methods.crowding import SUMS, is_crowded
from engine._methods.elite import Elite
from engine._methods.incumbent import Incumbent
from engine._methods.tabu_search import TabuWorker, suits_tabu
from engine._methods.timetable import Timetable

_Result = TypeVar("_Result")

_FIRST_STEPS_PER_OPERATION = 20
_ROUND_GROWTH = 2.5
_STEPS_PER_PAIR = 12
"""Of operations."""
_SHARE_OF_MILD_ROUNDS = 0.3
"""Once rounds have stopped growing. They polish what the hot ones find."""
_EFFORT_A_PLACE_LOWER = 0.4
_SECONDS_TO_START_WALK = 1e-5
"""Per operation. It cannot be interrupted."""


def goals_to_work_on(incumbent: Incumbent, until: float) -> list[int]:
    return incumbent.open_goals() if monotonic() < until and not incumbent.task.stop.is_set() else []


class Crew:
    def __init__(self, incumbent: Incumbent, seeds: list[np.random.SeedSequence]) -> None:
        elites: dict[int, Elite] = {}
        self._workers = [_Worker(incumbent, elites, np.random.default_rng(seed)) for seed in seeds]

    @property
    def steps_per_second(self) -> float:
        """Of one core."""
        return fmean(worker.annealer.steps_per_second for worker in self._workers)

    def run(self, timetable: Timetable) -> None:
        self._on_all_cores(lambda worker: worker.run(timetable))

    def cool(self, goal: int, seconds: float, is_mild: bool = False) -> list[Floats]:
        """One round each. Returns the goals that they reach."""
        return self._on_all_cores(lambda worker: worker.annealer.cool(goal, Effort(NEVER, seconds), is_mild))

    def clear_backlog(self, seconds: float) -> None:
        self._on_all_cores(lambda worker: worker.annealer.clear_backlog(seconds))

    def _on_all_cores(self, work: Callable[["_Worker"], _Result]) -> list[_Result]:
        with ThreadPoolExecutor(len(self._workers)) as pool:
            return list(pool.map(lambda worker: work(worker.on_this_thread()), self._workers))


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
        while goals := goals_to_work_on(self._incumbent, timetable.until):
            if timetable.turn_of_board(goals):
                return
            seconds_for_top = timetable.seconds_for_top(goals)
            if seconds_for_top <= 0:
                turn = max(turn, 1)
            place = turn % len(goals)
            seconds = seconds_for_top if seconds_for_top > 0 else timetable.until - monotonic()
            before = self._incumbent.best.timing.goals[goals[place]]
            self._round(goals, place, seconds)
            if self._incumbent.best.timing.goals[goals[place]] >= before:
                turn = (turn + 1) % len(goals)

    def _round(self, goals: list[int], place: int, seconds: float) -> None:
        goal, began, rate = goals[place], monotonic(), self.annealer.steps_per_second
        most_steps = self._most_steps(goals[0])
        is_mild = self._round_steps[goal] >= most_steps and self._random.random() < _SHARE_OF_MILD_ROUNDS
        steps = _EFFORT_A_PLACE_LOWER**place * min(self._round_steps[goal], most_steps)
        self._round_steps[goal] = min(self._round_steps[goal] * _ROUND_GROWTH, NEVER)
        if place == 0 and steps * (1 + _ROUND_GROWTH) > seconds * rate:
            steps = max(steps, 2 * seconds * rate)  # One slow cooling beats two hurried ones.
        if tabu := self._tabu.get(goal):
            seconds = min(seconds, steps / rate)
            has_room_to_anneal = (1 - tabu.share_of_time) * seconds > _SECONDS_TO_START_WALK * self._operations
            tabu.run(began + (tabu.share_of_time if has_room_to_anneal else 1) * seconds)
            seconds -= monotonic() - began
        if seconds > 0 and not self._incumbent.task.stop.is_set():
            self.annealer.cool(goal, Effort(steps, seconds), is_mild)

    def _most_steps(self, goal: int) -> float:
        """A crowded round is hot enough to start afresh, and on a small plant many tries beat one slow one."""
        if goal in SUMS and is_crowded(self._shop, goal, self._incumbent.best.timing):
            return _STEPS_PER_PAIR * self._operations**2
        return cooling_for(goal).most_steps_per_operation * self._operations
