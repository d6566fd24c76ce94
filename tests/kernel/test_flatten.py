import numpy as np
import pytest

from engine._kernel.arrays import AFTER_SHIFT, NEVER, REGULAR
from engine._kernel.flatten import flatten, with_horizon
from engine._model.calendar import DAY, HOUR
from engine._model.objectives import OBJECTIVES
from tests.helpers import MONDAY, plant_of, sample


def test_spans_follow_one_another_and_are_cut_at_the_horizon():
    plant = plant_of(
        orders="order,quantity\nA,1",
        machines="machine,rate,crew,wage\nM1,1,2,60",
        shifts="days,start,end,kind,pay\nMon-Fri,08:00,16:00,regular,\nMon-Fri,16:00,18:00,overtime,1.5",
        settings=MONDAY,
    )
    spans = flatten(plant, OBJECTIVES["cost"], DAY + HOUR).spans
    assert spans.start.tolist() == [0, 8 * HOUR, DAY, DAY + HOUR]
    assert spans.end.tolist() == [8 * HOUR, 10 * HOUR, DAY + HOUR, 2 * NEVER]
    assert spans.kind.tolist() == [REGULAR, AFTER_SHIFT, REGULAR, REGULAR]
    assert spans.regular_before.tolist() == [0, 8 * HOUR, 8 * HOUR, 9 * HOUR]
    assert spans.price * HOUR == pytest.approx([0, 180, 0, 0])


@pytest.mark.parametrize("name", ["every-rule", "fastener-problem-1"])
def test_a_new_horizon_gives_the_shop_that_was_laid_out_so_far_at_once(name):
    plant, objective = sample(name), OBJECTIVES["cost"]
    extended = with_horizon(flatten(plant, objective, 3 * DAY), plant, 40 * DAY)
    np.testing.assert_equal(tuple(extended), tuple(flatten(plant, objective, 40 * DAY)))
