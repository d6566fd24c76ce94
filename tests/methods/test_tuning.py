from math import dist

import pytest

from benchmarks.generated_job_shop import generate
from benchmarks.generated_plant import write
from engine._kernel.arrays import WEIGHTED_TARDINESS
from engine._kernel.flatten import flatten
from engine._methods import best_rule
from engine._methods.tuning import Setting, Tuner
from engine._model.calendar import DAY
from engine._model.objectives import OBJECTIVES
from tests.helpers import load, sample
from tests.methods.test_start import task_for


def tune(monkeypatch, name, value, to_beat=float("inf"), most=1000):
    """The settings tried, with `value` in place of a plan's."""
    tried = []
    monkeypatch.setattr(Tuner, "_plan", lambda _, setting: setting)

    def is_record(setting):
        record = min([to_beat, *map(value, tried)])
        tried.append(setting)
        return value(setting) < record

    Tuner(flatten(sample(name), OBJECTIVES["on-time"], 28 * DAY)).tune(is_record, lambda: len(tried) < most)
    return tried


@pytest.mark.parametrize("best", [Setting(9.5, 0, False), Setting(-1, 3.5, True)])
def test_it_walks_to_the_best_setting_and_tries_none_twice(monkeypatch, best):
    tried = tune(monkeypatch, "every-rule", lambda setting: dist(setting, best))
    assert best in tried
    assert len(set(tried)) == len(tried) < 50


def test_without_changeovers_only_the_look_ahead_is_tuned(monkeypatch):
    tried = tune(monkeypatch, "fasteners", lambda setting: dist(setting, (9, 0, False)))
    assert len({setting.aversion for setting in tried}) == 1
    assert 9 in {setting.look_ahead for setting in tried}


def test_it_gives_up_where_another_rule_is_ahead_or_the_time_is_over(monkeypatch):
    assert len(tune(monkeypatch, "every-rule", lambda _: 1, to_beat=0)) == 3
    assert len(tune(monkeypatch, "every-rule", lambda setting: -setting.look_ahead, most=7)) == 7


def test_with_long_changeovers_a_search_starts_with_nothing_late_where_fixed_rules_fall_behind(monkeypatch, tmp_path):
    write(tmp_path, generate(orders=500, steps=1, machines=3, choices=2, has_shifts=True, changeover=20))
    task = task_for(load(tmp_path))
    assert best_rule.best_rule(task).best.timing.goals[WEIGHTED_TARDINESS] == 0
    monkeypatch.setattr(best_rule, "_SHARE_FOR_TUNING", 0)
    assert best_rule.best_rule(task).best.timing.goals[WEIGHTED_TARDINESS] > 0
