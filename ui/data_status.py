"""Whether the data can be planned; and if not, every problem with the ways out."""

from datetime import date, datetime, time

import pandas as pd
import streamlit as st

from engine import _words as words
from engine._model.plant import Feature
from engine._tables.problems import Problem
from engine._tables.records import START_MEND
from ui.navigation import Screen
from ui.shortages import shortage_notice
from ui.text import literal
from ui.workspace import Workspace, is_whole

_MOST_WRAPPED_ROWS = 60
_MOST_NOTES = 20


def data_status(workspace: Workspace) -> None:
    if workspace.problems:
        _problems(workspace)
    else:
        _ready(workspace)


def _ready(workspace: Workspace) -> None:
    plant = workspace.desk.plant
    hours = "" if Feature.SHIFTS in plant.features else " Machines never close."
    st.success(f"**Ready to plan:** {words.size(plant)}. {workspace.news}{hours}", icon=":material/check_circle:")
    shortage_notice(plant)
    if plant.warnings:
        notes = [literal(note) for note in plant.warnings[:_MOST_NOTES]]
        more = len(plant.warnings) - len(notes)
        lines = ["**Worth a look**\n", *(f"- {note}" for note in notes), f"- and {more:,} more" if more else ""]
        st.warning("\n".join(lines))
    with st.container(horizontal=True):
        if st.button("Go to Plan", type="primary", icon=":material/arrow_forward:"):
            st.switch_page(Screen.PLAN.value)
        if workspace.previous_desk:
            label = f"Back to {literal(workspace.previous_desk.plant.name)}"
            st.button(label, on_click=workspace.go_back, icon=":material/undo:")


def _problems(workspace: Workspace) -> None:
    st.error(
        f"**{words.count(len(workspace.problems), 'problem')} to mend,** in the tables below or in your files. "
        f"Until then, the data from before stays in use. {workspace.news}",
        icon=":material/error:",
    )
    _problem_table(workspace.problems)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if any(problem.mend == START_MEND for problem in workspace.problems):
            _offer_start(workspace)
        if workspace.draft.tables and not is_whole(workspace.draft):
            label = f"Take the other tables from {literal(workspace.desk.plant.name)}"
            st.button(label, on_click=workspace.join_draft_to_desk)
        st.button("Discard these changes", on_click=workspace.discard_draft, icon=":material/undo:")


def _problem_table(problems: tuple[Problem, ...]) -> None:
    table = pd.DataFrame(
        [(p.file, str(p.row or ""), p.column or "", p.message, p.mend) for p in problems],
        columns=["File", "Row", "Column", "Problem", "How to mend it"],
    )
    if len(table) <= _MOST_WRAPPED_ROWS:
        st.table(table.map(literal), hide_index=True)
    else:
        st.dataframe(table, hide_index=True)


def _offer_start(workspace: Workspace) -> None:
    today = datetime.combine(date.today(), time(8))
    start = st.datetime_input("The plan starts", today, datetime(2000, 1, 1), format="YYYY-MM-DD", width=260)
    if st.button("Use this start", type="primary") and start:
        workspace.propose(workspace.draft.with_setting("start", f"{start:%Y-%m-%d %H:%M}"))
        st.rerun()
