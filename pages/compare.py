"""Compare: several methods on the same plant."""

import streamlit as st

from engine._analysis.comparison import best_of
from engine._analysis.result import Planned
from engine._methods import METHODS, PLANT_PRACTICE, refusal
from engine._solving import Request
from ui import choices, progress, runs
from ui.comparison import comparison_chart, comparison_table
from ui.frame import open_screen, show_failure
from ui.navigation import Screen
from ui.text import literal

workspace = open_screen(Screen.COMPARE, "Compare")
desk = workspace.desk

# 1. The choices.
refusals = {name: refusal(method, desk.plant) for name, method in METHODS.items() if name != PLANT_PRACTICE}
suitable = [name for name, reason in refusals.items() if not reason]
first, second, third = st.columns([3, 4, 2], gap="medium")
with first:
    objective = choices.objective(workspace)
with second:
    names = st.multiselect(
        "Methods",
        suitable,
        ["edd", "spt", "auto"],
        format_func=choices.method_title,
        key=f"methods-{len(suitable)}",
        persist_state="session",
    )
    st.caption(literal(" ".join(["One due-date list is always included.", *filter(None, refusals.values())])))
with third:
    time_limit = choices.time_limit("Time limit for each")

# 2. The run.
with st.container():
    if st.button("Compare", type="primary", icon=":material/play_arrow:", disabled=bool(workspace.run) or not names):
        runs.start_comparison(workspace, [Request(name, objective, time_limit) for name in names])
        st.rerun()
    show_failure(workspace)
    if workspace.run:
        progress.full(workspace)
    elif not desk.comparison:
        st.info("Press Compare to plan the same orders with each method, and see the results side by side.")

# 3. The results.
if desk.comparison and not workspace.run:
    st.subheader(desk.comparison[0].objective.title, anchor=False)
    if desk.comparison[0].plant != desk.plant:
        st.warning("The data has changed since this comparison was made.")
    comparison_table(desk.comparison)
    if planned := {result.method: result for result in desk.comparison if isinstance(result, Planned)}:
        comparison_chart(list(planned.values()))
        with st.container(horizontal=True, vertical_alignment="bottom"):
            best = list(planned).index(best_of(desk.comparison)[0].method)
            picked = st.selectbox("Carry on with", planned, best, format_func=choices.method_title, width=320)
            if st.button("Use this plan"):
                runs.adopt(desk, planned[picked], desk.comparison[0])
                st.switch_page(Screen.SCHEDULE.value)
