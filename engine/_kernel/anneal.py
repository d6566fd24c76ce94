"""Simulated annealing (Kirkpatrick, Gelatt and Vecchi 1983) over decisions, in short stretches."""

from math import log
from typing import NamedTuple

import numpy as np

from engine._kernel.arrays import GOAL_COUNT, TOTAL_COST, Flags, Floats, flags, ints
from engine._kernel.builder import evaluate
from engine._kernel.chance import chance, uniform
from engine._kernel.decisions import EVERYTHING, NOTHING, SEQUENCE, Decisions, copy_decisions, copy_into, copy_parts
from engine._kernel.energy import Patience, energy_of
from engine._kernel.focus import Chain, trace_chain
from engine._kernel.goals import is_better
from engine._kernel.incremental.retiming import drop, keep, recount, retime, time_everything
from engine._kernel.incremental.state import Retiming, new_retiming
from engine._kernel.jit import compiled, entry, inlined
from engine._kernel.moves import Shares, move
from engine._kernel.references import by_reference
from engine._kernel.resequence import HIGHEST, LOWEST, Sequence, forget_moves, new_sequence, sort_by_start
from engine._kernel.shop import Shop
from engine._kernel.timing import new_timing

_LEAST_STEPS_BETWEEN_SORTS = 32
_STEPS_PER_CHAIN = 4


class Stage(NamedTuple):
    """What a walk makes small: see `energy_of`."""

    goal: int
    weight: Floats
    limit: Floats
    hope: Floats
    """Per goal, how much a move that is half timed may still win back."""
    hope_from_waiting: float
    shares: Shares


class Walk(NamedTuple):
    current: Decisions
    best: Decisions
    best_goals: Floats
    retiming: Retiming
    """Of the trial, which between moves is the current plan."""
    sequence: Sequence
    """The trial's."""
    chain: Chain
    patience: Patience
    is_timed: Flags
    """One entry."""

    @property
    def current_goals(self) -> Floats:
        return self.retiming.timing.goals


def start_walk(shop: Shop, decisions: Decisions) -> Walk:
    current, timing = copy_decisions(decisions), new_timing(shop)
    evaluate(shop, current, timing)
    # Quicker than the walk's own sort, but blind to the order at the tanks.
    start = ints(len(timing.start)) if len(shop.tanks.drawing) else timing.start
    keys = np.where(shop.operations.is_running, -1, start)
    current.sequence[:] = current.sequence[np.argsort(keys[current.sequence], kind="stable")]
    trial = copy_decisions(current)
    sequence = new_sequence(shop, trial)
    return Walk(
        current=current,
        best=copy_decisions(current),
        best_goals=timing.goals,
        retiming=new_retiming(shop, trial, sequence.position),
        sequence=sequence,
        chain=Chain(ints(len(trial.sequence)), ints(1)),
        patience=Patience(np.zeros(GOAL_COUNT), np.zeros(GOAL_COUNT), np.zeros(GOAL_COUNT), np.zeros(1)),
        is_timed=flags(1),
    )


@entry
def anneal(shop: Shop, walk: Walk, stage: Stage, temperature: float, steps: int) -> None:
    shop, walk = by_reference(shop), by_reference(walk)
    state, size = walk.retiming, len(walk.current.sequence)
    if not walk.is_timed[0]:
        time_everything(shop, state, walk.patience)
        walk.is_timed[0] = True
    between_sorts = max(size // 4, _LEAST_STEPS_BETWEEN_SORTS)
    for step in range(steps):
        if step % between_sorts == 0:
            _sort(shop, walk)
            recount(shop, state)
            _set_patience(walk.patience, stage, state.timing.goals)
        if step % _STEPS_PER_CHAIN == 0:
            trace_chain(shop, state.timing, _pressing_goal(shop, stage, state.timing.goals), walk.chain)
        _step(shop, walk, stage, temperature)


@inlined
def _step(shop: Shop, walk: Walk, stage: Stage, temperature: float) -> None:
    state, trial = walk.retiming, walk.retiming.prompt.decisions
    parts = move(shop, trial, walk.sequence, walk.chain, stage.shares, state.timing)
    if parts == NOTHING or not _has_running_first(shop, walk):
        _undo(shop, walk, parts)
        return
    most_energy = energy_of(stage.weight, stage.limit, state.timing.goals) - temperature * log(1.0 - uniform())
    walk.patience.most_energy[0] = most_energy
    moved = walk.sequence.moved[LOWEST], walk.sequence.moved[HIGHEST]
    is_timed = retime(shop, state, walk.current, parts, moved, walk.patience)
    if is_timed and is_better(shop, state.goals, walk.best_goals):
        copy_parts(trial, walk.best, EVERYTHING)
        copy_into(state.goals, walk.best_goals)
    if is_timed and energy_of(stage.weight, stage.limit, state.goals) <= most_energy:
        keep(state)
        _copy_move(trial, walk.current, walk.sequence, parts)
        forget_moves(walk.sequence)
        _set_patience(walk.patience, stage, state.goals)
    else:
        drop(shop, state, walk.current, parts)
        _undo(shop, walk, parts)


@inlined
def _has_running_first(shop: Shop, walk: Walk) -> bool:
    """The builder takes running orders first wherever they stand, so a move past one would change nothing."""
    operations, is_running, moved = walk.sequence.operations, shop.operations.is_running, walk.sequence.moved
    for position in range(moved[LOWEST], moved[HIGHEST] if shop.has_running else 0):
        if is_running[operations[position + 1]] and not is_running[operations[position]]:
            return False
    return True


@compiled
def _set_patience(patience: Patience, stage: Stage, goals: Floats) -> None:
    for goal in range(GOAL_COUNT):
        patience.weight[goal] = stage.weight[goal]
        patience.limit_while_timing[goal] = stage.limit[goal] + min(stage.hope[goal], goals[goal])
        patience.limit_before_waiting[goal] = patience.limit_while_timing[goal]
    patience.limit_before_waiting[TOTAL_COST] = stage.limit[TOTAL_COST] + stage.hope_from_waiting


@inlined
def _pressing_goal(shop: Shop, stage: Stage, goals: Floats) -> int:
    """The stage's own goal, or half the time a higher one that the walk has let slip."""
    for goal in shop.ranking:
        if goal == stage.goal or (goals[goal] > stage.limit[goal] and chance(0.5)):
            return int(goal)
    return stage.goal


@inlined
def _sort(shop: Shop, walk: Walk) -> None:
    sequence = walk.sequence
    sort_by_start(sequence.operations, walk.retiming.timing.start, shop.operations)
    for position in range(len(sequence.operations)):
        walk.current.sequence[position] = sequence.operations[position]
        sequence.position[sequence.operations[position]] = position


@compiled
def _copy_move(source: Decisions, copy: Decisions, sequence: Sequence, parts: int) -> None:
    if parts & ~SEQUENCE:
        copy_parts(source, copy, parts & ~SEQUENCE)
    for position in range(sequence.moved[LOWEST], sequence.moved[HIGHEST] + 1):
        operation = copy.sequence[position] = source.sequence[position]
        copy.option[operation] = source.option[operation]


@compiled
def _undo(shop: Shop, walk: Walk, parts: int) -> None:
    trial, sequence = walk.retiming.prompt.decisions, walk.sequence
    _copy_move(walk.current, trial, sequence, parts)
    for position in range(sequence.moved[LOWEST], sequence.moved[HIGHEST] + 1):
        operation = trial.sequence[position]
        sequence.position[operation] = position
        sequence.machine[operation] = shop.options.machine[trial.option[operation]]
    forget_moves(sequence)
