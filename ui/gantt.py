"""The Gantt chart."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import altair as alt
import pandas as pd

from engine import _words as words
from engine._analysis.figures import OrderFigures
from engine._analysis.result import Planned
from engine._analysis.timeline import Bar, Stop, Timeline
from engine._model.calendar import Span
from engine._model.plan import key
from ui import colours, lanes
from ui.stops import CHANGING, SERVICED, STOP_TOOLTIP, stop_rows
from ui.time_axes import TimeAxis

_WORK, _OVERTIME, _LATE = "Work", "Overtime", "Late order"
_COLOURS = {
    _WORK: colours.BLUE,
    _OVERTIME: colours.AMBER,
    _LATE: colours.RED,
    CHANGING: colours.GREEN,
    SERVICED: colours.PURPLE,
    lanes.CLOSED: colours.CLOSED,
}
_TOOLTIP = ("Order", "Product", "Quantity", "Step", "Machine", "Starts", "Ends", "Work", "Due", "Status")
_MOST_CLOSED_SPANS = 6000


@dataclass(frozen=True)
class View:
    by_order: bool
    rows: Sequence[str]
    window: Span
    bars: Sequence[Bar]
    stops: Sequence[Stop]
    axis: TimeAxis


class Gantt:
    def __init__(self, result: Planned, timeline: Timeline, view: View) -> None:
        self._timeline, self._view = timeline, view
        self._settings, self._position = result.plant.settings, view.axis.position
        self._x = alt.X(view.axis.field)
        self._orders = {figures.order.name: figures for figures in result.figures.orders}
        self._operations = {key(operation): operation for operation in result.plant.operations}
        self._stops = stop_rows(view.stops, self._settings, view.axis)
        self._bars = pd.DataFrame(
            map(self._bar_row, view.bars), columns=["row", "left", "right", "kind", "late", "label", *_TOOLTIP]
        )
        self._closed = self._closed_time()

    def chart(self, zooms: bool = True) -> alt.LayerChart:
        picked = alt.selection_point(name="picked", fields=["Order"])
        layers = [self._shading(), self._work(picked).add_params(picked, *[lanes.zoom()] * zooms), self._labels()]
        layers += [self._stop_bars()] if self._view.stops else []
        if self._view.by_order:
            layers = [layers[0], self._lead_times(), *layers[1:], self._due_marks()]
        return alt.LayerChart(layer=layers, height=lanes.height(len(self._view.rows)))

    def _y(self) -> alt.Y:
        scale = alt.Scale(domain=list(self._view.rows), paddingInner=0, paddingOuter=0)
        axis = alt.Axis(labelLimit=180, labelOverlap=False, labelFlush=False, title=None)
        return alt.Y("row:N", scale=scale, axis=axis)

    def _colour(self) -> alt.Color:
        present = {*self._bars["kind"], *self._stops["kind"], *self._closed["kind"]}
        present |= {_LATE} if self._bars["late"].any() else set()
        return lanes.legend(_COLOURS, present | ({_OVERTIME} if self._stops["overtime"].any() else set()))

    def _bar_row(self, bar: Bar) -> tuple[Any, ...]:
        placement, settings = bar.placement, self._settings
        figures = self._orders[placement.order]
        order, operation = figures.order, self._operations[key(placement)]
        return (
            placement.order if self._view.by_order else placement.machine,
            self._position(bar.span.start),
            self._position(bar.span.end),
            _OVERTIME if bar.is_overtime else _LATE if figures.tardiness else _WORK,
            figures.tardiness > 0,
            placement.machine if self._view.by_order else placement.order,
            order.name,
            operation.item,
            words.amount(operation.quantity),
            str(placement.step),
            placement.machine,
            words.moment(placement.start, settings),
            words.moment(placement.end, settings),
            words.duration(bar.operation_seconds),
            "none" if order.due is None else words.moment(order.due, settings, is_due=True),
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
        rows = [(row, self._position(span.start), self._position(span.end), lanes.CLOSED) for row, span in longest]
        return pd.DataFrame(rows, columns=["row", "left", "right", "kind"])

    def _shading(self) -> Any:
        shading = lanes.shading(self._closed).encode(self._x, self._colour())
        return shading if self._view.by_order else shading.encode(self._y())

    def _work(self, picked: alt.Parameter) -> Any:
        late_overtime = f"datum.kind == '{_OVERTIME}' && datum.late"
        return lanes.bars(self._bars).encode(
            self._view.axis.encoding(self._view.window),
            self._y(),
            self._colour(),
            stroke=alt.value(alt.ExprRef(f"{late_overtime} ? '{colours.RED}' : {lanes.EDGE}")),
            strokeWidth=alt.value(alt.ExprRef(f"{late_overtime} ? 2 : 0.6")),
            opacity=alt.when(picked).then(alt.value(1)).otherwise(alt.value(0.2)),
            tooltip=lanes.tooltips(_TOOLTIP),
        )

    def _stop_bars(self) -> Any:
        """Slimmer than work, so that they differ by more than colour."""
        return lanes.bars(self._stops, thickness=0.42).encode(
            self._x,
            self._y(),
            self._colour(),
            stroke=alt.value(alt.ExprRef(f"datum.overtime ? '{colours.AMBER}' : {lanes.EDGE}")),
            strokeWidth=alt.value(alt.ExprRef("datum.overtime ? 2 : 0.6")),
            tooltip=lanes.tooltips(STOP_TOOLTIP),
        )

    def _labels(self) -> Any:
        return lanes.labels(self._bars, [_OVERTIME]).encode(self._x, self._y(), tooltip=lanes.tooltips(_TOOLTIP))

    def _lead_times(self) -> Any:
        shown = (self._orders[name] for name in self._view.rows)
        rows = [(one.order.name, self._position(one.start), self._position(one.end)) for one in shown]
        lines = alt.Chart(pd.DataFrame(rows, columns=["row", "left", "right"]))
        return lines.mark_rule(color=colours.GREY, clip=True, aria=False).encode(
            self._x, alt.X2(field="right"), self._y()
        )

    def _due_marks(self) -> Any:
        dated = (self._orders[name].order for name in self._view.rows)
        rows = [
            (order.name, self._position(order.due), words.moment(order.due, self._settings, is_due=True))
            for order in dated
            if order.due is not None
        ]
        marks = alt.Chart(pd.DataFrame(rows, columns=["row", "left", "Due"]))
        diamonds = marks.mark_point(shape="diamond", size=70, color=colours.GREY, filled=True, opacity=1, clip=True)
        return diamonds.encode(self._x, self._y(), tooltip=["Due:N"])


def order_status(figures: OrderFigures) -> str:
    if figures.tardiness:
        return f"Late by {words.duration(figures.tardiness)}"
    return "No due date" if figures.order.due is None else "On time"
