import pandas as pd
import pytest

from engine._experiments.analysis import analyse_variance
from engine._experiments.design import Factor

FACTORS = [Factor("a", ("1", "2")), Factor("b + c", ("1", "2"))]


def analysed(cells):
    rows = [(*levels, value) for levels, values in cells.items() for value in values]
    table, caption = analyse_variance(FACTORS, pd.DataFrame(rows, columns=["x0", "x1", "y"]))
    return {source: figures for source, *figures in table}, caption


def test_a_two_by_two_design_worked_out_on_paper():
    """The cell means are 2, 4, 6 and 12, each with a run 1 below and 1 above."""
    table, _ = analysed({"11": [1, 3], "12": [3, 5], "21": [5, 7], "22": [11, 13]})
    assert {source: figures[:4] for source, figures in table.items()} == {
        "a": [1, 72, 72, 36],
        "b + c": [1, 32, 32, 16],
        "a × b + c": [1, 8, 8, 4],
        "Residual": [4, 8, 2, None],
    }
    assert table["b + c"][4] == pytest.approx(0.01613, abs=1e-5)  # Twice the tail of Student's t at 4, with 4 degrees.


def test_copies_of_a_run_count_once_and_the_interaction_serves_as_the_residual():
    table, caption = analysed({"11": [2, 2], "12": [4, 4], "21": [6, 6], "22": [12, 12]})
    assert {source: figures[:2] for source, figures in table.items()} == {
        "a": [1, 36],
        "b + c": [1, 16],
        "Residual": [1, 4],
    }
    assert "The seed changed nothing" in caption


def test_a_perfect_fit_gives_sums_of_squares_and_no_test():
    table, caption = analysed({"11": [1], "12": [3], "21": [5], "22": [7]})
    assert table == {"a": [1, 16, 16, None, None], "b + c": [1, 4, 4, None, None], "Residual": [1, 0, 0, None, None]}
    assert "no test" in caption


def test_an_empty_cell_leaves_the_main_effects():
    assert list(analysed({"11": [1, 3], "12": [3, 5], "21": [5, 8]})[0]) == ["a", "b + c", "Residual"]


@pytest.mark.parametrize(
    ("cells", "reason"),
    [
        ({}, "two or more levels"),
        ({"11": [1, 2]}, "two or more levels"),
        ({"11": [5, 5], "21": [5, 5]}, "the same value"),
        ({"11": [1], "21": [5]}, "Add seeds"),
        ({"11": [1, 2], "22": [5, 7]}, "Add seeds"),
    ],
)
def test_runs_that_allow_no_test_say_why(cells, reason):
    table, caption = analysed(cells)
    assert (table, reason in caption) == ({}, True)
