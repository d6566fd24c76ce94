import threading
from time import monotonic

from benchmarks.generated_plant import generate, write
from engine._kernel.arrays import WEIGHTED_TARDINESS
from engine._methods.base import Task
from engine._methods.search import best_rule
from engine._model.objectives import OBJECTIVES
from tests.helpers import load, plan


def test_on_a_plan_of_months_the_search_starts_with_nothing_late_where_rules_by_due_date_fall_behind(tmp_path):
    write(tmp_path, generate(600))
    plant = load(tmp_path)
    task = Task(plant, OBJECTIVES["on-time"], {}, 1, 1, monotonic() + 900, threading.Event(), lambda _: None)
    assert best_rule(task).best.timing.goals[WEIGHTED_TARDINESS] == 0
    assert all(plan(plant, rule, "on-time").figures.late_orders for rule in ("edd", "atc"))
