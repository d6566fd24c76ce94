"""Compiles the kernel, or loads it from disk, before any clock starts. `python -m` runs it in the background."""

import os
import sys
from collections.abc import Iterable
from fractions import Fraction
from functools import cache

import numpy as np
from filelock import FileLock

from engine._cache import INTERPRET_VARIABLE, KernelPart, is_compiled, kernel_folder, mark_compiled
from engine._kernel.anneal import Stage, anneal, start_walk
from engine._kernel.arrays import GOAL_COUNT, MAKESPAN, ints
from engine._kernel.board.loading import board_of
from engine._kernel.board.prices import cost_prices
from engine._kernel.board.walk import Heat, Mix, walk_on_board
from engine._kernel.board.zones import whole
from engine._kernel.bounds import lower_bounds
from engine._kernel.builder import evaluate
from engine._kernel.chance import seed_thread
from engine._kernel.decisions import Decisions, new_decisions
from engine._kernel.dispatch import dispatch
from engine._kernel.flatten import flatten
from engine._kernel.frog_moves import SWAP
from engine._kernel.frogs import leap, new_pond
from engine._kernel.graph import new_graph
from engine._kernel.lines import Lines, time_lines
from engine._kernel.moves import Shares
from engine._kernel.network.state import new_network
from engine._kernel.network.walk import find_times, walk_network
from engine._kernel.priorities import FIXED, Priority
from engine._kernel.shop import Shop
from engine._kernel.sketch.filling import new_sketch
from engine._kernel.sketch.walk import start_sketch_walk
from engine._kernel.solution import timed
from engine._kernel.tabu import new_trail, search_tabu
from engine._kernel.timing import new_timing
from engine._model.calendar import DAY
from engine._model.objectives import OBJECTIVES
from engine._model.plant import Machine, Operation, Option, Order, Plant
from engine._model.settings import Settings


def warm_up(parts: Iterable[KernelPart] = KernelPart) -> None:
    for part in parts:
        _warm_up(part)


@cache
def _warm_up(part: KernelPart) -> None:
    call_entries = {
        KernelPart.CORE: _call_core,
        KernelPart.SEARCH: _call_search,
        KernelPart.BOARD: _call_board,
        KernelPart.NETWORK: _call_network,
        KernelPart.STUDIES: _call_studies,
    }[part]
    if is_compiled([part]) or os.environ.get(INTERPRET_VARIABLE) == "1":
        call_entries()
        return
    # A second process waits here, for this part alone, and then finds the work done.
    with FileLock(kernel_folder() / f"{part}.lock"):
        call_entries()
        mark_compiled(part)


def _call_core() -> None:
    shop, decisions = _smallest_plan()
    lower_bounds(shop)
    evaluate(shop, decisions, new_timing(shop))
    seed_thread(0)


def _call_search() -> None:
    shop, decisions = _smallest_plan()
    stage = Stage(MAKESPAN, np.ones(GOAL_COUNT), np.zeros(GOAL_COUNT), np.zeros(GOAL_COUNT), 0.0, Shares())
    anneal(shop, start_walk(shop, decisions), stage, 1.0, 1)
    graph = new_graph(shop)
    search_tabu(graph, new_trail(graph, 1, 1, 0.0), 1, 0)
    sketch = new_sketch(shop, timed(shop, decisions), cost_prices(shop))
    start_sketch_walk(shop, sketch, ints(1))


def _call_board() -> None:
    shop, decisions = _smallest_plan()
    timing = new_timing(shop)
    evaluate(shop, decisions, timing)
    board = board_of(shop, decisions, timing, cost_prices(shop))
    walk_on_board(shop, whole(shop, board), Mix(), Heat(1.0, 1.0, 1.0), 1)


def _call_network() -> None:
    shop, decisions = _smallest_plan()
    network = new_network(shop, timed(shop, decisions))
    find_times(shop, network, 0, network.first_head)
    walk_network(shop, network, 1.0, 1)


def _call_studies() -> None:
    shop, decisions = _smallest_plan()
    time_lines(shop, decisions, new_timing(shop), Lines(ints(1), ints(1), ints(1, 1), ints(1)))
    leap(shop, new_pond(shop, decisions, 1, SWAP), ints(1), 0)


def _smallest_plan() -> tuple[Shop, Decisions]:
    shop = flatten(_smallest_plant(), OBJECTIVES["makespan"], DAY)
    decisions = new_decisions(shop)
    dispatch(shop, decisions, Priority(FIXED, np.ones(1), np.ones(1), 1.0, 1.0), active=False)
    return shop, decisions


def _smallest_plant() -> Plant:
    one = Fraction(1)
    return Plant(
        "",
        Settings(None, "makespan", "", DAY, whole_days=False),
        {"M": Machine("M", 0, one, one, one, None)},
        {"O": Order("O", "P", one, None, 0, one, one, one, {}, range(1))},
        (Operation("O", "P", 1, (Option("M", 1, 0),), (), "P", one),),
    )


if __name__ == "__main__":
    if sys.platform != "win32":
        os.nice(10)  # The first page is being drawn meanwhile.
    warm_up()
