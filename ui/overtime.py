"""Who stays when, and what the plan costs beside the plant's own practice."""

import altair as alt
import pandas as pd
import streamlit as st

from engine import _words as words
from engine._analysis.result import Planned
from engine._language import phrase, say, translated
from engine._model.calendar import HOUR
from engine._model.objectives import ranks_before
from engine._model.plant import Feature
from engine._prose import sentences
from ui import colours
from ui.bar_chart import labelled_bars
from ui.figures import finish
from ui.lanes import PADDING, tooltips
from ui.text import literal

_MOST_LABELLED_DAYS = 12
_COSTS = {
    "overtime": phrase("Overtime cost"),
    "late": phrase("Late cost"),
    "early": phrase("Early cost"),
    "idle": phrase("Idle cost"),
}
_DAY, _MACHINE, _PAY, _COST = phrase("Day"), phrase("Machine"), phrase("Pay"), phrase("Cost")
_ROSTER = (_DAY, _MACHINE, phrase("From"), phrase("To"), phrase("Length"), phrase("Crew"), _PAY, _COST)


def _roster_rows(result: Planned) -> pd.DataFrame:
    plant, rows = result.plant, []
    for priced in result.figures.bookings:
        machine = plant.machines[priced.booking.machine]
        start, end = (words.to_the_minute(seconds, plant.settings) for seconds in priced.booking[1:])
        assert start and end, "shifts need a start date"
        rows.append(
            (
                f"{start:%Y-%m-%d} {translated(words.WEEKDAYS[start.weekday()])}",
                machine.name,
                f"{start:%H:%M}",
                f"{end:%H:%M}",
                words.duration(priced.seconds),
                f"{float(machine.crew):g}",
                f"{float(priced.pay):g} ×",
                words.money(priced.cost, plant.settings),
                words.day(start.date()),
                priced.seconds,
            )
        )
    return pd.DataFrame(rows, columns=[*_ROSTER, "date", "seconds"])


def roster(result: Planned) -> None:
    rows = _roster_rows(result)
    shown = {name: translated(name) for name in _ROSTER if result.plant.has_wages or name not in (_PAY, _COST)}
    table, chart = st.columns([4, 3], gap="large")
    table.dataframe(rows[list(shown)], column_config=shown, hide_index=True)
    chart.altair_chart(_machines_by_day(rows, list(result.plant.machines)), width="stretch")


def _machines_by_day(rows: pd.DataFrame, machines: list[str]) -> alt.LayerChart:
    days = rows.groupby(["Day", "date", "Machine"], as_index=False)[["seconds"]].sum()
    days["Overtime"], days["hours"] = days["seconds"].map(words.duration), days["seconds"] / HOUR
    dates, staying = list(dict.fromkeys(days["date"])), [name for name in machines if name in set(days["Machine"])]
    axis = alt.Axis(
        orient="top", labelAngle=0, labelOverlap=True, labelFlush=False, labelExpr="slice(datum.value, 0, -5)"
    )
    cells = alt.Chart(days).encode(
        alt.X("date:O", sort=dates, title=say("Hours of overtime"), axis=axis),
        alt.Y("Machine:N", sort=staying, title=None, axis=alt.Axis(labelFlush=False)),
        tooltip=tooltips([_DAY, _MACHINE, phrase("Overtime")]),
    )
    shade = alt.Opacity("hours:Q", scale=alt.Scale(domainMin=0, range=[0.6, 1]), legend=None)
    layers = [cells.mark_rect(color=colours.AMBER, stroke="white").encode(shade)]
    if len(dates) <= _MOST_LABELLED_DAYS:
        hours = f"format(datum.hours, '.1f') + (bandwidth('x') > 44 ? ' {say('h')}' : '')"
        fits = f"bandwidth('x') > 90 ? datum.Overtime : {hours}"
        layers.append(cells.mark_text(color="black", fontSize=12, text=alt.ExprRef(fits)))
    return alt.LayerChart(layer=layers, height=36 * len(staying) + 76, padding=PADDING)


def verdict(result: Planned, practice: Planned) -> str:
    """One sentence on how the plan differs from the plant's practice."""
    ours, theirs, settings = result.figures, practice.figures, result.plant.settings
    differences = []
    if change := ours.overtime - theirs.overtime:
        time = words.duration(abs(change))
        differences.append(
            say("{time} less overtime", time=time) if change < 0 else say("{time} more overtime", time=time)
        )
    if saving := round(theirs.costs.total - ours.costs.total, 2):
        money = words.money(abs(saving), settings)
        differences.append(
            say("{money} less cost", money=money) if saving > 0 else say("{money} more cost", money=money)
        )
    if change := ours.total_tardiness - theirs.total_tardiness:
        time = words.duration(abs(change))
        differences.append(
            say("{time} less lateness", time=time) if change < 0 else say("{time} more lateness", time=time)
        )
    if change := ours.max_tardiness - theirs.max_tardiness:
        time = words.duration(abs(change))
        differences.append(
            say("{time} less on the latest order", time=time)
            if change < 0
            else say("{time} more on the latest order", time=time)
        )
    if not differences:
        return say("This plan has the same overtime, cost and lateness as the list.")
    advice = say("The list does better on your objective.") if ranks_before(practice.values, result.values) else ""
    return sentences(say("This plan has **{differences}**.", differences=literal(", ".join(differences))), advice)


def bill(result: Planned, practice: Planned | None) -> None:
    plans = {say("This plan"): result} | ({say("One due-date list"): practice} if practice else {})
    table, chart = st.columns([4, 3], gap="large")
    table.table(pd.DataFrame({name: _bill_lines(plan) for name, plan in plans.items()}).map(literal))
    if practice and any(plan.figures.costs.total or plan.figures.overtime for plan in plans.values()):
        chart.altair_chart(_bill_chart(plans), width="stretch")


def _bill_lines(result: Planned) -> dict[str, str]:
    plant, figures, lines = result.plant, result.figures, {}
    if Feature.SHIFTS in plant.features:
        lines[say("Overtime")] = words.duration(figures.overtime)
    costs = {translated(_COSTS[kind]): getattr(figures.costs, kind) for kind in plant.cost_kinds}
    if len(costs) > 1:
        costs[say("Total cost")] = figures.costs.total
    lines |= {label: words.money(amount, plant.settings) for label, amount in costs.items()}
    if plant.has_due_dates:
        lines |= {
            say("Late orders"): f"{figures.late_orders:,}",
            say("Total lateness"): words.duration(figures.total_tardiness),
        }
    return lines | {say("All done"): finish(result)}


def _bill_chart(plans: dict[str, Planned]) -> alt.LayerChart:
    settings = plans[say("This plan")].plant.settings
    if any(plan.figures.costs.total for plan in plans.values()):
        bars = [
            (name, p.figures.costs.total, words.money(p.figures.costs.total, settings)) for name, p in plans.items()
        ]
    else:
        bars = [(name, p.figures.overtime, words.duration(p.figures.overtime)) for name, p in plans.items()]
    return labelled_bars(bars, highlighted={say("This plan")})
