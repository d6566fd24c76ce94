"""The tanks along the plan: when each batch is ready, and which order draws from it when."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import groupby

import altair as alt
import pandas as pd
import streamlit as st

from engine import _words as words
from engine._analysis.placed import placed_operations
from engine._analysis.result import Planned
from engine._analysis.tank_use import TankUse, tank_uses
from engine._analysis.timeline import Timeline
from engine._model.calendar import Span
from ui import colours, lanes
from ui.time_axes import TimeAxis, axis_for

_DRAWN, _MIXING = "Feeding an order", "Batch not ready yet"
_COLOURS = {_DRAWN: colours.BLUE, _MIXING: colours.CLOSED}
_TOOLTIP = ("Tank", "Material", "Order", "Machine", "Drawn", "Left", "From", "Until")


def tank_panel(result: Planned, timeline: Timeline) -> None:
    uses = tank_uses(result.plant, result.plan)
    with st.container(horizontal=True, vertical_alignment="center"):
        materials = dict.fromkeys(use.tank.material for use in uses)
        material = st.selectbox(
            "Material", materials, None, placeholder="All materials", label_visibility="collapsed", width=230
        )
        shows_unused = st.toggle("Show tanks that are not used")
        shown = [use for use in uses if material in (None, use.tank.material) and (use.draws or shows_unused)]
        shown = shown[lanes.page_of(len(shown), "Tanks")]
    if shown:
        st.altair_chart(_chart(result, shown, axis_for(result, timeline)), width="stretch")
    else:
        st.info("The plan draws none of this material.")
    st.dataframe(_balance(result, uses), hide_index=True, width="content")


def _chart(result: Planned, uses: list[TankUse], axis: TimeAxis) -> alt.LayerChart:
    table = pd.DataFrame(_rows(result, uses, axis), columns=["row", "left", "right", "kind", "label", *_TOOLTIP])
    names = [f"{use.tank.material} · {use.tank.name} · {words.kilograms(use.tank.kg)}" for use in uses]
    y, tooltip = lanes.numbered_rows(names), lanes.tooltips(_TOOLTIP)
    x = axis.encoding(Span(0, max(result.figures.makespan, 1)))
    bars = lanes.bars(table).encode(x, y, lanes.legend(_COLOURS, set(table["kind"])), tooltip=tooltip)
    labels = lanes.labels(table, []).encode(alt.X(axis.field), y, tooltip=tooltip)
    return alt.LayerChart(layer=[bars.add_params(lanes.zoom()), labels], height=lanes.height(len(uses)))


def _rows(result: Planned, uses: list[TankUse], axis: TimeAxis) -> Iterator[tuple[object, ...]]:
    plant, placed = result.plant, placed_operations(result.plant, result.plan)
    machines = {placed[one.operation].operation.order: placed[one.operation].option.machine for one in plant.demands}
    for row, (tank, draws) in enumerate(uses):
        stretches = [(0, tank.available, _MIXING, "", "", "", tank.kg)] if tank.available else []
        stretches += (
            (d.start, d.end, _DRAWN, d.order, machines[d.order], words.kilograms(d.kg), Fraction(left))
            for d, left in draws
        )
        for start, end, kind, order, machine, drawn, left in stretches:
            times = (words.moment(moment, plant.settings) for moment in (start, end))
            details = (
                tank.name,
                tank.material,
                order or "none",
                machine or "none",
                drawn or "nothing",
                words.kilograms(left),
            )
            yield row, axis.position(start), axis.position(end), kind, order, *details, *times


def _balance(result: Planned, uses: list[TankUse]) -> pd.DataFrame:
    rows = []
    for material, group in groupby(uses, key=lambda use: use.tank.material):
        own = list(group)
        stock, left = sum(float(use.tank.kg) for use in own), sum(use.left for use in own)
        short = [one.order for one in result.plant.shortages if one.material == material]
        rows.append((material, len(own), *map(words.kilograms, (stock, stock - left, left)), ", ".join(short)))
    table = pd.DataFrame(rows, columns=["Material", "Tanks", "In tanks and batches", "Drawn", "Left", "Too little for"])
    return table if result.plant.shortages else table.drop(columns="Too little for")
