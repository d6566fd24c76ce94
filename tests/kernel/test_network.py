"""The builder has to time the network's plans as they stand, and no linear program may find cheaper times."""

from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest
from scipy.optimize import linprog

from engine._kernel.arrays import NEVER, NONE, TOTAL_COST
from engine._kernel.chance import seed_thread
from engine._kernel.changeovers import changeover_time
from engine._kernel.flatten import flatten
from engine._kernel.network.state import best_decisions, new_network, suits_network
from engine._kernel.network.walk import find_times, walk_network
from engine._kernel.shop import last_operations
from engine._kernel.solution import Solution, timed
from engine._model.calendar import DAY
from engine._model.objectives import OBJECTIVES
from tests.helpers import sample
from tests.kernel.test_board import rule_plan
from tests.mixed_plants import mixed_plant


def priced_plant(seed):
    """Instant work that takes a turn is left out: two such may change places on their way to the builder."""
    plant = mixed_plant(seed, rules=("bom", "changeovers", "accepts"), orders=9, steps=3)

    def lasting(operation):
        return operation._replace(
            options=tuple(
                one._replace(duration=1) if plant.takes_turn(operation, one) and not one.duration else one
                for one in operation.options
            )
        )

    settings = replace(plant.settings, whole_days=False, part_early_cost=Fraction(40 + seed))
    return replace(plant, settings=settings, operations=tuple(map(lasting, plant.operations)))


def network_of(plant):
    shop, decisions, timing = rule_plan(plant, "cost")
    network = new_network(shop, Solution(decisions, timing))
    for first in range(0, network.first_head, 7):
        find_times(shop, network, first, first + 7)
    return shop, network, timing.goals[TOTAL_COST]


def least_gaps(shop, decisions):
    """Pairs of operations, each with the least time between their starts."""
    options, option = shop.options, decisions.option
    duration = options.duration[option]
    for operation, successor in enumerate(shop.operations.successor):
        if successor != NONE:
            yield operation, successor, duration[operation] + options.transfer[option[operation]]
    for machine in range(len(shop.machines.ready)):
        own = (options.machine[option] == machine) & options.takes_turn[option]
        for first, second in pairwise(decisions.sequence[own[decisions.sequence]]):
            yield first, second, duration[first] + changeover_time(shop.changeovers, machine, first, second)


def saving_by_other_times(shop, solution):
    """The unknowns are the starts, then each order's cost, then the plan's end."""
    (decisions, timing), orders, last = solution, shop.orders, last_operations(shop)
    size, duration = len(timing.end), timing.end - timing.start
    unit = np.eye(size + len(last) + 1)
    rows = [(unit[first] - unit[second], -gap) for first, second, gap in least_gaps(shop, decisions)]
    rows += [(unit[operation] - unit[-1], -duration[operation]) for operation in last]
    present = np.concatenate([timing.start, np.zeros(len(last)), [timing.end.max()]])
    for order in np.flatnonzero(orders.due != NEVER):
        for price in (orders.late_cost[order] / shop.day_length, -orders.early_cost[order] / shop.day_length):
            punctual = orders.due[order] - duration[last[order]]
            rows.append((price * unit[last[order]] - unit[size + order], price * punctual))
            present[size + order] = max(present[size + order], price * (timing.start[last[order]] - punctual))
    parts = np.flatnonzero(shop.operations.is_component)
    prices = shop.component_price * (unit[shop.operations.successor[parts]] - unit[parts]).sum(axis=0)
    prices += unit[size:-1].sum(axis=0) + shop.machines.idle_price.sum() * unit[-1]
    earliest = np.maximum(shop.operations.release, shop.machines.ready[shop.options.machine[decisions.option]])
    bounds = [(first, None) for first in [*earliest, *[0] * (len(last) + 1)]]
    return prices @ present - linprog(prices, *map(np.array, zip(*rows, strict=True)), bounds=bounds).fun


@pytest.mark.parametrize("steps", [0, 3000])
@pytest.mark.parametrize("seed", range(40))
def test_its_plan_has_the_cheapest_times_and_the_builder_agrees(seed, steps):
    shop, network, first_cost = network_of(priced_plant(seed))
    seed_thread(seed)
    walk_network(shop, network, 0.01 * first_cost, steps)
    solution = timed(shop, best_decisions(shop, network))
    assert solution.timing.start.tolist() == network.record.start.tolist()
    assert solution.timing.goals[TOTAL_COST] == pytest.approx(first_cost + network.record.cost[0], rel=1e-4, abs=0.01)
    assert saving_by_other_times(shop, solution) < 0.01 + 1e-4 * first_cost


@pytest.mark.parametrize("seed", range(20))
def test_a_hot_walk_leaves_no_pull_no_overlap_and_no_force_across_a_gap(seed):
    shop, network, first_cost = network_of(priced_plant(seed))
    seed_thread(seed)
    walk_network(shop, network, first_cost, 3000)
    arcs = np.flatnonzero(network.arcs.target != NONE)
    slack = network.start[network.arcs.target[arcs]] - network.start[arcs // 2] - network.arcs.length[arcs]
    assert not network.pull.any()
    assert slack.min() >= 0
    assert network.arcs.force.min() >= 0
    assert not network.arcs.force[arcs[slack > 0]].any()


def test_the_linear_program_would_save_on_a_rules_plan():
    shop, decisions, timing = rule_plan(sample("capital-goods-large"), "cost")
    assert saving_by_other_times(shop, Solution(decisions, timing)) > 100


@pytest.mark.parametrize(
    ("name", "suits"),
    [
        ("capital-goods-large", True),
        ("assembly-flexible", True),
        ("assembly-flexible-pm", False),
        ("fasteners", False),
        ("machining-cell", False),
        ("toothpaste", False),
    ],
)
def test_it_takes_only_plants_whose_rules_it_knows(name, suits):
    assert suits_network(flatten(sample(name), OBJECTIVES["cost"], 90 * DAY)) == suits
