from dataclasses import replace
from fractions import Fraction

import pytest

from engine._cache import KernelPart
from engine._kernel.arrays import NEVER, TOTAL_COST
from engine._kernel.chance import seed_thread
from engine._methods import networker, search
from engine._methods.annealer import Effort
from engine._methods.best_rule import best_rule
from engine._methods.networker import Networker, share_for_network
from engine._solving import Request, kernel_for
from tests.helpers import PER_MINUTE, plan, plan_until, plant_of, sample
from tests.methods.test_start import task_for
from tests.mixed_plants import mixed_plant


def with_settings(plant, **settings):
    return replace(plant, settings=replace(plant.settings, **settings))


@pytest.mark.parametrize(
    ("name", "objective", "settings", "share"),
    [
        ("capital-goods-large", "cost", {}, 1),
        ("capital-goods-large", "cost", {"whole_days": True}, 0.7),
        ("capital-goods-large", "cost", {"part_early_cost": Fraction(1, 100)}, 0.7),
        ("capital-goods-large", "cost", {"part_early_cost": Fraction(0)}, 0.7),
        ("capital-goods-large", "tardiness", {}, 0),
        ("every-rule", "cost", {}, 0),
    ],
)
def test_the_network_gets_time_where_waiting_costs_money(name, objective, settings, share):
    incumbent = best_rule(task_for(with_settings(sample(name), **settings), objective))
    assert share_for_network(incumbent.shop, incumbent.best.timing) == share


@pytest.mark.parametrize(("steps", "early_cost", "share"), [(5, 100, 0.7), (4, 100, 0), (5, 0, 0)])
def test_long_orders_that_cost_money_when_early_get_it_too(steps, early_cost, share):
    route = " > ".join(["M1"] * steps)
    orders = "".join(f"\nO{number},10,9000,100,{early_cost},{route}" for number in range(3))
    plant = plant_of(orders=f"order,quantity,due,late_cost,early_cost,route{orders}", machines=PER_MINUTE)
    incumbent = best_rule(task_for(plant, "cost"))
    assert share_for_network(incumbent.shop, incumbent.best.timing) == share
    assert (KernelPart.NETWORK in kernel_for([(plant, Request("auto"))])) == bool(share)


@pytest.mark.parametrize(
    ("name", "method", "waits"),
    [("capital-goods-large", "auto", True), ("capital-goods-large", "edd", False), ("fasteners", "auto", False)],
)
def test_only_a_search_with_priced_parts_waits_for_it_to_be_compiled(name, method, waits):
    assert (KernelPart.NETWORK in kernel_for([(sample(name), Request(method))])) == waits


def test_a_round_cuts_the_cost_of_a_rules_plan_by_more_than_half():
    incumbent = best_rule(task_for(sample("capital-goods-large"), "cost"))
    by_rule = incumbent.best.timing.goals[TOTAL_COST]
    seed_thread(1)
    Networker(incumbent).cool(Effort(200_000, NEVER))
    assert incumbent.best.timing.goals[TOTAL_COST] < by_rule / 2


def test_the_search_turns_to_it_and_hands_in_its_plan_after_a_stop(monkeypatch):
    """The other searches end at about 60,000 here."""
    monkeypatch.setattr(search, "suits_sketching", lambda _: False)
    monkeypatch.setattr(networker, "_MOST_STEPS_PER_OPERATION", 1000)
    result = plan_until(sample("capital-goods-extra-large"), lambda values: values[0] < 55_000, "search")
    assert result.values[0] < 55_000


@pytest.mark.parametrize("seed", range(8))
def test_its_plans_pass_the_checker_with_changeovers_and_instant_work(seed):
    plant = with_settings(mixed_plant(5 * seed, rules=("bom", "changeovers"), orders=8), part_early_cost=Fraction(400))
    assert plan(plant, "search", "cost").values[0] <= plan(plant, "edd", "cost").values[0] + 1e-6
