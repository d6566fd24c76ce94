import numpy as np
import pytest

from engine._kernel.arrays import OVERTIME_COST, TOTAL_COST, WEIGHTED_TARDINESS
from engine._kernel.board.loading import board_of
from engine._kernel.board.prices import cost_prices
from engine._kernel.board.state import decisions_of
from engine._kernel.board.walk import Heat, Mix, walk_on_board
from engine._kernel.board.zones import divided_by_machine, whole
from engine._kernel.chance import seed_thread
from engine._kernel.solution import Solution
from engine._methods.departments import cores_by_department
from engine._methods.pusher import Pusher, board_for
from engine._methods.stages import goal_scales
from tests.helpers import plant_of, sample
from tests.kernel.test_board import built, paid_on_board, rule_plan
from tests.methods.test_pusher import incumbent_of


def dealt(routes, cores=2, materials=None):
    """The machines of each core, for orders with these routes."""
    names = sorted({name for route in routes for name in route if name.isalpha()})
    drawn = materials or [""] * len(routes)
    rows = (f"O{n},1,{route},{drawn[n]},{'1' if drawn[n] else ''}" for n, route in enumerate(routes))
    tanks = "\n".join(["tank,material,kg", *(f"For {name},{name},10" for name in sorted(set(drawn) - {""}))])
    plant = plant_of(
        machines="\n".join(["machine,rate", *(f"{name},1" for name in names)]),
        orders="\n".join(["order,quantity,route,material,unit_kg", *rows]),
        **({"tanks": tanks} if materials else {}),
    )
    core = cores_by_department(rule_plan(plant, "cost")[0], cores)
    return None if core is None else sorted("".join(np.array(names)[core == own]) for own in range(cores))


@pytest.mark.parametrize(
    ("routes", "expected"),
    [
        (["A>C", "B>D"], ["AC", "BD"]),
        (["A>C", "B>D", "C>D"], None),
        (["A>C", "B>D", "C|D"], None),
        (["A>E", "E>D", "D>C", "B>F", "F>B"], ["ACDE", "BF"]),
        (["A>B>A", "C", "D", "E"], ["AB", "CDE"]),
    ],
)
def test_machines_that_an_order_links_share_a_core(routes, expected):
    assert dealt(routes) == expected


@pytest.mark.parametrize(("materials", "expected"), [(["Oil", "Oil"], None), (["Oil", "Wax"], ["A", "B"])])
def test_so_do_those_that_draw_the_same_material(materials, expected):
    assert dealt(["A", "B"], materials=materials) == expected


@pytest.mark.parametrize(("routes", "cores"), [(["A"] * 4 + ["B"], 2), (["A", "B"], 3), (["A", "B"], 1)])
def test_departments_are_not_dealt_to_one_core_or_where_one_would_have_little_to_do(routes, cores):
    assert dealt(routes, cores) is None


def test_the_changes_of_departments_add_up_to_the_builder_s_times_and_cost():
    shop, decisions, timing = rule_plan(sample("every-rule"), "cost")
    board, copy = (board_of(shop, decisions, timing, cost_prices(shop)) for _ in range(2))
    scale, cores = goal_scales(shop)[TOTAL_COST], cores_by_department(shop, 2)
    seed_thread(1)
    walk_on_board(shop, whole(shop, board), Mix(), Heat(scale, scale, 0.5), 150_000)
    price = paid_on_board(shop, board)
    for heat in [scale, 0.01 * scale] * 20:
        before = board.start.copy()
        with divided_by_machine(shop, board, [copy], cores) as zones:
            price += sum(walk_on_board(shop, zone, Mix(plan_ends=0.02), Heat(heat, heat, 0.5), 3000) for zone in zones)
        assert price == pytest.approx(paid_on_board(shop, board), abs=1e-4)
        assert set(cores[board.machine[board.start != before]].tolist()) == {0, 1}


def test_where_the_plan_s_end_has_no_price_any_department_may_draw_it_out():
    shop, decisions, timing = rule_plan(sample("every-rule"), "on-time")
    shop.orders.due[:] += timing.end.max()
    timing = built(shop, decisions)
    board, copy = (board_for(shop, OVERTIME_COST, Solution(decisions, timing)) for _ in range(2))
    heat, cores = 0.1 * goal_scales(shop)[OVERTIME_COST], cores_by_department(shop, 2)
    seed_thread(1)
    with divided_by_machine(shop, board, [copy], cores) as zones:
        for zone in zones:
            walk_on_board(shop, zone, Mix(plan_ends=0.0), Heat(heat, heat, 0.5), 300_000)
        ends = [int(zone.board.plan_end[0]) for zone in zones]
    assert min(ends) > timing.end.max()
    assert board.plan_end[0] == max(ends) >= board.end[: board.operations].max()
    assert built(shop, decisions_of(shop, board)).goals[WEIGHTED_TARDINESS] == 0


def test_a_round_keeps_departments_apart_but_for_a_few_stretches_and_the_last():
    pusher = Pusher(incumbent_of("every-rule", "cost"), TOTAL_COST, np.random.default_rng(1))

    def moves_plan_end(stretch, is_last=False):
        with pusher._divided(stretch, is_last) as zones:
            return any(zone.has_plan_end for zone in zones)

    assert 0 < sum(map(moves_plan_end, range(1, 41))) < 10
    assert moves_plan_end(1, is_last=True)
