"""`search`: from the best rule's plan, the cores walk over decisions, or use a search that suits the plant better."""

from statistics import fmean
from time import monotonic

import numpy as np

from engine._kernel.arrays import OVERRUN, TOTAL_COST
from engine._kernel.shop import is_graph
from engine._methods.base import Outcome, Task
from engine._methods.best_rule import best_rule
from engine._methods.contest import HANDICAP, Contest, seconds_for_race
from engine._methods.crew import Crew, goals_to_work_on
from engine._methods.crowding import is_cost_mostly_lateness
from engine._methods.incumbent import Incumbent
from engine._methods.networker import is_worth_a_stand_in, share_for_network
from engine._methods.sketcher import is_shape_fragile, suits_sketching
from engine._methods.tidy import seconds_for_tidying, tidy

_SHARE_FOR_BACKLOG = 0.5
_SHARE_FOR_SKETCHES, _SHARE_FOR_ROUGH_SKETCHES = 0.35, 0.15
_SHARE_FOR_BOARD_BEFORE_NETWORK = 0.25
_SHARE_FOR_STAND_IN, _SHARE_TO_FIT_HOURS = 0.5, 0.08
_SHARE_FOR_TRIES, _MOST_TRIES = 0.6, 8
_SECONDS_PER_TRY = 1e-3
"""Per operation."""
_MOST_OPERATIONS_FOR_TRIES = 5_000
"""Over hundreds of orders, good and bad luck even out."""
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

    def __init__(self, incumbent: Incumbent, seed: np.random.SeedSequence | None = None) -> None:
        self._incumbent, self._first_plan = incumbent, incumbent.best
        self._seed = seed or np.random.SeedSequence(incumbent.task.seed)
        *seeds, own_seed = self._seed.spawn(incumbent.task.workers + 1)
        self._crew = Crew(incumbent, seeds)
        self._contest = Contest(incumbent, self._crew, np.random.default_rng(own_seed))
        self._do_sketches_win: bool | None = None if suits_sketching(incumbent.shop) else False

    def run(self, seconds: float) -> None:
        """Leaves the incumbent its time to finish."""
        until = min(monotonic() + seconds, self._incumbent.task.deadline - self._incumbent.seconds_to_finish)
        seconds = until - monotonic()
        self._race_sketches(until)
        if (tries := self._tries_within(seconds)) > 1:
            self._try_shapes(tries, monotonic() + _SHARE_FOR_TRIES * seconds)
            self._anneal_network(until)
            self._contest.run(until, seconds)
        else:
            self._run_once(until, seconds)

    def _race_sketches(self, until: float) -> None:
        goal, seconds = int(self._incumbent.shop.ranking[1]), seconds_for_race(until - monotonic())
        if self._do_sketches_win is None and goal in goals_to_work_on(self._incumbent, until):
            walked = fmean(goals[goal] for goals in self._crew.cool(goal, seconds))
            self._note_race(min(self._crew.sketch(seconds)) < HANDICAP * walked)

    def _note_race(self, do_sketches_win: bool) -> None:
        self._do_sketches_win = self._contest.have_walks_lost = do_sketches_win
        self._incumbent.has_shape = do_sketches_win and is_shape_fragile(self._incumbent.shop)

    def _tries_within(self, seconds: float) -> int:
        if not (self._do_sketches_win and self._is_sketch_rough()) or self._first_plan.timing.goals[OVERRUN]:
            return 1
        operations = len(self._incumbent.shop.operations.order)
        most = _MOST_TRIES if operations <= _MOST_OPERATIONS_FOR_TRIES else 1
        return int(min(_SHARE_FOR_TRIES * seconds / (_SECONDS_PER_TRY * operations), most))

    def _is_sketch_rough(self) -> bool:
        """Whether it leaves most of the gain to later searches. Lateness it settles better than they do."""
        shop, timing = self._incumbent.shop, self._incumbent.best.timing
        return bool(shop.ranking[1] == TOTAL_COST) and not is_cost_mostly_lateness(shop, timing)

    def _try_shapes(self, tries: int, until: float) -> None:
        """What a sketch is worth shows only once the other searches have worked it out."""
        for left, seed in zip(range(tries, 0, -1), self._seed.spawn(tries), strict=True):
            if TOTAL_COST in goals_to_work_on(self._incumbent, until):
                one, seconds = Search(self._incumbent.afresh(self._first_plan), seed), (until - monotonic()) / left
                one._note_race(True)
                one._run_once(monotonic() + seconds, seconds)
        self._contest.raced_goals.add(TOTAL_COST)  # A short round could not keep up with a plan so far worked out.

    def _run_once(self, until: float, seconds: float) -> None:
        self._give_shape(until, seconds)
        self._cut_waiting(until)
        self._cut_waiting_by_stand_in(until)
        self._contest.run(until, seconds)

    def _give_shape(self, until: float, seconds: float) -> None:
        """Which orders go first is seldom undone later, so quicker searches settle that before the others start."""
        if self._do_sketches_win:
            is_followed = self._share_for_network() == 1 or TOTAL_COST in self._contest.board_goals
            share = _SHARE_FOR_ROUGH_SKETCHES if is_followed and self._is_sketch_rough() else _SHARE_FOR_SKETCHES
            self._crew.sketch(share * seconds)
        elif goals_to_work_on(self._incumbent, until):
            self._crew.clear_backlog(_SHARE_FOR_BACKLOG * seconds)

    def _share_for_network(self) -> float:
        return share_for_network(self._incumbent.shop, self._incumbent.best.timing)

    def _is_cost_for_board(self, until: float) -> bool:
        return TOTAL_COST in self._contest.board_goals and TOTAL_COST in goals_to_work_on(self._incumbent, until)

    def _cut_waiting(self, until: float) -> None:
        """The network is slow to mend a large plan in which all work touches, so the board goes first."""
        if self._share_for_network() and self._is_cost_for_board(until):
            self._contest.cool_on_board(TOTAL_COST, _SHARE_FOR_BOARD_BEFORE_NETWORK * (until - monotonic()))
        self._anneal_network(until)

    def _anneal_network(self, until: float) -> None:
        if share := self._share_for_network():
            self._crew.anneal_network(share * (until - monotonic()))

    def _cut_waiting_by_stand_in(self, until: float) -> None:
        """The race shows whether waiting stays dear on the board, which then fits the network's plan to the hours."""
        incumbent, seconds = self._incumbent, until - monotonic()

        def is_wanted() -> bool:
            return self._is_cost_for_board(until) and is_worth_a_stand_in(incumbent.shop, incumbent.best.timing)

        if is_wanted() and TOTAL_COST not in self._contest.raced_goals:
            self._contest.race(TOTAL_COST, seconds_for_race(seconds))
        if is_wanted():
            start = self._crew.anneal_stand_in(_SHARE_FOR_STAND_IN * (until - monotonic()))
            if self._is_cost_for_board(until) and not start.timing.goals[OVERRUN]:
                self._contest.cool_on_board(TOTAL_COST, _SHARE_TO_FIT_HOURS * seconds, start)
