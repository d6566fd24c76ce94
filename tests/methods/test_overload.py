"""Shops with more orders than they can deliver on time."""

import threading
from copy import deepcopy
from itertools import count, permutations
from math import sqrt
from random import Random
from time import monotonic

import numpy as np
import pytest

from benchmarks.generated_job_shop import generate
from benchmarks.generated_plant import write
from engine._cache import KernelPart
from engine._kernel.arrays import LATE_ORDERS, MAKESPAN, MAX_TARDINESS, OVERRUN, TOTAL_COST, WEIGHTED_TARDINESS
from engine._kernel.board.state import decisions_of
from engine._kernel.board.walk import walk_on_board
from engine._kernel.board.zones import whole
from engine._kernel.chance import seed_thread
from engine._kernel.flatten import flatten
from engine._kernel.shop import last_operations
from engine._kernel.solution import timed
from engine._kernel.warm_up import warm_up
from engine._methods import best_rule
from engine._methods.annealer import FROM_BEST, Annealer
from engine._methods.base import Task
from engine._methods.contest import Contest
from engine._methods.cooling import cooling_for
from engine._methods.crew import Crew
from engine._methods.crowding import crowding, is_crowded
from engine._methods.incumbent import Incumbent
from engine._methods.pusher import board_for, suits_pushing
from engine._methods.recipes import recipe_for
from engine._methods.rules import by_priority, in_batches
from engine._methods.stages import goal_scales
from engine._methods.timetable import Timetable
from engine._methods.triage import given_up, triage
from engine._model.calendar import DAY
from engine._model.objectives import OBJECTIVES
from tests.helpers import load, plant_of, sample
from tests.methods.test_start import contest_for


def task_of(plant, objective):
    warm_up([KernelPart.CORE, KernelPart.SEARCH, KernelPart.BOARD])
    return Task(plant, OBJECTIVES[objective], {}, 1, 1, monotonic() + 600, threading.Event(), lambda _: None)


def ruled(plant, objective):
    return Incumbent(task_of(plant, objective), lambda shop: by_priority(shop, "edd", False))


def one_machine(jobs, **columns):
    """Each job is its minutes and its due time."""
    rows = [(f"J{number}", *job, *columns.values()) for number, job in enumerate(jobs)]
    lines = [("order", "quantity", "due", *columns), *rows]
    return plant_of(orders="\n".join(",".join(map(str, line)) for line in lines), machines="machine,rate\nM,1")


@pytest.fixture(scope="module")
def overloaded(tmp_path_factory):
    folder = tmp_path_factory.mktemp("overloaded")
    write(folder, generate(orders=300, steps=2, machines=3, choices=2, has_shifts=True, changeover=20, load=2))
    return load(folder)


@pytest.mark.parametrize(
    ("objective", "goal", "late", "factor"),
    [
        ("tardiness", WEIGHTED_TARDINESS, 0, 1),
        ("tardiness", WEIGHTED_TARDINESS, 16, 4),
        ("max-tardiness", MAX_TARDINESS, 16, 1),
        ("cost", TOTAL_COST, 4, 1),
        ("cost", TOTAL_COST, 16, 8),
    ],
)
def test_heat_grows_with_the_root_of_the_orders_that_pay(objective, goal, late, factor):
    incumbent = ruled(one_machine([(10, 1 if number < late else 900) for number in range(20)], late_cost=5), objective)
    assert crowding(incumbent.shop, goal, incumbent.best.timing) == pytest.approx(factor)
    assert is_crowded(incumbent.shop, goal, incumbent.best.timing) == (late == 16)


def test_costs_that_overtime_dominates_get_no_more_heat():
    incumbent = ruled(sample("every-rule"), "cost")
    incumbent.shop.orders.due[:] -= DAY
    assert is_crowded(incumbent.shop, TOTAL_COST, incumbent.best.timing)
    assert crowding(incumbent.shop, TOTAL_COST, incumbent.best.timing) == 1


