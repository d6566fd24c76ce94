"""`search`: every core anneals from the best plan so far, in ever longer rounds."""

from concurrent.futures import ThreadPoolExecutor
from time import monotonic

import numpy as np

from engine._kernel.anneal import Walk, anneal, start_walk
from engine._kernel.arrays import Floats, goals_above
from engine._kernel.chance import seed_thread
from engine._kernel.goals import is_better
from engine._methods.base import Outcome, Task
from engine._methods.incumbent import Incumbent
from engine._methods.rules import PRIORITIES, by_due_date_sequence, by_priority
from engine._methods.stages import goal_scales, make_stage, starting_point

_STRETCH_SECONDS = 0.04
"""Compiled code cannot be interrupted, so it runs this long at a time."""
_LEAST_STRETCHES = 40
_FIRST_STEPS_PER_OPERATION = 30
_HOTTEST, _COOLEST_START, _COLD = 0.6, 0.04, 0.004
"""Temperatures, in typical operations."""
_SHARE_FOR_RULES = 0.1
_SHARE_FOR_LOWER_GOALS = 0.12


def run_search(task: Task) -> Outcome:
    incumbent = best_rule(task)
    Search(incumbent).run(task.seconds_left)
    return incumbent.outcome()


def best_rule(task: Task) -> Incumbent:
    """Tries as many rules as a small share of the time allows, the likeliest first."""
    until = monotonic() + _SHARE_FOR_RULES * task.seconds_left
    incumbent = Incumbent(task, lambda shop: by_priority(shop, "edd", active=False))
    incumbent.offer(by_due_date_sequence(incumbent.shop))
    for active in (False, True):
        for rule in dict.fromkeys(("mwkr", "atc", "spt", *PRIORITIES)):
            if monotonic() < until and task.seconds_left and incumbent.open_goals():
                incumbent.offer(by_priority(incumbent.shop, rule, active))
    return incumbent


class Search:
    """Can be run more than once, and then goes on where it left off."""

    def __init__(self, incumbent: Incumbent) -> None:
        seeds = np.random.SeedSequence(incumbent.task.seed).spawn(incumbent.task.workers)
        self._workers = [_Worker(incumbent, np.random.default_rng(seed)) for seed in seeds]

    def run(self, seconds: float) -> None:
        until = monotonic() + seconds
        with ThreadPoolExecutor(len(self._workers)) as pool:
            for running in [pool.submit(worker.run, until) for worker in self._workers]:
                running.result()


class _Worker:
    def __init__(self, incumbent: Incumbent, random: np.random.Generator) -> None:
        self._incumbent, self._shop, self._random = incumbent, incumbent.shop, random
        self._scales = goal_scales(self._shop)
        self._operations = len(self._shop.operations.order)
        self._round_steps = dict.fromkeys(self._shop.ranking.tolist(), _FIRST_STEPS_PER_OPERATION * self._operations)
        self._steps_per_second = 1e7 / (self._operations + 100)  # A guess, until the first stretch measures it.

    def run(self, until: float) -> None:
        seed_thread(int(self._random.integers(2**31)))
        reserve = _SHARE_FOR_LOWER_GOALS * (until - monotonic())
        turn = 0
        while self._may_go_on(until) and (goals := self._incumbent.open_goals()):
            # Each gain on the top goal upsets those below it, so the last of the time belongs to them.
            has_lower = len(goals) > 1
            if has_lower and monotonic() >= until - reserve:
                turn = max(turn, 1)
            place = turn % len(goals)
            seconds = until - monotonic() - (reserve if has_lower and place == 0 else 0)
            before = self._incumbent.best.timing.goals[goals[place]]
            self._round(goals[place], seconds, effort=0.5**place)
            if self._incumbent.best.timing.goals[goals[place]] >= before:
                turn = (turn + 1) % len(goals)

    def _may_go_on(self, until: float) -> bool:
        return monotonic() < until and not self._incumbent.task.stop.is_set()

    def _round(self, goal: int, seconds: float, effort: float) -> None:
        """Cools from a random heat to cold, within its steps or its seconds, whichever end first."""
        incumbent, began = self._incumbent, monotonic()
        steps = effort * self._round_steps[goal]
        self._round_steps[goal] = int(1.5 * self._round_steps[goal])
        walk = start_walk(self._shop, starting_point(self._shop, goal, incumbent.best, self._random))
        hot = self._starting_heat(min(steps, seconds * self._steps_per_second))
        limits, fine, done, progress = incumbent.best.timing.goals, 2.0, 0, 0.0
        while progress < 1 and not incumbent.task.stop.is_set() and goal in incumbent.open_goals():
            stretch = max(
                int(min(steps / _LEAST_STRETCHES, min(_STRETCH_SECONDS, seconds) * self._steps_per_second)), 1
            )
            stage = make_stage(self._shop, self._scales, goal, limits, fine)
            clock = monotonic()
            anneal(self._shop, walk, stage, hot * (_COLD / hot) ** progress, stretch)
            self._steps_per_second = stretch / max(monotonic() - clock, 1e-4)
            fine = self._next_fine(fine, walk, goal, limits)
            if is_better(self._shop, walk.best_goals, incumbent.best.timing.goals):
                incumbent.offer(walk.best)
            done += stretch
            progress = max(done / steps, (monotonic() - began) / max(seconds, 1e-3))
        incumbent.offer(walk.current)

    def _starting_heat(self, steps: float) -> float:
        """A short round could not mend what much heat breaks."""
        affordable = min(steps / self._operations / 1000, 1.0)
        return float(max(affordable * _COOLEST_START * (_HOTTEST / _COOLEST_START) ** self._random.random(), _COLD))

    def _next_fine(self, fine: float, walk: Walk, goal: int, limits: Floats) -> float:
        """Keeps the walk near the edge of what the higher goals allow, where the best plans lie."""
        above = goals_above(self._shop, goal)
        has_slipped = np.any(walk.current_goals[above] > limits[above] + 1e-7)
        return min(fine * 1.6, 1e6) if has_slipped else max(fine / 1.3, 0.05)
