"""Schedule: the plan's figures, its charts and its orders."""

import streamlit as st

from ui.downloads import plan_buttons
from ui.figures import headline, provenance
from ui.frame import open_screen, require_plan
from ui.navigation import Screen
from ui.order_table import order_table
from ui.plan_views import plan_views
from ui.shortages import shortage_notice

workspace = open_screen(Screen.SCHEDULE, "Schedule")
result = require_plan(workspace)

# 1. The figures, and the next step for a newcomer.
figures, next_steps = st.columns([5, 1], vertical_alignment="center")
with figures.container(gap="xsmall"):
    headline(result)
    st.caption(("A quick first plan · " if workspace.desk.is_first_plan else "") + provenance(result))
if workspace.desk.is_first_plan:
    with next_steps.container(gap="xsmall"):
        st.page_link(Screen.PLAN.value, label="Look for a better plan", icon=":material/play_circle:")
        if workspace.desk.sample:
            st.page_link(Screen.DATA.value, label="Plan your own orders", icon=":material/upload:")

# 2. What is left out, and the charts.
with st.container():
    shortage_notice(result.plant)
plan_views(result, workspace.desk)

# 3. The orders, and the plan to take away.
st.subheader("Orders", anchor=False)
order_table(result)
plan_buttons(result)
