"""A plan's headline figures, and what can be said of its quality."""

import streamlit as st

from engine import _words as words
from engine._analysis.quality import nearness
from engine._analysis.result import Planned, Status
from engine._methods import METHODS
from engine._model.objectives import Goal, Objective
from engine._model.plant import Feature, Plant
from ui.text import literal


def goals_shown(objective: Objective, plant: Plant) -> list[Goal]:
    has_shifts = Feature.SHIFTS in plant.features
    return [goal for goal in objective.goals if has_shifts or goal is not Goal.OVERTIME_COST]


def headline(result: Planned) -> None:
    plant, figures = result.plant, result.figures
    shown = {}
    if plant.has_due_dates:
        shown["Late orders"] = f"{figures.late_orders:,} of {len(plant.orders):,}"
    if plant.shortages:
        shown["Not planned"] = words.count(len(plant.shortages), "order")
    if figures.late_orders:
        shown["Largest lateness"] = words.duration(figures.max_tardiness)
    if Feature.SHIFTS in plant.features:
        shown["Overtime"] = words.duration(figures.overtime)
    if plant.cost_kinds:
        shown["Cost"] = words.money(figures.costs.total, plant.settings)
    shown["All done" if plant.settings.start else "All done after"] = finish(result)
    metrics(shown)


def metrics(shown: dict[str, str]) -> None:
    with st.container(horizontal=True, gap="medium"):
        for label, value in shown.items():
            st.metric(label, literal(value), width="content")


def finish(result: Planned) -> str:
    settings, makespan = result.plant.settings, result.figures.makespan
    return words.moment(makespan, settings) if settings.start else words.duration(makespan)


def provenance(result: Planned) -> str:
    """How the plan was made, and how much of it is proved."""
    method = f"{METHODS[result.method].title}, {result.seconds:.1f} s"
    made = f"{result.objective.title} · {method} · Checked against every rule."
    if result.status is Status.OPTIMAL:
        return f"{made} Proved the best possible."
    shown = goals_shown(result.objective, result.plant)
    proved = [goal for goal in result.proved_goals if goal in shown and result.figures.goals[goal]]
    labels = " and ".join(words.goal_label(goal, result.plant).lower() for goal in proved)
    claim = f"No plan can improve on its {labels}." if proved else ""
    return " ".join(filter(None, [made, claim, literal(nearness(result)), literal(result.note)]))
