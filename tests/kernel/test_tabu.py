"""The graph is a quicker way to time a plain shop, so it is held to the builder."""

import random

import numpy as np
import pytest

from engine._kernel.arrays import NONE
from engine._kernel.builder import evaluate
from engine._kernel.chance import seed_thread
from engine._kernel.decisions import new_decisions
from engine._kernel.flatten import flatten
from engine._kernel.graph import new_graph, set_tails
from engine._kernel.tabu import BEST_LENGTH, new_trail, search_tabu
from engine._kernel.timing import new_timing
from engine._model.objectives import OBJECTIVES
from tests.helpers import plan, plant_of
from tests.mixed_plants import mixed_plant


def searching(plant, tails, seed):
    shop = flatten(plant, OBJECTIVES["makespan"], 1)
    graph = new_graph(shop)
    graph.option[:] = shop.operations.first_option[:-1]
    set_tails(shop, graph, tails)
    seed_thread(seed)
    return shop, graph, new_trail(graph, 3, 4, 0.3)


def built_ends(shop, order, option):
    decisions, timing = new_decisions(shop), new_timing(shop)
    decisions.sequence[:], decisions.option[:] = order, option
    evaluate(shop, decisions, timing)
    return timing.end


@pytest.mark.parametrize("seed", range(30))
def test_after_every_move_the_graph_has_no_cycle_and_the_builder_s_times(seed):
    """With components, alternatives, transfers, releases, ready times and work of no duration."""
    plant = mixed_plant(seed, rules=["bom", "accepts"], orders=8, steps=4)
    tails = np.random.default_rng(seed).integers(0, 30_000, len(plant.orders)) * (seed % 2)
    shop, graph, trail = searching(plant, tails, seed)
    size, successor = len(graph.order), shop.operations.successor
    for _ in range(150):
        search_tabu(graph, trail, 1, 0)
        position = np.argsort(graph.order)
        assert sorted(graph.order) == list(range(size))
        assert all((position < position[successor]) | (successor == NONE))
        assert graph.end[:size].tolist() == built_ends(shop, graph.order, graph.option).tolist()
        length = (graph.end[graph.routes.finals] + tails).max()
        assert (graph.end - graph.duration + graph.rest)[:size].max() == length
    best_ends = built_ends(shop, trail.best_order, trail.best_option)
    assert (best_ends[graph.routes.finals] + tails).max() == trail.counts[BEST_LENGTH]


@pytest.mark.parametrize("seed", range(6))
def test_it_reaches_the_proved_makespan_of_a_job_shop(seed):
    pick = random.Random(seed)
    steps = (
        f"J{order},{step},M{(machine + other) % 6},{pick.randint(1, 99)}"
        for order in range(7)
        for step, machine in enumerate(pick.sample(range(6), 6), 1)
        for other in range(1 + (seed % 2 and step % 3 == 0))
    )
    plant = plant_of(
        orders="order\n" + "\n".join(f"J{order}" for order in range(7)),
        machines="machine\n" + "\n".join(f"M{machine}" for machine in range(6)),
        routings="product,step,machine,time\n" + "\n".join(steps),
    )
    optimum = int(plan(plant, "cp-sat", time_limit=120).bounds[0])
    _, graph, trail = searching(plant, np.zeros(7, dtype=np.int64), seed)
    search_tabu(graph, trail, 500_000, optimum)
    assert trail.counts[BEST_LENGTH] == optimum


def test_on_a_long_path_a_step_tries_a_share_of_it_on_other_machines_and_the_next_step_another():
    """All start on one machine, and only one of them can go to the other."""
    steps_needed = []
    for movable in range(4):
        routes = (f"O{number},1,{'M1|M2' if number == movable else 'M1'}" for number in range(300))
        plant = plant_of(orders="\n".join(["order,quantity,route", *routes]), machines="machine,rate\nM1,1\nM2,1")
        shop, graph, trail = searching(plant, np.zeros(300, dtype=np.int64), 1)
        for step in range(1, 5):
            search_tabu(graph, trail, 1, 0)
            if shop.options.machine[graph.option].any():
                steps_needed.append(step)
                break
    assert len(steps_needed) == 4
    assert min(steps_needed) == 1 < max(steps_needed)
