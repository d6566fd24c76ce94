"""Several methods' results as a table and a chart."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from engine import _words as words
from engine._analysis.comparison import best_of
from engine._analysis.result import Planned, Status, Unplanned
from engine._model.objectives import Goal, same_value
from engine._model.plant import Feature
from ui.bar_chart import labelled_bars
from ui.choices import method_title
from ui.figures import goals_shown
from ui.text import literal

_LATENESS_GOALS = (Goal.LATE_ORDERS, Goal.MAX_TARDINESS, Goal.TOTAL_TARDINESS)


def _goals(result: Planned) -> list[Goal]:
    """The objective's own goals first, then what else the plant has."""
    plant, goals = result.plant, goals_shown(result.objective, result.plant)
    if plant.has_due_dates:
        # Without weights, weighted lateness is the total again.
        has_total = Goal.WEIGHTED_TARDINESS in goals and not plant.has_weights
        goals += (goal for goal in _LATENESS_GOALS if not (has_total and goal is Goal.TOTAL_TARDINESS))
    goals += [Goal.OVERTIME_COST] if Feature.SHIFTS in plant.features else []
    goals += [Goal.TOTAL_COST] if set(plant.cost_kinds) - {"overtime"} else []
    return list(dict.fromkeys([*goals, Goal.MAKESPAN]))


def comparison_table(results: Sequence[Planned | Unplanned]) -> None:
    best = [result.method for result in best_of(results)]
    rows = []
    for result in results:
        row = {"Method": literal(method_title(result.method))}
        if isinstance(result, Planned):
            row |= _figures(result)
            proved = ", proved" if result.status is Status.OPTIMAL else ""
            verdict = f":blue-badge[Best{proved}]" if result.method in best else ""
        else:
            verdict = f"No plan. {literal(result.reason)}"
        rows.append(row | {"Took": f"{result.seconds:.1f} s", "Result": verdict})
    table = pd.DataFrame(rows).fillna("")
    st.table(table[[*table.columns.drop(["Took", "Result"]), "Took", "Result"]], hide_index=True)


def _figures(result: Planned) -> dict[str, str]:
    plant, cells = result.plant, {}
    for goal in _goals(result):
        if goal is Goal.OVERTIME_COST:
            cells["Overtime"] = words.duration(result.figures.overtime)
        if goal is Goal.LATE_ORDERS:
            cells[goal.label] = f"{result.figures.late_orders:,}"
        cells[words.goal_label(goal, plant)] = literal(words.goal_value(goal, _value(result, goal), plant))
    return cells


def _value(result: Planned, goal: Goal) -> float:
    """Money is shown as paid, without the minutes by which unpaid overtime is ranked."""
    if goal is Goal.OVERTIME_COST and result.plant.has_wages:
        return result.figures.costs.overtime
    return result.figures.costs.total if goal is Goal.TOTAL_COST else result.figures.goals[goal]


def comparison_chart(planned: Sequence[Planned]) -> None:
    """Opens on the goal where the best plan first beats the plant's practice, which stands first."""
    plant, goals, best = planned[0].plant, _goals(planned[0]), best_of(planned)
    winner, practice = best[0].figures.goals, planned[0].figures.goals
    differing = (position for position, goal in enumerate(goals) if not same_value(winner[goal], practice[goal]))
    labels = {words.goal_label(goal, plant): goal for goal in goals}
    goal = labels[st.selectbox("Chart (shorter is better)", labels, next(differing, 0), width=320)]
    bars = [
        (method_title(result.method), value := _value(result, goal), words.goal_value(goal, value, plant))
        for result in planned
    ]
    st.altair_chart(labelled_bars(bars, [method_title(result.method) for result in best]), width="stretch")
