"""Simulated annealing (Kirkpatrick, Gelatt and Vecchi 1983) on the board, in short stretches."""

from math import inf, log
from typing import NamedTuple

from engine._kernel.board.booking import change_booking, is_timed_for_purchases, save_by_gap
from engine._kernel.board.fitting import is_operation
from engine._kernel.board.jumps import jump, swap
from engine._kernel.board.runs import exchange_runs
from engine._kernel.board.slides import close_up, move_plan_end, slide
from engine._kernel.board.state import MOST_PUSHES
from engine._kernel.board.twins import exchange_twins
from engine._kernel.board.zones import Zone
from engine._kernel.chance import below, chance, pick_share, uniform
from engine._kernel.incremental.journal import roll_back
from engine._kernel.jit import entry, inlined
from engine._kernel.references import by_reference
from engine._kernel.shop import Shop

_PUSHES_FOR_TIMES = 60
"""A move that needs more is dropped. A change of place may take the most that any move can."""
_MOVES_OF_A_KIND = 4
"""In a row, so that the processor foresees its branches."""
_EASE_LEARNED_PER_MOVE = 0.01

# Kinds of move, in the order of `Mix`. From the jump on, they change places.
_SLIDE, _CLOSE_UP, _BOOKING, _PLAN_END, _JUMP, _TWINS, _RUNS, _SWAP = range(8)


class Mix(NamedTuple):
    """How often each kind of move is tried. The rest are swaps."""

    slides: float = 0.038
    closings: float = 0.245
    bookings: float = 0.082
    plan_ends: float = 0.0028
    jumps: float = 0.116
    twins: float = 0.095
    runs: float = 0.14


class Heat(NamedTuple):
    temperature: float
    hope: float
    """What the rest of a change of place may still win back."""
    buying: float
    """The share of changes of place that may buy the overtime they need."""
    half_ease: float = 0.12
    """A node with this ease is picked to change its place half as often as one that never moves."""
    confined: float = 0.0
    """The share of changes of place that are dropped as soon as a push would pass to another machine."""


@entry
def walk_on_board(shop: Shop, zone: Zone, mix: Mix, heat: Heat, steps: int) -> float:
    """Returns by how much the price of the plan has risen."""
    shop, zone = by_reference(shop), by_reference(zone)
    board, move, rise, kind = zone.board, zone.board.move, 0.0, _SLIDE
    for step in range(steps if len(zone.nodes) else 0):
        kind = kind if step % _MOVES_OF_A_KIND else pick_share(mix)
        accepted = -heat.temperature * log(1.0 - uniform())
        move.change[0], move.buys_up_to[0] = 0.0, -inf
        move.later.size[0] = move.sooner.size[0] = move.bought.size[0] = move.listed.size[0] = 0
        if kind < _JUMP:
            move.most_change[0], move.pushes_left[0], move.toll[0] = accepted, _PUSHES_FOR_TIMES, 0
            is_kept = _change_times(shop, zone, kind, heat) and move.change[0] <= accepted
        else:
            move.most_change[0], move.pushes_left[0] = accepted + heat.hope, MOST_PUSHES
            node = _hard_to_move(zone, heat.half_ease)
            is_kept = _change_places(shop, zone, kind, node, heat, accepted) and move.change[0] <= accepted
            board.ease[node] += _EASE_LEARNED_PER_MOVE * (is_kept - board.ease[node])
        if is_kept and is_timed_for_purchases(shop, board):
            board.journal.size[0] = 0
            rise += move.change[0]
        else:
            roll_back(board.journal, 0)
    return rise


@inlined
def _any_node(zone: Zone) -> int:
    return int(zone.nodes[below(len(zone.nodes))])


@inlined
def _hard_to_move(zone: Zone, half_ease: float) -> int:
    """Work with time to spare finds its place in a few tries, so the rest gets more of them."""
    while True:
        node = _any_node(zone)
        if uniform() * (zone.board.ease[node] + half_ease) < half_ease:
            return node


@inlined
def _change_times(shop: Shop, zone: Zone, kind: int, heat: Heat) -> bool:
    board, node = zone.board, _any_node(zone)
    if kind == _SLIDE:
        return slide(shop, board, node)
    if kind == _CLOSE_UP:
        return close_up(shop, board, node)
    if kind == _BOOKING:
        return change_booking(shop, zone, board.machine[node], heat.temperature)
    return zone.has_plan_end and move_plan_end(shop, board)


@inlined
def _change_places(shop: Shop, zone: Zone, kind: int, node: int, heat: Heat, accepted: float) -> bool:
    """With the overtime that the new place takes and the old one frees: as moves of their own, those come too late."""
    board, behind = zone.board, zone.board.line.after[node]
    board.move.toll[0] = MOST_PUSHES * int(chance(heat.confined))
    if chance(heat.buying):
        board.move.buys_up_to[0] = accepted + heat.hope
    if kind == _JUMP or not is_operation(board, node):
        fits = jump(shop, board, node)
    elif kind == _TWINS:
        return exchange_twins(shop, board, node, heat.temperature)
    else:
        fits = exchange_runs(shop, board, node) if kind == _RUNS else swap(shop, board, node)
    excess = board.move.change[0] - accepted
    return fits and (excess <= 0 or save_by_gap(shop, zone, behind, excess))
