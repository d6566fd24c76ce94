"""An experiment while it runs, and its statistics."""

import altair as alt
import pandas as pd
import streamlit as st

from engine._background.experiments import ExperimentThread
from engine._cache import KernelPart, is_compiled
from engine._experiments.analysis import anova_table, effects_table, response_label, runs_table
from engine._experiments.experiment import Experiment
from engine._experiments.measuring import RESPONSES
from engine._model.report import ReportTable, heading
from ui import colours
from ui.downloads import table_button
from ui.report_tables import report_table
from ui.text import literal

_PLOTS_IN_A_ROW = 4


@st.fragment(run_every=0.5)
def experiment_progress(thread: ExperimentThread) -> None:
    if thread.is_over:
        st.rerun()
    experiment = thread.experiment
    waits = not experiment.finished and not is_compiled(KernelPart)
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        text = "Waiting for the planner to be compiled…" if waits else f"{experiment.progress} are done"
        st.progress(len(experiment.finished) / len(experiment.design.runs), text=text)
        help_text = "Keeps the runs that are done. You can go on later."
        st.button("Stop the experiment", on_click=experiment.stop.set, icon=":material/stop:", help=help_text)


def experiment_results(experiment: Experiment) -> None:
    for remark in experiment.remarks:
        st.caption(literal(remark))
    labels = {response_label(experiment, name): name for name in reversed(RESPONSES)}
    label = st.selectbox("Figure to analyse", list(labels)[::-1], width=320)
    effects = effects_table(experiment, labels[label])
    if effects.rows:
        st.subheader(effects.title, anchor=False)
        st.caption(f"The mean at each level. The steeper a line, the more its factor matters for {label.lower()}.")
        _effect_plots(effects, label)
        table_button(effects)
    report_table(anova_table(experiment, labels[label]))
    report_table(runs_table(experiment))


def _effect_plots(effects: ReportTable, label: str) -> None:
    """All on one scale."""
    table = pd.DataFrame(effects.rows, columns=list(effects.columns))
    least, most = table["mean"].min(), table["mean"].max()
    margin, factors = 0.1 * (most - least) or 1, list(dict.fromkeys(table["factor"]))
    y = alt.Y("mean:Q", title=label, scale=alt.Scale(domain=[least - margin, most + margin], zero=False))
    for first in range(0, len(factors), _PLOTS_IN_A_ROW):
        places = st.columns(min(max(len(factors), 2), _PLOTS_IN_A_ROW))
        for place, factor in zip(places, factors[first:], strict=False):
            own = table[table["factor"] == factor]
            is_crowded = own["level"].str.len().sum() > 28
            x = alt.X(
                "level:N", sort=None, title=heading(factor), axis=alt.Axis(labelAngle=-30 * is_crowded, labelLimit=200)
            )
            line = alt.Chart(own, height=260).mark_line(
                color=colours.BLUE, point=alt.OverlayMarkDef(color=colours.BLUE, size=70)
            )
            place.altair_chart(
                line.encode(x, y, tooltip=["level:N", "runs:Q", "mean:Q", "least:Q", "most:Q"]), width="stretch"
            )
