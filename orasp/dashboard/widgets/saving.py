"""What the pages say about saving: the store's refusals, and two people's versions of one day."""

import datetime
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import streamlit as st

from orasp.dashboard.serving import autosave
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import long_date, plain, without_flags
from orasp.dashboard.widgets.basics import bound
from orasp.department.errors import Conflict
from orasp.model.errors import InputError

OUTCOME = "store_outcome"


def attempt(action: Callable[..., str | None], *args: Any) -> None:
    """Run a button's action. What it returns, or its refusal, heads the next page."""
    try:
        st.session_state[OUTCOME] = action(*args)
    except InputError as error:
        st.session_state[OUTCOME] = error.with_traceback(None)


def in_words(error: InputError) -> str:
    return "  \n".join(plain(without_flags(problem)) for problem in error.problems[:8])


def show_error(error: InputError, title: str = "") -> None:
    st.error(f"{title} {in_words(error)}".strip(), icon=":material/error:")


def save_now(workspace: Workspace) -> None:
    """For an edit that is made while the page runs, after its notices were drawn."""
    was_saved = workspace.saved.error is None
    autosave.save(workspace)
    if was_saved and workspace.saved.error:
        st.rerun()


def notices(workspace: Workspace) -> None:
    outcome, saved = st.session_state.pop(OUTCOME, None), workspace.saved
    if isinstance(outcome, InputError):
        show_error(outcome)
    elif outcome:
        st.success(plain(outcome), icon=":material/check_circle:")
    if isinstance(saved.error, Conflict):
        _conflict(workspace, saved.error)
    elif saved.error:
        _failure(workspace, saved.error)
    elif saved.is_behind:
        st.warning("The stored day has changed since you opened it.", icon=":material/group:")
        _open_stored(workspace)
    elif autosave.department_of(workspace) and not (saved.date or workspace.example):
        _ask_date(workspace)


def _failure(workspace: Workspace, error: InputError) -> None:
    if workspace.saved.date:
        show_error(error, "**Your latest work is not saved.** It stays on this page.  \n")
    else:
        show_error(error, "**The department cannot be opened.**  \n")
    st.button("Try again", "save_again")


def _conflict(workspace: Workspace, conflict: Conflict) -> None:
    saved, reason = workspace.saved, plain(conflict.problems[0].message)
    if saved.date and not saved.revision:
        reason = f"{long_date(saved.date)} is already stored. Choose what to do with it."
    st.warning(f"**Your work is not saved.** {reason}", icon=":material/group:")
    with st.container(horizontal=True):
        if conflict.revision:
            _open_stored(workspace, ", and drop mine")
        st.button(
            "Replace it with mine" if conflict.revision else "Save it anew",
            "overwrite",
            help="Published versions stay." if conflict.revision else None,
            on_click=autosave.overwrite,
            args=(workspace, conflict.revision),
        )


def _open_stored(workspace: Workspace, more: str = "") -> None:
    args = autosave.open_day, workspace, workspace.saved.date
    st.button(f"Open the stored day{more}", "open_stored", on_click=attempt, args=args)


def _ask_date(workspace: Workspace) -> None:
    def store(chosen: datetime.date | None) -> None:
        workspace.tables = replace(workspace.tables, date=chosen)
        workspace.reading = replace(workspace.reading, date=str(chosen) if chosen else None)
        workspace.choose()

    label, keys = "**Which date is this list for?**", bound("save_date", None, store)
    with st.container(border=True, horizontal=True, vertical_alignment="bottom"):
        if readings := sorted(workspace.tables.dates()):
            st.selectbox(label, readings, None, long_date, width=280, **keys)
        else:
            st.date_input(label, None, datetime.date.min, datetime.date.max, width=280, **keys)
        st.markdown("Days are kept by date, so this one is not saved until it has one.")


def status(workspace: Workspace) -> None:
    saved = workspace.saved
    if saved.date and not saved.error and not saved.is_behind:
        st.caption(f":material/check: Saved: {saved.date:%a %d %b %Y}")
