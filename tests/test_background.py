import os
import subprocess
import sys
from dataclasses import replace

import pytest

from engine._analysis.checker import find_faults
from engine._background.messages import Job, Kept
from engine._background.packing import pack_plan
from engine._background.run import BackgroundRun
from engine._model.calendar import DAY
from engine._questions.replanning import News, SoFar, replan
from engine._questions.watch import Watch
from engine._solving import Request, solve_request
from tests.helpers import ROOT, plan
from tests.waiting import PATIENCE, until


def run_with_a_plan(plant):
    run = BackgroundRun(Job(plant, (Request("search", time_limit=3600), Request("edd")), finish_all=False))
    until(lambda: run.best_values)
    return run


def test_stop_keeps_the_best_plan_so_far_and_skips_the_rest(fasteners):
    run = run_with_a_plan(fasteners)
    run.stop()
    run.wait(PATIENCE)
    (result,) = run.results
    assert (run.is_over, run.trouble) == (True, "")
    assert result.values == pytest.approx(run.best_values)
    assert result.plant is fasteners


def test_a_dead_worker_costs_one_run_and_leaves_its_best_plan(fasteners):
    run = run_with_a_plan(fasteners)
    until(lambda: run._kept)
    run._worker.kill()
    run.wait(PATIENCE)
    rescued, rule = run.results
    assert find_faults(fasteners, rescued.plan) == []
    assert rescued.values <= rule.values
    assert "stopped unexpectedly" in run.trouble
    assert rescued.note == f"{run.trouble} This is its best plan until then."
    assert (run.cut_short, rule.plan) == ({0}, plan(fasteners, "edd").plan)


def test_a_kept_plan_that_breaks_a_rule_is_withheld(fasteners, monkeypatch):
    sound, take = plan(fasteners, "edd").plan, BackgroundRun._take
    damaged = Kept(pack_plan(replace(sound, placements=sound.placements[1:])))
    monkeypatch.setattr(BackgroundRun, "_take", lambda run, one: take(run, damaged if isinstance(one, Kept) else one))
    run = run_with_a_plan(fasteners)
    until(lambda: run._kept)
    run._worker.kill()
    run.wait(PATIENCE)
    assert run.results[0].reason == run.trouble != ""


def test_a_worker_that_dies_at_its_start_is_not_started_again(fasteners):
    run = BackgroundRun(Job(fasteners, (Request("edd"),), finish_all=True))
    until(lambda: run._worker).kill()
    run.wait(PATIENCE)
    assert (run.is_over, run.results) == (True, [])
    assert "stopped unexpectedly" in run.trouble


@pytest.mark.parametrize("name", ["search", "milp-groups", "frog-leaping"])
def test_every_plan_that_is_kept_on_the_way_is_whole(name, fasteners):
    makers = []
    solve_request(fasteners, Request(name, time_limit=1), keep=makers.append)
    assert makers
    assert [find_faults(fasteners, make()) for make in (makers[0], makers[-1])] == [[], []]


def test_a_plan_kept_while_replanning_holds_the_past(fasteners):
    so_far, makers = SoFar.of(plan(fasteners, "edd")), []
    news = News(DAY, DAY, (), ())
    plant = replan(fasteners, so_far, news, Request(time_limit=0.2), Watch()).plant
    solve_request(plant, Request("search", time_limit=0.2), keep=makers.append)
    assert plant.history.past.placements
    assert find_faults(plant, makers[-1]()) == []


def test_a_rule_gives_the_same_plan_without_compilation(fasteners):
    run = BackgroundRun(Job(fasteners, (Request("edd-sequence"), Request("edd")), finish_all=True), interpreted=True)
    run.wait(PATIENCE)
    assert [result.plan for result in run.results] == [plan(fasteners, name).plan for name in ("edd-sequence", "edd")]


def test_an_unwritable_cache_folder_falls_back_to_a_temporary_one(tmp_path):
    (tmp_path / "file").touch()
    environment = os.environ | {"SHIFTWRIGHT_CACHE": str(tmp_path / "file" / "cache"), "TMPDIR": str(tmp_path)}
    code = "import engine._kernel.builder, engine._cache as cache; print(cache.kernel_folder().is_dir())"
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, env=environment, capture_output=True, text=True)
    assert done.stdout.strip() == "True", done.stderr
