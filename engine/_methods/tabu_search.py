"""Tabu search for the makespan or the largest tardiness of a plain shop with no shifts.

Both are the length of one graph. Goals that rank higher become deadlines, which enter as the orders' tails.
"""

from functools import cached_property
from time import monotonic

import numpy as np

from engine._kernel.arrays import MAKESPAN, MAX_TARDINESS, NEVER, OVERRUN, WEIGHTED_TARDINESS, Floats, Ints
from engine._kernel.decisions import new_decisions
from engine._kernel.graph import Graph, new_graph, set_tails
from engine._kernel.overtime import targets_to_keep
from engine._kernel.shop import Shop, goals_above, is_graph
from engine._kernel.tabu import BEST_LENGTH, BEST_STEP, STEP, Trail, new_trail, search_tabu
from engine._methods.elite import Elite
from engine._methods.incumbent import Incumbent

_OPERATIONS_PER_STRETCH = 1_500_000
"""Compiled code cannot be interrupted, so it retimes this many at a time: some hundredths of a second."""
_PATIENCE, _PATIENCE_PER_OPERATION = 5000, 10
"""Steps with no new record, after which a run ends."""
_TENURE, _MACHINE_TENURE = 3, 4
"""The least steps for which a move may not be undone; the most are twice as many."""
_LOAD_WEIGHT = 0.3


def suits_tabu(shop: Shop, goal: int) -> bool:
    return is_graph(shop) and (goal == MAKESPAN or (goal == MAX_TARDINESS and goals_above(shop, goal) == [OVERRUN]))


class TabuWorker:
    """Can be run in short turns: an unfinished run goes on in the next."""

    def __init__(self, incumbent: Incumbent, elites: dict[int, Elite], goal: int, random: np.random.Generator) -> None:
        self._incumbent, self._shop, self._goal, self._random = incumbent, incumbent.shop, goal, random
        self._elites = elites
        self._elite: Elite | None = None
        self._trail: Trail | None = None
        self._run_seconds, self._all_seconds = 0.0, max(incumbent.task.seconds_left, 1e-3)
        operations, due = len(self._shop.operations.order), self._shop.orders.due
        self._patience = _PATIENCE + _PATIENCE_PER_OPERATION * operations
        self._stretch = int(np.clip(_OPERATIONS_PER_STRETCH // len(self._shop.options.machine), 1, self._patience // 4))
        # Annealing gets the rest: it has exchanges, and can trade one order's lateness for another's.
        sums_lateness = incumbent.task.plant.has_due_dates and WEIGHTED_TARDINESS in goals_above(self._shop, goal)
        self.share_of_time = 0.5 if sums_lateness else 0.9
        # So late that no order with no due date seems late by it.
        self._late_moment = int(max(due[due != NEVER].max(initial=0), 2 * incumbent.best.timing.goals[MAKESPAN]))

    @cached_property
    def _graph(self) -> Graph:
        return new_graph(self._shop)

    def run(self, until: float) -> None:
        incumbent = self._incumbent
        while monotonic() < until and incumbent.task.seconds_left and self._goal in incumbent.open_goals():
            began = monotonic()
            tails, to_beat, good_enough = self._aim()
            elite, trail = self._current_run(tails, to_beat)
            record = trail.counts[BEST_LENGTH]
            search_tabu(self._graph, trail, self._stretch, good_enough)
            if trail.counts[BEST_LENGTH] < min(record, to_beat):
                self._offer(trail)
            self._run_seconds += monotonic() - began
            is_stuck = trail.counts[STEP] - trail.counts[BEST_STEP] > self._patience
            if is_stuck or trail.counts[BEST_LENGTH] <= good_enough:
                self._finish(elite, trail)

    def _aim(self) -> tuple[Ints, int, int]:
        """The orders' tails, the length of the best plan under them, and a length at which to stop."""
        shop, timing, bound = self._shop, self._incumbent.best.timing, int(self._incumbent.bounds[self._goal])
        value = int(timing.goals[self._goal])
        if self._goal == MAX_TARDINESS:
            tails = np.maximum(self._late_moment - shop.orders.due, 0)
            return tails, self._late_moment + value, self._late_moment + bound
        # A length below the present makespan then keeps every deadline too.
        tails = np.maximum(value - 1 - targets_to_keep(shop, timing, goals_above(shop, MAKESPAN)), 0)
        return tails, value, value - 1 if tails.any() else bound

    def _current_run(self, tails: Ints, best_length: int) -> tuple[Elite, Trail]:
        elite = self._elites.get(self._goal)
        if elite is None or not np.array_equal(elite.tails, tails):
            elite = self._elites[self._goal] = Elite(self._shop, tails)
        if self._trail is None or elite is not self._elite:
            best = self._incumbent.best
            set_tails(self._shop, self._graph, tails)
            starts, option = elite.next_start(best_length, best.timing.start, best.decisions.option, self._random)
            self._trail, self._elite, self._run_seconds = self._start_from(starts, option), elite, 0.0
        return elite, self._trail

    def _start_from(self, starts: Floats, option: Ints) -> Trail:
        # The sort is stable, and operations are numbered in an order that their routes allow.
        self._graph.order[:], self._graph.option[:] = np.argsort(starts, kind="stable"), option
        return new_trail(self._graph, _TENURE, _MACHINE_TENURE, _LOAD_WEIGHT)

    def _offer(self, trail: Trail) -> None:
        decisions = new_decisions(self._shop)
        decisions.sequence[:], decisions.option[:] = trail.best_order, trail.best_option
        self._incumbent.offer(decisions)

    def _finish(self, elite: Elite, trail: Trail) -> None:
        graph, task = self._graph, self._incumbent.task
        graph.order[:], graph.option[:] = trail.best_order, trail.best_option
        trail.counts[STEP] = 0
        search_tabu(graph, trail, 0, 0)  # Only times it.
        start = (graph.end - graph.duration)[: len(graph.order)]
        shares = self._run_seconds / self._all_seconds / task.workers, task.seconds_left / self._all_seconds
        elite.add(int(trail.counts[BEST_LENGTH]), start, trail.best_option, *shares)
        self._trail = None
