from math import inf

import numpy as np
import pytest

from benchmarks import generated_structures
from benchmarks.generated_plant import write
from engine._kernel.arrays import NEVER
from engine._kernel.chance import seed_thread
from engine._kernel.flatten import flatten
from engine._methods import search
from engine._methods.annealer import Annealer, Effort
from engine._methods.best_rule import best_rule
from engine._methods.crew import Crew
from engine._methods.sketcher import Sketcher, is_shape_fragile, suits_sketching
from engine._model.calendar import DAY
from engine._model.objectives import OBJECTIVES
from tests.helpers import load, plan, plant_of, sample
from tests.methods.test_start import task_for
from tests.mixed_plants import mixed_tables


def structures(folder, **shape):
    write(folder, generated_structures.generate(20, load=1.3, **shape))
    return load(folder)


def sketcher_for(plant, objective):
    incumbent = best_rule(task_for(plant, objective))
    random = np.random.default_rng(1)
    seed_thread(1)
    return incumbent, Sketcher(incumbent, Annealer(incumbent, random), random)


@pytest.mark.parametrize(
    ("name", "objective", "suits"),
    [
        ("capital-goods-large", "cost", True),
        ("capital-goods-large", "on-time", True),
        ("capital-goods-large", "makespan", False),
        ("every-rule", "cost", False),
        ("fasteners", "on-time", False),
    ],
)
def test_sketches_are_for_large_orders_and_sums(name, objective, suits):
    assert suits_sketching(flatten(sample(name), OBJECTIVES[objective], 90 * DAY)) == suits


@pytest.mark.parametrize(
    ("shape", "is_fragile"), [({}, True), ({"has_shifts": True}, False), ({"levels": 0}, False)], ids=str
)
def test_only_deep_orders_without_overtime_are_kept_from_heat(tmp_path, shape, is_fragile):
    assert is_shape_fragile(flatten(structures(tmp_path, **shape), OBJECTIVES["cost"], 90 * DAY)) == is_fragile


@pytest.mark.parametrize(("objective", "has_shifts"), [("cost", False), ("cost", True), ("tardiness", False)])
def test_a_sketch_beats_the_best_rule_and_gains_by_annealing(tmp_path, objective, has_shifts):
    incumbent, sketcher = sketcher_for(structures(tmp_path, has_shifts=has_shifts), objective)
    goal = int(incumbent.shop.ranking[1])
    by_rule, sketches = (
        incumbent.best.timing.goals[goal],
        [sketcher.sketch(Effort(steps, NEVER)) for steps in (1, 3000)],
    )
    # With no time left there is no walk, whose result would depend on the clock.
    (first,), (annealed,) = (sketcher._go_on_from(sketch, NEVER, until=0) for sketch in sketches)
    assert incumbent.best.timing.goals[goal] == annealed[goal] < min(0.9 * by_rule, first[goal])


def test_a_stop_ends_a_sketch_with_a_whole_plan_and_starts_no_round(tmp_path):
    incumbent, sketcher = sketcher_for(structures(tmp_path), "cost")
    incumbent.task.stop.set()
    sequence = sketcher.sketch(Effort(NEVER, NEVER)).decisions.sequence
    assert sorted(sequence) == sorted(incumbent.best.decisions.sequence)
    assert sketcher.run(inf) == inf


@pytest.mark.parametrize(("reached", "rounds"), [(0.0, 3), (inf, 1)])
def test_sketches_race_once_and_go_on_only_if_they_win(monkeypatch, tmp_path, reached, rounds):
    calls = []
    monkeypatch.setattr(Crew, "sketch", lambda _, seconds: calls.append(seconds) or [reached])
    monkeypatch.setattr(Crew, "cool", lambda *_: [np.ones(9)])
    monkeypatch.setattr(Crew, "clear_backlog", lambda *_: None)
    searching = search.Search(best_rule(task_for(structures(tmp_path), "cost")))
    for _ in range(2):
        searching._race_sketches(inf)
        searching._give_shape(inf, 1.0)
    assert (len(calls), searching._incumbent.has_shape) == (rounds, rounds > 1)


@pytest.mark.parametrize("seed", range(15))
def test_a_search_with_sketches_passes_the_checker_under_any_rules(monkeypatch, seed):
    monkeypatch.setattr(search, "suits_sketching", lambda _: True)
    plant, objective = plant_of(**mixed_tables(seed)), ("cost", "tardiness", "flow-time")[seed % 3]
    assert plan(plant, "search", objective, 0.15).values <= plan(plant, "edd-sequence", objective).values
