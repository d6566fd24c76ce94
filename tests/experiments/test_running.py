import os
import shutil
import signal
import subprocess
import sys
import time

import pytest
from distributed import Client, LocalCluster

from engine._experiments.design import Design, Factor
from engine._experiments.experiment import Experiment
from engine._experiments.journal import Journal
from engine._experiments.measuring import Measurement
from engine._tables.problems import InputError
from tests.experiments.test_design import subject
from tests.helpers import ROOT, sample, with_parameters
from tests.test_cli import rows, run

PLANT = ROOT / "sample_data" / "capital-goods-medium"
DESIGN = ("--methods", "frog-leaping", "--param", "generations=2", "--factor", "operator=swap,adjust", "--seeds", 3)


def costs(folder):
    return {(row["operator"], int(row["seed"])): float(row["first_goal"]) for row in rows(folder / "runs.csv")}


@pytest.fixture(scope="module")
def expected():
    plant = sample(PLANT.name)
    return {
        (operator, seed): with_parameters(plant, "frog-leaping", seed=seed, operator=operator, generations=2).values[0]
        for operator in ("swap", "adjust")
        for seed in (1, 2, 3)
    }


def test_local_runs_their_files_and_resuming_after_a_torn_write(tmp_path, capsys, expected):
    status, out, _ = run(capsys, "experiment", PLANT, *DESIGN, "--out", tmp_path)
    assert (status, costs(tmp_path)) == (0, pytest.approx(expected))
    assert "Analysis of variance" in out
    assert [row["source"] for row in rows(tmp_path / "anova.csv")] == ["operator", "Residual"]
    swap = rows(tmp_path / "effects.csv")[0]
    assert float(swap["mean"]) == pytest.approx(sum(expected["swap", seed] for seed in (1, 2, 3)) / 3)

    journal = tmp_path / "journal.jsonl"
    *whole, last = journal.read_text().splitlines(keepends=True)
    journal.write_text("".join(whole) + last[:50])
    status, _, err = run(capsys, "experiment", PLANT, *DESIGN, "--out", tmp_path)
    assert (status, costs(tmp_path)) == (0, pytest.approx(expected))
    assert "Resuming: 5 of 6 runs" in err
    assert (journal.read_text().splitlines(keepends=True)[:5], len(Journal(tmp_path).read())) == (whole, 6)


def test_a_cluster_of_two_workers_gives_the_same_runs(tmp_path, capsys, expected):
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with LocalCluster(**options) as cluster, Client(cluster, set_as_default=False) as client:
        status, *_ = run(
            capsys, "experiment", PLANT, *DESIGN, "--cluster", cluster.scheduler_address, "--out", tmp_path
        )
        executed = client.run(lambda dask_worker: dask_worker.state.executed_count)
    assert (status, costs(tmp_path)) == (0, pytest.approx(expected))
    assert (len(executed), sum(executed.values()), min(executed.values()) > 0) == (2, 6, True)


def test_a_cluster_without_dask_says_how_to_install_it(tmp_path, capsys, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    status, _, err = run(capsys, "experiment", PLANT, *DESIGN, "--cluster", "unused", "--out", tmp_path)
    assert (status, 'pip install ".[cluster]"' in err) == (2, True)


@pytest.mark.skipif(sys.platform == "win32", reason="sends Ctrl+C to a process group")
def test_ctrl_c_ends_the_runs_under_way_and_keeps_the_finished(tmp_path):
    design = ["--methods", "edd,search", "--seeds", "1", "--time-limit", "3600", "--out", tmp_path]
    command = [sys.executable, "-m", "engine", "experiment", ROOT / "sample_data" / "fasteners", *design]
    with subprocess.Popen(command, cwd=ROOT, start_new_session=True, stdout=subprocess.PIPE, text=True) as process:
        while not Journal(tmp_path).read() and process.poll() is None:
            time.sleep(0.05)
        os.killpg(process.pid, signal.SIGINT)
        out, _ = process.communicate(timeout=120)  # Ends only when no worker holds the pipe any more.
    assert (process.returncode, "1 of 2 runs" in out) == (130, True)
    assert [row["method"] for row in rows(tmp_path / "runs.csv")] == ["edd"]


def test_a_worker_that_dies_is_reported_and_its_run_is_left_to_do(tmp_path, monkeypatch):
    monkeypatch.setattr("engine._experiments.experiment.measure", lambda *_: os._exit(9))
    experiment = Experiment(Design({"plant": subject()}, ["edd", "spt"]), Journal(tmp_path))
    experiment.run()
    assert (experiment.finished, "tried again" in experiment.failure) == ([], True)


def test_runs_with_no_plan_are_kept_and_pointed_out(tmp_path):
    design = Design({"plant": subject()}, ["edd", "spt"])
    Journal(tmp_path).add(design.runs[0].key, Measurement("no-plan", "The shifts end.", {}))
    assert Experiment(design, Journal(tmp_path)).remarks == [
        "1 of the runs had no plan, and are left out. The first: The shifts end."
    ]


def test_a_journal_of_format_1_resumes(tmp_path):
    shutil.copy(ROOT / "tests" / "data" / "journal-1.jsonl", tmp_path / "journal.jsonl")
    design = Design({"plant": subject()}, ["edd", "spt"], [Factor("scheme", ("non-delay", "active"))])
    finished = Experiment(design, Journal(tmp_path)).finished
    assert [found.figures["total_tardiness_min"] for _, found in finished] == [5, 5, 30, 30]


def test_a_journal_of_a_later_format_is_refused(tmp_path):
    (tmp_path / "journal.jsonl").write_text('{"format": 2}\n')
    with pytest.raises(InputError, match="Update Shiftwright"):
        Journal(tmp_path).read()
