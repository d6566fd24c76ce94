"""What every screen starts with."""

import streamlit as st

from engine import _words as words
from engine._analysis.result import Planned
from engine._background.processes import compile_in_background, is_compiling
from engine._language import say, translated
from engine._language.fonts import thai_font_css
from ui import progress, runs
from ui.autosave import keep_up
from ui.identity import leave_token_in_browser
from ui.language import follow_choice, language_switch
from ui.navigation import Screen, ensure_navigation
from ui.read_only import needs_a_copy, tables_to_read
from ui.saved_work import saved_work_button
from ui.share_dialog import share_button
from ui.shared import follow_link, shared_notice, stop_at_bad_link, viewed_workspace
from ui.text import literal
from ui.workspace import Workspace, current_workspace

_FIRST_PLAN_WAIT = 6.0
_FOR_READING = (Screen.SCHEDULE, Screen.OVERTIME, Screen.HAND_OVER)
_STYLE = """<style>
:has(> .st-key-unseen) { display: none; }
.stMainBlockContainer { padding: 4.2rem clamp(1rem, 3vw, 3rem) 3rem; }
[role=dialog] [data-testid=stCode] * { opacity: 1 !important; visibility: visible !important; }
h1 { font-size: 1.7rem !important; padding: 0 !important; }
h3 { font-size: 1.2rem !important; padding-bottom: .3rem !important; }
</style>"""


def open_screen(screen: Screen, title: str) -> Workspace:
    ensure_navigation()
    follow_choice()
    compile_in_background()
    own = current_workspace()
    keep_up(own)  # A link opens beside the work that this brings back.
    follow_link(own)
    workspace = viewed_workspace() or own
    if workspace.screen != screen:
        workspace.screen = screen
        workspace.restart_editors()
        if workspace.desk.result:
            workspace.desk.failure = ""  # It was about something done on the other screen.
    runs.collect(workspace)
    trouble = keep_up(own)
    st.html(_STYLE)
    st.html(f"<style>{thai_font_css()}</style>")
    with st.container(key="unseen"):
        leave_token_in_browser()
    stop_at_bad_link()
    _title_row(workspace, title, is_own=workspace is own)
    # One container, so that notices that come and go do not move, and so reset, what follows.
    with st.container():
        if workspace is not own:
            shared_notice(own)
        elif trouble:
            st.warning(literal(trouble))
        _notices(workspace, screen)
    if workspace is not own and screen not in _FOR_READING:
        if screen is Screen.DATA:
            tables_to_read(workspace.desk.book)
        else:
            needs_a_copy()
        st.stop()
    return workspace


def _title_row(workspace: Workspace, title: str, is_own: bool) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.title(title, anchor=False, width="content")
        st.caption(literal(" · ".join(_about(workspace))), width="stretch")
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", width="content"):
            if is_own:
                _undo_button(workspace)
                saved_work_button(workspace)
                share_button(workspace)
            language_switch()


def _about(workspace: Workspace) -> list[str]:
    plant, sample = workspace.desk.plant, workspace.desk.sample
    name = say("{name} (sample)", name=sample.title) if sample else translated(plant.name)
    now = [say("as of {when}", when=words.moment(plant.now, plant.settings))] if plant.now else []
    return [name, words.size(plant), *now]


def _undo_button(workspace: Workspace) -> None:
    if steps := workspace.desk.steps:
        st.button(
            say("Undo"),
            on_click=lambda: runs.put_on_desk(workspace, workspace.desk.undone()) if workspace.desk.steps else None,
            help=literal(steps[-1].what),
            icon=":material/undo:",
            key="undo",
        )


def _notices(workspace: Workspace, screen: Screen) -> None:
    if is_compiling():
        _compiling_notice()
    if workspace.problems and screen is not Screen.DATA:
        st.warning(say("Your last upload or edit has problems, so this is the data from before it. See Data."))
    if workspace.run and screen not in (Screen.PLAN, Screen.COMPARE):
        progress.brief(workspace)


@st.fragment(run_every=1.0)
def _compiling_notice() -> None:
    if is_compiling():
        st.info(
            say("Compiling the planner in the background. This happens once, and takes a minute or two."),
            icon=":material/hourglass_top:",
        )


def require_plan(workspace: Workspace, warns_if_stale: bool = True) -> Planned:
    """The plan to show. Data that has none gets a quick one, so that no screen is empty."""
    desk = workspace.desk
    if desk.result is None and workspace.run is None and not desk.failure:
        runs.start_first_plan(workspace)
        if workspace.run:
            with st.spinner(say("Making a first plan…")):
                workspace.run.wait(_FIRST_PLAN_WAIT)
            st.rerun()
    with st.container():
        show_failure(workspace)
        if desk.result is None and workspace.run is None:
            st.page_link(Screen.PLAN.value, label=say("Plan again"), icon=":material/play_circle:")
        elif desk.is_stale and warns_if_stale:
            _stale_notice()
    if desk.result is None:
        st.stop()
    return desk.result


def _stale_notice() -> None:
    text = say("The data has changed since this plan was made. Plan again to bring it up to date.")
    with st.container(horizontal=True, vertical_alignment="center"):
        st.warning(f"**{say('Stale.')}** {text}", icon=":material/history:")
        st.page_link(Screen.PLAN.value, label=say("Plan again"), icon=":material/play_circle:")


def show_failure(workspace: Workspace) -> None:
    if workspace.desk.failure:
        st.error(f"**{say('No new plan.')}** {literal(workspace.desk.failure)}")
