import threading
from contextlib import nullcontext
from time import monotonic

import numpy as np
import pytest

from engine._cache import KernelPart
from engine._kernel.arrays import FLOW_TIME, MAKESPAN, OVERTIME_COST, TOTAL_COST, WEIGHTED_TARDINESS
from engine._kernel.board.walk import walk_on_board
from engine._kernel.board.zones import whole
from engine._kernel.flatten import flatten
from engine._kernel.warm_up import warm_up
from engine._methods import crew
from engine._methods.annealer import Annealer
from engine._methods.base import Task
from engine._methods.incumbent import Incumbent
from engine._methods.pusher import Pusher, board_for, suits_pushing
from engine._methods.rules import by_priority
from engine._methods.search import Search
from engine._model.calendar import DAY
from engine._model.objectives import OBJECTIVES
from engine._solving import Request, kernel_for, solve_request
from tests.helpers import filling_lines, sample
from tests.methods.test_start import contest_for


def incumbent_of(name, objective, stop=None, seconds=90):
    warm_up([KernelPart.CORE, KernelPart.SEARCH, KernelPart.BOARD])
    stop = stop or threading.Event()
    task = Task(sample(name), OBJECTIVES[objective], {}, 1, 2, monotonic() + seconds, stop, lambda _: None)
    return Incumbent(task, lambda shop: by_priority(shop, "edd", False))


@pytest.mark.parametrize(
    ("name", "objective", "goal", "suits"),
    [
        ("every-rule", "cost", TOTAL_COST, True),
        ("every-rule", "on-time", OVERTIME_COST, True),
        ("every-rule", "on-time", WEIGHTED_TARDINESS, True),
        ("every-rule", "makespan", MAKESPAN, True),
        ("every-rule", "on-time", MAKESPAN, False),
        ("every-rule", "late-orders", WEIGHTED_TARDINESS, False),
        ("capital-goods-extra-large", "makespan", MAKESPAN, False),
        ("assembly-flexible", "cost", TOTAL_COST, False),
    ],
)
def test_the_board_is_for_prices_and_for_the_top_delay_of_large_plans(name, objective, goal, suits):
    assert suits_pushing(incumbent_of(name, objective).shop, goal) == suits


@pytest.mark.parametrize(
    ("name", "method", "waits"),
    [
        ("every-rule", "auto", True),
        ("every-rule", "cp-sat", True),
        ("every-rule", "edd", False),
        ("every-rule", "frog-leaping", False),
        ("toothpaste", "auto", False),
    ],
)
def test_only_a_search_on_a_large_plant_waits_for_the_board_to_be_compiled(name, method, waits):
    assert (KernelPart.BOARD in kernel_for([(sample(name), Request(method))])) == waits


@pytest.mark.parametrize(("orders", "suits"), [(40, False), (80, True)])
def test_many_orders_with_changeovers_get_the_board_and_wait_for_it(orders, suits):
    plant = filling_lines(orders)
    assert suits_pushing(flatten(plant, OBJECTIVES["on-time"], 60 * DAY), OVERTIME_COST) == suits
    assert (KernelPart.BOARD in kernel_for([(plant, Request("auto"))])) == suits


@pytest.mark.parametrize(("objective", "goal"), [("cost", TOTAL_COST), ("on-time", OVERTIME_COST)])
def test_a_stopped_round_hands_in_its_plan_and_compiles_nothing_anew(objective, goal):
    stop = threading.Event()
    stop.set()
    incumbent = incumbent_of("every-rule", objective, stop=stop)
    before, pusher = incumbent.best.timing.goals.copy(), Pusher(incumbent, goal, np.random.default_rng(1))
    for _ in range(5):
        reached = pusher.cool(monotonic() + 90)
    assert incumbent.best.timing.goals[goal] < before[goal] or incumbent.best.timing.goals[1] < before[1]
    assert incumbent.best.timing.goals[incumbent.shop.ranking].tolist() <= reached[incumbent.shop.ranking].tolist()
    assert len(walk_on_board.signatures) == 1


