"""Hanging a plan of the builder's on a new board, with its times as they are.

It may break the board's stricter rules here and there. Moves can only mend such a place, so a warm walk soon does.
"""

import numpy as np

from engine._kernel.arrays import NONE, Ints, ints
from engine._kernel.board.hanging import hang
from engine._kernel.board.prices import Prices, overtime_prices
from engine._kernel.board.state import Board, new_board
from engine._kernel.board.supply import draw_between, note_start
from engine._kernel.decisions import Decisions
from engine._kernel.jit import entry
from engine._kernel.overtime import at_full_speed
from engine._kernel.references import by_reference
from engine._kernel.shop import Shop, is_capped, last_operations
from engine._kernel.solution import timed
from engine._kernel.timing import Timing


def board_of(shop: Shop, decisions: Decisions, timing: Timing, prices: Prices) -> Board:
    board = new_board(shop, decisions, timing, prices)
    in_turn = np.lexsort((board.end[: board.first_head], board.start[: board.first_head]))
    drawing = shop.tanks.drawing[np.argsort(board.end[shop.tanks.drawing], kind="stable")]
    _hang_all(shop, board, in_turn, drawing, ints(len(shop.tanks.first_of_material), NONE))
    return board


def board_within(shop: Shop, decisions: Decisions, timing: Timing, targets: Ints) -> Board:
    """On it only overtime has a price, and no order may end after its target."""
    board = board_of(shop, decisions, timing, overtime_prices(shop, targets))
    last = last_operations(shop)
    board.latest_end[last] = np.minimum(board.latest_end[last], targets)
    return board


def board_with_free_overtime(shop: Shop, decisions: Decisions, timing: Timing, prices: Prices) -> Board:
    """All of it is open, unless a weekly cap leaves it to the moves where to book it."""
    if is_capped(shop):
        return board_of(shop, decisions, timing, prices)
    board = board_of(shop, *timed(shop, at_full_speed(shop, decisions)), prices)
    board.hours.opens[:], board.hours.closes[:] = shop.spans.start, shop.spans.end
    return board


@entry
def _hang_all(shop: Shop, board: Board, nodes: Ints, drawing: Ints, last_to_draw: Ints) -> None:
    shop, board = by_reference(shop), by_reference(board)
    for node in nodes:
        hang(shop, board, node, board.option[node], board.line.before[board.first_head + board.machine[node]])
        board.journal.size[0] = 0
    for operation in drawing:
        material = shop.operations.material[operation]
        draw_between(shop, board, operation, last_to_draw[material], NONE)
        note_start(shop, board, operation)
        last_to_draw[material], board.journal.size[0] = operation, 0
