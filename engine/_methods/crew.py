"""A search's cores. Each walks from the best plan so far, in ever longer rounds. Tabu search leads where it suits."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from statistics import fmean
from time import monotonic
from typing import Self, TypeVar

import numpy as np

from engine._kernel.arrays import NEVER, TOTAL_COST, Floats
from engine._kernel.chance import seed_thread
from engine._kernel.solution import Solution, timed
from engine._methods.annealer import FROM_BEST, Annealer, Effort, Start
from engine._methods.cooling import cooling_for
from engine._methods.crowding import SUMS, is_crowded
from engine._methods.elite import Elite
from engine._methods.incumbent import Incumbent
from engine._methods.networker import Networker
from engine._methods.sketcher import Sketcher
from engine._methods.stand_in import StandIn
from engine._methods.tabu_search import TabuWorker, suits_tabu
from engine._methods.timetable import Timetable

_Result = TypeVar("_Result")

_FIRST_STEPS_PER_OPERATION = 20
_SHARE_OF_MILD_ROUNDS, _SHARE_OF_FRESH_ROUNDS = 0.4, 0.5
_EFFORT_A_PLACE_LOWER = 0.4
_SECONDS_TO_START_WALK = 1e-5
"""Per operation. It cannot be interrupted."""
_MOST_OPERATIONS_TO_RACE = 50_000


def goals_to_work_on(incumbent: Incumbent, until: float) -> list[int]:
    return incumbent.open_goals() if monotonic() < until and not incumbent.task.stop.is_set() else []


class Crew:
    def __init__(self, incumbent: Incumbent, seeds: list[np.random.SeedSequence]) -> None:
        self._incumbent, elites = incumbent, dict[int, Elite]()
        self._workers = [_Worker(incumbent, elites, np.random.default_rng(seed)) for seed in seeds]

    @property
    def steps_per_second(self) -> float:
        """Of one core."""
        return fmean(worker.annealer.steps_per_second for worker in self._workers)

    @property
    def can_race(self) -> bool:
        """On a very large plant, a short round would be over before the walks had got under way."""
        return len(self._incumbent.shop.operations.order) <= _MOST_OPERATIONS_TO_RACE

    def run(self, timetable: Timetable) -> None:
        self._on_all_cores(lambda worker: worker.run(timetable))

    def cool(self, goal: int, seconds: float, is_mild: bool = False) -> list[Floats]:
        """One short round each. Returns the goals that they reach."""
        if not self.can_race:
            return [self._incumbent.best.timing.goals]
        effort, start = Effort(NEVER, seconds), Start(is_mild=is_mild)
        return self._on_all_cores(lambda worker: worker.annealer.cool(goal, effort, start))

    def sketch(self, seconds: float) -> list[float]:
        """Rounds from new sketches. Returns each core's best value of the first goal."""
        until = monotonic() + seconds
        return self._on_all_cores(lambda worker: worker.sketcher.run(until))

    def anneal_network(self, seconds: float) -> None:
        until = monotonic() + seconds
        self._on_all_cores(lambda _: Networker(self._incumbent).run(until))

    def anneal_stand_in(self, seconds: float) -> Solution:
        """One round each. Returns the best as a plan for the real plant, which has yet to be fitted to its hours."""
        shop, stand_in = self._incumbent.shop, StandIn(self._incumbent.shop, self._incumbent.best)
        plans = self._on_all_cores(lambda _: Networker(self._incumbent).cool_stand_in(stand_in, seconds))
        return timed(shop, stand_in.for_real_plant(min(plans, key=lambda one: one.timing.goals[TOTAL_COST]).decisions))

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
        self.annealer, self._first_plan = Annealer(incumbent, random), incumbent.best
        self.sketcher = Sketcher(incumbent, self.annealer, random)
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
        most_steps, growth = self._most_steps(goals[0]), cooling_for(self._shop, goal).growth
        start = self._varied_start(goal) if self._round_steps[goal] >= most_steps else FROM_BEST
        steps = _EFFORT_A_PLACE_LOWER**place * min(self._round_steps[goal], most_steps)
        self._round_steps[goal] = min(self._round_steps[goal] * growth, NEVER)
        if place == 0 and steps * (1 + growth) > seconds * rate:
            steps = max(steps, 2 * seconds * rate)  # One slow cooling beats two hurried ones.
        if tabu := self._tabu.get(goal):
            seconds = min(seconds, steps / rate)
            has_room_to_anneal = (1 - tabu.share_of_time) * seconds > _SECONDS_TO_START_WALK * self._operations
            tabu.run(began + (tabu.share_of_time if has_room_to_anneal else 1) * seconds)
            seconds -= monotonic() - began
        if seconds > 0 and not self._incumbent.task.stop.is_set():
            self.annealer.cool(goal, Effort(steps, seconds), start)

    def _most_steps(self, goal: int) -> float:
        """A small crowded plant has many deep valleys, so many tries beat one slow one."""
        cooling = cooling_for(self._shop, goal)
        if self._is_crowded(goal):
            return cooling.most_steps_per_pair * self._operations**2
        return cooling.most_steps_per_operation * self._operations

    def _varied_start(self, goal: int) -> Start:
        """For rounds that have stopped growing. Whether heat helps, and whether the best plan is a trap, is unknown."""
        if not self._is_crowded(goal):
            return FROM_BEST
        is_mild, is_fresh = self._random.random(2) < (_SHARE_OF_MILD_ROUNDS, _SHARE_OF_FRESH_ROUNDS)
        return Start(self._first_plan if is_fresh else None, is_mild)

    def _is_crowded(self, goal: int) -> bool:
        is_top = goal == int(self._shop.ranking[1])
        return is_top and goal in SUMS and is_crowded(self._shop, goal, self._incumbent.best.timing)
