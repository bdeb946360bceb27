"""What the pages say about the open day: saving, undoing, and two people's changes to it."""

import datetime
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import streamlit as st

from orasp.dashboard.serving import stored, taking
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import bullets, long_date, plain, without_flags
from orasp.dashboard.widgets.basics import bound
from orasp.department.errors import Conflict, StoreError
from orasp.department.open_day import Clash
from orasp.model.errors import InputError
from orasp.record.describing import differences
from orasp.record.editing import with_date

OUTCOME = "store_outcome"
CLASHES_IN_VIEW = 8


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


def notices(workspace: Workspace) -> None:
    outcome, day = st.session_state.pop(OUTCOME, None), workspace.open_day
    if isinstance(outcome, InputError):
        show_error(outcome)
    elif outcome:
        st.success(plain(outcome), icon=":material/check_circle:")
    for number, clash in enumerate(day.clashes):
        _clash(workspace, clash, number)
    if day.clashes and st.session_state.get("announced") is not day.clashes[-1]:
        st.session_state["announced"] = day.clashes[-1]
        st.toast("A conflict needs your choice, at the top of the page.", icon=":material/group:")
    if isinstance(fault := store_fault(workspace), Conflict):
        _conflict(workspace, fault)
    elif fault:
        unsaved = "**Your latest work is not saved.** It stays on this page."
        show_error(fault, f"{unsaved if day.error else '**The department cannot be opened.**'}  \n")
        st.button("Try again", "save_again")
    elif day.department and not day.record.date and workspace.department:
        _ask_date(workspace)


def store_fault(workspace: Workspace) -> InputError | None:
    """Why the day is not saved. A store that cannot be read says so before any work is done."""
    day = workspace.open_day
    try:
        if not (day.error or day.revision) and (department := workspace.department):
            department.keep_days()
    except StoreError as error:
        return error
    return day.error


def _clash(workspace: Workspace, clash: Clash, number: int) -> None:
    lines = differences(clash.subjects, workspace.record, clash.change.after)
    if rest := lines[CLASHES_IN_VIEW:]:
        lines = [*lines[:CLASHES_IN_VIEW], f"And {len(rest):,} more."]
    st.warning(
        f"**Conflict: {plain(clash.by or 'someone else')} changed the same thing first.** "
        f"Theirs stands until you choose. The rest of your change is made.\n\n{bullets(lines)}",
        icon=":material/group:",
    )
    with st.container(horizontal=True):
        for label, key, use_mine in (("Keep theirs", "theirs", False), ("Use mine", "mine", True)):
            args = workspace.open_day.resolve, clash, use_mine
            st.button(label, f"{key}_{number}", on_click=attempt, args=args)


def _conflict(workspace: Workspace, conflict: Conflict) -> None:
    """The day's date was stored already, or has been erased."""
    day, reason = workspace.open_day, plain(conflict.problems[0].message)
    assert day.record.date is not None
    if conflict.revision:
        reason = f"{long_date(day.record.date)} is already stored. Choose what to do with it."
    st.warning(f"**Your work is not saved.** {reason}", icon=":material/group:")
    with st.container(horizontal=True):
        if conflict.revision and workspace.intake.upload:
            st.button(
                "Update the stored day with this list",
                "update_stored",
                help="Its plan, corrections, real times and costs stay.",
                type="primary",
                on_click=attempt,
                args=(taking.update_stored, workspace),
            )
        if conflict.revision:
            args = stored.open_day, workspace, day.record.date
            st.button("Open the stored day", "open_stored", on_click=attempt, args=args)
        st.button(
            "Replace it with mine" if conflict.revision else "Save it anew",
            "overwrite",
            help="Published versions stay, and Undo brings it back." if conflict.revision else None,
            on_click=attempt,
            args=(day.replace_stored,),
        )


def _ask_date(workspace: Workspace) -> None:
    with st.container(border=True, horizontal=True, vertical_alignment="bottom"):
        date_choice(workspace, "save_date", "**Which date is this list for?**")
        st.markdown("Days are kept by date, so this one is not saved until it has one.")


def date_choice(workspace: Workspace, key: str, label: str) -> None:
    """The date of a list that has none, or one that reads two ways."""

    def store(chosen: datetime.date | None) -> None:
        workspace.reading = replace(workspace.reading, date=str(chosen) if chosen else None)
        workspace.edit("", lambda record: with_date(record, chosen))
        taking.keep_date_order(workspace)

    keys = bound(key, workspace.record.date, store)
    if readings := sorted(replace(workspace.record.tables, date=None).dates()):
        st.selectbox(label, readings, None, long_date, width=300, **keys)
    else:
        st.date_input(label, None, datetime.date.min, datetime.date.max, width=300, **keys)


def status(workspace: Workspace) -> None:
    """In the sidebar: whether the day is stored, and the ways back."""
    day = workspace.open_day
    if day.is_saved:
        st.caption(f":material/check: Saved: {day.record.date:%a %d %b %Y}")
    if day.history:
        label = f"Undo {plain(day.history[-1].label)}"
        st.button(label, "undo_last", on_click=day.undo, type="tertiary", icon=":material/undo:")
    for number, other in enumerate(workspace.set_aside):
        st.button(
            f"Go back to {plain(other.record.title)}",
            f"back_{number}",
            help="It is not stored, and is kept here only for this session.",
            on_click=workspace.open,
            args=(other,),
            type="tertiary",
            icon=":material/history:",
        )
