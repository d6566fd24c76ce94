import threading

import pytest

from engine._kernel import overtime
from tests.methods.test_pusher import incumbent_of


def test_a_stop_cuts_short_a_trim_of_overtime_that_is_under_way(monkeypatch):
    stop, evaluate = threading.Event(), overtime.evaluate
    incumbent = incumbent_of("every-rule", "on-time", stop)

    def builds_of_trim(stop_after):
        builds = 0

        def counted(*arguments):
            nonlocal builds
            evaluate(*arguments)
            builds += 1
            if builds == stop_after:
                stop.set()

        monkeypatch.setattr(overtime, "evaluate", counted)
        incumbent._trimmed(incumbent.best.decisions)
        return builds

    in_full = builds_of_trim(stop_after=None)
    assert builds_of_trim(stop_after=5) < in_full / 2


@pytest.mark.parametrize(("seconds_left", "is_hurried"), [(900, False), (-900, True)])
def test_only_a_later_trim_gives_way_to_the_time_limit(monkeypatch, seconds_left, is_hurried):
    allowed, incumbent = [], incumbent_of("every-rule", "cost", seconds=seconds_left)
    monkeypatch.setattr("engine._methods.incumbent.trim_overtime", lambda *arguments: allowed.append(arguments[-1]()))
    for _ in range(2):
        incumbent.finished(incumbent.best.decisions)
    first, second = allowed
    assert (second < first) == is_hurried
