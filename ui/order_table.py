"""Every order with its dates, the latest first. A click on a row asks why it ends when it does."""

import pandas as pd
import streamlit as st

from engine import _words as words
from engine._analysis.causes import verdict
from engine._analysis.result import Planned
from engine._language import phrase, say, translated
from engine._model.settings import Settings
from ui import colours
from ui.focus import Focus, explanation_of, focus_in, set_focus
from ui.gantt import order_status
from ui.text import literal

_MOST_STYLED_ROWS = 2000
_TABLE = "order-table"
_ORDER, _STATUS, _LATE_COST, _EARLY_COST = phrase("Order"), phrase("Status"), phrase("Late cost"), phrase("Early cost")
_TIMES = _STARTS, _DONE, _DUE = phrase("Starts"), phrase("Done"), phrase("Due")


def order_table(result: Planned) -> None:
    settings, shortages = result.plant.settings, result.plant.shortages
    orders = sorted(result.figures.orders, key=lambda figures: (-figures.tardiness, figures.end))
    rows = [
        {
            _ORDER: figures.order.name,
            phrase("Product"): figures.order.product,
            phrase("Quantity"): float(figures.order.quantity),
            _STARTS: _sortable(figures.start, settings),
            _DONE: _sortable(figures.end, settings),
            _DUE: None if figures.order.due is None else _sortable(figures.order.due, settings, is_due=True),
            _STATUS: order_status(figures),
            _LATE_COST: round(figures.late_cost, 2),
            _EARLY_COST: round(figures.early_cost, 2),
        }
        for figures in orders
    ]
    left_out = [
        {
            _ORDER: one.order,
            _STATUS: say("Lacks {amount} of {material}", amount=words.kilograms(one.missing_kg), material=one.material),
        }
        for one in shortages
    ]
    has_use = {
        _DUE: result.plant.has_due_dates,
        _STATUS: result.plant.has_due_dates or bool(shortages),
        _LATE_COST: any(figures.order.late_cost for figures in orders),
        _EARLY_COST: any(figures.order.early_cost for figures in orders),
    }
    names = [name for name in rows[0] if has_use.get(name, True)]
    table = pd.DataFrame([*left_out, *rows], columns=names)
    numbers = set(table.select_dtypes("number"))
    columns = {
        str(name): st.column_config.NumberColumn(title, format="localized")
        if name in numbers
        else st.column_config.TextColumn(title)
        for name, title in ((name, _title(name, settings)) for name in names)
    }
    marked = pd.IndexSlice[: len(shortages) + result.figures.late_orders - 1, _STATUS]
    marks_late = (result.figures.late_orders or shortages) and len(table) <= _MOST_STYLED_ROWS
    shown = (
        table.style.map(lambda _: f"background-color: {colours.RED}; color: white", subset=marked)
        if marks_late
        else table
    )
    answer = st.empty()
    st.dataframe(
        shown,
        hide_index=True,
        column_config=columns,
        placeholder="",
        key=_TABLE,
        selection_mode="single-cell",
        on_select=lambda: _take_click(list(table[_ORDER])),
    )
    if focus := focus_in(result):
        answer.caption(
            literal(
                say("{verdict} The chart above shows its chain.", verdict=verdict(explanation_of(result, focus.order)))
            )
        )
    else:
        answer.caption(say("Click an order to see where its time goes."))


def _take_click(orders: list[str]) -> None:
    for row, _ in st.session_state[_TABLE]["selection"]["cells"]:
        set_focus(Focus(orders[row]) if row < len(orders) else None)


def _title(name: str, settings: Settings) -> str:
    if name in _TIMES and not settings.start:
        return say("{what} ({detail})", what=name, detail=words.unit(settings))
    if name in (_LATE_COST, _EARLY_COST) and settings.currency:
        return say("{what} ({detail})", what=name, detail=settings.currency)
    return translated(name)


def _sortable(seconds: int, settings: Settings, is_due: bool = False) -> str | float:
    dated = words.day_and_time(seconds, settings, is_due)
    return " ".join(map(str, dated)) if dated else round(seconds / settings.time_unit, 2)
