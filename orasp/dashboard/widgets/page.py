"""What every page does first, and the links between pages."""

from contextlib import suppress
from itertools import groupby
from typing import NamedTuple

import streamlit as st
from streamlit.errors import StreamlitPageNotFoundError

from orasp.dashboard.serving import downloads, keys, stored
from orasp.dashboard.serving.access import (
    KEY,
    WALL,
    admit,
    data_folder,
    is_viewer,
    key_query,
    log_out,
    watch_login,
)
from orasp.dashboard.serving.jobs import shared_pool
from orasp.dashboard.serving.store import (
    KEEP_HOURS,
    ServerFull,
    discard,
    open_workspace,
    take_bookmark,
)
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import day_size, plain
from orasp.dashboard.widgets import refresh, saving
from orasp.dashboard.widgets.basics import show_day_problems
from orasp.model.clock import clock
from orasp.model.day import Day

TOKEN, DATE, CLEARED = "w", "d", "cleared"
# Streamlit's own Stop button, in the header, would not stop a calculation.
# Streamlit stacks columns only on phones. On a tablet they would clip labels and charts.
# A timeline keeps a readable width there, and scrolls sideways.
# A chart that takes clicks would also take a finger's swipe.
STYLE = """<style>
.stMainBlockContainer {padding: 2.75rem 2.5rem 4rem}
.st-key-notices:has(.stAlert, .stMarkdown) {margin-top: 1.25rem}
.st-key-top {margin: 1.1rem 0 -0.6rem}
.st-key-figures > * {flex: 1 1 0; min-width: max-content}
.st-key-answers, .st-key-answers .stHorizontalBlock {gap: 0.25rem 2rem}
div:has(> .st-key-preload, > .st-key-refresh) {display: none}
.stStatusWidget button {display: none}
@media (max-width: 1240px) {
    [class*="st-key-wide_"] {overflow-x: auto; gap: 0; container-type: inline-size}
    [class*="st-key-wide_"] > * {min-width: 62rem}
    @container (max-width: 61.9rem) {
        [class*="st-key-wide_"]::before {content: "Scroll sideways for more →"; opacity: 0.6}
    }
}
@media (pointer: coarse) {
    .st-key-wide_weeks .draglayer * {pointer-events: none !important}
}
@media (max-width: 1100px) {
    .stMainBlockContainer {padding-inline: 1.25rem}
    .stColumn {min-width: min(15rem, 100%)}
    .stColumn:has(.stPlotlyChart, .stDataFrame), .st-key-patients .stColumn {min-width: 100%}
}
@media (max-width: 900px) {
    .st-key-top > :first-child {min-width: 100%}
}
</style>"""


class Page(NamedTuple):
    title: str
    icon: str
    section: str = "The day's work"


# A key is the page's route, and the name of its script in pages/.
PAGES = {
    "day": Page("Day", ":material/table_chart:"),
    "plan": Page("Plan", ":material/view_timeline:"),
    "adjust": Page("Adjust", ":material/edit_calendar:"),
    "booked": Page("Booked plan", ":material/compare_arrows:"),
    "risk": Page("Risk", ":material/monitoring:"),
    "waiting": Page("Waiting list", ":material/event_upcoming:", "The weeks ahead"),
    "department": Page("Department", ":material/domain:", "Remembered"),
    "history": Page("History", ":material/history:", "Studies"),
    "sensitivity": Page("Sensitivity", ":material/tune:", "Studies"),
    "capacity": Page("Capacity", ":material/stacked_line_chart:", "Studies"),
    "scenarios": Page("Scenarios", ":material/casino:", "Studies"),
}


def open_first_page() -> None:
    """Go back to where the user was before a login, or to Plan, or to Day with a department."""
    if is_viewer():
        key = st.query_params.get(KEY)
        st.switch_page(f"pages/{WALL}.py", query_params={KEY: key} if key else {})
    user = admit(_token(), "plan")
    if not _token() and (bookmark := take_bookmark(user)):
        _switch(*bookmark)
    workspace = set_up("plan")
    go_to("day" if workspace.department else "plan", workspace)


def set_up(route: str) -> Workspace:
    """Every page calls this first, because a direct link does not pass through app.py."""
    page = PAGES[route]
    st.set_page_config(f"{page.title} · orasp", "🗓️", "wide", initial_sidebar_state=230)
    st.html(STYLE)
    token = _token()
    user = admit(token, route)
    shared_pool()
    try:
        workspace = open_workspace(token, user, data_folder(user))
    except ServerFull:
        st.error("The server holds as much work as it may. Try again later.")
        st.stop()
    st.session_state[TOKEN] = workspace.token
    downloads.note(workspace.token)
    if st.query_params.get(TOKEN) != workspace.token:
        st.query_params[TOKEN] = workspace.token
    if st.session_state.get("route") != route:
        st.session_state["route"] = route
        workspace.raw_uploads.drop_unseen()
        if route != "waiting":
            workspace.waiting.drop_files()
    with st.spinner("Opening the day…"), workspace.lock:  # or the page is blank while it waits
        wanted = st.query_params.get(DATE, "")
        may_resume = workspace.is_new and not st.session_state.pop(CLEARED, False)
        is_resumed = may_resume and workspace.is_untouched and stored.resume(workspace, wanted)
        workspace.is_new = False
        workspace.refresh()
    workspace.waiting.refresh(is_shown=route == "waiting")
    _note_date(workspace)
    _sidebar(workspace, route)
    notice = st.container(key="notices")
    with notice:
        saving.notices(workspace)
    refresh.watch(workspace, with_waiting=route == "waiting")
    if workspace.example and workspace.set_aside:
        with notice.container(horizontal=True, vertical_alignment="center"):
            own = workspace.set_aside[0]
            st.markdown(f"Your own day, {plain(own.record.title)}, is set aside.", width="content")
            st.button("Go back to it", "go_back", on_click=workspace.open, args=(own,))
    if token and token != workspace.token and not (is_resumed or _has_waiting_list(workspace)):
        notice.info(
            f"Your earlier work is gone: it is kept for {KEEP_HOURS} hours after its last use, "
            "or until the server stops. This is a fresh start with the example day."
        )
    return workspace


