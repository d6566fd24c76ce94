import os
import subprocess
import sys
import time

import pytest

from engine._background.messages import Job
from engine._background.run import BackgroundRun
from engine._solving import Request
from tests.helpers import ROOT, plan

PATIENCE = 180


def run_with_a_plan(plant):
    run = BackgroundRun(Job(plant, (Request("search", time_limit=3600), Request("edd")), finish_all=False))
    deadline = time.monotonic() + PATIENCE
    while not run.best_values and time.monotonic() < deadline:
        time.sleep(0.02)
    assert run.best_values
    return run


def test_stop_keeps_the_best_plan_so_far_and_skips_the_rest(fasteners):
    run = run_with_a_plan(fasteners)
    run.stop()
    run.wait(PATIENCE)
    (result,) = run.results
    assert (run.is_over, run.has_crashed) == (True, False)
    assert result.values == pytest.approx(run.best_values)
    assert result.plant is fasteners


def test_a_dead_worker_is_reported(fasteners):
    run = run_with_a_plan(fasteners)
    run._process.kill()
    run.wait(PATIENCE)
    assert (run.is_over, run.has_crashed, run.results) == (True, True, [])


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
