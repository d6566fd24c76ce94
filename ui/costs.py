"""A plan's cost, by what causes it."""

import streamlit as st

from engine import _words as words
from engine._analysis.result import Planned
from ui.bar_chart import labelled_bars
from ui.text import literal

_MEANINGS = {
    "overtime": "Hours booked × crew × wage × pay.",
    "late": "Each order's days late × its late cost.",
    "early": "Each order's days early × its early cost, and the days that components wait for their parents.",
    "idle": "The hours that a machine is open but not on an operation, until the plan ends, × its idle cost.",
}


def cost_breakdown(result: Planned) -> None:
    costs, settings = result.figures.costs, result.plant.settings
    figures, chart = st.columns([4, 3], gap="large", vertical_alignment="center")
    with figures.container(horizontal=True, gap="medium"):
        st.metric("Total cost", literal(words.money(costs.total, settings)), width="content")
        for kind, cost in costs._asdict().items():
            st.metric(kind.capitalize(), literal(words.money(cost, settings)), help=_MEANINGS[kind], width="content")
    if costs.total:
        bars = [(kind.capitalize(), cost, f"{cost / costs.total:.0%}") for kind, cost in costs._asdict().items()]
        chart.altair_chart(labelled_bars(bars, highlighted=[name for name, _, _ in bars]), width="stretch")
