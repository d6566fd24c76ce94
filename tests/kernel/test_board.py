"""The board keeps the factory's rules by itself, so the builder has to time its plans just as they stand."""

import numpy as np
import pytest

from engine._kernel.arrays import OVERRUN, OVERTIME_COST, REGULAR, TOTAL_COST, WEIGHTED_TARDINESS
from engine._kernel.board.loading import board_of, board_within
from engine._kernel.board.prices import cost_prices
from engine._kernel.board.pushing import push_later, push_sooner, put_from, put_until
from engine._kernel.board.state import MOST_DEMANDS, MOST_PUSHES, decisions_of, suits_board
from engine._kernel.board.walk import Heat, Mix, walk_on_board
from engine._kernel.board.zones import divided, whole
from engine._kernel.builder import evaluate
from engine._kernel.chance import seed_thread
from engine._kernel.flatten import flatten
from engine._kernel.goals import regular_hours_cost
from engine._kernel.overtime import allow_all_overtime, targets_to_keep
from engine._kernel.timing import new_timing
from engine._methods.rules import by_priority
from engine._methods.stages import goal_scales
from engine._model.calendar import DAY
from engine._model.objectives import OBJECTIVES
from tests.helpers import DAY_SHIFT, MONDAY, plant_of, sample
from tests.mixed_plants import ALL_RULES, mixed_tables


def _heat(temperature):
    return Heat(temperature, hope=temperature, buying=0.4, confined=0.5)


def _only(kind):
    return Mix(*[0.0] * len(Mix._fields))._replace(**{kind: 1.0})


def plant_for_board(seed, tables=None):
    """Work of no duration takes no turn in it."""
    tables = tables or mixed_tables(seed, orders=10, steps=3)
    rows = [row.split(",") for row in tables["routings"].splitlines()]
    for row in rows:
        if row[3] == "0":
            row[3], row[6] = "1" if "changeovers" in tables or row[0] in ("O0", "O1") else "0", "0"
    return plant_of(**{**tables, "routings": "\n".join(map(",".join, rows))})


def built(shop, decisions):
    timing = new_timing(shop)
    evaluate(shop, decisions, timing)
    return timing


def rule_plan(plant, objective):
    shop = flatten(plant, OBJECTIVES[objective], 60 * DAY)
    decisions = by_priority(shop, "edd", False)
    allow_all_overtime(shop, decisions)
    return shop, decisions, built(shop, decisions)


def paid_on_board(shop, board):
    """The builder's cost, and what the board pays besides: overtime that it leaves unused, and a later end."""
    timing = built(shop, decisions_of(shop, board))
    assert timing.start.tolist() == board.start[: board.operations].tolist()
    assert timing.end.tolist() == board.end[: board.operations].tolist()
    assert timing.goals[OVERRUN] == 0
    spans, starts, ends = (array[: timing.bookings.size[0]] for array in timing.bookings[:3])
    paid = np.where(shop.spans.kind == REGULAR, 0, board.hours.closes - board.hours.opens) @ board.prices.span
    before_ready = np.maximum(shop.machines.ready[shop.spans.machine[spans]] - starts, 0)
    used = (ends - starts) @ board.prices.span[spans] - before_ready @ shop.machines.idle_price[
        shop.spans.machine[spans]
    ]
    later = regular_hours_cost(shop, board.plan_end[0]) - regular_hours_cost(shop, timing.end.max())
    return timing.goals[TOTAL_COST] + paid - used + later


def plans_checked(plant, seed, stretches, steps, cuts=0):
    shop, decisions, timing = rule_plan(plant, "cost")
    board, *copies = (board_of(shop, decisions, timing, cost_prices(shop)) for _ in range(cuts + 1))
    scale, random = goal_scales(shop)[TOTAL_COST], np.random.default_rng(seed)
    seed_thread(seed)
    # Mends what the rule's plan leaves too tight.
    walk_on_board(shop, whole(shop, board), Mix(), _heat(scale), 50 * steps)
    price, plans = paid_on_board(shop, board), set()
    for stretch in range(stretches):
        heat = scale * (1.0 if stretch % 3 else 0.01)
        moments = sorted(random.choice(board.start[: board.operations], cuts).tolist())
        moments = moments if stretch % 10 else []  # As in the search: work that starts together stands at every cut.
        with divided(shop, board, copies, moments) as zones:
            for zone in zones:
                price += walk_on_board(shop, zone, Mix(twins=0.1, plan_ends=0.02), _heat(heat), steps)
        assert price == pytest.approx(paid_on_board(shop, board), abs=1e-4)
        plans.add(board.end.tobytes())
    return len(plans)


