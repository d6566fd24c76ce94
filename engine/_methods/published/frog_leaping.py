"""`frog-leaping`: shuffled frog leaping over permutations of operations, after Pongcharoen (2001)."""

import numpy as np

from engine._kernel.arrays import NEVER, OVERRUN, Ints, ints_of
from engine._kernel.builder import evaluate
from engine._kernel.chance import seed_thread
from engine._kernel.decisions import Decisions, copy_decisions, new_decisions
from engine._kernel.frog_moves import ADJUST, SWAP
from engine._kernel.frogs import Pond, leap, new_pond
from engine._kernel.overtime import allow_all_overtime
from engine._kernel.shop import Shop
from engine._kernel.timing import new_timing
from engine._language import say
from engine._methods import declared
from engine._methods.base import Outcome, Task
from engine._methods.incumbent import Incumbent
from engine._methods.rules import by_due_date_sequence
from engine._model.report import stored

_OPERATIONS_PER_STRETCH = 10_000
"""Compiled code cannot be interrupted, so it leaps this many operations at a time."""


def run_frog_leaping(task: Task) -> Outcome:
    given, (incumbent, pond) = task.parameters, _start(task)
    shop = incumbent.shop
    offered = pond.goals[0, shop.ranking].tolist()
    for frog in range(1, len(pond.goals)):
        if incumbent.has_time:
            leap(shop, pond, ints_of([frog]), 0)
    generations, memeplexes = declared.GENERATIONS.of(given), declared.MEMEPLEXES.of(given)
    for generation in range(generations + 1):
        if generation:
            ranked = _best_first(shop, pond)
            for first in range(memeplexes):
                _search(incumbent, pond, ranked[first::memeplexes].copy())
        is_cut_short, best = not incumbent.has_time, _best_first(shop, pond)[0]
        if offered != (goals := pond.goals[best, shop.ranking].tolist()):
            offered = goals
            incumbent.offer(_plan_of(shop, pond, best))
        incumbent.keep_stage(stored(say("Generation {number}", number=generation)))
        if is_cut_short:
            incumbent.note = say("It was ended in generation {number} of {all}.", number=generation, all=generations)
            break
    return incumbent.outcome()


def _start(task: Task) -> tuple[Incumbent, Pond]:
    """The incumbent may try several horizons, and each needs a pond of its own."""
    ponds = []

    def first_plan(shop: Shop) -> Decisions:
        ponds.append(_first_frog(task, shop))
        return _plan_of(shop, ponds[-1], 0)

    return Incumbent(task, first_plan), ponds[-1]


def _search(incumbent: Incumbent, pond: Pond, memeplex: Ints) -> None:
    shop, iterations = incumbent.shop, declared.ITERATIONS.of(incumbent.task.parameters)
    stretch = max(_OPERATIONS_PER_STRETCH // len(shop.operations.order), 1)
    for done in range(0, iterations, stretch):
        if incumbent.has_time:
            leap(shop, pond, memeplex, min(stretch, iterations - done))


def _best_first(shop: Shop, pond: Pond) -> Ints:
    return np.lexsort(pond.goals[:, shop.ranking[::-1]].T)


def _first_frog(task: Task, shop: Shop) -> Pond:
    given = task.parameters
    operator = ADJUST if declared.OPERATOR.of(given) == "adjust" else SWAP
    pond = new_pond(shop, _shared_decisions(task, shop), declared.FROGS.of(given), operator)
    seed_thread(task.seed % 2**31)
    leap(shop, pond, ints_of([0]), 0)
    return pond


def _shared_decisions(task: Task, shop: Shop) -> Decisions:
    """Frogs are timed in regular hours, unless a plain plan shows that those cannot hold the work."""
    plain, shared, timing = by_due_date_sequence(shop), new_decisions(shop), new_timing(shop)
    shared.sequence[:], shared.option[:], shared.kept_for[:] = plain.sequence, plain.option, plain.kept_for
    evaluate(shop, shared, timing)
    if timing.goals[OVERRUN]:
        allow_all_overtime(shop, shared)
    if declared.TIMING.of(task.parameters) == "backward":
        shared.waits[:] = True
        shared.target[:] = np.where(shop.orders.due == NEVER, 0, np.minimum(shop.orders.due, shop.horizon))
    return shared


def _plan_of(shop: Shop, pond: Pond, frog: int) -> Decisions:
    decisions = copy_decisions(pond.trial)
    decisions.sequence[:], decisions.option[:] = pond.sequences[frog], pond.options[frog]
    allow_all_overtime(shop, decisions)
    return decisions
