"""The search on generated plants with every rule: its speed, its gain over the best rule, and what more time buys."""

import argparse
import tempfile
import threading
from collections.abc import Callable
from pathlib import Path
from statistics import fmean
from time import monotonic

import numpy as np

from benchmarks.generated_plant import generate, write
from benchmarks.markdown import print_header, print_row
from engine._analysis.result import Planned, reported
from engine._kernel.anneal import anneal, start_walk
from engine._kernel.arrays import OVERTIME_COST, TOTAL_COST
from engine._kernel.board.walk import walk_on_board
from engine._kernel.board.zones import whole
from engine._kernel.builder import evaluate
from engine._kernel.shop import Shop
from engine._kernel.solution import Solution
from engine._kernel.timing import new_timing
from engine._kernel.warm_up import warm_up
from engine._methods import METHODS
from engine._methods.base import Task
from engine._methods.best_rule import best_rule
from engine._methods.patches import patches_of
from engine._methods.pusher import board_for
from engine._methods.recipes import RECIPES
from engine._methods.search import Search
from engine._methods.stages import goal_scales, make_stage, starting_point
from engine._model.objectives import OBJECTIVES
from engine._model.plant import Plant
from engine._solving import Request, solve_request
from engine._tables.sources import read_path
from engine._tables.validation import build_plant

_SECONDS_PER_RATE = 1.0
_TEMPERATURE, _STEPS = 0.02, 1000
_BOARD_STEPS_PER_NODE = 15


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--orders", default="40,200,2000")
    parser.add_argument("--objectives", default="cost,on-time")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--time-limit", type=float, default=10)
    parser.add_argument("--long-limit", type=float, default=120, help="for further runs with the same seeds")
    options = parser.parse_args()
    warm_up()
    limits = options.time_limit, options.long_limit
    runs = (f"`auto`, {seconds:g} s" for seconds in limits)
    print_header(
        ["Operations", "Objective", "Full builds/s", "Moves/s", "Board moves/s", "Best rule", *runs, "Gain", "Behind"]
    )
    for plant in map(_generated, map(int, options.orders.split(","))):
        for objective in options.objectives.split(","):
            rules = (name for name, method in METHODS.items() if not method.uses_time_limit)
            rule = min(_values(plant, Request(name, objective)) for name in rules)
            short, long = (_means(plant, objective, seconds, options.seeds) for seconds in limits)
            rates = (f"{float(f'{rate:.2g}'):,.0f}" for rate in _rates(plant, objective))
            values = ("; ".join(f"{value:,.0f}" for value in run) for run in (rule, short, long))
            shares = _apart(rule, short, base=rule), _apart(short, long, base=long)
            print_row([f"{len(plant.operations):,}", objective, *rates, *values, *shares])


def _generated(orders: int) -> Plant:
    with tempfile.TemporaryDirectory() as folder:
        write(Path(folder), generate(orders))
        return build_plant(read_path(Path(folder)))


def _means(plant: Plant, objective: str, seconds: float, seeds: int) -> list[float]:
    runs = (_values(plant, Request("auto", objective, seconds, seed)) for seed in range(1, seeds + 1))
    return list(map(fmean, zip(*runs, strict=True)))


def _values(plant: Plant, request: Request) -> list[float]:
    result = solve_request(plant, request)
    if not isinstance(result, Planned):
        raise SystemExit(f"{request.method}: {result.reason}")
    return list(map(reported, result.objective.goals[:2], result.values))


def _apart(worse: list[float], better: list[float], base: list[float]) -> str:
    cells = zip(worse, better, base, strict=True)
    return "; ".join("0%" if high == low else f"{(high - low) / one:.1%}" if one else "–" for high, low, one in cells)


def _rates(plant: Plant, objective: str) -> tuple[float, float, float]:
    """On one core, near a plan that has had two seconds of search, for the first goal that can still improve."""
    task = Task(plant, OBJECTIVES[objective], {}, 1, 1, monotonic() + 10, threading.Event(), lambda _: None)
    incumbent = best_rule(task)
    Search(incumbent).run(2)
    shop, best, goal = incumbent.shop, incumbent.best, incumbent.open_goals()[0]
    walk, timing = start_walk(shop, starting_point(shop, goal, best, np.random.default_rng(1))), new_timing(shop)
    stage = make_stage(shop, goal_scales(shop), goal, best.timing.goals, 2.0)
    builds = _calls_per_second(lambda: evaluate(shop, walk.current, timing))
    moves = _STEPS * _calls_per_second(lambda: anneal(shop, walk, stage, _TEMPERATURE, _STEPS))
    return builds, moves, _board_rate(shop, best)


def _board_rate(shop: Shop, start: Solution) -> float:
    """In sweeps over the patches, as in the search."""
    goal = TOTAL_COST if shop.counts_costs else OVERTIME_COST
    zone, recipe = whole(shop, board_for(shop, goal, start)), RECIPES[goal]
    heat = recipe.heat(goal_scales(shop)[goal], progress=0.5)

    def sweep() -> None:
        for patch in patches_of(shop, zone, phase=0.5):
            walk_on_board(shop, patch, recipe.mix, heat, _BOARD_STEPS_PER_NODE * len(patch.nodes))

    return _BOARD_STEPS_PER_NODE * len(zone.nodes) * _calls_per_second(sweep)


def _calls_per_second(work: Callable[[], object]) -> float:
    began, calls = monotonic(), 0
    while monotonic() - began < _SECONDS_PER_RATE:
        work()
        calls += 1
    return calls / (monotonic() - began)


if __name__ == "__main__":
    main()
