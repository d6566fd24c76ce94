from itertools import groupby

import pytest

from engine._kernel.arrays import MAKESPAN, OVERRUN, OVERTIME_COST, TOTAL_COST, WEIGHTED_TARDINESS
from engine._methods.timetable import Timetable

ON_TIME = [WEIGHTED_TARDINESS, OVERTIME_COST, MAKESPAN]


@pytest.mark.parametrize(
    ("goals", "board_goals", "expected"),
    [
        ([TOTAL_COST], {TOTAL_COST}, [TOTAL_COST]),
        ([TOTAL_COST], set(), ["top"]),
        ([OVERTIME_COST, MAKESPAN], {OVERTIME_COST}, [OVERTIME_COST, "lower"]),
        ([MAKESPAN, OVERTIME_COST], {OVERTIME_COST}, ["top", OVERTIME_COST]),
        (ON_TIME, {OVERTIME_COST}, ["top", OVERTIME_COST, "lower"]),
        (ON_TIME, set(), ["top", "lower"]),
        ([OVERRUN, TOTAL_COST], {TOTAL_COST}, ["top", "lower"]),
        ([OVERRUN, *ON_TIME], {OVERTIME_COST}, ["top", "lower"]),
    ],
)
def test_the_board_has_its_turn_on_the_first_or_second_goal_of_a_plan_that_keeps_the_rules(
    monkeypatch, goals, board_goals, expected
):
    timetable = Timetable(until=100, seconds=100, board_goals=board_goals)

    def work_at(now):
        monkeypatch.setattr("engine._methods.timetable.monotonic", lambda: now)
        if turn := timetable.turn_of_board(goals):
            assert now < now + turn.seconds <= 100
            return turn.goal
        return "top" if timetable.seconds_for_top(goals) > 0 else "lower"

    assert [work for work, _ in groupby(map(work_at, range(100)))] == expected
