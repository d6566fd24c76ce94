"""Who stays when, and what the plan costs beside the plant's own practice."""

from collections.abc import Callable
from datetime import datetime

import altair as alt
import pandas as pd
import streamlit as st

from engine import _words as words
from engine._analysis.result import Planned
from engine._model.calendar import HOUR
from engine._model.objectives import ranks_before
from engine._model.plant import Feature
from ui import colours
from ui.bar_chart import labelled_bars
from ui.figures import finish
from ui.text import literal

_MOST_LABELLED_DAYS = 12


def _roster_rows(result: Planned) -> pd.DataFrame:
    plant, rows = result.plant, []
    for priced in result.figures.bookings:
        machine = plant.machines[priced.booking.machine]
        start, end = (words.to_the_minute(seconds, plant.settings) for seconds in priced.booking[1:])
        rows.append(
            {
                "Day": f"{start:%Y-%m-%d %a}",
                "Machine": machine.name,
                "From": f"{start:%H:%M}",
                "To": f"{end:%H:%M}",
                "Length": words.duration(priced.seconds),
                "Crew": f"{float(machine.crew):g}",
                "Pay": f"{float(priced.pay):g} ×",
                "Cost": words.money(float(priced.cost), plant.settings),
                "seconds": priced.seconds,
            }
        )
    return pd.DataFrame(rows)


def roster(result: Planned) -> None:
    rows = _roster_rows(result)
    hidden = ["seconds"] if result.plant.has_wages else ["seconds", "Pay", "Cost"]
    table, chart = st.columns([4, 3], gap="large")
    table.dataframe(rows.drop(columns=hidden), hide_index=True)
    chart.altair_chart(_machines_by_day(rows, list(result.plant.machines)), width="stretch")


def _machines_by_day(rows: pd.DataFrame, machines: list[str]) -> alt.LayerChart:
    days = rows.groupby(["Day", "Machine"], as_index=False)[["seconds"]].sum()
    days["Overtime"], days["hours"] = days["seconds"].map(words.duration), days["seconds"] / HOUR
    days["date"] = [f"{datetime.fromisoformat(day[:10]):%a %d %b %Y}" for day in days["Day"]]
    dates, staying = list(dict.fromkeys(days["date"])), [name for name in machines if name in set(days["Machine"])]
    axis = alt.Axis(
        orient="top", labelAngle=0, labelOverlap=True, labelFlush=False, labelExpr="slice(datum.value, 0, -5)"
    )
    cells = alt.Chart(days).encode(
        alt.X("date:O", sort=dates, title=None, axis=axis),
        alt.Y("Machine:N", sort=staying, title=None, axis=alt.Axis(labelFlush=False)),
        tooltip=["Day:N", "Machine:N", "Overtime:N"],
    )
    shade = alt.Opacity("hours:Q", scale=alt.Scale(domainMin=0, range=[0.35, 1]), legend=None)
    layers = [cells.mark_rect(color=colours.AMBER, stroke="white").encode(shade)]
    if len(dates) <= _MOST_LABELLED_DAYS:
        fits = "bandwidth('x') > 70 ? datum.Overtime : format(datum.hours, '.1f') + ' h'"
        layers.append(cells.mark_text(color="black", fontSize=12, text=alt.ExprRef(fits)))
    return alt.LayerChart(layer=layers, height=36 * len(staying) + 44)


def verdict(result: Planned, practice: Planned) -> str:
    """One sentence on how the plan differs from the plant's practice."""
    ours, theirs, settings = result.figures, practice.figures, result.plant.settings
    changes: dict[str, tuple[float, Callable[[float], str]]] = {
        "overtime": (ours.overtime - theirs.overtime, words.duration),
        "cost": (round(ours.costs.total - theirs.costs.total, 2), lambda amount: words.money(amount, settings)),
        "lateness": (ours.total_tardiness - theirs.total_tardiness, words.duration),
        "on the latest order": (ours.max_tardiness - theirs.max_tardiness, words.duration),
    }
    differences = [
        f"{in_words(abs(change))} {'less' if change < 0 else 'more'} {noun}"
        for noun, (change, in_words) in changes.items()
        if change
    ]
    if not differences:
        return "This plan has the same overtime, cost and lateness as the list."
    advice = " The list does better on your objective." if ranks_before(practice.values, result.values) else ""
    return f"This plan has **{literal(', '.join(differences))}**.{advice}"


def bill(result: Planned, practice: Planned | None) -> None:
    plans = {"This plan": result} | ({"One due-date list": practice} if practice else {})
    table, chart = st.columns([4, 3], gap="large")
    table.table(pd.DataFrame({name: _bill_lines(plan) for name, plan in plans.items()}).map(literal))
    if practice and any(plan.figures.costs.total or plan.figures.overtime for plan in plans.values()):
        chart.altair_chart(_bill_chart(plans), width="stretch")


def _bill_lines(result: Planned) -> dict[str, str]:
    plant, figures, lines = result.plant, result.figures, {}
    if Feature.SHIFTS in plant.features:
        lines["Overtime"] = words.duration(figures.overtime)
    costs = {f"{kind.capitalize()} cost": getattr(figures.costs, kind) for kind in plant.cost_kinds}
    if len(costs) > 1:
        costs["Total cost"] = figures.costs.total
    lines |= {label: words.money(amount, plant.settings) for label, amount in costs.items()}
    if plant.has_due_dates:
        lines |= {"Late orders": f"{figures.late_orders:,}", "Total lateness": words.duration(figures.total_tardiness)}
    return lines | {"All done": finish(result)}


def _bill_chart(plans: dict[str, Planned]) -> alt.LayerChart:
    settings = plans["This plan"].plant.settings
    if any(plan.figures.costs.total for plan in plans.values()):
        bars = [
            (name, p.figures.costs.total, words.money(p.figures.costs.total, settings)) for name, p in plans.items()
        ]
    else:
        bars = [(name, p.figures.overtime, words.duration(p.figures.overtime)) for name, p in plans.items()]
    return labelled_bars(bars, highlighted={"This plan"})
