"""Simulated annealing (Kirkpatrick, Gelatt and Vecchi 1983) on the board, in short stretches."""

from math import log
from typing import NamedTuple

from engine._kernel.board.booking import change_booking
from engine._kernel.board.fitting import is_operation
from engine._kernel.board.jumps import jump, swap
from engine._kernel.board.slides import close_up, end_sooner, slide
from engine._kernel.board.state import Board
from engine._kernel.board.twins import exchange_twins
from engine._kernel.chance import below, pick_share, uniform
from engine._kernel.incremental.journal import roll_back
from engine._kernel.jit import entry, inlined
from engine._kernel.references import by_reference
from engine._kernel.shop import Shop

_PUSHES = 38
"""A move that needs more is dropped."""

# Kinds of move, in the order of `Mix`.
_SLIDE, _CLOSE_UP, _JUMP, _BOOKING, _PLAN_END, _TWINS, _SWAP = range(7)


class Mix(NamedTuple):
    """How often each kind of move is tried. The rest are swaps."""

    slides: float = 0.07
    closings: float = 0.24
    jumps: float = 0.11
    bookings: float = 0.14
    plan_ends: float = 0.004
    twins: float = 0.025


class Heat(NamedTuple):
    temperature: float
    hope: float
    """What the rest of a move may still win back."""


@entry
def walk_on_board(shop: Shop, board: Board, mix: Mix, heat: Heat, steps: int) -> float:
    """Returns by how much the price of the plan has risen."""
    shop, board = by_reference(shop), by_reference(board)
    move, rise = board.move, 0.0
    for _ in range(steps):
        accepted = -heat.temperature * log(1.0 - uniform())
        move.change[0], move.most_change[0], move.pushes_left[0] = 0.0, accepted + heat.hope, _PUSHES
        move.later.size[0] = move.sooner.size[0] = move.listed.size[0] = 0
        if _move(shop, board, pick_share(mix), heat.temperature) and move.change[0] <= accepted:
            board.journal.size[0] = 0
            rise += move.change[0]
        else:
            roll_back(board.journal, 0)
    return rise


@inlined
def _move(shop: Shop, board: Board, kind: int, temperature: float) -> bool:
    node = below(board.first_head)
    if kind == _SLIDE:
        return slide(shop, board, node)
    if kind == _CLOSE_UP:
        return close_up(shop, board, node)
    if kind == _BOOKING:
        return change_booking(shop, board, board.machine[node], temperature)
    if kind == _PLAN_END:
        return end_sooner(shop, board)
    if kind == _JUMP or not is_operation(board, node):
        return jump(shop, board, node)
    return exchange_twins(shop, board, node) if kind == _TWINS else swap(shop, board, node)
