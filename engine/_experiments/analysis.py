"""An experiment's tables: its runs, the main effects, and an analysis of variance by statsmodels."""

from collections.abc import Sequence
from itertools import combinations
from math import isfinite, prod

import numpy as np
import pandas as pd

from engine._analysis.stages import goal_column
from engine._experiments.design import Factor
from engine._experiments.experiment import Experiment
from engine._experiments.measuring import FIRST_GOAL, RESPONSES
from engine._model.objectives import OBJECTIVES
from engine._model.report import Cell, ReportTable, heading

_MOST_COEFFICIENTS = 500
_NO_VARIANCE = 1e-18
"""As a share of the squared values: what rounding leaves of a perfect fit."""
_ANOVA_COLUMNS = ("source", "degrees_of_freedom", "sum_of_squares", "mean_square", "f", "p")


def response_label(experiment: Experiment, response: str) -> str:
    first_goal = OBJECTIVES[experiment.design.objective_name].goals[0]
    return heading(goal_column(first_goal) if response == FIRST_GOAL else response)


def runs_table(experiment: Experiment) -> ReportTable:
    rows: list[tuple[Cell, ...]] = [
        (*run.levels, run.request.seed, found.status, *map(found.figures.get, RESPONSES), found.note)
        for run, found in experiment.finished
    ]
    columns = (*(factor.name for factor in experiment.design.factors), "seed", "status", *RESPONSES, "note")
    return ReportTable(
        "runs", "Runs", f"The first goal is {response_label(experiment, FIRST_GOAL).lower()}.", columns, rows
    )


def effects_table(experiment: Experiment, response: str) -> ReportTable:
    values, rows = _values(experiment, response), list[tuple[Cell, ...]]()
    for number, factor in enumerate(experiment.design.factors):
        for level in factor.levels:
            if len(own := values.loc[values[f"x{number}"] == level, "y"]):
                rows.append((factor.name, level, len(own), round(own.mean(), 4), own.min(), own.max()))
    caption = f"{response_label(experiment, response)} at each level, over all runs that have a plan."
    return ReportTable("effects", "Main effects", caption, ("factor", "level", "runs", "mean", "least", "most"), rows)


def anova_table(experiment: Experiment, response: str) -> ReportTable:
    """With no rows if the runs cannot give one; the caption then says why."""
    rows, caption = analyse_variance(experiment.design.factors, _values(experiment, response))
    return ReportTable("anova", "Analysis of variance", caption, _ANOVA_COLUMNS, rows)


def _values(experiment: Experiment, response: str) -> pd.DataFrame:
    """Factors are numbered, so that no name has to be fit for a formula."""
    rows = [(*run.levels, found.figures[response]) for run, found in experiment.finished if response in found.figures]
    return pd.DataFrame(rows, columns=[*(f"x{number}" for number in range(len(experiment.design.factors))), "y"])


def analyse_variance(factors: Sequence[Factor], values: pd.DataFrame) -> tuple[list[tuple[Cell, ...]], str]:
    from statsmodels.formula.api import ols  # Slow to import.
    from statsmodels.stats.anova import anova_lm

    names = {f"x{number}": factor.name for number, factor in enumerate(factors) if values[f"x{number}"].nunique() > 1}
    if not names:
        return [], "It needs runs at two or more levels of some factor."
    if values["y"].nunique() == 1:
        return [], "Every run gave the same value, so no factor has an effect."
    remark = ""
    if len(distinct := values.drop_duplicates()) < len(values) and not distinct.duplicated(list(names)).any():
        # Copies of a run would pass for evidence.
        values, remark = distinct, " The seed changed nothing, so each combination counts once."
    singles = [(name,) for name in names]
    for terms in ([*singles, *combinations(names, 2)], singles):
        coefficients = 1 + sum(prod(values[name].nunique() - 1 for name in term) for term in terms)
        if coefficients < min(len(values), _MOST_COEFFICIENTS):
            sources = {
                ":".join(f"C({name})" for name in term): " × ".join(map(names.__getitem__, term)) for term in terms
            }
            model = ols(f"y ~ {' + '.join(sources)}", values)
            if np.linalg.matrix_rank(model.exog) == coefficients:
                fit = model.fit()
                if fit.ssr > _NO_VARIANCE * float((values["y"] ** 2).sum()):
                    table = anova_lm(fit, typ=2)
                    rows = [_row(sources.get(term, "Residual"), *cells) for term, *cells in table.itertuples()]
                    return rows, f"Type II sums of squares. A p below 0.05 is unlikely to be chance.{remark}"
    return [], f"Too few runs vary by chance to test the effects against. Add seeds or factors.{remark}"


def _row(source: str, squares: float, freedom: float, f: float, p: float) -> tuple[Cell, ...]:
    test = (round(f, 4), float(f"{p:.4g}")) if isfinite(f) else (None, None)
    return source, int(freedom), round(squares, 4), round(squares / freedom, 4), *test
