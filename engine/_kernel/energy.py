"""The one number that a walk makes small, and when a move is not worth timing to the end."""

from typing import NamedTuple

from engine._kernel.arrays import GOAL_COUNT, Floats
from engine._kernel.jit import inlined

_ROUNDING = 1e-6


class Patience(NamedTuple):
    """A move may fail and yet look good, but hardly the other way round; and most moves fail."""

    weight: Floats
    limit_while_timing: Floats
    """Per goal, the stage's limit and what the operations not yet timed might win back."""
    limit_before_waiting: Floats
    """The same for what waiting might win."""
    most_energy: Floats
    """One entry."""


@inlined
def energy_of(weight: Floats, limit: Floats, goals: Floats) -> float:
    """The sum, over all goals, of weight × the excess over the goal's limit."""
    energy = 0.0
    for goal in range(GOAL_COUNT):
        energy += weight[goal] * max(goals[goal] - limit[goal] - _ROUNDING, 0.0)
    return energy


@inlined
def is_hopeless(patience: Patience, goals: Floats) -> bool:
    return bool(energy_of(patience.weight, patience.limit_while_timing, goals) > patience.most_energy[0])


@inlined
def is_out_of_reach(patience: Patience, goals: Floats) -> bool:
    return bool(energy_of(patience.weight, patience.limit_before_waiting, goals) > patience.most_energy[0])