@pytest.mark.parametrize("objective", ["tardiness", "flow-time", "max-tardiness", "makespan"])
@pytest.mark.parametrize("is_capped", [False, True])
def test_the_board_cuts_a_delay_and_the_builder_agrees_with_its_times(overloaded, objective, is_capped):
    incumbent = ruled(overloaded, objective)
    shop = incumbent.shop._replace(overtime_cap=7200) if is_capped else incumbent.shop
    goal, start = int(shop.ranking[1]), timed(shop, incumbent.best.decisions)
    board, recipe = board_for(shop, goal, start), recipe_for(shop, goal)
    real, scale = deepcopy(board.prices), goal_scales(shop)[goal] * crowding(shop, goal, start.timing)
    seed_thread(1)
    for progress in np.linspace(0, 1, 40):
        heat = recipe.heat(scale, progress)
        recipe.guides.set_prices(shop, board, real, progress, heat.temperature)
        walk_on_board(shop, whole(shop, board), recipe.mix, heat, 8000)
    timing = timed(shop, decisions_of(shop, board)).timing
    assert suits_pushing(shop, goal)
    assert np.array_equal(board.hours.closes - board.hours.opens, shop.spans.end - shop.spans.start) != is_capped
    assert timing.end.tolist() == board.end[: board.operations].tolist()
    assert timing.goals[OVERRUN] == 0
    assert timing.goals[goal] < 0.9 * start.timing.goals[goal]


@pytest.mark.parametrize(("objective", "goal"), [("max-tardiness", MAX_TARDINESS), ("makespan", MAKESPAN)])
@pytest.mark.parametrize(("progress", "share"), [(0, 0.4), (0.5, sqrt(0.4 * 0.02)), (1, 0.02)])
def test_ever_fewer_of_the_worst_orders_pay_for_a_peak(overloaded, objective, goal, progress, share):
    incumbent = ruled(overloaded, objective)
    shop, board = incumbent.shop, board_for(incumbent.shop, goal, incumbent.best)
    real, last = deepcopy(board.prices), last_operations(shop)
    recipe_for(shop, goal).guides.set_prices(shop, board, real, progress, 1.0)
    pays, delays = (board.end > board.prices.due)[last], (board.end - real.due)[last]
    assert pays.mean() == pytest.approx(share, abs=0.01)
    assert delays[pays].min() > delays[~pays].max()


@pytest.mark.parametrize(
    ("objective", "reached", "expected"),
    [
        ("tardiness", [0.8, 0.9], ["walks", "board"]),
        ("tardiness", [0.8, 0.7, 0.6, 0.5], ["walks", "board", "long board", "mild walks"]),
        ("tardiness", [0.8, 0.3, 0.2, 0.1, 0.1], ["walks", "board", "board", "long board", "mild walks"]),
        ("tardiness", [0.8, 0.3, 0], ["walks", "board", "board"]),
        ("tardiness", [0], ["walks"]),
        ("max-tardiness", [0.8, 0.9, 0.7], ["walks", "long board", "mild walks"]),
    ],
)
def test_a_delay_goes_to_the_board_if_that_wins_and_the_walks_finish(
    monkeypatch, overloaded, objective, reached, expected
):
    """Each round reaches the next of these shares of the first plan's delay."""
    incumbent, rounds = ruled(overloaded, objective), []
    goal, first = int(incumbent.shop.ranking[1]), incumbent.best.timing.goals.copy()
    incumbent.bounds[goal] = 0

    def reach(name):
        goals, best = first * reached[len(rounds)], incumbent.best.timing.goals
        best[goal] = min(best[goal], goals[goal])
        rounds.append(name)
        return goals

    monkeypatch.setattr(Crew, "cool", lambda *_, is_mild=False: [reach("mild walks" if is_mild else "walks")])
    monkeypatch.setattr(Contest, "cool_on_board", lambda *call: reach("long board" if call[2] > 50 else "board"))
    contest_for(incumbent)._cut_delays(goal, 100)
    assert rounds == expected


