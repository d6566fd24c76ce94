"""Annealing on the planning board, for cost, overtime and delays. The cores share one plan."""

from collections.abc import Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import AbstractContextManager
from copy import deepcopy
from itertools import count
from time import monotonic

import numpy as np

from engine._kernel.arrays import OVERTIME_COST, TOTAL_COST, Floats
from engine._kernel.board.loading import board_of, board_with_free_overtime, board_within
from engine._kernel.board.prices import cost_prices, delay_prices
from engine._kernel.board.state import Board, decisions_of, suits_board
from engine._kernel.board.walk import Heat, walk_on_board
from engine._kernel.board.zones import Zone, divided, divided_by_machine
from engine._kernel.chance import seed_thread
from engine._kernel.goals import is_better
from engine._kernel.overtime import targets_to_keep
from engine._kernel.shop import Shop, goals_above, has_changeovers, last_operations
from engine._kernel.solution import Solution, timed
from engine._methods.base import is_large_for_walks
from engine._methods.crowding import DELAYS, PEAKS, counted_from, price_of_delay
from engine._methods.departments import cores_by_department
from engine._methods.incumbent import Incumbent
from engine._methods.mending import offer_mended
from engine._methods.patches import patches_of
from engine._methods.promptness import made_prompt
from engine._methods.recipes import RECIPES, recipe_for
from engine._methods.spare_tanks import SpareTanks
from engine._methods.stages import goal_scales

_LEAST_WITHOUT_SHIFTS = 500
"""The walk over decisions is quicker where there is no overtime to time."""
_LEAST_PER_ZONE = 100
_STRETCH_SECONDS, _LONGEST_STRETCH_SECONDS = 0.025, 0.15
_USUAL_SECONDS_PER_OPERATION, _LEAST_SECONDS_PER_OPERATION = 8e-6, 2e-6
"""Of a stretch. Cutting a large board takes time, and so does bringing each patch into the cache."""
_FREEZING_SECONDS = 0.09
"""After a stop it freezes, so that the plan in hand is worth offering."""
_MOST_SECONDS_TO_FIT_AFTER_STOP = 0.03
"""A frozen board leaves little overtime to cut."""
_LEAST_STRETCHES = 60
_STRETCHES_PER_UNDIVIDED = 16
"""Some work may stand at every cut."""
_STRETCHES_PER_CUT_IN_TIME = 8
"""Where the cores have departments of their own. Only these stretches can move the plan's end."""
_FIRST_STEPS_PER_SECOND, _LEAST_STEPS_PER_CALL, _SHARE_PER_CALL = 2e5, 500, 0.8
_SECONDS_PER_OFFER, _WORK_PER_OFFER = 2.0, 30
_FEW_LATE = 0.03
"""As a share of the orders."""


def suits_pushing(shop: Shop, goal: int) -> bool:
    if goal in DELAYS and not _suits_delay(shop, goal):
        return False
    operations = len(shop.operations.order)
    is_large = is_large_for_walks(operations, len(shop.orders.due), has_changeovers(shop))
    is_slow_to_time = shop.has_shifts or goal in DELAYS or operations >= _LEAST_WITHOUT_SHIFTS
    return goal in RECIPES and is_large and is_slow_to_time and suits_board(shop)


def _suits_delay(shop: Shop, goal: int) -> bool:
    """The worst order gains from the board only by its batches."""
    return goal == int(shop.ranking[1]) and (has_changeovers(shop) or goal not in PEAKS)


