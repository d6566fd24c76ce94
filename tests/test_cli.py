import csv
import json
import os
import subprocess
import sys

import pytest

from engine._cli import main
from engine._methods import METHODS
from tests.helpers import FASTENERS, MONDAY, PER_MINUTE, PROBLEM_1, ROOT, write_folder


def run(capsys, *arguments):
    status = main([str(argument) for argument in arguments])
    return status, *capsys.readouterr()


@pytest.fixture
def result(tmp_path, capsys):
    assert run(capsys, "solve", FASTENERS, "--method", "edd-sequence", "--out", tmp_path / "result")[0] == 0
    return tmp_path / "result"


def rows(path):
    return list(csv.DictReader(path.read_text("utf-8").splitlines()))


def test_the_result_folder(result):
    summary = json.loads((result / "summary.json").read_text())
    assert summary | {"status": "feasible", "method": "edd-sequence", "objective": "on-time", "bound": 0} == summary
    assert (summary["late_orders"], summary["unscheduled"]) == (0, [])
    assert list(summary["cost"]) == ["overtime", "late", "early", "idle", "total"]
    schedule, overtime = rows(result / "schedule.csv"), rows(result / "overtime.csv")
    assert list(schedule[0]) == ["kind", "order", "item", "step", "machine", "start_min", "end_min", "start", "end"]
    assert (len(schedule), schedule[0]["start"]) == (164, "2027-01-04 08:00:00")
    assert sum(float(row["cost"]) for row in overtime) == pytest.approx(summary["cost"]["overtime"])
    assert summary["cost"]["overtime"] == pytest.approx(summary["overtime_min"] * 3, abs=0.01)
    assert (result / "draws.csv").read_text().startswith("order,tank,kg,start_min,end_min")


def test_check_accepts_the_result(result, capsys):
    status, out, _ = run(capsys, "check", FASTENERS, result)
    assert (status, "keeps every rule" in out) == (0, True)


def test_a_result_of_format_1_still_passes(capsys):
    assert run(capsys, "check", ROOT / "tests/data/format-1/plant", ROOT / "tests/data/format-1/result")[0] == 0


@pytest.mark.parametrize("command", [["check"], ["report"], ["replan", "--now", "5"]])
def test_a_result_from_when_item_was_an_attribute_still_opens(tmp_path, capsys, command):
    write_folder(tmp_path / "plant", orders="order,Item,quantity\nA,Bolt,10", machines=PER_MINUTE)
    write_folder(tmp_path / "old", schedule="kind,order,item,step,machine,start_min,end_min\noperation,A,A,1,M1,0,10")
    status, said, _ = run(capsys, command[0], tmp_path / "plant", tmp_path / "old", *command[1:])
    assert status == 0 and "New: 1" not in said


@pytest.mark.parametrize(
    ("file", "old", "new", "expected", "says"),
    [
        ("schedule.csv", ",M1,0.0,", ",M2,0.0,", 1, "cannot run on M2"),
        ("summary.json", '"late_orders": 0', '"late_orders": 3', 1, "late_orders is 3"),
        ("summary.json", '"idle": 0.0', '"idle": 9', 1, "cost.idle is 9"),
        ("overtime.csv", ",720.0,", ",7.0,", 1, "but it costs 720.00"),
        ("schedule.csv", ",M1,0.0,", ",M1,soon,", 2, "column start_min: “soon” is not a number"),
        ("summary.json", "{", "", 2, "not JSON"),
        ("summary.json", '"format": 1', '"format": 99', 2, "Update Shiftwright"),
    ],
)
def test_check_finds_damage(result, capsys, file, old, new, expected, says):
    text = (result / file).read_text()
    assert old in text
    (result / file).write_text(text.replace(old, new, 1))
    status, out, err = run(capsys, "check", FASTENERS, result)
    assert status == expected
    assert says in out + err


def test_check_of_the_tables_alone(capsys):
    assert run(capsys, "check", FASTENERS)[:2] == (
        0,
        "fasteners (41 orders, 9 machines, 164 operations): the tables can be planned.\n",
    )


def test_bad_input_exits_with_2_and_writes_nothing(tmp_path, capsys):
    plant = write_folder(tmp_path / "plant", orders="order,quantity\nA,many", machines=PER_MINUTE)
    status, _, err = run(capsys, "solve", plant, "--out", tmp_path / "result")
    assert (status, err.startswith("orders.csv, row 2, column quantity: ")) == (2, True)
    assert not (tmp_path / "result").exists()