@pytest.mark.parametrize(("due", "starts"), [(1, 4), (380, 1)])
def test_rounds_on_a_small_crowded_plant_stop_growing_and_start_in_varied_ways(monkeypatch, due, starts):
    incumbent, rounds, numbers = ruled(one_machine([(10, due)] * 40), "tardiness"), [], count()
    incumbent.bounds[WEIGHTED_TARDINESS] = 0
    monkeypatch.setattr(Incumbent, "open_goals", lambda _: [WEIGHTED_TARDINESS] if next(numbers) < 60 else [])
    monkeypatch.setattr(Annealer, "cool", lambda _, __, effort, start: rounds.append((effort.steps, start)))
    Crew(incumbent, [np.random.SeedSequence(1)]).run(Timetable(monotonic() + 600, 600, set()))
    assert len({(start.plan is None, bool(start.is_mild)) for _, start in rounds}) == starts
    assert rounds[0][1] is FROM_BEST
    assert (rounds[-1][0] == rounds[5][0]) == (starts > 1)


@pytest.mark.parametrize("seed", range(20))
def test_on_one_machine_triage_leaves_as_few_orders_late_as_any_sequence(seed):
    pick = Random(seed)
    jobs = [(pick.randint(1, 20), pick.randint(5, 45)) for _ in range(6)]
    incumbent = ruled(one_machine(jobs), "late-orders")
    fewest = min(np.sum(np.cumsum(np.array(one)[:, 0]) > np.array(one)[:, 1]) for one in permutations(jobs))
    assert given_up(incumbent.shop, incumbent.best, 1 + 1e-9).sum() == fewest


def test_triage_gives_up_the_order_that_weighs_least_and_any_that_weighs_nothing():
    orders = "order,quantity,due,weight\nfree,1,99,0\nheavy,20,20,9\nlight,10,20,1\nspare,5,99,1"
    incumbent = ruled(plant_of(orders=orders, machines="machine,rate\nM,1"), "late-orders")
    assert given_up(incumbent.shop, incumbent.best, 1.01).tolist() == [True, False, True, False]


@pytest.mark.parametrize("name", ["every-rule", "toothpaste", "capital-goods-large"])
def test_triage_keeps_the_rules_of_every_kind_of_plant(name):
    incumbent = ruled(sample(name), "late-orders")
    batch = triage(incumbent.shop, incumbent.best, 0.3)
    assert batch.any()
    assert timed(incumbent.shop, in_batches(incumbent.shop, batch)).timing.goals[OVERRUN] == 0


def test_a_search_starts_with_far_fewer_late_orders_than_priority_rules_leave(monkeypatch, overloaded):
    with_triage = best_rule.best_rule(task_of(overloaded, "late-orders")).best.timing.goals[LATE_ORDERS]
    monkeypatch.setattr(best_rule, "PACES", ())
    assert with_triage < 0.9 * best_rule.best_rule(task_of(overloaded, "late-orders")).best.timing.goals[LATE_ORDERS]


@pytest.mark.parametrize(("orders", "is_longer"), [(20, True), (200, False)])
def test_magazines_make_the_rounds_for_tardiness_longer_on_a_small_plant(orders, is_longer):
    def most_steps(slots):
        plant = plant_of(
            machines=f"machine,tool_slots\nM,{slots}",
            routings="product,step,machine,time,tool_slots\nP,1,M,10,1",
            orders="\n".join(["order,product,due", *(f"O{number},P,5" for number in range(orders))]),
        )
        return cooling_for(flatten(plant, OBJECTIVES["tardiness"], DAY), WEIGHTED_TARDINESS).most_steps_per_pair

    assert (most_steps(3) > most_steps("")) == is_longer
