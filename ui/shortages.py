"""The orders that no plan can hold, for lack of material."""

import streamlit as st

from engine import _words as words
from engine._model.plant import Plant
from ui.text import literal

_MOST_LISTED = 8


def shortage_notice(plant: Plant) -> None:
    if not plant.shortages:
        return
    listed = [
        literal(f"{one.order} lacks {words.kilograms(one.missing_kg)} of {one.material}")
        for one in plant.shortages[:_MOST_LISTED]
    ]
    if more := len(plant.shortages) - len(listed):
        listed.append(f"{more:,} more are in the list of orders on the Schedule screen")
    heading = f"{words.count(len(plant.shortages), 'order')} cannot be planned, for lack of material:"
    st.warning(f"**{heading}** {'; '.join(listed)}.", icon=":material/production_quantity_limits:")
