from dataclasses import replace

import pytest

from engine._kernel.arrays import TOTAL_COST
from engine._kernel.solution import timed
from engine._methods.best_rule import best_rule
from engine._methods.contest import Contest
from engine._methods.crew import Crew
from engine._methods.incumbent import Incumbent
from engine._methods.rules import by_priority
from engine._methods.search import Search
from tests.helpers import sample
from tests.methods.test_sketcher import structures
from tests.methods.test_start import task_for


def test_a_try_keeps_its_own_best_plan_and_only_records_are_reported():
    reports = []
    task = replace(task_for(sample("capital-goods-large"), "cost"), report=lambda values: reports.append(values[0]))
    incumbent = Incumbent(task, lambda shop: by_priority(shop, "edd", False))
    plans = [timed(incumbent.shop, by_priority(incumbent.shop, rule, False)) for rule in ("edd", "spt", "mwkr", "atc")]
    best, good, fair, worst = sorted(plans, key=lambda plan: plan.timing.goals[TOTAL_COST])
    incumbent.hand_in(good)
    reports.clear()

    one = incumbent.afresh(worst)
    one.offer_as_it_is(fair)
    assert (one.best is fair, incumbent.best is good, reports) == (True, True, [])
    one.offer_as_it_is(best)
    assert (incumbent.best is best, reports) == (True, [best.timing.goals[TOTAL_COST]])


@pytest.mark.parametrize(
    ("objective", "parts", "seconds", "sketches_win", "tries"),
    [
        ("cost", 500, 600, True, 8),
        ("cost", 500, 1, True, 0),
        ("cost", 500, 600, False, 0),
        pytest.param("cost", 0, 600, True, 0, id="mostly lateness"),
        ("tardiness", 500, 600, True, 0),
    ],
)
def test_time_to_spare_goes_to_tries_from_the_first_plan(
    monkeypatch, tmp_path, objective, parts, seconds, sketches_win, tries
):
    incumbent, tried, finished = best_rule(task_for(structures(tmp_path, parts=parts), objective)), [], []
    first, search = incumbent.best, Search(incumbent)
    incumbent.hand_in(timed(incumbent.shop, first.decisions))
    search._note_race(sketches_win)
    monkeypatch.setattr(Search, "_run_once", lambda one, *_: (finished if one is search else tried).append(one))
    monkeypatch.setattr(Crew, "anneal_network", lambda *_: None)
    monkeypatch.setattr(Contest, "run", lambda contest, *_: finished.append(contest))
    search.run(seconds)
    assert [one._incumbent.best is first for one in tried] == [True] * tries
    assert len({one._contest._random.random() for one in tried}) == tries
    assert len(finished) == 1


def test_a_stop_ends_the_tries(monkeypatch, tmp_path):
    incumbent, tried = best_rule(task_for(structures(tmp_path, parts=500), "cost")), []
    search = Search(incumbent)
    search._note_race(True)
    monkeypatch.setattr(Search, "_run_once", lambda one, *_: (tried.append(one), incumbent.task.stop.set()))
    search.run(600)
    assert len(tried) == 1
