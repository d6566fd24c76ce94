"""One order's product tree, with the timing of each lot beside it."""

from collections.abc import Iterator

import altair as alt
import pandas as pd
import streamlit as st

from engine import _words as words
from engine._analysis.figures import OrderFigures
from engine._analysis.placed import placed_operations
from engine._analysis.product_tree import Branch, orders_with_components, product_tree
from engine._analysis.result import Planned
from engine._analysis.timeline import Timeline
from engine._model.calendar import MINUTE, Span
from engine._model.plant import Settings
from ui import colours, lanes
from ui.gantt import order_status
from ui.text import literal
from ui.time_axes import TimeAxis, axis_for

_WORK, _WAITS = "Work", "Finished, on its way to or waiting for its parent"
_COLOURS = {_WORK: colours.BLUE, _WAITS: colours.CLOSED}
_TOOLTIP = ("Lot", "Quantity", "What", "From", "Until")
_INDENT = "\u00a0" * 4


def tree_panel(result: Planned, timeline: Timeline) -> None:
    plant, orders = result.plant, {figures.order.name: figures for figures in result.figures.orders}
    with st.container(horizontal=True, vertical_alignment="center"):
        name = st.selectbox(
            "Order",
            orders_with_components(plant),
            format_func=lambda name: f"Order {name} · {plant.orders[name].product}",
            label_visibility="collapsed",
            width=320,
        )
        figures = orders[name]
        tree = product_tree(figures.order, placed_operations(plant, result.plan))
        tree = tree[lanes.page_of(len(tree), "Lots")]
        due = (
            "" if figures.order.due is None else f", due {words.moment(figures.order.due, plant.settings, is_due=True)}"
        )
        st.caption(literal(f"Done {words.moment(figures.end, plant.settings)}{due}. {order_status(figures)}."))
    st.altair_chart(_chart(tree, figures, plant.settings, axis_for(result, timeline)), width="stretch")
    st.caption("Each lot stands above those that it is made of. Bought parts take no time, and are left out.")


def _chart(tree: list[Branch], figures: OrderFigures, settings: Settings, axis: TimeAxis) -> alt.LayerChart:
    table = pd.DataFrame(_rows(tree, settings, axis), columns=["row", "left", "right", "kind", "label", *_TOOLTIP])
    lots = ((branch.depth, branch.steps[0].operation) for branch in tree)
    names = [
        f"{_INDENT * (depth - 1)}{'└ ' * bool(depth)}{lot.product} × {words.amount(lot.quantity)}"
        for depth, lot in lots
    ]
    y, tooltip = lanes.numbered_rows(names), lanes.tooltips(_TOOLTIP)
    x = axis.encoding(Span(figures.start, max(figures.end, figures.start + MINUTE)))
    bars = lanes.bars(table).encode(x, y, lanes.legend(_COLOURS, set(table["kind"])), tooltip=tooltip)
    labels = lanes.labels(table, []).encode(alt.X(axis.field), y, tooltip=tooltip)
    return alt.LayerChart(layer=[bars.add_params(lanes.zoom()), labels], height=lanes.height(len(tree)))


def _rows(tree: list[Branch], settings: Settings, axis: TimeAxis) -> Iterator[tuple[object, ...]]:
    for row, (_, steps, needed_at) in enumerate(tree):
        lot, done = steps[-1].operation, steps[-1].placement.end
        stretches = [(at.start, at.end, _WORK, at.machine, f"Step {at.step} on {at.machine}") for _, at, _ in steps]
        if needed_at is not None and needed_at > done:
            stretches.append((done, needed_at, _WAITS, "", f"Waits {words.duration(needed_at - done)}"))
        for start, end, kind, label, what in stretches:
            times = (words.moment(moment, settings) for moment in (start, end))
            yield (
                row,
                axis.position(start),
                axis.position(end),
                kind,
                label,
                lot.item,
                words.amount(lot.quantity),
                what,
                *times,
            )
