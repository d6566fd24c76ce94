import os
import pickle
import subprocess
import sys
from dataclasses import replace

import pytest

from engine._analysis.checker import find_faults
from engine._background.messages import Finished, Improved, Job, Kept
from engine._background.packing import Packer, pack_plan
from engine._background.run import BackgroundRun
from engine._model.calendar import DAY
from engine._questions.replanning import News, SoFar, replan
from engine._questions.watch import Watch
from engine._solving import Request, solve_request
from engine._tables.sources import read_path
from engine._tables.validation import build_plant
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


def stopped_at_once(plant, monkeypatch, patience):
    monkeypatch.setattr("engine._background.run._SECONDS_FOR_FIRST_PLAN", patience)
    run = BackgroundRun(Job(plant, (Request("edd"), Request("search", time_limit=3600)), finish_all=True))
    run.stop()
    run.wait(PATIENCE)
    assert (run.is_over, run.trouble) == (True, "")
    return run


def test_a_stop_before_any_plan_takes_first_plans_that_come_soon(fasteners, monkeypatch):
    run = stopped_at_once(fasteners, monkeypatch, PATIENCE)
    assert [find_faults(fasteners, result.plan) for result in run.results] == [[], []]


def test_a_stop_does_not_wait_long_for_a_first_plan(fasteners, monkeypatch):
    assert stopped_at_once(fasteners, monkeypatch, 0).results == []


def test_a_stop_always_waits_for_a_plan_that_was_shown(fasteners, monkeypatch):
    monkeypatch.setattr("engine._background.run._SECONDS_FOR_FIRST_PLAN", -1)
    run = run_with_a_plan(fasteners)
    run.stop()
    run.wait(PATIENCE)
    assert find_faults(fasteners, run.results[0].plan) == []


def test_a_stop_waits_for_a_method_that_is_far_on_with_no_plan_to_show(fasteners, monkeypatch):
    take = BackgroundRun._take
    monkeypatch.setattr(BackgroundRun, "_take", lambda run, one: isinstance(one, Improved) or take(run, one))
    monkeypatch.setattr("engine._background.run._SECONDS_FOR_FIRST_PLAN", -1)
    monkeypatch.setattr("engine._background.run._SECONDS_WORTH_KEEPING", 0)
    run = BackgroundRun(Job(fasteners, (Request("search", time_limit=3600),), finish_all=True))
    until(lambda: run.request)
    run.stop()
    run.wait(PATIENCE)
    assert find_faults(fasteners, run.results[0].plan) == []


def test_the_practice_plan_is_not_shown_as_the_best_so_far(fasteners):
    run = BackgroundRun(Job(fasteners, (Request("edd"), Request("spt")), finish_all=True))
    run.cancel()
    run.wait(PATIENCE)
    run._take(Improved((1.0,)))
    assert run.best_values == ()
    run._take(Finished(plan(fasteners, "edd")))
    run._take(Improved((2.0,)))
    assert run.best_values == (2.0,)


def test_a_result_arrives_whole_and_with_the_servers_own_plant():
    job = Job(build_plant(read_path(ROOT / "sample_data" / "every-rule")), (), finish_all=False)
    theirs = pickle.loads(pickle.dumps(job))
    result = solve_request(theirs.plant, Request("edd"))
    arrived = Packer(job).unpack(Packer(theirs).pack(Finished(result))).result
    assert arrived == result
    assert repr(arrived.plan) == repr(result.plan)
    assert all(vars(result.plan).values())
    assert arrived.plant is job.plant
    assert all(one.order is job.plant.orders[one.order.name] for one in arrived.figures.orders)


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