def _has_waiting_list(workspace: Workspace) -> bool:
    return bool(workspace.waiting.stored.revision) or workspace.waiting.is_behind()


def link(route: str, workspace: Workspace, label: str = "") -> None:
    """A link to a page that keeps the workspace, in a new tab too."""
    title, icon, _ = PAGES[route]
    with suppress(StreamlitPageNotFoundError):  # a page that is run alone has no others
        query = {TOKEN: workspace.token} | key_query() | _date_query(workspace)
        st.page_link(f"pages/{route}.py", label=label or title, icon=icon, query_params=query)


def go_to(route: str, workspace: Workspace) -> None:
    _switch(workspace.token, route)


def _switch(token: str, route: str) -> None:
    st.switch_page(f"pages/{route}.py", query_params={TOKEN: token} | key_query())


def _date_query(workspace: Workspace) -> dict[str, str]:
    return {DATE: str(workspace.record.date)} if workspace.open_day.revision else {}


def _note_date(workspace: Workspace) -> None:
    """The address names the stored day, so that it opens again after a restart."""
    if (own := _date_query(workspace).get(DATE)) is None:
        st.query_params.pop(DATE, None)
    elif st.query_params.get(DATE) != own:
        st.query_params[DATE] = own


def _token() -> str:
    return st.query_params.get(TOKEN) or st.session_state.get(TOKEN) or ""


def require_no_waiting_upload(workspace: Workspace) -> None:
    """End the page while an upload waits, since the day on hand is not the one that is meant."""
    if workspace.intake.error:
        show_waiting_upload(workspace)
        st.stop()


def show_waiting_upload(workspace: Workspace) -> None:
    state = "is waiting for your answer" if workspace.intake.is_asking else "could not be read"
    names = plain(", ".join(workspace.intake.names))
    st.warning(
        f"Your upload ({names}) {state}. Nothing is planned until that is settled.",
        icon=":material/help:",
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        link("day", workspace, "**Go to the Day page**")
        back = "the example" if workspace.example else "the day I had"
        st.button(f"Discard it and go back to {back}", "discard", on_click=workspace.forget_upload)


def require_day(workspace: Workspace) -> Day:
    """Name the day under the title. If it has problems, list them and end the page."""
    require_no_waiting_upload(workspace)
    if workspace.day is None:
        show_day_problems(workspace)
        link("day", workspace, "Correct them on the Day page")
        st.stop()
    name_day(workspace)
    return workspace.day


def name_day(workspace: Workspace) -> None:
    day, now = workspace.day, workspace.record.now
    facts = day_title(workspace), day and day_size(day), now is not None and f"as of {clock(now)}"
    st.caption(" · ".join(fact for fact in facts if fact))


def day_title(workspace: Workspace) -> str:
    """The day's name, as Markdown."""
    return f"{plain(workspace.record.title)}{' (edited)' if workspace.record.corrections else ''}"


def _sidebar(workspace: Workspace, current: str) -> None:
    with st.sidebar:
        st.header("orasp", anchor=False)
        department = workspace.department
        shown = [route for route in PAGES if department or route != "department"]
        for section, routes in groupby(shown, lambda route: PAGES[route].section):
            st.caption(section)
            for route in routes:
                link(route, workspace)
        saving.status(workspace)
        if workspace.folder is None and keys.door and keys.door.is_in_use():
            st.caption("To open the department, use the address that `orasp dashboard` printed.")
        if workspace.example and not workspace.intake.error and current != "waiting":
            st.divider()
            st.caption("You are looking at an example. Load your own cases on the Day page.")
        with st.popover("Clear my data", type="tertiary", icon=":material/delete:"):
            st.markdown(
                "Your day, plans, waiting list and case log stay in this server's memory "
                f"for {KEEP_HOURS} hours after you last use them."
                + " What is stored stays: erase that on the Department page."
                * bool(department)
            )
            st.button("Clear them now", "clear", on_click=_clear, args=(workspace,))
        if workspace.owner:
            st.button(
                "Log out",
                on_click=log_out,
                args=(workspace.token, current),
                type="tertiary",
                icon=":material/logout:",
            )
            watch_login()


def _clear(workspace: Workspace) -> None:
    discard(workspace)
    key = key_query()
    st.session_state.clear()
    st.session_state[CLEARED] = True
    st.query_params.from_dict(key)
