"""The Gantt chart with its controls: rows by machine or order, and the stretch of time to show."""

from datetime import timedelta
from math import ceil

import streamlit as st

from engine import _words as words
from engine._analysis.result import Planned
from engine._analysis.timeline import Timeline
from engine._model.calendar import HOUR, MINUTE, Span
from ui import lanes
from ui.gantt import Gantt, View
from ui.time_axes import SqueezedAxis, TimeAxis, axis_for

_MOST_BARS = 3000


def gantt_panel(result: Planned, timeline: Timeline) -> None:
    switches, slider = st.columns(2, vertical_alignment="center", gap="medium")
    with switches.container(horizontal=True, vertical_alignment="center"):
        by_order = _by_order()
        axis = _axis(result, timeline)
        rows = _rows(result, by_order)
    with slider:
        window = _window(result)
    shown = set(rows)
    bars = [
        bar
        for bar in timeline.bars_within(window)
        if (bar.placement.order if by_order else bar.placement.machine) in shown
    ]
    if len(bars) > _MOST_BARS:
        window, bars = Span(window.start, max(bars[_MOST_BARS].span.start, window.start + MINUTE)), bars[:_MOST_BARS]
        until = words.moment(window.end, result.plant.settings)
        st.caption(
            f"Showing the first {_MOST_BARS:,} bars, up to {until}. Move the slider's left end to see later ones."
        )
    stops = [] if by_order else [stop for stop in timeline.stops_within(window) if stop.machine in shown]
    st.altair_chart(Gantt(result, timeline, View(by_order, rows, window, bars, stops, axis)).chart(), width="stretch")
    st.caption(
        "Point at a bar for details, and click it to follow its order. Shift + scroll zooms, dragging pans, and a "
        "double click resets."
        + (" ◆ marks the due date." if by_order and result.plant.has_due_dates else "")
        + _later_maintenance(result)
    )


def _later_maintenance(result: Planned) -> str:
    later = sum(service.start >= result.figures.makespan for service in result.plan.services)
    return f" Not drawn: {words.count(later, 'maintenance task')} after the last operation." if later else ""


def _by_order() -> bool:
    choice = st.segmented_control(
        "Rows",
        ["By machine", "By order"],
        default="By machine",
        required=True,
        label_visibility="collapsed",
        key="gantt-rows",
        persist_state="session",
    )
    return choice == "By order"


def _rows(result: Planned, by_order: bool) -> list[str]:
    names = list(result.plant.machines)
    if by_order:
        names = [figures.order.name for figures in sorted(result.figures.orders, key=lambda figures: figures.start)]
    return names[lanes.page_of(len(names), "Rows")]


def _axis(result: Planned, timeline: Timeline) -> TimeAxis:
    axis = axis_for(result, timeline)
    if isinstance(axis, SqueezedAxis) and not st.toggle(
        "Squeeze closed time", True, key="gantt-squeeze", persist_state="session"
    ):
        return axis_for(result, timeline, squeezes=False)
    return axis


def _window(result: Planned) -> Span:
    settings, makespan = result.plant.settings, max(result.figures.makespan, 1)
    start = settings.start
    step = (HOUR if makespan > 12 * HOUR else MINUTE) if start else settings.time_unit
    steps = ceil(makespan / step)
    if start:
        ends = (start, start + timedelta(seconds=steps * step))
        picked = st.slider(
            "Time shown", *ends, ends, timedelta(seconds=step), "ddd D MMM HH:mm", label_visibility="collapsed"
        )
        first, last = (int((moment - start).total_seconds()) for moment in picked)
    else:
        units = st.slider(
            "Time shown", 0, steps, (0, steps), format=f"%d {words.unit(settings)}", label_visibility="collapsed"
        )
        first, last = (count * step for count in units)
    return Span(first, max(last, first + step))
