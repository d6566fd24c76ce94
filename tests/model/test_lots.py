"""The builder and the checker both go by kinds of lot, so neither would notice a wrong one."""

from itertools import product

import pytest

from tests.helpers import sample
from tests.mixed_plants import mixed_plant


@pytest.mark.parametrize("seed", range(0, 100, 5))
def test_a_changeover_between_two_kinds_is_that_between_their_operations(seed):
    plant = mixed_plant(seed, rules=("bom", "changeovers"), orders=8)
    kinds, kind_of = plant.lots
    lots = list(zip(map(plant.attributes_of, plant.operations), kind_of, strict=True))
    for scheme in filter(None, (machine.changeovers for machine in plant.machines.values())):
        for (before, first), (after, second) in product(lots, repeat=2):
            assert scheme.seconds(kinds[first], kinds[second]) == scheme.seconds(before, after)


def test_orders_that_differ_only_in_what_no_changeover_names_share_their_kinds():
    plant = sample("every-rule")
    assert len(plant.lots.kinds) < len(plant.orders) / 2
