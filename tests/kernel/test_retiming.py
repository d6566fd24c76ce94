"""Incremental timing is a quicker way to the builder's times, so it is held to the builder."""

from random import Random

import numpy as np
import pytest

from engine._kernel.anneal import anneal, start_walk
from engine._kernel.builder import evaluate
from engine._kernel.chance import seed_thread
from engine._kernel.decisions import worth_waiting
from engine._kernel.flatten import flatten
from engine._kernel.overtime import allow_all_overtime
from engine._kernel.timing import new_timing
from engine._methods.rules import by_priority
from engine._methods.stages import goal_scales, make_stage
from engine._model.calendar import DAY
from engine._model.objectives import OBJECTIVES
from tests.helpers import filling_lines, plant_of, sample
from tests.mixed_plants import ALL_RULES, mixed_plant, mixed_tables, with_many_batches


def plans_checked(plant, objective, seed, stretches):
    shop, random = flatten(plant, OBJECTIVES[objective], 60 * DAY), np.random.default_rng(seed)
    decisions, built = by_priority(shop, "edd", False), new_timing(shop)
    allow_all_overtime(shop, decisions)
    decisions.target[:] = np.minimum(shop.orders.due, shop.horizon)
    decisions.spares_overtime[:] = random.random(len(decisions.spares_overtime)) < random.choice([0, 0.5, 1, 1])
    decisions.waits[:] = worth_waiting(shop)
    walk = start_walk(shop, decisions)
    stage = make_stage(shop, goal_scales(shop), int(shop.ranking[1]), walk.best_goals, 1.0)
    stage = stage._replace(shares=stage.shares._replace(overtime=0.15))
    seed_thread(seed)
    plans = set()
    for stretch in range(stretches):
        # Hot walks keep odd plans, and cold ones drop most moves halfway.
        anneal(shop, walk, stage, 5.0 if stretch % 3 else 0.01, 7)
        evaluate(shop, walk.current, built)
        timed = walk.retiming.timing
        assert timed.start.tolist() == built.start.tolist()
        assert timed.end.tolist() == built.end.tolist()
        assert timed.services.end.tolist() == built.services.end.tolist()
        assert timed.goals == pytest.approx(built.goals, abs=1e-5)
        plans.add(built.end.tobytes())
    return len(plans)


@pytest.mark.parametrize("objective", ["cost", "on-time"])
@pytest.mark.parametrize("seed", range(40))
def test_a_walk_has_the_builder_s_times_and_goals_after_kept_and_dropped_moves(seed, objective):
    pick = Random(seed)
    rules = [rule for rule in ALL_RULES if seed % 2 or pick.random() < 0.6]
    assert plans_checked(mixed_plant(seed, rules=rules, orders=10, steps=3), objective, seed, 60) > 1


@pytest.mark.parametrize("objective", ["cost", "on-time", "makespan"])
def test_so_has_a_walk_through_weeks_of_every_rule(objective):
    assert plans_checked(sample("every-rule"), objective, 1, 300) > 100


@pytest.mark.parametrize("seed", range(0, 100, 5))
def test_so_has_a_walk_with_many_small_batches(seed):
    plant = plant_of(**with_many_batches(mixed_tables(seed, orders=14), seed))
    assert plans_checked(plant, "cost" if seed % 2 else "on-time", seed, 60) > 1


@pytest.mark.parametrize("lead", [1, 4, 99])
def test_so_has_a_walk_through_weeks_of_batches(lead):
    assert plans_checked(filling_lines(150, lead=lead), "on-time", 1, 300) > 100
