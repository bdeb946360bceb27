"""The Department page's tabs. Only the open one is read from the store."""

import streamlit as st

from orasp.dashboard.sections.department import (
    adding,
    housekeeping,
    real_times,
    stored_days,
    track_record,
)
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.widgets.saving import show_error, store_fault
from orasp.department.store import Department
from orasp.model.errors import InputError

TITLES = ("Days", "Real times", "Track record", "What is remembered", "Backup and erasing")


def show(workspace: Workspace, department: Department) -> None:
    """Restoring and erasing stay on offer when the store cannot be read."""
    tabs = st.tabs(TITLES, key="department_tab", on_change="rerun")
    title, tab = next(pair for pair in zip(TITLES, tabs, strict=True) if pair[1].open)
    with tab:
        try:
            _fill(title, workspace, department)
        except InputError as error:
            if not _is_reported(workspace, error):
                show_error(error)
            if title != TITLES[-1]:
                st.markdown(f"A backup can be restored under **{TITLES[-1]}**.")
        if title == TITLES[-1]:
            housekeeping.restore(workspace, department)
            housekeeping.forget(department)


def _is_reported(workspace: Workspace, error: InputError) -> bool:
    """Whether the top of the page has this fault already."""
    reported = store_fault(workspace)
    return reported is not None and reported.problems == error.problems


def _fill(title: str, workspace: Workspace, department: Department) -> None:
    match title:
        case "Days":
            stored_days.show(workspace, department, department.days())
        case "Real times":
            adding.times_box(workspace, department)
            real_times.show(workspace, department.days())
        case "Track record":
            track_record.show(workspace, department.track_record())
        case "What is remembered":
            housekeeping.remembered(workspace, department)
        case _:
            housekeeping.period(department)
            housekeeping.backup(department)
