"""How full each tool magazine is in each period."""

import json

import altair as alt
import pandas as pd
import streamlit as st

from engine import _words as words
from engine._analysis.magazines import Loading, loadings
from engine._analysis.placed import placed_operations
from engine._analysis.result import Planned
from engine._language import phrase, say, translated
from engine._model.settings import Settings
from ui import colours, lanes

_ROOM, _FULL = phrase("Has room"), phrase("Full")
_COLOURS = {_ROOM: colours.BLUE, _FULL: colours.AMBER}
_TOOLTIP = (phrase("Machine"), phrase("From"), phrase("Until"), phrase("Slots"), phrase("Tools for"))
_MOST_PERIODS = 24


def magazine_panel(result: Planned) -> None:
    plant = result.plant
    loaded = loadings(plant, placed_operations(plant, result.plan))
    if not loaded:
        st.info(say("No operation of this plan takes tool slots."))
        return
    periods = list(dict.fromkeys(loading.period for loading in loaded))
    periods = periods[lanes.page_of(len(periods), say("Periods"), _MOST_PERIODS, f"periods-{len(periods)}")]
    machines = [name for name, machine in plant.machines.items() if machine.tool_slots]
    rows = (_row(one, machines, periods, plant.settings) for one in loaded if one.period in periods)
    table = pd.DataFrame(rows, columns=["row", "period", "kind", "label", *_TOOLTIP])
    cells = alt.Chart(table).encode(
        _x(periods, plant.settings), lanes.numbered_rows(machines), tooltip=lanes.tooltips(_TOOLTIP)
    )
    layers = [
        cells.mark_rect(stroke="white", strokeWidth=2).encode(lanes.legend(_COLOURS, _COLOURS)),
        cells.mark_text(fontSize=12, color=alt.ExprRef(f"datum.kind == '{_FULL}' ? 'black' : 'white'")).encode(
            text="label:N"
        ),
    ]
    st.altair_chart(alt.LayerChart(layer=layers, height=lanes.height(len(machines)) + 10), width="stretch")
    st.caption(
        say(
            "Slots taken, of those in the magazine. A loading lasts {period}, and "
            "holds the tools of every operation that touches it. Periods with no tools are left out.",
            period=words.duration(plant.settings.tool_period),
        )
    )


def _x(periods: list[int], settings: Settings) -> alt.X:
    headings = []
    for start in (period * settings.tool_period for period in periods):
        dated = words.day_and_time(start, settings)
        headings.append(
            [f"{dated[0].day} {translated(words.MONTHS[dated[0].month - 1])}", dated[1]]
            if dated
            else [say("from"), words.moment(start, settings)]
        )
    label = f"{json.dumps(headings)}[datum.value]"
    axis = alt.Axis(
        orient="top",
        labelAngle=0,
        labelExpr=label,
        labelBaseline="top",
        labelPadding=30,
        labelOverlap=True,
        labelFlush=False,
        title=None,
    )
    return alt.X("period:O", scale=alt.Scale(domain=list(range(len(periods)))), axis=axis)


def _row(loading: Loading, machines: list[str], periods: list[int], settings: Settings) -> tuple[object, ...]:
    work = (
        say(
            "{order} {product} step {step} ({slots})",
            order=operation.order,
            product=operation.product,
            step=operation.step,
            slots=option.slots,
        )
        for operation, _, option in loading.work
    )
    return (
        machines.index(loading.machine),
        periods.index(loading.period),
        _FULL if loading.slots == loading.capacity else _ROOM,
        f"{loading.slots}/{loading.capacity}",
        loading.machine,
        *(words.moment(period * settings.tool_period, settings) for period in (loading.period, loading.period + 1)),
        say("{some} of {all}", some=loading.slots, all=loading.capacity),
        ", ".join(work),
    )
