"""The choices that Plan and Compare share. They keep their values from page to page."""

import streamlit as st

from engine._methods import METHODS
from engine._model.objectives import OBJECTIVES
from engine._solving import DEFAULT_TIME_LIMIT
from ui.workspace import Workspace

_TIME_LIMITS = (2, 5, 10, 30, 60, 120, 300, 600)


def objective(workspace: Workspace) -> str:
    own = workspace.desk.plant.settings.objective
    name = st.selectbox(
        "What matters most?",
        list(OBJECTIVES),
        index=list(OBJECTIVES).index(own),
        format_func=lambda name: OBJECTIVES[name].title,
        key=f"objective-{workspace.desk_number}-{own}",
        persist_state="session",
    )
    st.caption(OBJECTIVES[name].description)
    return name


def method_title(name: str) -> str:
    return f"{METHODS[name].title} ({name})"


def time_limit(label: str, disabled: bool = False) -> float:
    return st.selectbox(
        label,
        _TIME_LIMITS,
        index=_TIME_LIMITS.index(int(DEFAULT_TIME_LIMIT)),
        format_func=lambda seconds: f"{seconds} seconds" if seconds <= 60 else f"{seconds // 60} minutes",
        key="time-limit",
        persist_state="session",
        disabled=disabled,
    )


def parameters(method: str) -> dict[str, str]:
    return {
        parameter.name: st.selectbox(
            parameter.name.capitalize(),
            parameter.choices,
            help=parameter.help,
            key=f"parameter-{parameter.name}",
            persist_state="session",
        )
        for parameter in METHODS[method].parameters
    }


def seed() -> int:
    help_text = "Another seed sends the search another way."
    return st.number_input("Seed", min_value=0, value=1, help=help_text, key="seed", persist_state="session")
