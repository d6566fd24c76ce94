import threading
from time import monotonic

import pytest

from benchmarks.generated_plant import generate, write
from engine._kernel.arrays import WEIGHTED_TARDINESS
from engine._methods.base import Task
from engine._methods.best_rule import best_rule
from engine._methods.rules import by_priority
from engine._model.objectives import OBJECTIVES
from tests.helpers import load, plan, sample


def test_on_a_plan_of_months_the_search_starts_with_nothing_late_where_rules_by_due_date_fall_behind(tmp_path):
    write(tmp_path, generate(600))
    plant = load(tmp_path)
    task = Task(plant, OBJECTIVES["on-time"], {}, 1, 1, monotonic() + 900, threading.Event(), lambda _: None)
    assert best_rule(task).best.timing.goals[WEIGHTED_TARDINESS] == 0
    assert all(plan(plant, rule, "on-time").figures.late_orders for rule in ("edd", "atc"))


@pytest.mark.parametrize(("objective", "has_long_queues"), [("on-time", False), ("on-time", True), ("makespan", True)])
def test_waves_alone_start_a_search_where_queues_are_long(monkeypatch, objective, has_long_queues):
    tried, plant = [], sample("every-rule")
    task = Task(plant, OBJECTIVES[objective], {}, 1, 1, monotonic() + 900, threading.Event(), lambda _: None)

    def noted(shop, rule, active):
        tried.append(rule)
        return by_priority(shop, rule, active)

    monkeypatch.setattr("engine._methods.best_rule.by_priority", noted)
    if has_long_queues:
        monkeypatch.setattr("engine._methods.best_rule._MOST_LOOKS_AT_QUEUES", len(plant.operations))
    assert best_rule(task).outcome().plan
    assert bool(tried) != has_long_queues
