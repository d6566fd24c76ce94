"""Tanks: which of many the builder takes, and when the board lets machines share a material."""

import numpy as np
import pytest

from engine._kernel.board.loading import board_of
from engine._kernel.board.prices import cost_prices
from engine._kernel.board.pushing import push_sooner, put_until
from engine._kernel.board.state import MOST_PUSHES
from engine._kernel.plans import to_plan
from tests.helpers import filling_lines, plan, plant_of
from tests.kernel.test_board import built, plans_checked, plant_for_board, rule_plan
from tests.mixed_plants import mixed_tables, with_many_batches


def two_lines(*batches):
    """Each line has an order of 60 kg that takes an hour. A batch is kilograms, and the minute that it comes."""
    return plant_of(
        machines="machine,rate\nL1,1\nL2,1",
        orders="order,quantity,unit_kg,material,route\nA,60,1,Mint,L1\nB,60,1,Mint,L2",
        tanks="\n".join(
            ["tank,material,kg,available", *(f"T{n},Mint,{kg},{at}" for n, (kg, at) in enumerate(batches))]
        ),
    )


def test_tanks_are_used_as_they_come_however_they_are_listed():
    result = plan(two_lines((60, 900), (60, 30), (60, 500), (60, 10)))
    assert [draw.tank for draw in result.plan.draws] == ["T3", "T1"]


def test_a_tank_that_is_kept_for_an_order_is_taken_though_many_come_before_it():
    plant = two_lines(*((60, minute) for minute in range(50)))
    shop, decisions, _ = rule_plan(plant, "makespan")
    decisions.kept_for[[0, 40]] = 1, 0
    draws = to_plan(plant, shop, decisions, built(shop, decisions)).draws
    assert {draw.order: draw.tank for draw in draws} == {"A": "T40", "B": "T0"}


def can_end_by(plant, operation, minute):
    """From a board on which A starts at minute 100, and B at minute 300."""
    shop, decisions, _ = rule_plan(plant, "cost")
    decisions.sequence[:], decisions.not_before[:] = (0, 1), (100 * 60, 300 * 60)
    board = board_of(shop, decisions, built(shop, decisions), cost_prices(shop))
    board.move.pushes_left[0], board.move.most_change[0] = MOST_PUSHES, np.inf
    fits = put_until(shop, board, operation, minute * 60) and push_sooner(shop, board)
    return fits and board.end[1 - operation] == (160, 360)[1 - operation] * 60


@pytest.mark.parametrize("end", [130, 190])
@pytest.mark.parametrize(("last_batch", "may_overlap"), [((40, 0), True), ((39, 0), False), ((40, 200), False)])
def test_two_lines_share_a_material_only_with_a_tank_to_spare(last_batch, may_overlap, end):
    assert can_end_by(two_lines((40, 0), (40, 0), (40, 0), last_batch), 1, end) == may_overlap


@pytest.mark.parametrize(("end", "fits"), [(111, True), (109, False)])
def test_an_order_may_start_before_its_second_batch_has_come(end, fits):
    assert can_end_by(two_lines((30, 0), (90, 80)), 0, end) == fits


@pytest.mark.parametrize("cuts", [0, 2])
@pytest.mark.parametrize("seed", range(0, 200, 5))
def test_the_builder_has_the_times_of_a_board_with_many_small_batches(seed, cuts):
    plant = plant_for_board(seed, with_many_batches(mixed_tables(seed, orders=14), seed))
    assert plans_checked(plant, seed, 40, 100, cuts) > 10


@pytest.mark.parametrize("cuts", [0, 3])
@pytest.mark.parametrize("lead", [1, 4, 99])
def test_so_it_has_through_weeks_of_batches(lead, cuts):
    assert plans_checked(filling_lines(150, lead=lead), 1, 60, 2000, cuts) == 60