@pytest.mark.parametrize(
    ("is_unshaped", "days_sooner_due", "is_cheap"), [(True, -99, True), (True, 99, False), (False, -99, False)]
)
def test_lateness_is_cheap_only_from_an_unshaped_plan_with_few_late_orders(is_unshaped, days_sooner_due, is_cheap):
    incumbent = incumbent_of("every-rule", "cost")
    incumbent.shop.orders.due[:] -= days_sooner_due * DAY
    pusher = Pusher(incumbent, TOTAL_COST, np.random.default_rng(1), incumbent.best if is_unshaped else None)
    assert np.all(pusher._guides.factors.late < 1) == is_cheap


def test_flow_time_keeps_its_price_however_few_orders_are_late():
    incumbent = incumbent_of("every-rule", "flow-time")
    incumbent.shop.orders.due[:] += 99 * DAY
    pusher = Pusher(incumbent, FLOW_TIME, np.random.default_rng(1), incumbent.best)
    assert np.all(pusher._guides.factors.late == 1)


def test_a_stop_skips_the_patches_that_are_left_and_freezes_them_all(monkeypatch):
    stop, temperatures = threading.Event(), []
    pusher = Pusher(incumbent_of("every-rule", "cost", stop), TOTAL_COST, np.random.default_rng(1))

    def walk(_pusher, _patch, heat, _seconds):
        temperatures.append(heat.temperature)
        stop.set()

    monkeypatch.setattr("engine._methods.pusher.patches_of", lambda _shop, zone, _phase: [zone] * 5)
    monkeypatch.setattr(Pusher, "_divided", lambda own, *_, **__: nullcontext([whole(own._shop, own._board)]))
    monkeypatch.setattr(Pusher, "_walk", walk)
    pusher.cool(monotonic() + 90)
    assert temperatures[1:] == [pytest.approx(temperatures[0] / 1000, rel=0.5)] * 5


@pytest.mark.parametrize("round_seconds", [0.003, 0.3, 30])
def test_a_round_ends_frozen_however_few_stretches_fit_in(monkeypatch, round_seconds):
    pusher = Pusher(incumbent_of("every-rule", "cost"), TOTAL_COST, np.random.default_rng(1))
    now, progresses = 0.0, []
    monkeypatch.setattr("engine._methods.pusher.monotonic", lambda: now)
    for progress, seconds in pusher._stretches(round_seconds):
        now += seconds
        progresses.append(progress)
    assert progresses == sorted(set(progresses))
    assert progresses[-1] == 1
    assert now == pytest.approx(round_seconds)


def test_the_search_gives_the_board_a_turn_on_a_large_plant_and_keeps_the_better_plan(monkeypatch):
    stop, costs, cool = threading.Event(), [], Pusher.cool

    def cool_and_stop(pusher, until):
        goals = cool(pusher, until)
        costs.append(goals[TOTAL_COST])
        stop.set()
        return goals

    monkeypatch.setattr(Pusher, "cool", cool_and_stop)
    result = solve_request(sample("every-rule"), Request("search", "cost", time_limit=20), stop)
    assert result.values[0] <= min(costs) + 0.01


def test_the_board_cuts_overtime_under_a_top_goal_that_is_never_proved(monkeypatch):
    incumbent, rounds, cool = incumbent_of("every-rule", "makespan"), [], Pusher.cool

    def cool_and_note(pusher, until):
        before = incumbent.best.timing.goals.copy()
        rounds.append((before, cool(pusher, until)))
        return rounds[-1][1]

    monkeypatch.setattr("engine._methods.timetable._SHARE_FROM_BOARD_ON", 1)
    monkeypatch.setattr(Pusher, "cool", cool_and_note)
    Search(incumbent).run(1)
    ((before, after),) = rounds
    assert incumbent.open_goals() == [MAKESPAN, OVERTIME_COST]
    assert after[MAKESPAN] <= before[MAKESPAN]
    assert after[OVERTIME_COST] < before[OVERTIME_COST]


