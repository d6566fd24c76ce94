"""Every order with its dates, the latest first."""

import pandas as pd
import streamlit as st

from engine import _words as words
from engine._analysis.result import Planned
from engine._model.settings import Settings
from ui import colours
from ui.gantt import order_status

_MOST_STYLED_ROWS = 2000
_LEFT_OUT = "Lacks"


def order_table(result: Planned) -> None:
    settings = result.plant.settings
    orders = sorted(result.figures.orders, key=lambda figures: (-figures.tardiness, figures.end))
    unit = "" if settings.start else f" ({words.unit(settings)})"
    table = pd.DataFrame(
        {
            "Order": figures.order.name,
            "Product": figures.order.product,
            "Quantity": float(figures.order.quantity),
            f"Starts{unit}": _sortable(figures.start, settings),
            f"Done{unit}": _sortable(figures.end, settings),
            f"Due{unit}": None if figures.order.due is None else _sortable(figures.order.due, settings, is_due=True),
            "Status": order_status(figures),
            "Late cost": round(float(figures.late_cost), 2),
            "Early cost": round(float(figures.early_cost), 2),
        }
        for figures in orders
    )
    if shortages := result.plant.shortages:
        left_out = pd.DataFrame(
            {"Order": one.order, "Status": f"{_LEFT_OUT} {words.kilograms(one.missing_kg)} of {one.material}"}
            for one in shortages
        )
        table = pd.concat([left_out, table], ignore_index=True)[table.columns]
    has_use = {
        f"Due{unit}": result.plant.has_due_dates,
        "Status": result.plant.has_due_dates or bool(shortages),
        "Late cost": any(figures.order.late_cost for figures in orders),
        "Early cost": any(figures.order.early_cost for figures in orders),
    }
    table = table.drop(columns=[name for name, is_used in has_use.items() if not is_used])
    numbers = {str(name): st.column_config.NumberColumn(format="localized") for name in table.select_dtypes("number")}
    marks_late = (result.figures.late_orders or shortages) and len(table) <= _MOST_STYLED_ROWS
    shown = table.style.map(_mark_late, subset=["Status"]) if marks_late else table
    st.dataframe(shown, hide_index=True, column_config=numbers, placeholder="")


def _mark_late(status: object) -> str:
    return f"background-color: {colours.RED}; color: white" if str(status).startswith(("Late", _LEFT_OUT)) else ""


def _sortable(seconds: int, settings: Settings, is_due: bool = False) -> str | float:
    dated = words.day_and_time(seconds, settings, is_due)
    return " ".join(map(str, dated)) if dated else round(seconds / settings.time_unit, 2)
