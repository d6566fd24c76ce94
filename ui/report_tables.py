"""A table of a method's report, or of an experiment."""

import pandas as pd
import streamlit as st

from engine import _words as words
from engine._model.report import Cell, ReportTable, heading
from ui.downloads import table_button
from ui.text import literal

_MOST_PLAIN_ROWS = 16


def report_table(table: ReportTable) -> None:
    """A short one in full; a long one scrolls and sorts."""
    st.subheader(table.title, anchor=False)
    st.caption(literal(table.caption))
    headings = list(map(heading, table.columns))
    if len(table.rows) > _MOST_PLAIN_ROWS:
        st.dataframe(pd.DataFrame(table.rows, columns=headings), hide_index=True, placeholder="")
    elif table.rows:
        cells = [list(map(_text, row)) for row in table.rows]
        st.table(pd.DataFrame(cells, columns=list(map(literal, headings))), hide_index=True, width="content")
    if len(table.rows) > 1:
        table_button(table)


def _text(cell: Cell) -> str:
    return literal("" if cell is None else words.number(cell) if isinstance(cell, float) else str(cell))
