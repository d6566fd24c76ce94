from copy import deepcopy

import numpy as np
import pytest

from engine._kernel.arrays import TOTAL_COST
from engine._kernel.board.loading import board_of
from engine._kernel.board.prices import cost_prices
from engine._methods.crowding import PEAKS
from engine._methods.guides import Factors, Guides
from engine._methods.recipes import RECIPES
from tests.helpers import sample
from tests.kernel.test_board import rule_plan


@pytest.fixture
def shop_and_board():
    shop, decisions, timing = rule_plan(sample("every-rule"), "cost")
    return shop, board_of(shop, decisions, timing, cost_prices(shop))


@pytest.mark.parametrize("goal", [goal for goal in RECIPES if goal not in PEAKS])
def test_a_frozen_board_pays_the_real_prices_whatever_led_it(shop_and_board, goal):
    shop, board = shop_and_board
    real, guides = deepcopy(board.prices), RECIPES[goal].guides.starting_from(board)
    guides.set_prices(shop, board, real, progress=0.0, temperature=30.0)
    assert not np.array_equal(board.prices.end, real.end)
    guides.set_prices(shop, board, real, progress=1.0, temperature=0.0)
    np.testing.assert_equal(board.prices._asdict(), real._asdict())


def test_orders_that_start_a_round_late_have_their_own_factor(shop_and_board):
    shop, board = shop_and_board
    real, last = deepcopy(board.prices), shop.orders.first_operation[1:] - 1
    is_late = board.end[last] > shop.orders.due
    guides = Guides(room=0, factors=Factors(late=4), still_late=2).starting_from(board)
    guides.set_prices(shop, board, real, progress=0.0, temperature=1.0)
    factors = board.prices.late[last] / real.late[last]
    assert (set(factors[is_late]), set(factors[~is_late])) == ({2}, {4})


def test_room_is_dearer_on_a_busy_machine(shop_and_board):
    shop, board = shop_and_board
    RECIPES[TOTAL_COST].guides.set_prices(shop, board, deepcopy(board.prices), progress=0.0, temperature=1.0)
    room = dict(zip(sample("every-rule").machines, board.prices.room, strict=True))
    assert room["Filler 1"] > room["Packing 2"] > 0