class Pusher:
    """One round, from the best plan so far unless it is given another, which no walk has shaped."""

    def __init__(
        self, incumbent: Incumbent, goal: int, random: np.random.Generator, start: Solution | None = None
    ) -> None:
        self._incumbent, self._shop, self._goal, self._random = incumbent, incumbent.shop, goal, random
        zones = min(incumbent.task.workers, max(len(self._shop.operations.order) // _LEAST_PER_ZONE, 1))
        self._board, *self._copies = (board_for(self._shop, goal, start or incumbent.best) for _ in range(zones))
        self._spare_tanks = SpareTanks(self._shop, self._board, goal)
        self._real_prices = deepcopy(self._board.prices)
        self._recipe = recipe_for(self._shop, goal)
        self._scale = goal_scales(self._shop)[goal] * incumbent.warmth(goal, (start or incumbent.best).timing)
        guides = self._recipe.guides
        has_few_late = goal == TOTAL_COST and start and _share_late(self._shop, start) < _FEW_LATE
        self._guides = guides.with_cheap_lateness() if has_few_late else guides.starting_from(self._board)
        self._core_of_machine, self._mix = cores_by_department(self._shop, zones), self._recipe.mix
        if self._core_of_machine is not None:
            self._mix = self._mix._replace(plan_ends=_STRETCHES_PER_CUT_IN_TIME * self._mix.plan_ends)
        self._steps_per_second = _FIRST_STEPS_PER_SECOND

    def cool(self, until: float) -> Floats:
        """Returns the goals of the plan that it ends with."""
        offered_at, seeds = monotonic(), count(int(self._random.integers(2**30)))
        seed_thread(next(seeds))
        with ThreadPoolExecutor(len(self._copies) or 1, initializer=lambda: seed_thread(next(seeds))) as pool:
            for number, (progress, seconds) in enumerate(self._stretches(until), 1):
                self._walk_zones(pool, number, progress, seconds)
                pause = max(_SECONDS_PER_OFFER, _WORK_PER_OFFER * self._incumbent.seconds_to_offer)
                if offered_at + pause < monotonic() < until - _SECONDS_PER_OFFER:
                    self._offer()
                    offered_at = monotonic()
        before, reached = self._incumbent.best, self._offer()
        if self._goal == OVERTIME_COST and self._incumbent.best is before:
            offer_mended(self._incumbent, reached)
        return reached.timing.goals

    def _stretches(self, until: float) -> Iterator[tuple[float, float]]:
        """The progress, from 0 to 1, and the seconds of each. The last is frozen, however few there are."""
        incumbent, began = self._incumbent, monotonic()
        seconds = _stretch_seconds(self._board.operations, until - began)
        while (now := monotonic()) < until and self._goal in incumbent.open_goals():
            if incumbent.task.stop.is_set():
                yield 1.0, _FREEZING_SECONDS
                return
            if until - now < 2 * seconds:
                yield 1.0, until - now
                return
            yield (now - began) / (until - began), seconds

    def _divided(self, stretch: int, is_last: bool) -> AbstractContextManager[list[Zone]]:
        boards = self._shop, self._board, self._copies
        if self._core_of_machine is None:
            return divided(*boards, self._cuts() if stretch % _STRETCHES_PER_UNDIVIDED else [])
        if stretch % _STRETCHES_PER_CUT_IN_TIME and not is_last:
            return divided_by_machine(*boards, self._core_of_machine)
        return divided(*boards, self._cuts())

    def _cuts(self) -> list[int]:
        """Into about equal zones, and elsewhere each time."""
        starts, zones = np.sort(self._board.start[: self._board.operations]), len(self._copies) + 1
        shares = (np.arange(1, zones) + self._random.uniform(-0.5, 0.5)) / zones
        return [int(starts[int(share * len(starts))]) for share in shares]

    def _walk_zones(self, pool: Executor, stretch: int, progress: float, seconds: float) -> None:
        heat = self._recipe.heat(self._scale, progress)
        self._guides.set_prices(self._shop, self._board, self._real_prices, progress, heat.temperature)
        with self._spare_tanks.on_trial(progress), self._divided(stretch, is_last=progress == 1) as zones:
            own, *others = (patches_of(self._shop, zone, self._random.random()) for zone in zones)
            until = monotonic() + seconds
            walks = [pool.submit(self._sweep, patches, heat, until, progress < 1) for patches in others]
            self._sweep(own, heat, until, progress < 1)
            for walk in walks:
                walk.result()

    def _sweep(self, patches: list[Zone], heat: Heat, until: float, heeds_stop: bool) -> None:
        """Shares the time out by nodes."""
        nodes_left = sum(len(patch.nodes) for patch in patches)
        for patch in patches if nodes_left else []:
            if heeds_stop and self._incumbent.task.stop.is_set():
                return
            self._walk(patch, heat, (until - monotonic()) * len(patch.nodes) / nodes_left)
            nodes_left -= len(patch.nodes)

    def _walk(self, patch: Zone, heat: Heat, seconds: float) -> None:
        """Compiled code cannot watch the clock, so each call aims at most of what is left."""
        until = monotonic() + seconds
        while (began := monotonic()) < until:
            steps = max(int(_SHARE_PER_CALL * (until - began) * self._steps_per_second), _LEAST_STEPS_PER_CALL)
            walk_on_board(self._shop, patch, self._mix, heat, steps)
            self._steps_per_second += 0.1 * (steps / (monotonic() - began) - self._steps_per_second)

    def _offer(self) -> Solution:
        shop, chosen = self._shop, timed(self._shop, decisions_of(self._shop, self._board))
        if self._spare_tanks.is_short:
            caught_up = self._spare_tanks.caught_up()
            chosen = caught_up if is_better(shop, caught_up.timing.goals, chosen.timing.goals) else chosen
        chosen = made_prompt(shop, chosen)
        if self._incumbent.task.stop.is_set() and self._incumbent.seconds_to_offer > _MOST_SECONDS_TO_FIT_AFTER_STOP:
            self._incumbent.offer_as_it_is(chosen)
        else:
            self._incumbent.offer(chosen.decisions)
        return chosen


def _share_late(shop: Shop, solution: Solution) -> float:
    return float(np.mean(solution.timing.end[last_operations(shop)] > shop.orders.due))


def _stretch_seconds(operations: int, round_seconds: float) -> float:
    usual = max(_STRETCH_SECONDS, _USUAL_SECONDS_PER_OPERATION * operations)
    fitted = max(min(usual, round_seconds / _LEAST_STRETCHES), _LEAST_SECONDS_PER_OPERATION * operations)
    return min(fitted, _LONGEST_STRETCH_SECONDS)


def board_for(shop: Shop, goal: int, start: Solution) -> Board:
    if goal == TOTAL_COST:
        return board_of(shop, *start, cost_prices(shop))
    if goal in DELAYS:
        prices = delay_prices(shop, counted_from(shop, goal), price_of_delay(shop, goal))
        return board_with_free_overtime(shop, *start, prices)
    targets = targets_to_keep(shop, start.timing, goals_above(shop, goal))
    return board_within(shop, *start, targets)
