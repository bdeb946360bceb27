"""Run the page again when someone else has changed the open day, or the store has failed."""

from importlib.resources import files

import streamlit as st

from orasp.dashboard.serving.workspace import Workspace
from orasp.department.errors import StoreError

_script = (files(__package__) / "refresh.js").read_text("utf-8")


def watch(workspace: Workspace) -> None:
    day = workspace.open_day
    if day.department and day.record.date and day.revision:
        stamp = _stamp(workspace)
        if stamp and not day.error:  # a change since this page was drawn is news already
            stamp = day.revision, stamp[1]
        with st.container(key="refresh"):
            _watch(workspace, (day.record, stamp))


@st.fragment
def _watch(workspace: Workspace, shown: tuple) -> None:
    mount = st.components.v2.component("orasp_refresh", js=_script)
    is_due = mount(key="refresh_tick", on_tick_change=lambda: None).tick
    if is_due and (workspace.record, _stamp(workspace)) != shown:
        st.rerun()


def _stamp(workspace: Workspace) -> tuple[int, int] | None:
    day = workspace.open_day
    try:
        return day.department.stamp(day.record.date) if day.department and day.record.date else None
    except StoreError:
        return None
