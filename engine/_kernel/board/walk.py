"""Simulated annealing (Kirkpatrick, Gelatt and Vecchi 1983) on the board, in short stretches."""

from math import inf, log
from typing import NamedTuple

from engine._kernel.board.booking import change_booking, save_by_gap
from engine._kernel.board.fitting import is_operation
from engine._kernel.board.jumps import jump, swap
from engine._kernel.board.runs import exchange_runs
from engine._kernel.board.slides import close_up, move_plan_end, slide
from engine._kernel.board.twins import exchange_twins
from engine._kernel.board.zones import Zone
from engine._kernel.chance import below, chance, pick_share, uniform
from engine._kernel.incremental.journal import roll_back
from engine._kernel.jit import entry, inlined
from engine._kernel.references import by_reference
from engine._kernel.shop import Shop

_PUSHES = 48
"""A move that needs more is dropped."""

# Kinds of move, in the order of `Mix`.
_SLIDE, _CLOSE_UP, _JUMP, _BOOKING, _PLAN_END, _TWINS, _RUNS, _SWAP = range(8)


class Mix(NamedTuple):
    """How often each kind of move is tried. The rest are swaps."""

    slides: float = 0.06
    closings: float = 0.25
    jumps: float = 0.14
    bookings: float = 0.06
    plan_ends: float = 0.004
    twins: float = 0.035
    runs: float = 0.12


class Heat(NamedTuple):
    temperature: float
    hope: float
    """What the rest of a move may still win back."""
    buying: float
    """The share of changes of place that may buy the overtime they need."""


@entry
def walk_on_board(shop: Shop, zone: Zone, mix: Mix, heat: Heat, steps: int) -> float:
    """Returns by how much the price of the plan has risen."""
    shop, zone = by_reference(shop), by_reference(zone)
    board, move, rise = zone.board, zone.board.move, 0.0
    for _ in range(steps if len(zone.nodes) else 0):
        accepted = -heat.temperature * log(1.0 - uniform())
        move.change[0], move.most_change[0], move.pushes_left[0] = 0.0, accepted + heat.hope, _PUSHES
        move.later.size[0] = move.sooner.size[0] = move.listed.size[0] = 0
        move.buys_up_to[0] = -inf
        if _move(shop, zone, pick_share(mix), heat, accepted) and move.change[0] <= accepted:
            board.journal.size[0] = 0
            rise += move.change[0]
        else:
            roll_back(board.journal, 0)
    return rise


@inlined
def _move(shop: Shop, zone: Zone, kind: int, heat: Heat, accepted: float) -> bool:
    board, node = zone.board, zone.nodes[below(len(zone.nodes))]
    if kind == _SLIDE:
        return slide(shop, board, node)
    if kind == _CLOSE_UP:
        return close_up(shop, board, node)
    if kind == _BOOKING:
        return change_booking(shop, zone, board.machine[node], heat.temperature)
    if kind == _PLAN_END:
        return zone.has_plan_end and move_plan_end(shop, board)
    if chance(heat.buying):
        board.move.buys_up_to[0] = accepted
    return _change_places(shop, zone, kind if is_operation(board, node) else _JUMP, node, accepted)


@inlined
def _change_places(shop: Shop, zone: Zone, kind: int, node: int, accepted: float) -> bool:
    """With the overtime that the new place takes and the old one frees: as moves of their own, those come too late."""
    board, behind = zone.board, zone.board.line.after[node]
    if kind == _TWINS:
        return exchange_twins(shop, board, node)
    if kind == _RUNS:
        fits = exchange_runs(shop, board, node)
    else:
        fits = jump(shop, board, node) if kind == _JUMP else swap(shop, board, node)
    excess = board.move.change[0] - accepted
    return fits and (excess <= 0 or save_by_gap(shop, zone, behind, excess))
