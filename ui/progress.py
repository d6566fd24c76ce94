"""A run while it lasts: its best values so far, and Stop."""

import streamlit as st

from engine import _words as words
from engine._background.messages import seconds_for
from engine._background.run import BackgroundRun
from engine._hosting import is_hosted
from engine._language import say, translated
from engine._methods import METHODS
from engine._model.objectives import OBJECTIVES
from ui.figures import goals_shown
from ui.runs import QuestionRun, is_due
from ui.text import literal
from ui.workspace import Workspace

_USUAL_STEP_SECONDS = 2.0
_SECONDS_TO_AWAIT_STOP = 0.9


def poll_seconds() -> float:
    """Many visitors' polls add up."""
    return 1.0 if is_hosted() else 0.5


def full(workspace: Workspace) -> None:
    st.fragment(_full, run_every=poll_seconds())(workspace)


def brief(workspace: Workspace) -> None:
    st.fragment(_brief, run_every=poll_seconds())(workspace)


def place_in_queue(position: int) -> str:
    return say("Others are planning. You are number {position} in the queue.", position=position)


def _full(workspace: Workspace) -> None:
    run = _running(workspace)
    with st.container(border=True):
        st.progress(_share_done(run), text=literal(_activity(run)))
        with st.container(horizontal=True):
            for label, value in _best_so_far(run):
                st.metric(say("{figure}, best so far", figure=label), literal(value))
        _stop_button(run)


def _brief(workspace: Workspace) -> None:
    run = _running(workspace)
    best = "".join(f" · {label}: {literal(value)}" for label, value in _best_so_far(run))
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        st.progress(_share_done(run), text=literal(_activity(run)) + best)
        _stop_button(run)


def _running(workspace: Workspace) -> BackgroundRun:
    if workspace.run is None or is_due(workspace):
        st.rerun()
    return workspace.run


def _stop_button(run: BackgroundRun) -> None:
    help_text = say("Ends the run and keeps the best plan so far.")
    st.button(say("Stop"), on_click=_stop, args=(run,), disabled=run.is_stopped, icon=":material/stop:", help=help_text)


def _stop(run: BackgroundRun) -> None:
    """Most runs end at once, and their plan should not wait for the next poll."""
    run.stop()
    run.wait(_SECONDS_TO_AWAIT_STOP)


def _activity(run: BackgroundRun) -> str:
    if run.is_stopped:
        return say("Stopping…")
    if run.waits_for_compiler:
        return say("Waiting for the planner to be compiled…")
    if position := run.position:
        return place_in_queue(position)
    if isinstance(run, QuestionRun):
        return _with_turn(translated(run.activity), *(run.step or (0, 0)))
    if run.request is None:
        return say("Starting…")
    method, limit = METHODS[run.request.method], run.request.time_limit
    activity = say("Planning: {method}", method=method.title)
    if method.uses_time_limit:
        spent = f"{min(run.seconds_on_request, limit):.0f}"
        activity = say("{activity}, {spent} of {limit} s", activity=activity, spent=spent, limit=f"{limit:g}")
    return _with_turn(activity, len(run.results), len(run.job.requests))


def _with_turn(activity: str, done: int, total: int) -> str:
    turn = min(done + 1, total)
    return (
        say("{activity} (run {turn} of {total})", activity=activity, turn=turn, total=total) if total > 2 else activity
    )


def _share_done(run: BackgroundRun) -> float:
    if isinstance(run, QuestionRun):
        done, total = run.step or (0, 1)
        # How long a step takes is not known here, so it only ever nears its end.
        return (done + run.seconds_on_request / (run.seconds_on_request + _USUAL_STEP_SECONDS)) / total
    limits = [seconds_for(request) for request in run.job.requests]
    done = len(run.results)
    current = min(run.seconds_on_request, limits[done]) if done < len(limits) else 0.0
    return min((sum(limits[:done]) + current) / sum(limits), 1.0)


def _best_so_far(run: BackgroundRun) -> list[tuple[str, str]]:
    if not run.job.requests:
        return []
    plant = run.job.plant
    objective = OBJECTIVES[run.job.requests[0].objective or plant.settings.objective]
    return [
        (words.goal_label(goal, plant), words.goal_value(goal, value, plant))
        for goal, value in zip(objective.goals, run.best_values, strict=False)
        if goal in goals_shown(objective, plant)
    ]
