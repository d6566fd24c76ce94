"""How near a plan is known to be to the best possible, in words."""

from math import ceil

from engine import _words as words
from engine._analysis.result import Planned

_LARGEST_TELLING_GAP = 2.0
"""Beyond this, a percentage says more about the bound than about the plan."""


def nearness(result: Planned) -> str:
    """Of the highest goal that is not proved. Empty if there is none, or if its bound is 0."""
    rank = len(result.proved_goals)
    if not (gap := result.gap(rank)):
        return ""
    goal = result.objective.goals[rank]
    least = words.goal_value(goal, result.bounds[rank], result.plant)
    label = words.goal_label(goal, result.plant).lower()
    if gap > _LARGEST_TELLING_GAP:
        return f"No plan can bring its {label} below {least}, though that may be out of reach."
    percent = ceil(gap * 1000) / 10 if gap < 0.1 else ceil(gap * 100)
    return f"Its {label} is within {percent:g}% of the best possible, which is {least} or more."
