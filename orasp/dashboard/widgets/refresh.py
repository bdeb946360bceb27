"""Run the page again when someone else has changed the day or waiting list, or the store fails."""

from importlib.resources import files

import streamlit as st

from orasp.dashboard.serving.workspace import Workspace
from orasp.department.errors import StoreError
from orasp.department.waiting import Work

_script = (files(__package__) / "refresh.js").read_text("utf-8")
_reconnect = (files(__package__) / "reconnect.js").read_text("utf-8")


def watch(workspace: Workspace, with_waiting: bool = False) -> None:
    day, with_waiting = workspace.open_day, with_waiting and workspace.department is not None
    if with_waiting or (day.department and day.record.date and day.revision):
        stamp = _stamp(workspace)
        if stamp and day.revision and not day.error:  # a change since this page was drawn is news
            stamp = day.revision, stamp[1]
        with st.container(key="refresh"):
            _watch(workspace, (day.record, stamp), workspace.waiting.now if with_waiting else None)
            mount = st.components.v2.component("orasp_reconnect", js=_reconnect)
            mount(key="reconnect", on_back_change=lambda: None)


@st.fragment
def _watch(workspace: Workspace, shown: tuple, shown_work: Work | None) -> None:
    mount = st.components.v2.component("orasp_refresh", js=_script)
    is_due = mount(key="refresh_tick", on_tick_change=lambda: None).tick
    if is_due and (workspace.record, _stamp(workspace)) != shown:
        st.rerun()
    work = workspace.waiting
    if is_due and shown_work and (work.now != shown_work or (not work.fault and work.is_behind())):
        st.rerun()


def _stamp(workspace: Workspace) -> tuple[int, int] | None:
    day = workspace.open_day
    try:
        return day.department.stamp(day.record.date) if day.department and day.record.date else None
    except StoreError:
        return None
