"""The Gantt chart with its controls: rows by machine or order, and the stretch of time to show."""

from collections.abc import Sequence
from datetime import timedelta
from math import ceil
from typing import NamedTuple

import streamlit as st

from engine import _words as words
from engine._analysis.result import Planned
from engine._analysis.timeline import Bar, Timeline
from engine._model.calendar import HOUR, MINUTE, Span
from engine._model.settings import Settings
from ui import lanes
from ui.gantt import Gantt, View
from ui.text import literal
from ui.time_axes import SqueezedAxis, TimeAxis, axis_for

_MOST_BARS = 2000


class Shown(NamedTuple):
    result: Planned
    timeline: Timeline
    title: str = ""


def gantt_panel(plans: Sequence[Shown], key: str = "gantt") -> None:
    """Several plans of one plant share the controls and the time axis. `key` tells apart the panels of a screen."""
    first, zooms = plans[0].result, len(plans) == 1
    switches, slider = st.columns(2, vertical_alignment="center", gap="medium")
    with switches.container(horizontal=True, vertical_alignment="center"):
        by_order = _by_order(key)
        axis = _axis(plans, key)
        rows = _rows(first, by_order, key)
    with slider:
        window = _window(first.plant.settings, plans[0].timeline.reach, key)
    bars = [_bars_in(plan.timeline, window, set(rows), by_order) for plan in plans]
    if crowded := [own[_MOST_BARS].span.start for own in bars if len(own) > _MOST_BARS]:
        window = Span(window.start, max(min(crowded), window.start + MINUTE))
        until = words.moment(window.end, first.plant.settings)
        st.caption(
            f"Showing the first {_MOST_BARS:,} bars, up to {until}. Move the slider's left end to see later ones."
        )
    for (result, timeline, title), own in zip(plans, bars, strict=True):
        if title:
            st.markdown(f"**{literal(title)}**")
        stops = [] if by_order else [stop for stop in timeline.stops_within(window) if stop.machine in rows]
        view = View(by_order, rows, window, own[:_MOST_BARS], stops, axis)
        st.altair_chart(Gantt(result, timeline, view).chart(zooms), width="stretch")
    st.caption(
        "Point at a bar for details, and click it to follow its order. "
        + ("Shift + scroll zooms, dragging pans, and a double click resets." if zooms else "The slider zooms both.")
        + (" ◆ marks the due date." if by_order and first.plant.has_due_dates else "")
        + (_later_maintenance(first, window) if zooms else "")
    )


def _bars_in(timeline: Timeline, window: Span, rows: set[str], by_order: bool) -> list[Bar]:
    bars = timeline.bars_within(window)
    return [bar for bar in bars if (bar.placement.order if by_order else bar.placement.machine) in rows]


def _later_maintenance(result: Planned, window: Span) -> str:
    later = sum(service.start >= max(result.figures.makespan, window.end) for service in result.plan.services)
    return f" Not drawn: {words.count(later, 'maintenance task')} after the last operation." if later else ""


def _by_order(key: str) -> bool:
    choice = st.segmented_control(
        "Rows",
        ["By machine", "By order"],
        default="By machine",
        required=True,
        label_visibility="collapsed",
        key=f"{key}-rows",
        persist_state="session",
    )
    return choice == "By order"


def _rows(result: Planned, by_order: bool, key: str) -> list[str]:
    names = list(result.plant.machines)
    if by_order:
        names = [figures.order.name for figures in sorted(result.figures.orders, key=lambda figures: figures.start)]
    return names[lanes.page_of(len(names), "Rows", key=f"{key}-page-{len(names)}")]


def _axis(plans: Sequence[Shown], key: str) -> TimeAxis:
    result, timelines = plans[0].result, [plan.timeline for plan in plans]
    axis = axis_for(result, *timelines)
    if isinstance(axis, SqueezedAxis) and not st.toggle(
        "Squeeze closed time", True, key=f"{key}-squeeze", persist_state="session"
    ):
        return axis_for(result, *timelines, squeezes=False)
    return axis


def _window(settings: Settings, reach: int, panel: str) -> Span:
    start, makespan, key = settings.start, max(reach, 1), f"{panel}-window-{settings.start}-{reach}"
    step = (HOUR if makespan > 12 * HOUR else MINUTE) if start else settings.time_unit
    steps = ceil(makespan / step)
    if start:
        ends = (start, start + timedelta(seconds=steps * step))
        picked = st.slider(
            "Time shown", *ends, ends, timedelta(seconds=step), "ddd D MMM HH:mm", key=key, label_visibility="collapsed"
        )
        first, last = (int((moment - start).total_seconds()) for moment in picked)
    else:
        units = st.slider(
            "Time shown",
            0,
            steps,
            (0, steps),
            format=f"%d {words.unit(settings)}",
            key=key,
            label_visibility="collapsed",
        )
        first, last = (count * step for count in units)
    return Span(first, max(last, first + step))
