"""Whether the waiting list is stored, and what to do where two people changed it."""

import streamlit as st

from orasp.dashboard.sections.department.remembering import keep_key
from orasp.dashboard.serving.store import KEEP_HOURS
from orasp.dashboard.serving.waiting_work import Clash, WaitingWork
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import plain
from orasp.dashboard.widgets.saving import attempt, show_error
from orasp.department.location import folder_warning
from orasp.department.retention import USUAL_KEEP_DAYS
from orasp.department.store import Department
from orasp.department.waiting import Stored
from orasp.model.words import first_few


def problems(work: WaitingWork) -> None:
    if work.clash:
        _clash(work, work.clash)
    elif work.fault:
        unsaved = "**Your latest bookings are not saved.** They stay on this page."
        title = unsaved if work.is_unsaved else "**The stored waiting list cannot be read.**"
        show_error(work.fault, f"{title}  \n")
        st.button("Try again", "save_waiting_again")


def _clash(work: WaitingWork, clash: Clash) -> None:
    labels = "Keep theirs", "Use mine"
    if not clash.theirs.revision:
        labels = "Forget it here too", "Store it again"
        text = "**This waiting list is no longer stored.** It was erased, or a backup was restored."
    elif clash.subjects:
        text = (
            f"**Your change is not saved: it conflicts with one saved {_when(clash.theirs)}.** "
            f"You both changed {plain(first_few(clash.subjects))}."
        )
    else:
        assert clash.theirs.work.loaded is not None
        text = (
            f"**Your work is not saved: {plain(clash.theirs.work.loaded.title)} was saved "
            f"{_when(clash.theirs)}.** The department has one waiting list, so **Use mine** "
            "replaces that list and its bookings."
        )
    st.warning(text, icon=":material/group:")
    with st.container(horizontal=True):
        for label, use_mine in zip(labels, (False, True), strict=True):
            key = "waiting_mine" if use_mine else "waiting_theirs"
            st.button(label, key, on_click=work.settle, args=(use_mine,))


def _when(stored: Stored) -> str:
    by = f"by {plain(stored.saved_by)} " * bool(stored.saved_by)
    return f"{by}at {stored.saved_at:%H:%M on %d %b}"


def status(workspace: Workspace) -> None:
    work = workspace.waiting
    if not work.is_own or work.fault:
        return
    if not work.is_unsaved:
        st.caption(f":material/check: Saved with the department {_when(work.stored)}.")
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(
            f"**Not stored.** The list and your bookings stay in memory for {KEEP_HOURS} hours "
            "after your last visit, or until the server stops. Download the bookings to keep them.",
            width="stretch",
        )
        if workspace.folder:
            _remember(Department(workspace.folder))


def _remember(department: Department) -> None:
    def create() -> None:
        department.create()
        keep_key()

    with st.popover("Remember this department", icon=":material/bookmark_add:"):
        st.markdown(
            "The waiting list, with any hospital numbers that you kept, and each day that you "
            f"plan are then saved as you work, until {USUAL_KEEP_DAYS} days after their last date. "
            "You can change that period, or erase everything, at any time."
        )
        st.caption(f"This is patient data. It is stored in {plain(department.folder)}.")
        if warning := folder_warning(department.folder):
            st.warning(plain(warning))
        st.button("Remember it", "remember", type="primary", on_click=attempt, args=(create,))
