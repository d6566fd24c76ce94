"""A last pass that finishes orders sooner wherever that costs no goal anything.

An objective does not care where work with time to spare lies. A planner does: an order left half done for a week,
beside an idle machine, looks like a mistake. After a replanning, work goes back to its old place instead.
"""

from time import monotonic

from engine._kernel.anneal import anneal, start_walk
from engine._kernel.arrays import FLOW_TIME
from engine._kernel.chance import seed_thread
from engine._methods.base import Task
from engine._methods.incumbent import Incumbent
from engine._methods.settling import settle
from engine._methods.stages import goal_scales, make_stage

_SHARE_OF_TIME = 0.03
_SHARE_FOR_SETTLING = 0.25
_MOST_SECONDS = 0.4
_MOST_SECONDS_TO_FINISH_LATE = 0.8
_STRETCHES = 100
_STEPS_PER_OPERATION = 3
_MOST_OPERATIONS_PER_STRETCH = 300_000
_TEMPERATURE = 0.01
_FORBIDDING_FINE = 1e12


def seconds_for_tidying(task: Task) -> float:
    if task.moves_least:
        return _SHARE_FOR_SETTLING * task.seconds_left
    return min(_SHARE_OF_TIME * task.seconds_left, _MOST_SECONDS)


def tidy(incumbent: Incumbent, seconds: float) -> None:
    is_affordable = incumbent.has_time or incumbent.seconds_to_finish < _MOST_SECONDS_TO_FINISH_LATE
    if incumbent.task.moves_least:
        settle(incumbent, seconds)
    elif is_affordable and not incumbent.task.stop.is_set():
        _finish_orders_sooner(incumbent, seconds)


def _finish_orders_sooner(incumbent: Incumbent, seconds: float) -> None:
    until, shop, best = monotonic() + seconds, incumbent.shop_with_tie_break, incumbent.best
    walk, operations = start_walk(shop, best.decisions), len(best.decisions.sequence)
    stage = make_stage(shop, goal_scales(shop), FLOW_TIME, best.timing.goals, _FORBIDDING_FINE)
    stage = stage._replace(shares=stage.shares._replace(overtime=0.0, targets=0.0))
    steps = max(min(_STEPS_PER_OPERATION * operations, _MOST_OPERATIONS_PER_STRETCH // operations), 1)
    seed_thread(incumbent.task.seed % 2**31)
    for _ in range(_STRETCHES):
        if monotonic() < until and not incumbent.task.stop.is_set():
            anneal(shop, walk, stage, _TEMPERATURE, steps)
    incumbent.offer(walk.best)
