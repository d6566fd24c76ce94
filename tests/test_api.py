import io

import openpyxl
import pytest

import engine
from engine._analysis.listings import listings
from engine._result_folder import check_folder, result_files
from engine._tables.export import workbook_bytes
from tests.helpers import FASTENERS, PER_MINUTE, PROBLEM_1, plan, plant_of


def test_the_public_names():
    assert engine.__all__ == ["InputError", "MethodError", "Plant", "Result", "check", "load", "solve"]
    assert [name for name in dir(engine) if not name.startswith("_")] == engine.__all__


def test_load_solve_check_write(tmp_path):
    plant = engine.load(str(FASTENERS))
    result = engine.solve(plant, "slack", objective="makespan", parameters={"scheme": "active"})
    result.write(tmp_path / "result")
    assert (plant.name, plant.warnings, result.status) == ("fasteners", (), "feasible")
    assert result.table("schedule")["end_min"].max() == result.summary["makespan_min"]
    assert len(result.table("deliveries")) == 41
    assert engine.check(plant, result) == engine.check(plant, tmp_path / "result") == []
    assert engine.check(engine.load(PROBLEM_1), result)
    with pytest.raises(ValueError, match="The tables are schedule"):
        result.table("gantt")


def test_formulas_in_names_stay_text_in_downloads_and_exact_in_the_result_folder(tmp_path):
    result = plan(plant_of(orders="order\n=1+1\nน้ำ", machines=PER_MINUTE))
    exact, download = (result_files(result, for_spreadsheets)["schedule.csv"] for for_spreadsheets in (False, True))
    assert b"operation,=1+1," in exact
    assert download.startswith(b"\xef\xbb\xbf")
    assert b"operation,'=1+1," in download
    (tmp_path / "schedule.csv").write_bytes(download)
    assert check_folder(result.plant, tmp_path)[0] == []
    cell = openpyxl.load_workbook(io.BytesIO(workbook_bytes(listings(result))))["schedule"]["B2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")
