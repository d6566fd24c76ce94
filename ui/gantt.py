"""The Gantt chart."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

import altair as alt
import pandas as pd

from engine import _words as words
from engine._analysis.figures import OrderFigures
from engine._analysis.result import Planned
from engine._analysis.timeline import Bar, Timeline
from engine._model.calendar import MINUTE, Span
from ui import colours

_WORK, _OVERTIME, _LATE, _CLOSED = "Work", "Overtime", "Late order", "Closed"
_COLOURS = {_WORK: colours.BLUE, _OVERTIME: colours.AMBER, _LATE: colours.RED, _CLOSED: colours.CLOSED}
_TOOLTIP = ("Order", "Product", "Quantity", "Step", "Machine", "Starts", "Ends", "Work", "Due", "Status")
_MOST_CLOSED_SPANS = 6000
_EPOCH = datetime(1970, 1, 1)
_FITS_LABEL = "scale('x', datum.right) - scale('x', datum.left) > 6.5 * length(datum.label) + 6"
_TICK_LABEL = (
    "utchours(datum.value) + utcminutes(datum.value) == 0"
    " ? utcFormat(datum.value, '%a %-d %b') : utcFormat(datum.value, '%H:%M')"
)


@dataclass(frozen=True)
class View:
    by_order: bool
    rows: Sequence[str]
    window: Span
    bars: Sequence[Bar]


class Gantt:
    def __init__(self, result: Planned, timeline: Timeline, view: View) -> None:
        self._result, self._timeline, self._view = result, timeline, view
        self._settings = result.plant.settings
        self._orders = {figures.order.name: figures for figures in result.figures.orders}
        self._bars = pd.DataFrame(
            map(self._bar_row, view.bars), columns=["row", "left", "right", "kind", "label", *_TOOLTIP]
        )
        self._closed = self._closed_time()

    def chart(self) -> alt.LayerChart:
        picked = alt.selection_point(name="picked", fields=["Order"])
        zoom = alt.selection_interval(name="zoom", bind="scales", encodings=["x"], zoom="wheel![event.shiftKey]")
        layers = [self._shading(), self._work(picked).add_params(picked, zoom), self._labels()]
        if self._view.by_order:
            layers.append(self._due_marks())
        row_height = 20 if len(self._view.rows) > 15 else 32
        return alt.LayerChart(
            layer=layers, height=row_height * len(self._view.rows) + 90, usermeta={"embedOptions": {"renderer": "svg"}}
        )

    def _position(self, seconds: int) -> float:
        """Wall-clock time passes as UTC, so that no browser's time zone shifts it."""
        clock = self._settings.clock(seconds)
        return (clock - _EPOCH).total_seconds() * 1000 if clock else seconds / MINUTE

    def _x(self) -> alt.X:
        domain = [self._position(seconds) for seconds in self._view.window]
        if self._settings.start:
            axis = alt.Axis(orient="top", labelExpr=_TICK_LABEL, grid=True, tickCount=alt.ExprRef("width / 80"))
            return alt.X("left:T", scale=alt.Scale(type="utc", domain=domain), axis=axis, title=None)
        axis = alt.Axis(orient="top", grid=True)
        return alt.X("left:Q", scale=alt.Scale(domain=domain, nice=False), axis=axis, title="Minutes from the start")

    def _y(self, padding: float = 0.0) -> alt.Y:
        scale = alt.Scale(domain=list(self._view.rows), paddingInner=padding, paddingOuter=0)
        return alt.Y("row:N", scale=scale, title=None, axis=alt.Axis(labelLimit=180, labelOverlap=False))

    def _colour(self) -> alt.Color:
        present = {*self._bars["kind"], *self._closed["kind"]}
        kinds = [kind for kind in _COLOURS if kind in present]
        scale = alt.Scale(domain=kinds, range=[_COLOURS[kind] for kind in kinds])
        return alt.Color("kind:N", scale=scale, legend=alt.Legend(orient="bottom", title=None, symbolType="square"))

    def _bar_row(self, bar: Bar) -> tuple[Any, ...]:
        placement, settings = bar.placement, self._settings
        figures = self._orders[placement.order]
        order = figures.order
        return (
            placement.order if self._view.by_order else placement.machine,
            self._position(bar.span.start),
            self._position(bar.span.end),
            _OVERTIME if bar.is_overtime else _LATE if figures.tardiness else _WORK,
            placement.machine if self._view.by_order else placement.order,
            order.name,
            order.product,
            f"{float(order.quantity):,.10g}",
            str(placement.step),
            placement.machine,
            words.moment(placement.start, settings),
            words.moment(placement.end, settings),
            words.duration(bar.operation_seconds),
            "none" if order.due is None else words.deadline(order.due, settings),
            order_status(figures),
        )

    def _closed_time(self) -> pd.DataFrame:
        view, timeline = self._view, self._timeline
        if view.by_order:
            spans = [("", span) for span in timeline.all_closed(view.window)]
        else:
            spans = [(machine, span) for machine in view.rows for span in timeline.closed(machine, view.window)]
        # Over months, nights are too thin to see, and the longest closures say the most.
        longest = sorted(spans, key=lambda entry: entry[1].start - entry[1].end)[:_MOST_CLOSED_SPANS]
        rows = [(row, self._position(span.start), self._position(span.end), _CLOSED) for row, span in longest]
        return pd.DataFrame(rows, columns=["row", "left", "right", "kind"])

    def _shading(self) -> Any:
        shading = alt.Chart(self._closed).mark_rect(clip=True, aria=False, tooltip=None)
        shading = shading.encode(self._x(), alt.X2("right"), self._colour())
        return shading if self._view.by_order else shading.encode(self._y())

    def _work(self, picked: alt.Parameter) -> Any:
        bars = alt.Chart(self._bars).mark_bar(
            clip=True, height=alt.RelativeBandSize(0.72), stroke="white", cursor="pointer"
        )
        # A white edge parts neighbours, but would hide a thin bar altogether.
        thin = "scale('x', datum.right) - scale('x', datum.left) < 3"
        fill = "scale('color', datum.kind)"
        return bars.encode(
            self._x(),
            alt.X2("right"),
            self._y(),
            self._colour(),
            stroke=alt.value(alt.ExprRef(f"{thin} ? {fill} : 'white'")),
            strokeWidth=alt.value(0.6),
            opacity=alt.when(picked).then(alt.value(1)).otherwise(alt.value(0.2)),
            tooltip=[f"{name}:N" for name in _TOOLTIP],
        )

    def _labels(self) -> Any:
        labels = alt.Chart(self._bars).mark_text(
            clip=True,
            align="left",
            dx=4,
            fontSize=11,
            aria=False,
            color=alt.ExprRef(f"datum.kind == '{_OVERTIME}' ? 'black' : 'white'"),
            text=alt.ExprRef(f"{_FITS_LABEL} ? datum.label : ''"),
        )
        return labels.encode(self._x(), self._y(), tooltip=[f"{name}:N" for name in _TOOLTIP])

    def _due_marks(self) -> Any:
        dated = (self._orders[name].order for name in self._view.rows)
        rows = [
            (order.name, self._position(order.due), words.deadline(order.due, self._settings))
            for order in dated
            if order.due is not None
        ]
        marks = alt.Chart(pd.DataFrame(rows, columns=["row", "left", "Due"]))
        diamonds = marks.mark_point(shape="diamond", size=70, color=colours.GREY, filled=True, opacity=1, clip=True)
        return diamonds.encode(self._x(), self._y(), tooltip=["Due:N"])


def order_status(figures: OrderFigures) -> str:
    if figures.tardiness:
        return f"Late by {words.duration(figures.tardiness)}"
    return "No due date" if figures.order.due is None else "On time"
