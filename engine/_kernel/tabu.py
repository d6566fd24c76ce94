"""Tabu search on the critical path of a `Graph`.

Moves within a block are the N7 neighbourhood of Zhang, Li, Guan and Rao (2007), valued by the estimate of Balas and
Vazacopoulos (1998). Moves to another machine follow Mastrolilli and Gambardella (2000). A move is tabu if it restores
a reversed arc (Dell'Amico and Trubian 1993) or a machine just left.
"""

from typing import NamedTuple

import numpy as np

from engine._kernel.arrays import NEVER, NONE, Floats, Ints, ints, ints_of, set_apart
from engine._kernel.chance import below, chance
from engine._kernel.decisions import copy_into
from engine._kernel.graph import Graph, Nodes, link, may_follow, may_precede, move_behind
from engine._kernel.jit import compiled, entry, inlined
from engine._kernel.references import by_reference

_ARC_SLOTS = 2**15
"""Arcs share slots by a hash, since a table of all pairs would not fit a large shop."""
_LONGEST_JUMP = 100
_REASSIGNED_PER_MACHINE = 40
"""Each try reads a queue. So of a path that is longer than this times the machines, only a share is tried in a step."""

# Positions in `Trail.counts`.
STEP, BEST_LENGTH, BEST_STEP = range(3)
# Positions in `Trail.pick`.
_OPERATION, _OPTION, _LEADER, _FROM, _TO, _TIES = range(6)


class Trail(NamedTuple):
    """One run of the search."""

    best_order: Nodes
    best_option: Ints
    counts: Ints
    arc_tabu: Ints
    option_tabu: Ints
    """The step up to which each is forbidden."""
    path: Nodes
    """The critical path, at the array's end."""
    pick: Ints
    pick_value: Floats
    """The best move so far of this step."""
    tenure: int
    machine_tenure: int
    load_weight: float
    """What a second more of work counts beside a second on the path."""


def new_trail(graph: Graph, tenure: int, machine_tenure: int, load_weight: float) -> Trail:
    order, option, options = graph.order, graph.option, len(graph.routes.ring)
    counts = set_apart(ints_of([0, NEVER, 0]))
    return Trail(
        order.copy(),
        option.copy(),
        counts,
        ints(_ARC_SLOTS),
        ints(options),
        order.copy(),
        set_apart(ints(6)),
        set_apart(np.zeros(1)),
        tenure,
        machine_tenure,
        load_weight,
    )


@entry
def search_tabu(graph: Graph, trail: Trail, steps: int, good_enough: int) -> None:
    graph, trail = by_reference(graph), by_reference(trail)
    if trail.counts[STEP] == 0:
        link(graph)
    for _ in range(steps):
        trail.counts[STEP] += 1
        final = _last_to_end(graph)
        length = graph.end[final] + graph.gap[final]
        if length < trail.counts[BEST_LENGTH]:
            trail.counts[BEST_LENGTH], trail.counts[BEST_STEP] = length, trail.counts[STEP]
            copy_into(graph.order, trail.best_order)
            copy_into(graph.option, trail.best_option)
        if length <= good_enough:
            return
        _pick_move(graph, trail, _trace_path(graph, trail.path, final))
        if trail.pick[_OPERATION] != NONE:
            _forbid_undoing(graph, trail)
            move_behind(graph, trail.pick[_OPERATION], trail.pick[_OPTION], trail.pick[_LEADER])


@inlined
def _last_to_end(graph: Graph) -> int:
    last, longest, ties = 0, -NEVER, 0
    for final in graph.routes.finals:
        length = graph.end[final] + graph.gap[final]
        if length >= longest:
            ties = ties + 1 if length == longest else 1
            last, longest = final if ties == 1 or below(ties) == 0 else last, length
    return last


@inlined
def _trace_path(graph: Graph, path: Nodes, operation: int) -> int:
    """Returns where in `path` it starts. Of two ways back, each is as likely."""
    first = len(path)
    while operation < len(path):
        first -= 1
        path[first] = operation
        start, before = graph.end[operation] - graph.duration[operation], graph.before[operation]
        feeder = graph.routes.first_feeder[operation]
        while feeder < len(path) and graph.end[feeder] + graph.gap[feeder] < start:
            feeder = graph.routes.next_feeder[feeder]
        waits_for_machine = before < len(path) and graph.end[before] == start
        operation = before if waits_for_machine and (feeder >= len(path) or chance(0.5)) else feeder
    return first


@inlined
def _pick_move(graph: Graph, trail: Trail, first: int) -> None:
    path, block = trail.path, first
    trail.pick[_OPERATION], trail.pick_value[0] = NONE, np.inf
    stride = 1 + (len(path) - first) // (_REASSIGNED_PER_MACHINE * (len(graph.before) - len(path)))
    next_to_reassign = first + trail.counts[STEP] % stride
    for place in range(first, len(path)):
        operation = path[place]
        if place + 1 == len(path) or graph.after[operation] != path[place + 1]:
            _try_block(graph, trail, block, place)
            block = place + 1
        if place == next_to_reassign:
            next_to_reassign += stride
            _try_other_machines(graph, trail, operation)


