from itertools import pairwise

import numpy as np
import pytest

from engine._kernel.arrays import TOTAL_COST
from engine._kernel.board.loading import board_of
from engine._kernel.board.prices import cost_prices
from engine._kernel.board.walk import walk_on_board
from engine._kernel.board.zones import divided, whole
from engine._kernel.chance import seed_thread
from engine._methods.patches import patches_of
from engine._methods.recipes import RECIPES
from engine._methods.stages import goal_scales
from tests.helpers import sample
from tests.kernel.test_board import paid_on_board, rule_plan


@pytest.fixture
def shop_and_boards():
    shop, decisions, timing = rule_plan(sample("every-rule"), "cost")
    return shop, *(board_of(shop, decisions, timing, cost_prices(shop)) for _ in range(2))


@pytest.fixture
def small_patches(monkeypatch):
    monkeypatch.setattr("engine._methods.patches._NODES_PER_PATCH", 60)
    monkeypatch.setattr("engine._methods.patches._MOST_NODES_IN_ONE_PIECE", 150)


def test_a_zone_that_fits_the_cache_stays_whole(shop_and_boards):
    shop, board, _ = shop_and_boards
    zone = whole(shop, board)
    (patch,) = patches_of(shop, zone, 0.5)
    assert patch is zone


@pytest.mark.usefixtures("small_patches")
@pytest.mark.parametrize("phase", [0, 0.4, 0.999])
def test_patches_share_out_a_zone_in_order_of_time(shop_and_boards, phase):
    shop, board, copy = shop_and_boards
    with divided(shop, board, [copy], [np.sort(board.start)[500]]) as zones:
        for zone in zones:
            patches = patches_of(shop, zone, phase)
            assert sorted(node for patch in patches for node in patch.nodes) == zone.nodes.tolist()
            assert {window for patch in patches for window in patch.windows} == set(zone.windows)
            assert all(30 <= len(patch.nodes) <= 90 and len(patch.windows) < len(zone.windows) for patch in patches)
            assert all(board.start[one.nodes].max() <= board.start[two.nodes].min() for one, two in pairwise(patches))
            assert [patch.has_plan_end for patch in patches] == [False] * (len(patches) - 1) + [zone.has_plan_end]


@pytest.mark.usefixtures("small_patches")
def test_the_builder_has_a_board_s_times_and_cost_after_walks_on_patches(shop_and_boards):
    (shop, board, copy), recipe, random = shop_and_boards, RECIPES[TOTAL_COST], np.random.default_rng(1)
    scale = goal_scales(shop)[TOTAL_COST]
    seed_thread(1)
    walk_on_board(shop, whole(shop, board), recipe.mix, recipe.heat(scale, 0), 150_000)
    first = price = paid_on_board(shop, board)
    for progress in np.linspace(0, 1, 30):
        with divided(shop, board, [copy], [int(random.choice(board.start[: board.operations]))]) as zones:
            for patch in (patch for zone in zones for patch in patches_of(shop, zone, random.random())):
                price += walk_on_board(shop, patch, recipe.mix, recipe.heat(scale, progress), 600)
        assert price == pytest.approx(paid_on_board(shop, board), abs=1e-4)
    assert price < 0.9 * first
