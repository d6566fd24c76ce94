import numpy as np
import pytest

from engine._kernel import dispatch
from engine._kernel.flatten import flatten
from engine._kernel.giving_up import only_while
from engine._methods import best_rule
from engine._methods.rules import by_due_date_sequence, by_priority
from engine._model.calendar import DAY
from engine._model.objectives import OBJECTIVES
from tests.helpers import sample
from tests.methods.test_start import task_for


@pytest.fixture(scope="module")
def shop():
    return flatten(sample("every-rule"), OBJECTIVES["on-time"], 90 * DAY)


@pytest.mark.parametrize("rule", [by_due_date_sequence, lambda shop: by_priority(shop, "atc", True)])
def test_a_rule_makes_the_same_plan_in_pieces(monkeypatch, shop, rule):
    whole = rule(shop)
    monkeypatch.setattr(dispatch, "_PLACED_AT_A_TIME", 7)
    np.testing.assert_equal(rule(shop)._asdict(), whole._asdict())


def test_a_rule_is_given_up_half_way_and_the_next_is_not(monkeypatch, shop):
    monkeypatch.setattr(dispatch, "_PLACED_AT_A_TIME", 100)
    answers, plans = [False, True, True], []
    with only_while(answers.pop):
        plans.append(by_priority(shop, "edd", False))
    assert (answers, plans) == ([], [])
    assert len(set(by_priority(shop, "edd", False).sequence)) == len(shop.operations.order)


def test_a_stop_ends_a_further_rule_and_keeps_the_first_plan(monkeypatch):
    task, finished = task_for(sample("every-rule")), []

    def stop_and_dispatch(shop, rule, active):
        task.stop.set()
        finished.append(by_priority(shop, rule, active))
        return finished[-1]

    monkeypatch.setattr(best_rule, "by_priority", stop_and_dispatch)
    monkeypatch.setattr(best_rule, "_SHARE_FOR_TUNING", 0)
    assert best_rule.best_rule(task).outcome().plan
    assert task.stop.is_set()
    assert not finished