@inlined
def _try_other_machines(graph: Graph, trail: Trail, operation: int) -> None:
    for option in range(graph.routes.first_option[operation], graph.routes.first_option[operation + 1]):
        if graph.routes.ring[option] != graph.routes.ring[graph.option[operation]]:
            _try_machine(graph, trail, operation, option)


@inlined
def _try_block(graph: Graph, trail: Trail, first: int, last: int) -> None:
    """Only a new first or last operation can shorten a block's path, and neither where nothing lies beyond it."""
    opener, closer = trail.path[first], trail.path[last]
    is_pair = last == first + 1
    front_counts, back_counts = graph.end[opener] > graph.duration[opener], graph.rest[closer] > graph.duration[closer]
    for place in range(first + 1, min(last, first + _LONGEST_JUMP) + 1 if front_counts else 0):
        _try_jump(graph, trail, place, first)
        if place > first + 1 and (place < last or not back_counts):
            _try_jump(graph, trail, first, place)
    for place in range(max(first, last - _LONGEST_JUMP), last if back_counts and not (is_pair and front_counts) else 0):
        _try_jump(graph, trail, place, last)
        if place < last - 1 and (place > first or not front_counts):
            _try_jump(graph, trail, last, place)


@compiled
def _try_jump(graph: Graph, trail: Trail, source: int, target: int) -> None:
    """The operation at one place of the path passes all up to another."""
    operation, other, goes_later = trail.path[source], trail.path[target], target > source
    if not (may_follow(graph, operation, other) if goes_later else may_precede(graph, operation, other)):
        return
    first, last = min(source, target), max(source, target)
    end, longest, is_tabu = graph.end[graph.before[trail.path[first]]], 0, False
    if not goes_later:
        end, longest = _append(graph, operation, end, longest)
    for passed in trail.path[first + goes_later : last + goes_later]:
        end, longest = _append(graph, passed, end, longest)
        arc = _arc(passed, operation) if goes_later else _arc(operation, passed)
        is_tabu |= trail.arc_tabu[arc] >= trail.counts[STEP]
    if goes_later:
        end, longest = _append(graph, operation, end, longest)
    length = max(longest, end + graph.rest[graph.after[trail.path[last]]])
    if _is_best(trail, length, 0, is_tabu):
        _pick(trail, operation, graph.option[operation], other if goes_later else graph.before[other])
        trail.pick[_FROM], trail.pick[_TO] = source, target


@inlined
def _append(graph: Graph, operation: int, machine_free: int, longest: int) -> tuple[int, int]:
    end = max(machine_free, graph.arrival[operation]) + graph.duration[operation]
    return end, max(longest, end + graph.onward[operation])


@compiled
def _try_machine(graph: Graph, trail: Trail, operation: int, option: int) -> None:
    """At the best place in that machine's queue."""
    routes, arrival = graph.routes, graph.arrival[operation]
    onward, duration = graph.onward[operation] - graph.gap[operation] + routes.gap[option], routes.duration[option]
    leader = best_leader = routes.ring[option]
    shortest = NEVER
    while may_follow(graph, operation, leader):
        follower = graph.after[leader]
        length = max(arrival, graph.end[leader]) + duration + max(onward, graph.rest[follower])
        if length < shortest and may_precede(graph, operation, follower):
            shortest, best_leader = length, leader
        if follower >= len(graph.order) or (graph.rest[follower] <= onward and shortest < NEVER):
            break
        leader = follower
    length = max(shortest, graph.end[graph.before[operation]] + graph.rest[graph.after[operation]])
    is_tabu = trail.option_tabu[option] >= trail.counts[STEP]
    if shortest < NEVER and _is_best(trail, length, duration - graph.duration[operation], is_tabu):
        _pick(trail, operation, option, best_leader)


@inlined
def _is_best(trail: Trail, length: int, more_work: int, is_tabu: bool) -> bool:
    """A tabu move that promises no record is a last resort. Ties fall at random."""
    is_barred = is_tabu and length >= trail.counts[BEST_LENGTH]
    value = float(2 * NEVER) if is_barred else length + trail.load_weight * more_work
    if value > trail.pick_value[0]:
        return False
    trail.pick[_TIES] = trail.pick[_TIES] + 1 if value == trail.pick_value[0] else 1
    trail.pick_value[0] = value
    return bool(trail.pick[_TIES] == 1 or below(trail.pick[_TIES]) == 0)


@inlined
def _pick(trail: Trail, operation: int, option: int, leader: int) -> None:
    trail.pick[_OPERATION], trail.pick[_OPTION], trail.pick[_LEADER] = operation, option, leader


@inlined
def _forbid_undoing(graph: Graph, trail: Trail) -> None:
    operation, source, target = trail.pick[_OPERATION], trail.pick[_FROM], trail.pick[_TO]
    if trail.pick[_OPTION] != graph.option[operation]:
        until = trail.counts[STEP] + trail.machine_tenure + below(trail.machine_tenure + 1)
        trail.option_tabu[graph.option[operation]] = until
        return
    until, goes_later = trail.counts[STEP] + trail.tenure + below(trail.tenure + 1), target > source
    for passed in trail.path[min(source, target) + goes_later : max(source, target) + goes_later]:
        trail.arc_tabu[_arc(operation, passed) if goes_later else _arc(passed, operation)] = until


@inlined
def _arc(first: int, second: int) -> int:
    return (first * 40_503 + second) & (_ARC_SLOTS - 1)
