from random import Random

import pytest

from engine._kernel import shortlists
from engine._kernel.flatten import flatten
from engine._methods.rules import PRIORITIES, by_priority
from engine._model.objectives import OBJECTIVES
from tests.helpers import PER_MINUTE, plan, plant_of
from tests.mixed_plants import mixed_plant


def shorten(monkeypatch, length):
    monkeypatch.setattr(shortlists, "_MOST_LOOKS", 0)
    monkeypatch.setattr(shortlists, "_SHORTEST_SHORTLIST", length)


def backlog(seed, machines=PER_MINUTE, route="M1", last_release=0):
    pick = Random(seed)
    rows = (
        f"O{number},{pick.randint(1, 30)},{pick.randint(1, 900)},{pick.randint(0, last_release)},{route}"
        for number in range(150)
    )
    plant = plant_of(orders="\n".join(["order,quantity,due,release,route", *rows]), machines=machines)
    return flatten(plant, OBJECTIVES["on-time"], 1)


@pytest.mark.parametrize("rule", ["edd", "fcfs", "spt", "lpt", "slack"])
@pytest.mark.parametrize("last_release", [0, 1500])
@pytest.mark.parametrize("route", ["M1", "M1|M2"])
def test_a_shortlist_changes_nothing_where_priorities_stay_and_all_on_it_can_start(
    monkeypatch, rule, last_release, route
):
    shops = [backlog(seed, PER_MINUTE + "\nM2,1", route, last_release) for seed in range(3)]
    in_full = [by_priority(shop, rule, False).sequence.tolist() for shop in shops]
    shorten(monkeypatch, 4)
    assert [by_priority(shop, rule, False).sequence.tolist() for shop in shops] == in_full


def test_a_priority_that_changes_with_time_sees_only_the_shortlist(monkeypatch):
    shop = backlog(1)
    in_full = by_priority(shop, "cr", False).sequence.tolist()
    shorten(monkeypatch, 4)
    shortlisted = by_priority(shop, "cr", False).sequence.tolist()
    assert shortlisted != in_full
    assert shortlisted[0] == in_full[0]
    assert sorted(shortlisted) == sorted(in_full)


@pytest.mark.parametrize("scheme", ["non-delay", "active"])
@pytest.mark.parametrize("length", [1, 2])
def test_plans_from_shortlists_keep_every_rule(monkeypatch, length, scheme):
    shorten(monkeypatch, length)
    for seed, rule in enumerate(PRIORITIES):
        plant = mixed_plant(seed, orders=12)
        assert len(plan(plant, rule, parameters={"scheme": scheme}).plan.placements) == len(plant.operations)