@pytest.mark.parametrize(
    ("arguments", "says"),
    [
        (["solve", "nowhere"], "cannot be opened"),
        (["solve", FASTENERS, "--method", "mip"], "with shifts"),
        (["solve", FASTENERS, "--out", FASTENERS / "orders.csv"], "cannot be written"),
        (["compare", FASTENERS, "--methods", "edd,best"], "no method “best”"),
        (["compare", FASTENERS, "--methods", "search", "--param", "scheme=active"], "None of these"),
        (["check", FASTENERS, "nowhere"], "cannot be opened"),
    ],
)
def test_refusals_exit_with_2(capsys, arguments, says):
    status, _, err = run(capsys, *arguments)
    assert status == 2
    assert says in err


def test_no_plan_exits_with_3_and_leaves_no_old_schedule(result, tmp_path, capsys):
    shifts = "days,start,end,kind\n2027-01-04,08:00,09:00,regular"
    plant = write_folder(
        tmp_path / "p", orders="order,quantity\nA,99", machines=PER_MINUTE, shifts=shifts, settings=MONDAY
    )
    assert run(capsys, "solve", plant, "--out", result)[0] == 3
    assert json.loads((result / "summary.json").read_text())["status"] == "infeasible"
    assert rows(result / "schedule.csv") == []


def test_a_result_written_among_the_tables_does_not_spoil_them(tmp_path, capsys):
    plant = write_folder(tmp_path, orders="order\nA", machines=PER_MINUTE)
    assert run(capsys, "solve", plant, "--out", plant)[0] == 0
    assert run(capsys, "check", plant, plant)[0] == 0


def test_compare(tmp_path, capsys):
    options = [
        "--methods",
        "edd-sequence,lpt,search",
        "--param",
        "scheme=active",
        "--time-limit",
        0.5,
        "--out",
        tmp_path,
    ]
    status, out, _ = run(capsys, "compare", PROBLEM_1, *options)
    lines = [line.split() for line in out.splitlines()]
    assert status == 0
    assert lines[1][:6] == ["edd-sequence", "feasible", "8", "655", "2132", "4581"]
    assert lines[3][:2] == ["search", "*"]
    assert sorted(folder.name for folder in tmp_path.iterdir()) == ["edd-sequence", "lpt", "search"]


def test_a_standard_job_shop_file(tmp_path, capsys):
    (tmp_path / "shop.txt").write_text("2 2\n0 3 1 2\n0 1 1 4\n")
    status, out, _ = run(capsys, "solve", tmp_path / "shop.txt", "--method", "cp-sat")
    assert (status, "optimal" in out, "Makespan           7 min" in out) == (0, True, True)


def test_a_published_method_prints_its_report_and_writes_each_stage_as_a_result(tmp_path, capsys):
    plant = ROOT / "sample_data" / "toothpaste"
    status, out, _ = run(capsys, "solve", plant, "--method", "swap-move", "--param", "rounds=1", "--out", tmp_path)
    folder = tmp_path / "method-report"
    assert (status, "Stage by stage" in out) == (0, True)
    assert [row["stage"] for row in rows(folder / "stages.csv")] == ["Start", "SWAP 1", "MOVEX 1"]
    assert [run(capsys, "check", plant, folder / stage)[0] for stage in ("start", "swap-1", "movex-1")] == [0, 0, 0]
    run(capsys, "solve", plant, "--method", "edd", "--out", tmp_path)
    assert not folder.exists()


def test_compare_all_suitable_methods(capsys):
    status, out, _ = run(
        capsys, "compare", ROOT / "sample_data" / "machining-cell", "--methods", "all", "--time-limit", 0.1
    )
    names = {line.split()[0] for line in out.splitlines()}
    assert (status, set(METHODS) - names) == (0, {"mip", "milp-groups", "swap-move"})


def test_variants(tmp_path, capsys):
    plant = ROOT / "sample_data" / "assembly-flexible-pm"
    status, out, _ = run(capsys, "variants", plant, "--method", "edd", "--out", tmp_path)
    assert (status, out.count("in the best plans found")) == (0, 4)
    for name in ("fixed", "fixed-pm", "flexible", "flexible-pm"):
        assert run(capsys, "check", plant.with_name(f"assembly-{name}"), tmp_path / name)[0] == 0


def test_methods_lists_the_parameters(capsys):
    assert "    group_size=25  Orders per group: a whole number from 1 to 1,000." in run(capsys, "methods")[1]


@pytest.mark.skipif(sys.platform == "win32", reason="Windows reports a closed pipe as another error")
@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_a_reader_that_leaves_early_costs_neither_the_result_nor_the_status(tmp_path, capsys, unbuffered):
    command = [sys.executable, "-m", "engine", "solve", FASTENERS, "--method", "edd", "--out", tmp_path]
    reading, writing = os.pipe()
    os.close(reading)
    with os.fdopen(writing, "w") as pipe:
        environment = os.environ | {"PYTHONUNBUFFERED": unbuffered}
        done = subprocess.run(command, cwd=ROOT, env=environment, stdout=pipe, stderr=pipe)
    assert done.returncode == 0
    assert run(capsys, "check", FASTENERS, tmp_path)[0] == 0
