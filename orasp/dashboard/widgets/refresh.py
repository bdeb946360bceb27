"""Run the page again when someone else has changed the day or waiting list, or the store fails."""

from functools import partial
from importlib.resources import files

import streamlit as st

from orasp.dashboard.serving import changes
from orasp.dashboard.serving.workspace import Workspace
from orasp.department.errors import StoreError
from orasp.department.waiting import Work

WATCH = "watch"
_script = (files(__package__) / "refresh.js").read_text("utf-8")


def watch(workspace: Workspace, with_waiting: bool = False) -> None:
    day, with_waiting = workspace.open_day, with_waiting and workspace.department is not None
    if not (with_waiting or (day.department and day.record.date and day.revision)):
        st.session_state.pop(WATCH, None)
        return
    stamp = _stamp(workspace)
    if stamp and day.revision and not day.error:  # a change since this page was drawn is news
        stamp = day.revision, stamp[1]
    own, work = st.session_state.setdefault(WATCH, changes.Watch()), workspace.waiting
    shown = (day.record, stamp), work.now if with_waiting else None
    own.has_changed = partial(_has_changed, workspace, *shown)
    with st.container(key="refresh"):
        mount = st.components.v2.component("orasp_refresh", js=_script)
        address = f".{changes.PATH}?watch={own.token}"
        mount(key="refresher", data=address, on_changed_change=lambda: None)


def _has_changed(workspace: Workspace, shown: tuple, shown_work: Work | None) -> bool:
    """The browser asks only while nothing is being typed, so its user has seen the page."""
    workspace.open_day.unseen.clear()
    if (workspace.record, _stamp(workspace)) != shown:
        return True
    work = workspace.waiting
    return bool(shown_work) and (work.now != shown_work or (not work.fault and work.is_behind()))


def _stamp(workspace: Workspace) -> tuple[int, int] | None:
    day = workspace.open_day
    try:
        return day.department.stamp(day.record.date) if day.department and day.record.date else None
    except StoreError:
        return None
