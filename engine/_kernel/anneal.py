"""Simulated annealing (Kirkpatrick, Gelatt and Vecchi 1983) over decisions, in short stretches."""

from math import log
from typing import NamedTuple

import numpy as np

from engine._kernel.arrays import NONE, Decisions, Flags, Floats, Ints, Shop, Timing, copy_decisions, ints, new_timing
from engine._kernel.builder import build, evaluate
from engine._kernel.chance import below, chance, uniform
from engine._kernel.focus import Chain, trace_chain
from engine._kernel.goals import is_better
from engine._kernel.jit import compiled, entry, inlined
from engine._kernel.resequence import Sequence, sort_by_start
from engine._kernel.sequence_moves import (
    change_machine,
    exchange,
    jump_order_over,
    jump_over,
    pick_operation,
    pick_pair,
)
from engine._kernel.time_moves import change_overtime, change_targets

# The part of the decisions that a move changed.
_NOTHING = 0
_SEQUENCE = 1
_OVERTIME = 2
_TARGETS = 4
_EVERYTHING = _SEQUENCE | _OVERTIME | _TARGETS

_STEPS_BETWEEN_SORTS = 64


class Stage(NamedTuple):
    """What a walk makes small: the sum, over all goals, of weight × the excess over the goal's limit."""

    goal: int
    weight: Floats
    limit: Floats
    overtime_share: float
    target_share: float
    machine_share: float
    """How often each kind of move is tried. The rest change the sequence."""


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
    timing, trial_timing = walk.timing, walk.trial_timing
    build(shop, walk.current, timing)
    energy = _energy(stage, timing.goals)
    for step in range(steps):
        if step % _STEPS_BETWEEN_SORTS == 0:
            sort_by_start(walk.current.sequence, timing.start)
            _undo(shop, walk, _SEQUENCE)
        trace_chain(shop, timing, _pressing_goal(shop, stage, timing.goals), walk.chain)
        changed = _move(shop, walk, stage, timing)
        if changed == _NOTHING:
            continue
        build(shop, walk.trial, trial_timing)
        if is_better(shop, trial_timing.goals, walk.best_goals):
            _copy_decisions(walk.trial, walk.best, _EVERYTHING)
            _copy(trial_timing.goals, walk.best_goals)
        trial_energy = _energy(stage, trial_timing.goals)
        if trial_energy <= energy - temperature * log(1.0 - uniform()):
            _copy_decisions(walk.trial, walk.current, changed)
            timing, trial_timing, energy = trial_timing, timing, trial_energy
        else:
            _undo(shop, walk, changed)
    _copy(timing.goals, walk.current_goals)


@inlined
def _energy(stage: Stage, goals: Floats) -> float:
    energy = 0.0
    for goal in range(len(goals)):
        energy += stage.weight[goal] * max(goals[goal] - stage.limit[goal], 0.0)
    return energy


@inlined
def _pressing_goal(shop: Shop, stage: Stage, goals: Floats) -> int:
    """The stage's own goal, or half the time a higher one that the walk has let slip."""
    for goal in shop.ranking:
        if goal == stage.goal or (goals[goal] > stage.limit[goal] and chance(0.5)):
            return int(goal)
    return stage.goal


@inlined
def _move(shop: Shop, walk: Walk, stage: Stage, timing: Timing) -> int:
    sequence, draw = walk.sequence, uniform()
    if draw >= stage.overtime_share + stage.target_share + stage.machine_share:
        return _change_sequence(shop, sequence, walk.chain)
    operation = pick_operation(sequence, walk.chain)
    if draw < stage.overtime_share:
        return _OVERTIME if change_overtime(shop, walk.trial, timing, operation) else _NOTHING
    if draw < stage.overtime_share + stage.target_share:
        change_targets(shop, walk.trial, timing, operation)
        return _TARGETS
    moved = change_machine(sequence, shop.operations, shop.options, walk.trial.option, operation)
    return _SEQUENCE if moved else _NOTHING


@inlined
def _change_sequence(shop: Shop, sequence: Sequence, chain: Chain) -> int:
    operation, other = pick_pair(sequence, chain)
    if other == NONE:
        return _NOTHING
    kind = below(10)
    if kind < 6:
        jump_over(sequence, operation, other)
    elif kind < 7:
        exchange(sequence, operation, other)
    else:
        jump_order_over(sequence, shop.operations, shop.orders, operation, other)
    return _SEQUENCE


@inlined
def _undo(shop: Shop, walk: Walk, changed: int) -> None:
    _copy_decisions(walk.current, walk.trial, changed)
    if changed & _SEQUENCE:
        for position in range(len(walk.trial.sequence)):
            walk.sequence.position[walk.trial.sequence[position]] = position
            walk.sequence.machine[position] = shop.options.machine[walk.trial.option[position]]


@compiled
def _copy_decisions(source: Decisions, copy: Decisions, parts: int) -> None:
    if parts & _SEQUENCE:
        _copy(source.sequence, copy.sequence)
        _copy(source.option, copy.option)
    if parts & _OVERTIME:
        _copy(source.opens, copy.opens)
        _copy(source.closes, copy.closes)
    if parts & _TARGETS:
        _copy(source.target, copy.target)
        _copy(source.waits, copy.waits)


@inlined
def _copy(source: Ints | Floats | Flags, copy: Ints | Floats | Flags) -> None:
    for position in range(len(source)):
        copy[position] = source[position]
