"""The local search within one memeplex of shuffled frog leaping."""

from math import ceil, inf
from typing import NamedTuple

import numpy as np

from engine._kernel.arrays import GOAL_COUNT, NEVER, Flags, Floats, Ints, flags
from engine._kernel.builder import build
from engine._kernel.chance import below, uniform
from engine._kernel.decisions import Decisions, copy_decisions, copy_into
from engine._kernel.frog_moves import Lots, lots_of, move_towards, repair
from engine._kernel.goals import is_better
from engine._kernel.jit import compiled, entry, inlined
from engine._kernel.placing import clear, place
from engine._kernel.probing import first_to_finish
from engine._kernel.references import by_reference
from engine._kernel.shop import Shop
from engine._kernel.timing import Timing, new_timing


class Pond(NamedTuple):
    sequences: Ints
    options: Ints
    goals: Floats
    is_born: Flags
    """Each has a row per frog."""
    operator: int
    lots: Lots
    trial: Decisions
    """The frog being tried, with the decisions that all frogs share."""
    timing: Timing


def new_pond(shop: Shop, shared: Decisions, frogs: int, operator: int) -> Pond:
    sequences, options = (np.zeros((frogs, len(shared.sequence)), dtype=np.int64) for _ in range(2))
    goals = np.full((frogs, GOAL_COUNT), inf)
    return Pond(
        sequences, options, goals, flags(frogs), operator, lots_of(shop), copy_decisions(shared), new_timing(shop)
    )


@entry
def leap(shop: Shop, pond: Pond, memeplex: Ints, iterations: int) -> None:
    """Members that are not yet born become random frogs first."""
    shop, pond = by_reference(shop), by_reference(pond)
    for frog in memeplex:
        if not pond.is_born[frog]:
            _replace_at_random(shop, pond, frog)
    for _ in range(iterations):
        best = worst = memeplex[0]
        for frog in memeplex:
            best = frog if is_better(shop, pond.goals[frog], pond.goals[best]) else best
            worst = worst if is_better(shop, pond.goals[frog], pond.goals[worst]) else frog
        if not (_leaps_to_better(shop, pond, worst, best) or _leaps_to_better(shop, pond, worst, _best(shop, pond))):
            _replace_at_random(shop, pond, worst)


@inlined
def _best(shop: Shop, pond: Pond) -> int:
    best = 0
    for frog in range(len(pond.goals)):
        best = frog if is_better(shop, pond.goals[frog], pond.goals[best]) else best
    return best


@compiled
def _leaps_to_better(shop: Shop, pond: Pond, frog: int, leader: int) -> bool:
    trial = pond.trial.sequence
    copy_into(pond.sequences[frog], trial)
    moves = move_towards(trial, pond.sequences[leader], pond.operator, len(trial), pond.lots.scratch)
    copy_into(pond.sequences[frog], trial)
    move_towards(trial, pond.sequences[leader], pond.operator, ceil(uniform() * moves), pond.lots.scratch)
    _try(shop, pond)
    is_gain = is_better(shop, pond.timing.goals, pond.goals[frog])
    if is_gain:
        _keep(pond, frog)
    return is_gain


@compiled
def _replace_at_random(shop: Shop, pond: Pond, frog: int) -> None:
    trial = pond.trial.sequence
    for position in range(len(trial)):
        other = below(position + 1)
        trial[position] = trial[other]
        trial[other] = position
    _try(shop, pond)
    _keep(pond, frog)


@compiled
def _try(shop: Shop, pond: Pond) -> None:
    trial, timing = pond.trial, pond.timing
    repair(pond.lots, trial.sequence)
    if len(shop.options.machine) > len(trial.sequence):
        clear(shop, trial, timing)
        for position in range(len(trial.sequence)):
            operation = trial.sequence[position]
            trial.option[operation] = first_to_finish(shop, trial, timing, operation, NEVER)
            place(shop, trial, timing, trial.sequence[position : position + 1])
    build(shop, trial, timing)


@compiled
def _keep(pond: Pond, frog: int) -> None:
    copy_into(pond.trial.sequence, pond.sequences[frog])
    copy_into(pond.trial.option, pond.options[frog])
    copy_into(pond.timing.goals, pond.goals[frog])
    pond.is_born[frog] = True