@pytest.mark.parametrize("cuts", [0, 2])
@pytest.mark.parametrize("seed", [*range(100), 715])
def test_the_builder_has_a_board_s_times_and_cost_after_kept_and_dropped_moves(seed, cuts):
    plant = plant_for_board(seed)
    plans = plans_checked(plant, seed, 40, 100, cuts)
    if len(plant.operations) > 1:
        assert plans > 10
    elif not cuts:  # A lone operation has few places, and can be the wall at every cut.
        assert plans > 1


@pytest.mark.parametrize("cuts", [0, 1, 7])
def test_so_it_has_through_weeks_of_every_rule(cuts):
    assert plans_checked(sample("every-rule"), 1, 100, 3000, cuts) == 100


@pytest.mark.parametrize("seed", [*range(30), 1007])
def test_so_it_has_with_much_work_of_no_duration(seed):
    tables = mixed_tables(seed, [rule for rule in ALL_RULES if rule != "changeovers"], orders=10, steps=4)
    assert plans_checked(plant_for_board(seed, tables), seed, 60, 200, seed % 3) > 10


def test_so_it_has_where_one_push_reaches_more_parts_than_a_move_may_list():
    parts = [f"P{number}" for number in range(MOST_DEMANDS + 50)]
    plant = plant_of(
        machines="\n".join(["machine", "M", *parts]),
        orders="order,product,quantity\nA,Top,1",
        routings="\n".join(["product,step,machine,time", "Top,1,M,30", *(f"{part},1,{part},30" for part in parts)]),
        bom="\n".join(["parent,component,quantity", *(f"Top,{part},1" for part in parts)]),
    )
    assert plans_checked(plant, 1, 10, 3000) > 1


@pytest.mark.parametrize(("seconds", "is_carried_through"), [(60, True), (1800, False)])
def test_a_slight_push_may_reach_further_than_a_wide_one(seconds, is_carried_through):
    orders = "\n".join(["order,quantity,route", *(f"O{number},30,M" for number in range(40))])
    shop, decisions, timing = rule_plan(plant_of(machines="machine,rate\nM,1", orders=orders), "cost")
    board = board_of(shop, decisions, timing, cost_prices(shop))
    board.move.pushes_left[0], board.move.most_change[0] = 60, np.inf
    assert put_from(shop, board, timing.start.argmin(), seconds)
    assert push_later(shop, board) == is_carried_through
    assert (board.end.max() == timing.end.max() + seconds) == is_carried_through


@pytest.mark.parametrize("is_later", [True, False])
@pytest.mark.parametrize(
    ("second", "toll", "is_carried_through"), [("M2", 0, True), ("M2", MOST_PUSHES, False), ("M1", MOST_PUSHES, True)]
)
def test_a_toll_keeps_a_push_from_other_machines(second, toll, is_carried_through, is_later):
    plant = plant_of(
        machines="machine\nM1\nM2",
        orders="order,product,quantity\nA,P,1",
        routings=f"product,step,machine,time\nP,1,M1,30\nP,2,{second},30",
    )
    shop, decisions, _ = rule_plan(plant, "cost")
    decisions.not_before[:] = 3600
    board = board_of(shop, decisions, built(shop, decisions), cost_prices(shop))
    board.move.pushes_left[0], board.move.toll[0], board.move.most_change[0] = MOST_PUSHES, toll, np.inf
    if is_later:
        assert put_from(shop, board, 0, board.start[0] + 60)
    else:
        assert put_until(shop, board, 1, board.end[1] - 60)
    assert (push_later if is_later else push_sooner)(shop, board) == is_carried_through
    assert (board.end[0] == board.start[1]) == is_carried_through


def test_twins_exchange_one_step_and_keep_their_places_in_the_other():
    plant = plant_of(
        machines="machine,ready\nM1,\nM2,120",
        orders="order,product,quantity\nA,P,1\nB,P,1",
        routings="product,step,machine,time\nP,1,M1,30\nP,2,M2,30",
    )
    shop, decisions, timing = rule_plan(plant, "cost")
    board, turns = board_of(shop, decisions, timing, cost_prices(shop)), set()
    seed_thread(1)
    for _ in range(200):
        walk_on_board(shop, whole(shop, board), _only("twins"), _heat(1.0), 1)
        turns.add(tuple(board.start[:2] < board.start[2:4]))
    assert turns == {(True, True), (True, False), (False, True), (False, False)}


