import threading
from time import monotonic

import numpy as np
import pytest

from benchmarks.generated_plant import generate, write
from engine._kernel.arrays import WEIGHTED_TARDINESS
from engine._kernel.flatten import flatten
from engine._methods import best_rule as start
from engine._methods.base import Task
from engine._methods.best_rule import best_rule
from engine._methods.contest import Contest
from engine._methods.crew import Crew
from engine._methods.incumbent import Incumbent
from engine._methods.rules import _waves, by_priority
from engine._model.objectives import OBJECTIVES
from tests.helpers import PER_MINUTE, load, plan, plant_of, sample


def test_on_a_plan_of_months_the_search_starts_with_nothing_late_where_rules_by_due_date_fall_behind(tmp_path):
    write(tmp_path, generate(600))
    plant = load(tmp_path)
    assert best_rule(task_for(plant)).best.timing.goals[WEIGHTED_TARDINESS] == 0
    assert all(plan(plant, rule, "on-time").figures.late_orders for rule in ("edd", "atc"))


def task_for(plant, objective="on-time", seconds=900):
    return Task(plant, OBJECTIVES[objective], {}, 1, 1, monotonic() + seconds, threading.Event(), lambda _: None)


def contest_for(incumbent):
    return Contest(incumbent, Crew(incumbent, [np.random.SeedSequence(1)]), np.random.default_rng(1))


@pytest.mark.parametrize(
    ("name", "objective", "is_waves"),
    [("every-rule", "on-time", True), ("every-rule", "makespan", True), ("fasteners", "on-time", False)],
)
def test_with_time_for_one_rule_it_is_waves_only_where_there_are_tanks(monkeypatch, name, objective, is_waves):
    tried = []
    monkeypatch.setattr(start, "by_priority", lambda shop, **how: tried.append(how) or by_priority(shop, **how))
    assert best_rule(task_for(sample(name), objective, seconds=0)).outcome().plan
    assert bool(tried) != is_waves


def test_rules_that_are_far_behind_are_not_fitted_on_a_large_plant_and_the_start_is_as_good(monkeypatch):
    task, offer, offers = task_for(sample("every-rule"), "cost"), Incumbent.offer, []
    monkeypatch.setattr(Incumbent, "offer", lambda *arguments: offers.append(offer(*arguments)))
    unsifted, offers_of_all = best_rule(task).best.timing.goals, len(offers)
    monkeypatch.setattr(start, "_LEAST_OPERATIONS_TO_SIFT", 0)
    assert best_rule(task).best.timing.goals.tolist() == unsifted.tolist()
    assert 0 < len(offers) - offers_of_all < offers_of_all


@pytest.mark.parametrize(("count", "waves"), [(16, 1), (40, 24)])
def test_orders_due_together_share_a_wave_unless_they_would_fill_many(count, waves):
    orders = "order,quantity,due\n" + "\n".join(f"O{number},60,600" for number in range(count))
    shop = flatten(plant_of(orders=orders, machines=PER_MINUTE), OBJECTIVES["on-time"], 1)
    assert len(set(_waves(shop, 1).tolist())) == waves
