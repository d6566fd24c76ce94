"""The choices that Plan and Compare share. They keep their values from page to page."""

from collections.abc import Iterable
from typing import Any

import streamlit as st

from engine._methods import METHODS
from engine._methods.parameters import Choice, Count, Parameter
from engine._model.objectives import OBJECTIVES
from engine._solving import DEFAULT_TIME_LIMIT
from ui.workspace import Workspace

_TIME_LIMITS = (2, 5, 10, 30, 60, 120, 300, 600)
_FIELD_WIDTH = 190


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


def time_limit(label: str, disabled: bool = False, key: str = "time-limit", usual: float = DEFAULT_TIME_LIMIT) -> float:
    return st.selectbox(
        label,
        _TIME_LIMITS,
        index=_TIME_LIMITS.index(int(usual)),
        format_func=lambda seconds: f"{seconds} seconds" if seconds <= 60 else f"{seconds // 60} minutes",
        key=key,
        persist_state="session",
        disabled=disabled,
    )


def parameters(declared: Iterable[Parameter], key: str = "parameter") -> dict[str, str]:
    """A field for each. Methods that share a parameter share its field."""
    with st.container(horizontal=True):
        return {one.name: str(_field(one, f"{key}-{one.name}")) for one in dict.fromkeys(declared)}


def _field(parameter: Parameter, key: str) -> object:
    shared: dict[str, Any] = {"help": parameter.help, "key": key, "persist_state": "session", "width": _FIELD_WIDTH}
    if isinstance(parameter, Choice):
        return st.selectbox(parameter.label, parameter.choices, parameter.choices.index(parameter.default), **shared)
    if isinstance(parameter, Count):
        return st.number_input(
            parameter.label, *map(int, (parameter.least, parameter.most, parameter.default)), **shared
        )
    least, most, default = map(float, (parameter.least, parameter.most, parameter.default))
    return st.number_input(parameter.label, least, most, default, min(default, 1.0) or 1.0, "%g", **shared)


def seed() -> int:
    help_text = "Another seed sends the search another way."
    return st.number_input(
        "Seed", min_value=0, value=1, help=help_text, key="seed", persist_state="session", width=_FIELD_WIDTH
    )
