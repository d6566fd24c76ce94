import threading
from time import monotonic

import pytest

from engine._methods import incumbent as module
from engine._methods.base import Task
from engine._methods.rules import by_priority
from engine._model.objectives import OBJECTIVES
from tests.helpers import sample


@pytest.mark.parametrize(("seconds_left", "is_hurried"), [(900, False), (-900, True)])
def test_only_a_later_trim_gives_way_to_the_time_limit(monkeypatch, seconds_left, is_hurried):
    allowed = []
    monkeypatch.setattr(module, "trim_overtime", lambda *arguments: allowed.append(arguments[-1]()))
    task = Task(sample("every-rule"), OBJECTIVES["cost"], {}, 1, 1, monotonic() + seconds_left, threading.Event(), bool)
    incumbent = module.Incumbent(task, lambda shop: by_priority(shop, "edd", False))
    for _ in range(2):
        incumbent.finished(incumbent.best.decisions)
    first, second = allowed
    assert (second < first) == is_hurried
