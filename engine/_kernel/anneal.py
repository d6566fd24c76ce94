"""Simulated annealing (Kirkpatrick, Gelatt and Vecchi 1983) over decisions, in short stretches."""

from math import inf, log
from typing import NamedTuple

import numpy as np

from engine._kernel.arrays import TOTAL_COST, Floats, ints
from engine._kernel.builder import build, evaluate
from engine._kernel.chance import chance, uniform
from engine._kernel.decisions import (
    EVERYTHING,
    NOTHING,
    SEQUENCE,
    Decisions,
    copy_decisions,
    copy_into,
    copy_parts,
)
from engine._kernel.focus import Chain, trace_chain
from engine._kernel.goals import is_better
from engine._kernel.jit import compiled, entry, inlined
from engine._kernel.moves import Shares, move
from engine._kernel.references import by_reference
from engine._kernel.resequence import Sequence, sort_by_start
from engine._kernel.shop import Shop
from engine._kernel.timing import Timing, new_timing

_STEPS_BETWEEN_SORTS = 64
_GAIN_FROM_WAITING = 0.1
"""The most that a move is expected to gain that way, in typical operations."""


class Stage(NamedTuple):
    """What a walk makes small: the sum, over all goals, of weight × the excess over the goal's limit."""

    goal: int
    weight: Floats
    limit: Floats
    shares: Shares


class Walk(NamedTuple):
    current: Decisions
    trial: Decisions
    best: Decisions
    current_goals: Floats
    best_goals: Floats
    timing: Timing
    trial_timing: Timing
    sequence: Sequence
    """The trial's."""
    chain: Chain


def start_walk(shop: Shop, decisions: Decisions) -> Walk:
    current, timing = copy_decisions(decisions), new_timing(shop)
    evaluate(shop, current, timing)
    if not len(shop.tanks.drawing):  # Quicker than the walk's own sort, but blind to the order at the tanks.
        current.sequence[:] = current.sequence[np.argsort(timing.start[current.sequence], kind="stable")]
    trial, size = copy_decisions(current), len(current.sequence)
    sequence = Sequence(
        operations=trial.sequence,
        position=ints(size),
        machine=ints(size),
        successor=shop.operations.successor,
        carried=ints(size),
        is_carried=np.zeros(size, dtype=np.bool_),
        machine_is_carried=np.zeros(len(shop.machines.ready), dtype=np.bool_),
    )
    goals, chain = timing.goals, Chain(ints(size), ints(1))
    return Walk(
        current, trial, copy_decisions(current), goals.copy(), goals.copy(), timing, new_timing(shop), sequence, chain
    )


@entry
def anneal(shop: Shop, walk: Walk, stage: Stage, temperature: float, steps: int) -> None:
    shop, walk = by_reference(shop), by_reference(walk)
    timing, trial_timing = walk.timing, walk.trial_timing
    build(shop, walk.current, timing, inf)
    energy = _energy(stage, timing.goals)
    for step in range(steps):
        if step % _STEPS_BETWEEN_SORTS == 0:
            sort_by_start(walk.current.sequence, timing.start, shop.operations.material)
            _undo(shop, walk, SEQUENCE)
        trace_chain(shop, timing, _pressing_goal(shop, stage, timing.goals), walk.chain)
        changed = move(shop, walk.trial, walk.sequence, walk.chain, stage.shares, timing)
        if changed == NOTHING:
            continue
        most_energy = energy - temperature * log(1.0 - uniform())
        if not build(shop, walk.trial, trial_timing, _most_hopeful_cost(stage, timing, most_energy)):
            _undo(shop, walk, changed)
            continue
        if is_better(shop, trial_timing.goals, walk.best_goals):
            copy_parts(walk.trial, walk.best, EVERYTHING)
            copy_into(trial_timing.goals, walk.best_goals)
        trial_energy = _energy(stage, trial_timing.goals)
        if trial_energy <= most_energy:
            copy_parts(walk.trial, walk.current, changed)
            timing, trial_timing, energy = trial_timing, timing, trial_energy
        else:
            _undo(shop, walk, changed)
    copy_into(timing.goals, walk.current_goals)


@inlined
def _energy(stage: Stage, goals: Floats) -> float:
    energy = 0.0
    for goal in range(len(goals)):
        energy += stage.weight[goal] * max(goals[goal] - stage.limit[goal], 0.0)
    return energy


@inlined
def _most_hopeful_cost(stage: Stage, current: Timing, most_energy: float) -> float:
    """One move changes little in how much of the waiting works out. So most are seen to fail in half a build."""
    if not stage.weight[TOTAL_COST]:
        return inf
    unattained = current.goals[TOTAL_COST] - current.hopeful_cost[0] - _GAIN_FROM_WAITING / stage.weight[TOTAL_COST]
    return float(stage.limit[TOTAL_COST] + most_energy / stage.weight[TOTAL_COST] - max(unattained, 0.0)) + 1e-6


@inlined
def _pressing_goal(shop: Shop, stage: Stage, goals: Floats) -> int:
    """The stage's own goal, or half the time a higher one that the walk has let slip."""
    for goal in shop.ranking:
        if goal == stage.goal or (goals[goal] > stage.limit[goal] and chance(0.5)):
            return int(goal)
    return stage.goal


@compiled
def _undo(shop: Shop, walk: Walk, changed: int) -> None:
    copy_parts(walk.current, walk.trial, changed)
    if changed & SEQUENCE:
        for position in range(len(walk.trial.sequence)):
            walk.sequence.position[walk.trial.sequence[position]] = position
            walk.sequence.machine[position] = shop.options.machine[walk.trial.option[position]]
