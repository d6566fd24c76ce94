"""One order's product tree, with the timing of each lot beside it."""

from collections.abc import Iterator

import streamlit as st

from engine import _words as words
from engine._analysis.placed import placed_operations
from engine._analysis.product_tree import Branch, orders_with_components, product_tree
from engine._analysis.result import Planned
from engine._analysis.timeline import Timeline
from engine._model.calendar import MINUTE, Span
from ui import colours, lanes
from ui.gantt import order_status
from ui.text import literal

_WORK, _WAITS = "Work", "Waiting for its parent"
_COLOURS = {_WORK: colours.BLUE, _WAITS: colours.PALE_BLUE}
_DETAILS = ("Lot", "Quantity", "What")
_INDENT = "\u2060" + "\u00a0" * 6
"""Starts with an unseen joiner, since the chart trims spaces."""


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
    window = Span(figures.start, max(figures.end, figures.start + MINUTE))
    layout = lanes.Lanes(list(map(_name, tree)), _COLOURS, _DETAILS, window)
    st.altair_chart(lanes.lane_chart(layout, _bars(tree), result, timeline), width="stretch")
    st.caption("Each lot stands above those that it is made of. Bought parts take no time, and are left out.")


def _name(branch: Branch) -> str:
    lot = branch.steps[0].operation
    return f"{_INDENT * (branch.depth - 1)}{'└ ' * bool(branch.depth)}{lot.product} × {words.amount(lot.quantity)}"


def _bars(tree: list[Branch]) -> Iterator[lanes.LaneBar]:
    for row, (_, steps, needed_at) in enumerate(tree):
        lot, done = (steps[-1].operation.item, words.amount(steps[-1].operation.quantity)), steps[-1].placement.end
        for _, at, _ in steps:
            yield lanes.LaneBar(
                row, Span(at.start, at.end), _WORK, at.machine, (*lot, f"Step {at.step} on {at.machine}")
            )
        if needed_at is not None and needed_at > done:
            yield lanes.LaneBar(
                row, Span(done, needed_at), _WAITS, "", (*lot, f"Waits {words.duration(needed_at - done)}")
            )
