"""`search`: every core anneals from the best plan so far, in ever longer rounds.

Tabu search leads where it suits, and the planning board where it wins a race.
"""

from concurrent.futures import ThreadPoolExecutor
from itertools import product
from time import monotonic

import numpy as np

from engine._kernel.arrays import MAKESPAN, NEVER, Floats
from engine._kernel.chance import seed_thread
from engine._kernel.goals import is_better
from engine._methods.annealer import Annealer, Effort
from engine._methods.base import Outcome, Task
from engine._methods.cooling import cooling_for
from engine._methods.elite import Elite
from engine._methods.following import offer_previous
from engine._methods.incumbent import Incumbent
from engine._methods.pusher import Pusher, suits_pushing
from engine._methods.rules import PRIORITIES, by_due_date_sequence, by_priority
from engine._methods.tabu_search import TabuWorker, suits_tabu
from engine._methods.tidy import seconds_for_tidying, tidy

_FIRST_STEPS_PER_OPERATION = 20
_ROUND_GROWTH = 2.5
_FIRST_RULE = "edd"
_SHARE_FOR_BACKLOG = 0.5
_SHARE_FOR_RULES = 0.1
_SHARE_FOR_RACE, _MOST_SECONDS_FOR_RACE = 0.04, 2.0
_SHARE_FOR_LOWER_GOALS = 0.08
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
    per_option = _SECONDS_PER_OPTION * (1 if shop.is_plain and not shop.has_shifts else _EFFORT_UNDER_MORE_RULES)
    search.run(min(_SHARE_BEFORE_SOLVER * seconds, per_option * len(shop.options.machine)))
    return incumbent, search


def best_rule(task: Task) -> Incumbent:
    """Tries as many rules as a small share of the time allows, the likeliest first."""
    until = monotonic() + _SHARE_FOR_RULES * task.seconds_left
    incumbent = Incumbent(task, lambda shop: by_priority(shop, _FIRST_RULE, False))
    # Always, so that no plan is worse than the plant's own practice that it is shown beside.
    incumbent.offer(incumbent.finished(by_due_date_sequence(incumbent.shop)).decisions)
    offer_previous(incumbent)
    likeliest = "atc" if task.plant.has_due_dates and incumbent.shop.ranking[1] != MAKESPAN else "mwkr"
    rules = dict.fromkeys(product((False, True), (_FIRST_RULE, likeliest, "mwkr", "atc", "spt", *PRIORITIES)))
    for number, (active, rule) in enumerate(list(rules)[1:]):
        if (monotonic() < until or number == 0) and incumbent.has_time and incumbent.open_goals():
            incumbent.offer(by_priority(incumbent.shop, rule, active))
    return incumbent


class Search:
    """Can be run more than once, and then goes on where it left off."""

    def __init__(self, incumbent: Incumbent) -> None:
        self._incumbent = incumbent
        seeds = np.random.SeedSequence(incumbent.task.seed).spawn(incumbent.task.workers)
        elites: dict[int, Elite] = {}
        self._workers = [_Worker(incumbent, elites, np.random.default_rng(seed)) for seed in seeds]

    def run(self, seconds: float) -> None:
        """Leaves time to fit the overtime of its last plans, which counts on a large plant."""
        until = min(monotonic() + seconds, self._incumbent.task.deadline - self._incumbent.seconds_to_finish)
        with ThreadPoolExecutor(len(self._workers)) as pool:
            for running in [pool.submit(worker.run, until) for worker in self._workers]:
                running.result()


class _Worker:
    def __init__(self, incumbent: Incumbent, elites: dict[int, Elite], random: np.random.Generator) -> None:
        self._incumbent, self._shop, self._random = incumbent, incumbent.shop, random
        goals = (goal for goal in self._shop.ranking.tolist() if suits_tabu(self._shop, goal))
        self._tabu = {goal: TabuWorker(incumbent, elites, goal, random) for goal in goals}
        self._annealer = Annealer(incumbent, random)
        self._board_has_won: dict[int, bool] = {}
        self._operations = len(self._shop.operations.order)
        self._round_steps = dict.fromkeys(
            self._shop.ranking.tolist(), float(_FIRST_STEPS_PER_OPERATION * self._operations)
        )

    def run(self, until: float) -> None:
        seed_thread(int(self._random.integers(2**31)))
        reserve = _SHARE_FOR_LOWER_GOALS * (until - monotonic())
        turn = 0
        if self._may_go_on(until) and self._incumbent.open_goals():
            self._annealer.clear_backlog(_SHARE_FOR_BACKLOG * (until - monotonic()))
        while self._may_go_on(until) and (goals := self._incumbent.open_goals()):
            # Each gain on the top goal upsets those below it, so the last of the time belongs to them.
            has_lower = len(goals) > 1
            if has_lower and monotonic() >= until - reserve:
                turn = max(turn, 1)
            place = turn % len(goals)
            seconds = until - monotonic() - (reserve if has_lower and place == 0 else 0)
            before = self._incumbent.best.timing.goals[goals[place]]
            if place == 0 and self._board_has_won.get(goals[0], suits_pushing(self._shop, goals[0])):
                self._push(goals[0], seconds)
            else:
                self._round(goals[place], seconds, effort=0.4**place, may_fill=place == 0)
            if self._incumbent.best.timing.goals[goals[place]] >= before:
                turn = (turn + 1) % len(goals)

    def _may_go_on(self, until: float) -> bool:
        return monotonic() < until and not self._incumbent.task.stop.is_set()

    def _push(self, goal: int, seconds: float) -> None:
        """The board gets all the time, once it has beaten the walk over decisions in a short race."""
        if goal in self._board_has_won:
            self._cool_on_board(goal, seconds)
            return
        seconds = min(_SHARE_FOR_RACE * seconds, _MOST_SECONDS_FOR_RACE)
        to_beat = self._annealer.cool(goal, Effort(NEVER, seconds))
        reached = self._cool_on_board(goal, seconds) if self._incumbent.has_time else to_beat
        self._board_has_won[goal] = is_better(self._shop, reached, to_beat)

    def _cool_on_board(self, goal: int, seconds: float) -> Floats:
        until = monotonic() + seconds
        return Pusher(self._incumbent, goal).cool(until)

    def _round(self, goal: int, seconds: float, effort: float, may_fill: bool) -> None:
        began, rate = monotonic(), self._annealer.steps_per_second
        steps = min(effort * self._round_steps[goal], cooling_for(goal).most_steps_per_operation * self._operations)
        self._round_steps[goal] = min(self._round_steps[goal] * _ROUND_GROWTH, NEVER)
        if may_fill and steps * (1 + _ROUND_GROWTH) > seconds * rate:
            steps = max(steps, 2 * seconds * rate)  # One slow cooling beats two hurried ones.
        if tabu := self._tabu.get(goal):
            seconds = min(seconds, steps / rate)
            tabu.run(began + tabu.share_of_time * seconds)
            seconds -= monotonic() - began
        if seconds > 0:
            self._annealer.cool(goal, Effort(steps, seconds))
