"""How near a plan is known to be to the best possible, in words."""

from math import ceil

from engine import _words as words
from engine._analysis.result import Planned


def nearness(result: Planned) -> str:
    """Of the highest goal that is not proved. Empty if there is none, or if its bound is 0."""
    rank = len(result.proved_goals)
    if not (gap := result.gap(rank)):
        return ""
    goal = result.objective.goals[rank]
    percent = f"{ceil(gap * 1000) / 10:g}" if gap < 0.1 else f"{ceil(gap * 100):,}"
    least = words.goal_value(goal, result.bounds[rank], result.plant)
    label = words.goal_label(goal, result.plant).lower()
    return f"Its {label} is within {percent}% of the best possible, which is {least} or more."
