"""Annealing the list that a sketch is filled from.

Each order has an aim and a pace. An operation stands in the list at its order's aim, less the pace times the work from
its start to the order's end: a due date per operation, as in Kanet and Hayya (1982).
"""

from math import exp, log
from typing import NamedTuple

import numpy as np

from engine._kernel.arrays import NEVER, Floats, Ints, ints
from engine._kernel.bounds import sum_to_end
from engine._kernel.chance import below, chance, pick_share, uniform
from engine._kernel.decisions import Decisions, copy_decisions, copy_into
from engine._kernel.jit import compiled, entry, inlined
from engine._kernel.pools import shortest_durations
from engine._kernel.references import by_reference
from engine._kernel.shop import Shop
from engine._kernel.sketch.filling import Sketch, fill

_PACE_MOVE, _EXCHANGE = range(2)
_SHARES = (0.2, 0.25)
"""The rest shift an aim."""
_SLOWEST_PACE, _QUICKEST_PACE = 4.0, 0.05
_LEAST_SHIFT, _MOST_SHIFT = 0.02, 1.5
"""Times the longest chain of work in the order."""
_LOOKS_FOR_RIVAL = 3


class Listing(NamedTuple):
    aim: Floats
    pace: Floats
    """Per order."""
    operations: Ints


class SketchWalk(NamedTuple):
    sketch: Sketch
    remaining: Ints
    """Per operation, the work from its start to the end of its order. It is greater than its successor's."""
    most_remaining_first: Ints
    """The operations, order by order."""
    current: Listing
    trial: Listing
    spare: Ints
    price: Floats
    best_price: Floats
    """One entry each."""
    best_start: Ints
    best_option: Ints


def start_sketch_walk(shop: Shop, sketch: Sketch, aims: Ints) -> SketchWalk:
    order, remaining = shop.operations.order, sum_to_end(shop, shortest_durations(shop) + 1)
    by_order = np.lexsort((-remaining, order))
    listed = by_order[np.argsort((aims[order] - remaining)[by_order], kind="stable")]
    current, trial = (Listing(aims.astype(np.float64), np.ones(len(aims)), listed.copy()) for _ in range(2))
    price, best_price, size = np.full(1, np.inf), np.full(1, np.inf), len(order)
    spare, best_start, best_option = (ints(size) for _ in range(3))
    walk = SketchWalk(sketch, remaining, by_order, current, trial, spare, price, best_price, best_start, best_option)
    anneal_sketch(shop, walk, 0.0, 1)  # The first step makes no move, and only fills the sketch.
    return walk


def best_decisions(walk: SketchWalk, like: Decisions) -> Decisions:
    """Another plan's, with the sequence, machines and waits of the best sketch."""
    decisions = copy_decisions(like)
    decisions.sequence[:], decisions.option[:] = np.argsort(walk.best_start, kind="stable"), walk.best_option
    decisions.waits[:], decisions.not_before[:] = False, walk.best_start if walk.sketch.justifies else 0
    return decisions


@entry
def anneal_sketch(shop: Shop, walk: SketchWalk, temperature: float, steps: int) -> None:
    shop, walk = by_reference(shop), by_reference(walk)
    for _ in range(steps):
        if walk.price[0] < np.inf:
            _move(shop, walk)
        price = fill(shop, walk.sketch, walk.trial.operations)
        if price < walk.best_price[0]:
            walk.best_price[0] = price
            copy_into(walk.sketch.start, walk.best_start)
            copy_into(walk.sketch.option, walk.best_option)
        if price <= walk.price[0] - temperature * log(1.0 - uniform()):
            walk.price[0] = price
            _copy_listing(walk.trial, walk.current)
        else:
            _copy_listing(walk.current, walk.trial)


@compiled
def _copy_listing(source: Listing, copy: Listing) -> None:
    copy_into(source.aim, copy.aim)
    copy_into(source.pace, copy.pace)
    copy_into(source.operations, copy.operations)


@inlined
def _move(shop: Shop, walk: SketchWalk) -> None:
    aim, pace, kind = walk.trial.aim, walk.trial.pace, pick_share(_SHARES)
    order = below(len(aim))
    if kind == _PACE_MOVE:
        pace[order] = min(max(pace[order] * exp(2 * uniform() - 1), _QUICKEST_PACE), _SLOWEST_PACE)
    elif kind == _EXCHANGE:
        rival = _near_rival(aim, order)
        own, aim[order] = aim[order], aim[rival]
        _relist(shop, walk, order)
        order, aim[rival] = rival, own
    else:
        longest = walk.remaining[walk.most_remaining_first[shop.orders.first_operation[order]]]
        shift = longest * _LEAST_SHIFT * (_MOST_SHIFT / _LEAST_SHIFT) ** uniform()
        aim[order] += shift if chance(0.5) else -shift
    _relist(shop, walk, order)


@inlined
def _near_rival(aim: Floats, order: int) -> int:
    rival, distance = order, float(NEVER)
    for _ in range(_LOOKS_FOR_RIVAL):
        other = below(len(aim))
        if other != order and abs(aim[other] - aim[order]) < distance:
            rival, distance = other, abs(aim[other] - aim[order])
    return rival


@compiled
def _relist(shop: Shop, walk: SketchWalk, order: int) -> None:
    """Merges one order's operations into the list of the others."""
    listed, own = walk.trial.operations, walk.most_remaining_first
    turn, last_turn, size = shop.orders.first_operation[order], shop.orders.first_operation[order + 1], 0
    for operation in listed:
        if shop.operations.order[operation] != order:
            while turn < last_turn and _due(shop, walk, own[turn]) < _due(shop, walk, operation):
                walk.spare[size], size, turn = own[turn], size + 1, turn + 1
            walk.spare[size], size = operation, size + 1
    copy_into(own[turn:last_turn], walk.spare[size:])
    copy_into(walk.spare, listed)


@inlined
def _due(shop: Shop, walk: SketchWalk, operation: int) -> float:
    order = shop.operations.order[operation]
    return float(walk.trial.aim[order] - walk.trial.pace[order] * walk.remaining[operation])
