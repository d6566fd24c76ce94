from contextlib import nullcontext

import numpy as np
import pytest

from engine._kernel.arrays import OVERTIME_COST, WEIGHTED_TARDINESS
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
from tests.helpers import filling_lines, sample
from tests.methods.test_start import task_for


def board_and_shop(plant):
    incumbent = Incumbent(task_for(plant), lambda shop: by_priority(shop, "edd", False))
    return board_for(incumbent.shop, OVERTIME_COST, incumbent.best), incumbent.shop


def walk(shop, board, progress):
    recipe = RECIPES[OVERTIME_COST]
    heat = recipe.heat(goal_scales(shop)[OVERTIME_COST], progress)
    walk_on_board(shop, whole(shop, board), recipe.mix, heat, 10_000)


def goals_of(shop, board):
    return timed(shop, decisions_of(shop, board)).timing.goals


def test_lines_that_spare_less_need_less_overtime_and_are_still_on_time():
    def goals(spares_less):
        board, shop = board_and_shop(filling_lines(150, load=1.3, lead=2.5))
        spare_tanks = SpareTanks(shop, board) if spares_less else None
        seed_thread(1)
        for progress in np.linspace(0, 1, 80):
            with spare_tanks.on_trial(progress) if spare_tanks else nullcontext():
                walk(shop, board, progress)
        return goals_of(shop, board)

    daring, sure = goals(True), goals(False)
    assert daring[WEIGHTED_TARDINESS] == 0
    assert daring[OVERTIME_COST] < sure[OVERTIME_COST]


@pytest.mark.parametrize(("progress", "is_taken_back"), [(0.1, False), (0.9, True)])
def test_a_stretch_that_makes_an_order_late_raises_the_spare_while_warm_and_is_taken_back_when_cool(
    progress, is_taken_back
):
    board, shop = board_and_shop(filling_lines(150, load=1.3, lead=2.5))
    spare_tanks = SpareTanks(shop, board)
    with spare_tanks.on_trial(0):
        pass
    spare = board.supply.spare.copy()
    with spare_tanks.on_trial(progress):
        board.start[: board.operations] += 86400  # The builder keeps to these starts, and so ends later.
    assert (goals_of(shop, board)[WEIGHTED_TARDINESS] == 0) == is_taken_back
    assert (board.supply.spare > spare).all() != is_taken_back


def test_materials_that_are_seldom_drawn_keep_the_sure_amount():
    board, shop = board_and_shop(sample("every-rule"))
    sure = board.supply.spare.tolist()
    SpareTanks(shop, board)
    assert board.supply.spare.tolist() == sure