@pytest.mark.parametrize(("buying", "last_end"), [(1.0, 9 * 3600), (0.0, DAY + 3600)])
def test_work_that_is_pushed_into_the_night_buys_the_overtime_to_end_that_day(buying, last_end):
    plant = plant_of(
        settings=MONDAY,
        shifts=DAY_SHIFT,
        machines="machine,rate,wage\nM1,1,60",
        orders="order,quantity,route,due,late_cost\nA,300,M1,2027-01-04 20:00,9000\nB,240,M1,2027-01-04 20:00,9000",
    )
    shop, decisions, _ = rule_plan(plant, "cost")
    decisions.closes[:] = np.where(shop.spans.kind == REGULAR, decisions.closes, decisions.opens)
    board = board_of(shop, decisions, built(shop, decisions), cost_prices(shop))
    assert board.end[:2].max() == DAY + 3600
    seed_thread(1)
    walk_on_board(shop, whole(shop, board), _only("jumps"), Heat(0.01, hope=200.0, buying=buying), 200)
    assert built(shop, decisions_of(shop, board)).end.max() == last_end


def test_zones_share_out_nearly_all_the_work():
    shop, decisions, timing = rule_plan(sample("every-rule"), "cost")
    board, copy = (board_of(shop, decisions, timing, cost_prices(shop)) for _ in range(2))
    with divided(shop, board, [copy], [np.sort(timing.start)[500]]) as zones:
        first, second = (set(zone.nodes.tolist()) for zone in zones)
    assert not first & second
    assert min(len(first), len(second)) > 450


def test_no_overtime_drifts_behind_the_plan_s_end_where_it_would_use_up_the_weekly_cap():
    shop, decisions, timing = rule_plan(sample("every-rule"), "cost")
    board, heat = board_of(shop, decisions, timing, cost_prices(shop)), 0.04 * goal_scales(shop)[TOTAL_COST]
    seed_thread(1)
    for _ in range(20):
        walk_on_board(shop, whole(shop, board), Mix(), _heat(heat), 20_000)
    is_far_behind = (shop.spans.kind != REGULAR) & (shop.spans.start > timing.end.max() + DAY)
    assert is_far_behind.any()
    assert not (board.hours.closes - board.hours.opens)[is_far_behind].any()


@pytest.mark.parametrize("seed", range(30))
def test_pinned_work_stays_where_it_is(seed):
    plant = plant_for_board(seed)
    shop, decisions, timing = rule_plan(plant, "cost")
    pinned = np.random.default_rng(seed).choice(len(timing.start), 2)
    shop.operations.pinned_at[pinned] = timing.start[pinned]
    shop = shop._replace(is_plain=False)
    board, scale = board_of(shop, decisions, timing, cost_prices(shop)), goal_scales(shop)[TOTAL_COST]
    seed_thread(seed)
    walk_on_board(shop, whole(shop, board), Mix(), _heat(scale), 5000)
    moved = built(shop, decisions_of(shop, board))
    assert moved.goals[OVERRUN] == 0
    assert moved.start[pinned].tolist() == timing.start[pinned].tolist()


def test_overtime_falls_while_every_order_keeps_its_target():
    shop, decisions, timing = rule_plan(sample("fasteners"), "on-time")
    board = board_within(shop, decisions, timing, targets_to_keep(shop, timing, [WEIGHTED_TARDINESS]))
    seed_thread(1)
    for share in (0.2, 0.05, 0.01, 0.0001):
        heat = share * goal_scales(shop)[OVERTIME_COST]
        walk_on_board(shop, whole(shop, board), Mix(), _heat(heat), 50_000)
    goals = built(shop, decisions_of(shop, board)).goals
    assert goals[WEIGHTED_TARDINESS] <= timing.goals[WEIGHTED_TARDINESS]
    assert goals[OVERTIME_COST] < timing.goals[OVERTIME_COST] / 2


def test_work_of_no_duration_is_left_to_the_other_search_only_if_it_takes_a_turn():
    def suits(minutes, **tables):
        routings = f"product,step,machine,time\nA,1,M,5\nA,2,M,{minutes}"
        plant = plant_of(machines="machine\nM", orders="order,quantity\nA,1", routings=routings, **tables)
        return suits_board(flatten(plant, OBJECTIVES["cost"], DAY))

    changeovers = "machine,changes,time\nM,product,10"
    assert suits(0)
    assert suits(5, changeovers=changeovers)
    assert not suits(0, changeovers=changeovers)


def _arrays_in(bundle):
    for field in bundle:
        if isinstance(field, tuple):
            yield from _arrays_in(field)
        elif isinstance(field, np.ndarray) and field.size:
            yield field


def _cache_lines(arrays):
    return {address // 128 for array in arrays for address in (array.ctypes.data, array.ctypes.data + array.nbytes - 1)}


def test_the_counters_of_a_board_share_no_cache_line_with_what_another_core_uses():
    shop, decisions, timing = rule_plan(plant_for_board(1), "cost")
    boards = [board_of(shop, decisions, timing, cost_prices(shop)) for _ in range(16)]
    for board in boards:
        counters = [board.journal.size, *(array for array in _arrays_in(board.move) if array.size == 1)]
        others = _arrays_in([shop, *(other for other in boards if other is not board)])
        assert not _cache_lines(counters) & _cache_lines(others)
