"""Moves of whole orders and batches, run as plain Python."""

import numpy as np
import pytest

from engine._kernel.arrays import NONE
from engine._kernel.batch_moves import move_batch
from engine._kernel.decisions import new_decisions
from engine._kernel.flatten import flatten
from engine._kernel.order_moves import move_order
from engine._kernel.resequence import HIGHEST, LOWEST, forget_moves, new_sequence
from engine._model.calendar import DAY
from engine._model.objectives import OBJECTIVES
from tests.helpers import plant_of
from tests.mixed_plants import ALL_RULES, mixed_plant


def shop_of(plant):
    return flatten(plant, OBJECTIVES["tardiness"], 60 * DAY)


def coloured(orders, routings):
    """An order's name begins with its colour, and a change of colour takes time."""
    rows = "\n".join(f"{name},P,1,{name[0]}" for name in orders.split())
    return plant_of(
        machines="machine\nM1\nM2",
        orders=f"order,product,quantity,colour\n{rows}",
        routings=f"product,step,machine,time_per_unit\n{routings}",
        changeovers="changes,time\ncolour,30",
    )


def outcomes(plant, move, operation, on_m2=()):
    """Each machine's orders in turn, after each of many single moves from the order of the file."""
    shop, names, seen = shop_of(plant), list(plant.orders), set()
    np.random.seed(1)
    for _ in range(400):
        decisions = new_decisions(shop)
        decisions.option[list(on_m2)] += 1
        sequence = new_sequence(shop, decisions)
        if move(shop, sequence, decisions.option, operation):
            queues = (decisions.sequence[sequence.machine[decisions.sequence] == machine] for machine in (0, 1))
            seen.add(tuple(" ".join(names[order] for order in shop.operations.order[queue]) for queue in queues))
    return seen


@pytest.mark.parametrize("move", [move_batch, move_order])
@pytest.mark.parametrize("seed", range(0, 100, 5))
def test_a_move_keeps_precedence_and_reports_all_that_it_changes(seed, move):
    shop = shop_of(mixed_plant(seed, rules=ALL_RULES, orders=10, steps=3))
    decisions, operations = new_decisions(shop), np.arange(len(shop.operations.order))
    sequence, followed = new_sequence(shop, decisions), shop.operations.successor != NONE
    np.random.seed(seed)
    changes = 0
    for operation in np.random.choice(operations, 150):
        order_before, options_before = decisions.sequence.copy(), decisions.option.copy()
        forget_moves(sequence)
        has_moved = move(shop, sequence, decisions.option, operation)
        position = sequence.position[operations]
        assert decisions.sequence[position].tolist() == operations.tolist()
        assert (position[followed] < position[shop.operations.successor[followed]]).all()
        assert shop.options.operation[decisions.option].tolist() == operations.tolist()
        assert sequence.machine.tolist() == shop.options.machine[decisions.option].tolist()
        changed = [*np.flatnonzero(decisions.sequence != order_before), *position[decisions.option != options_before]]
        assert all(has_moved and sequence.moved[LOWEST] <= place <= sequence.moved[HIGHEST] for place in changed)
        changes += bool(changed)
    assert changes


def test_a_batch_passes_only_whole_batches():
    assert outcomes(coloured("r1 r2 b1 b2 g1 g2", "P,1,M1,5"), move_batch, 0) == {
        ("b1 b2 r1 r2 g1 g2", ""),
        ("b1 b2 g1 g2 r1 r2", ""),
        # The part that ends with the operation goes alone.
        ("r2 r1 b1 b2 g1 g2", ""),
        ("r2 b1 b2 r1 g1 g2", ""),
        ("r2 b1 b2 g1 g2 r1", ""),
    }


def test_a_batch_goes_behind_one_on_another_machine_or_trades_with_it():
    plant = coloured("g1 w1 r1 r2 b1 b2 y1 y2 y3", "P,1,M1,5\nP,1,M2,5")
    seen = outcomes(plant, move_batch, 2, on_m2=(1, 4, 5))
    assert {("g1 y1 y2 y3", "w1 b1 b2 r1 r2"), ("g1 b1 b2 y1 y2 y3", "w1 r1 r2")} <= seen
    assert all("b1 b2" in one or "b1 b2" in other for one, other in seen)


def test_an_order_joins_or_replaces_a_twin_at_every_step_in_one_move():
    between = " ".join(f"b{number}" for number in range(8))
    seen = outcomes(coloured(f"r1 {between} r2", "P,1,M1,5\nP,2,M2,5"), move_order, 0)
    assert {(f"{between} r1 r2",) * 2, (f"{between} r2 r1",) * 2, (f"r2 {between} r1",) * 2} <= seen
