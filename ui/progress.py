"""A run while it lasts: its best values so far, and Stop."""

import streamlit as st

from engine import _words as words
from engine._background.run import BackgroundRun
from engine._methods import METHODS
from engine._model.objectives import OBJECTIVES
from ui.figures import goals_shown
from ui.text import literal
from ui.workspace import Workspace

_POLL_SECONDS = 0.5


@st.fragment(run_every=_POLL_SECONDS)
def full(workspace: Workspace) -> None:
    run = _running(workspace)
    with st.container(border=True):
        st.progress(_share_done(run), text=_activity(run))
        with st.container(horizontal=True):
            for label, value in _best_so_far(run):
                st.metric(f"{label}, best so far", literal(value))
        _stop_button(run)


@st.fragment(run_every=_POLL_SECONDS)
def brief(workspace: Workspace) -> None:
    run = _running(workspace)
    best = "".join(f" · {label}: {literal(value)}" for label, value in _best_so_far(run))
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        st.progress(_share_done(run), text=_activity(run) + best)
        _stop_button(run)


def _running(workspace: Workspace) -> BackgroundRun:
    if workspace.run is None or workspace.run.is_over:
        st.rerun()
    return workspace.run


def _stop_button(run: BackgroundRun) -> None:
    help_text = "Ends the run and keeps the best plan so far."
    st.button("Stop", on_click=run.stop, disabled=run.is_stopped, icon=":material/stop:", help=help_text)


def _activity(run: BackgroundRun) -> str:
    if run.is_stopped:
        return "Stopping…"
    if run.request is None:
        return "Waiting for the planner to be compiled…" if run.waits_for_compiler else "Starting…"
    method = METHODS[run.request.method]
    clock = f", {min(run.seconds_on_request, run.request.time_limit):.0f} of {run.request.time_limit:g} s"
    done, total = len(run.results), len(run.job.requests)
    turn = f" (run {min(done + 1, total)} of {total})" if total > 2 else ""
    return f"Planning: {method.title}{clock if method.uses_time_limit else ''}{turn}"


def _share_done(run: BackgroundRun) -> float:
    limits = [request.time_limit if METHODS[request.method].uses_time_limit else 0.1 for request in run.job.requests]
    done = len(run.results)
    current = min(run.seconds_on_request, limits[done]) if done < len(limits) else 0.0
    return min((sum(limits[:done]) + current) / sum(limits), 1.0)


def _best_so_far(run: BackgroundRun) -> list[tuple[str, str]]:
    plant = run.job.plant
    objective = OBJECTIVES[run.job.requests[0].objective or plant.settings.objective]
    return [
        (words.goal_label(goal, plant), words.goal_value(goal, value, plant))
        for goal, value in zip(objective.goals, run.best_values, strict=False)
        if goal in goals_shown(objective, plant)
    ]