@pytest.mark.parametrize(
    ("steps_per_operation", "tries", "keeps_goal"),
    [
        (15, [(0, 50)], True),
        (15, [(0, 150)], False),
        (15, [(9, 50), (0, 50)], True),
        (15, [(9, 50), (9, 40)], False),
        (2, [(9, 150), (0, 50)], True),
        (2, [(0, 150), (0, 120)], False),
    ],
)
def test_a_board_that_loses_a_hurried_race_or_only_on_lateness_gets_a_second_try(
    monkeypatch, steps_per_operation, tries, keeps_goal
):
    incumbent, left = incumbent_of("every-rule", "on-time"), list(tries)

    def goals_with(lateness, overtime):
        goals = np.zeros_like(incumbent.best.timing.goals)
        goals[[WEIGHTED_TARDINESS, OVERTIME_COST]] = lateness, overtime
        return goals

    def walk(annealer, *_):
        annealer.steps_per_second = steps_per_operation * len(incumbent.best.decisions.sequence)
        return goals_with(0, 100)

    monkeypatch.setattr(Annealer, "cool", walk)
    monkeypatch.setattr(Pusher, "cool", lambda *_: goals_with(*left.pop(0)))
    contest = contest_for(incumbent)
    contest.race(OVERTIME_COST, 1.0)
    assert not left
    assert (OVERTIME_COST in contest.board_goals) == keeps_goal


@pytest.mark.parametrize(("steps_per_operation", "takes_walked_plan"), [(2, False), (15, True)])
def test_the_board_does_not_start_from_the_plan_of_a_hurried_walk(monkeypatch, steps_per_operation, takes_walked_plan):
    incumbent, starts = incumbent_of("every-rule", "cost"), []
    before, walked = incumbent.best, incumbent.finished(by_priority(incumbent.shop, "spt", False))

    def walk(annealer, *_):
        annealer.steps_per_second = steps_per_operation * len(before.decisions.sequence)
        incumbent.hand_in(walked)
        return walked.timing.goals

    def note_start(shop, goal, start):
        starts.append(start)
        return board_for(shop, goal, start)

    monkeypatch.setattr(Annealer, "cool", walk)
    monkeypatch.setattr("engine._methods.pusher.board_for", note_start)
    monkeypatch.setattr(Pusher, "cool", lambda *_: np.zeros_like(walked.timing.goals))
    contest_for(incumbent).race(TOTAL_COST, 1.0)
    assert starts[0] is (walked if takes_walked_plan else before)


def test_a_plant_too_large_to_race_on_goes_to_the_board_with_no_walk(monkeypatch):
    stop, turns = threading.Event(), []
    monkeypatch.setattr(crew, "_MOST_OPERATIONS_TO_RACE", 100)
    monkeypatch.setattr(Annealer, "cool", lambda *_: pytest.fail("A walk was started."))
    monkeypatch.setattr(Pusher, "cool", lambda _, until: (turns.append(until - monotonic()), stop.set()))
    Search(incumbent_of("every-rule", "cost", stop)).run(80)
    assert len(turns) == 1
    assert turns[0] > 30


def test_after_a_stop_a_slow_fit_of_overtime_is_left_out(monkeypatch):
    stop = threading.Event()
    stop.set()
    incumbent = incumbent_of("every-rule", "cost", stop)
    before, incumbent.seconds_to_offer = incumbent.best.timing.goals[TOTAL_COST], 1.0
    monkeypatch.setattr(Incumbent, "offer", lambda *_: pytest.fail("The overtime was fitted."))
    for seed in range(5):
        Pusher(incumbent, TOTAL_COST, np.random.default_rng(seed)).cool(monotonic() + 90)
    assert incumbent.best.timing.goals[TOTAL_COST] < before
