import numpy as np
import pytest

from engine._kernel.arrays import OVERTIME_COST, REGULAR, TOTAL_COST, WEIGHTED_TARDINESS
from engine._kernel.board.state import decisions_of
from engine._kernel.board.walk import walk_on_board
from engine._kernel.board.zones import whole
from engine._kernel.chance import seed_thread
from engine._kernel.solution import timed
from engine._methods.incumbent import Incumbent
from engine._methods.pusher import board_for
from engine._methods.recipes import RECIPES
from engine._methods.rules import by_priority
from engine._methods.spare_tanks import SpareTanks
from engine._methods.stages import goal_scales
from engine._model.calendar import DAY
from tests.helpers import filling_lines, sample
from tests.methods.test_start import task_for


def shop_and_board(plant):
    incumbent = Incumbent(task_for(plant), lambda shop: by_priority(shop, "edd", False))
    return incumbent.shop, board_for(incumbent.shop, OVERTIME_COST, incumbent.best)


def busy_lines():
    return shop_and_board(filling_lines(150, load=1.2, lead=1.2))


def cool(shop, board, spare_tanks):
    recipe = RECIPES[OVERTIME_COST]
    seed_thread(1)
    for progress in np.linspace(0, 1, 80):
        with spare_tanks.on_trial(progress):
            heat = recipe.heat(goal_scales(shop)[OVERTIME_COST], progress)
            walk_on_board(shop, whole(shop, board), recipe.mix, heat, 10_000)
    return spare_tanks.caught_up().timing.goals


def test_lines_that_spare_less_need_less_overtime_and_are_still_on_time():
    shop, board = busy_lines()
    daring = cool(shop, board, SpareTanks(shop, board, OVERTIME_COST))
    shop, board = busy_lines()
    sure, spare_tanks = board.supply.spare.copy(), SpareTanks(shop, board, OVERTIME_COST)
    board.supply.spare[:] = sure
    assert daring[WEIGHTED_TARDINESS] == 0
    assert daring[OVERTIME_COST] < cool(shop, board, spare_tanks)[OVERTIME_COST]


@pytest.mark.parametrize(
    ("goal", "progress", "is_taken_back"),
    [(OVERTIME_COST, 0.1, False), (OVERTIME_COST, 0.9, True), (TOTAL_COST, 0.9, False)],
)
def test_only_a_cool_board_for_overtime_takes_back_a_stretch_that_delays_orders(goal, progress, is_taken_back):
    shop, board = busy_lines()
    spare_tanks, starts = SpareTanks(shop, board, goal), board.start.tolist()
    with spare_tanks.on_trial(progress):
        pass
    with spare_tanks.on_trial(progress):
        board.start[: board.operations] += 3 * DAY
    assert (board.start.tolist() == starts) == is_taken_back


def test_lines_that_fall_behind_the_board_make_up_for_it_with_overtime():
    shop, board = busy_lines()
    spare_tanks = SpareTanks(shop, board, OVERTIME_COST)
    cool(shop, board, spare_tanks)
    np.copyto(board.hours.closes, board.hours.opens, where=shop.spans.kind != REGULAR)
    assert timed(shop, decisions_of(shop, board)).timing.goals[WEIGHTED_TARDINESS] > 0
    assert spare_tanks.caught_up().timing.goals[WEIGHTED_TARDINESS] == 0


def test_materials_that_are_seldom_drawn_keep_the_sure_amount():
    shop, board = shop_and_board(sample("every-rule"))
    sure = board.supply.spare.tolist()
    assert not SpareTanks(shop, board, OVERTIME_COST).is_short
    assert board.supply.spare.tolist() == sure
