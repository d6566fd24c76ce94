"""The Gantt chart with its controls: rows by machine or order, and the stretch of time to show."""

from collections.abc import Callable, Sequence
from datetime import timedelta
from math import ceil
from operator import attrgetter
from typing import NamedTuple

import altair as alt
import streamlit as st

from engine import _words as words
from engine._analysis.result import Planned
from engine._analysis.timeline import Bar, Stop, Timeline
from engine._language import ENGLISH, counted, language, say
from engine._model.calendar import HOUR, MINUTE, Span
from engine._model.settings import Settings
from engine._prose import sentences
from ui import lanes
from ui.gantt import PICKED, Gantt, View
from ui.gantt_marks import Highlight
from ui.kept import kept
from ui.text import literal
from ui.time_axes import SqueezedAxis, TimeAxis, axis_for

_MOST_BARS = 2000


class Shown(NamedTuple):
    result: Planned
    timeline: Timeline
    title: str = ""
    highlight: Highlight | None = None


def gantt_panel(plans: Sequence[Shown], key: str = "gantt", on_pick: Callable[[int], None] | None = None) -> None:
    """Several plans of one plant share the controls and the time axis. `key` tells apart the panels of a screen.

    `on_pick` takes the position of a clicked operation.
    """
    first, zooms = plans[0].result, len(plans) == 1
    switches, slider = st.columns(2, vertical_alignment="center", gap="medium")
    with switches.container(horizontal=True, vertical_alignment="center"):
        by_order = _by_order(key)
        axis = _axis(plans, key)
        rows = _rows([plan.result for plan in plans], by_order, key)
    with slider:
        window = _window(first.plant.settings, plans[0].timeline.reach, key)
    if (highlight := plans[0].highlight) and highlight.span and _crowded_from(plans, window, rows, by_order):
        window = Span(min(max(window.start, highlight.span.start), window.end - 1), window.end)
    if crowded := _crowded_from(plans, window, rows, by_order):
        window = Span(window.start, max(min(crowded), window.start + MINUTE))
        until = words.moment(window.end, first.plant.settings)
        st.caption(
            say(
                "Showing the first {bars} bars, up to {until}. Move the slider's left end to see later ones.",
                bars=f"{_MOST_BARS:,}",
                until=until,
            )
        )
    for result, timeline, title, highlight in plans:
        if title:
            st.markdown(f"**{literal(title)}**")
        bars, stops = _drawn(timeline, window, set(rows), by_order)
        view = View(by_order, rows, window, bars[:_MOST_BARS], stops, axis, highlight)
        chart = Gantt(result, timeline, view).chart(zooms, reports_clicks=on_pick is not None)
        if on_pick:
            _clickable(chart, key, on_pick)
        else:
            st.altair_chart(chart, width="stretch")
    hints = (
        say("Click a bar to see why it is there, or to move it.")
        if on_pick
        else say("Point at a bar for details, and click it to follow its order."),
        say("Shift + scroll zooms, dragging pans, and a double click resets.")
        if zooms
        else say("The slider zooms both."),
        say("◆ marks the due date.") if by_order and first.plant.has_due_dates else "",
        say("▼ marks a pin.") if first.plant.pins else "",
        _later_maintenance(first, window) if zooms else "",
    )
    st.caption(sentences(*hints))


def _clickable(chart: alt.LayerChart, key: str, on_pick: Callable[[int], None]) -> None:
    """Each pick gets a new chart, which has forgotten the click, so that the same bar can be clicked again."""
    picks = st.session_state.setdefault(f"{key}-picks", 0)

    def take_click() -> None:
        st.session_state[f"{key}-picks"] += 1
        for point in st.session_state[f"{key}-chart-{picks}"]["selection"].get(PICKED) or ():
            if point.get("position") is not None:
                on_pick(int(point["position"]))

    st.altair_chart(chart, width="stretch", key=f"{key}-chart-{picks}", on_select=take_click, selection_mode=PICKED)


def _crowded_from(plans: Sequence[Shown], window: Span, rows: list[str], by_order: bool) -> list[int]:
    """For each plan with too many bars, where the first too many starts. A changeover takes as long to draw as work."""
    drawn = (_drawn(plan.timeline, window, set(rows), by_order) for plan in plans)
    starts = (sorted([bar.span.start for bar in bars] + [stop.span.start for stop in stops]) for bars, stops in drawn)
    return [own[_MOST_BARS] for own in starts if len(own) > _MOST_BARS]


def _drawn(timeline: Timeline, window: Span, rows: set[str], by_order: bool) -> tuple[list[Bar], list[Stop]]:
    bars = timeline.bars_within(window)
    if by_order:
        return [bar for bar in bars if bar.placement.order in rows], []
    stops = [stop for stop in timeline.stops_within(window) if stop.machine in rows]
    return [bar for bar in bars if bar.placement.machine in rows], stops


def _later_maintenance(result: Planned, window: Span) -> str:
    later = sum(service.start >= max(result.figures.makespan, window.end) for service in result.plan.services)
    if not later:
        return ""
    return counted(
        "Not drawn: {count} maintenance task after the last operation.",
        "Not drawn: {count} maintenance tasks after the last operation.",
        later,
    )


def _by_order(key: str) -> bool:
    titles = {"machine": say("By machine"), "order": say("By order")}
    choice = st.segmented_control(
        say("Rows"),
        titles,
        format_func=titles.__getitem__,
        default="machine",
        required=True,
        label_visibility="collapsed",
        key=kept(f"{key}-rows"),
        persist_state="session",
    )
    return choice == "order"


def _rows(results: Sequence[Planned], by_order: bool, key: str) -> list[str]:
    names = [name for result in results for name in result.plant.machines]
    if by_order:
        names = [one.order.name for result in results for one in sorted(result.figures.orders, key=attrgetter("start"))]
    names = list(dict.fromkeys(names))
    return names[lanes.page_of(len(names), say("Rows"), key=f"{key}-page-{len(names)}")]


def _axis(plans: Sequence[Shown], key: str) -> TimeAxis:
    result, timelines = plans[0].result, [plan.timeline for plan in plans]
    axis = axis_for(result, *timelines)
    if isinstance(axis, SqueezedAxis) and not st.toggle(
        say("Squeeze closed time"), True, key=f"{key}-squeeze", persist_state="session"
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
            say("Time shown"),
            *ends,
            ends,
            timedelta(seconds=step),
            "ddd D MMM HH:mm" if language() == ENGLISH else "D/M HH:mm",
            key=key,
            label_visibility="collapsed",
        )
        first, last = (int((moment - start).total_seconds()) for moment in picked)
    else:
        units = st.slider(
            say("Time shown"),
            0,
            steps,
            (0, steps),
            format=f"%d {words.unit(settings)}",
            key=key,
            label_visibility="collapsed",
        )
        first, last = (count * step for count in units)
    return Span(first, max(last, first + step))
