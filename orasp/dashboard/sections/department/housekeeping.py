"""What is remembered, for how long, and its backup, restoring and erasing."""

from datetime import date
from typing import Any

import streamlit as st

from orasp.dashboard.sections.department import adding
from orasp.dashboard.sections.department.remembering import PART_NAMES, keep_key
from orasp.dashboard.serving import downloads, keys, store, stored
from orasp.dashboard.serving.starting import OPENING_EXAMPLE
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import bullets, heading, plain
from orasp.dashboard.widgets import uploads
from orasp.dashboard.widgets.basics import download
from orasp.dashboard.widgets.saving import attempt
from orasp.department.location import folder_warning
from orasp.department.retention import MAX_KEEP_DAYS
from orasp.department.store import Department
from orasp.model.words import counted

BOX = "backup"
UNITS = {"anesthesiologists": "name", "surgeons": "surgeon", "equipment": "kind", "urgent": "kind"}
UNITS |= {"posts": "post", "waiting": "patient"}


def remembered(workspace: Workspace, department: Department) -> None:
    summary = department.summary()
    settings = (f"{heading(name).lower()} {text}" for name, text in summary["settings"].items())
    facts = summary | {
        **{part: summary[part] and counted(summary[part], unit) for part, unit in UNITS.items()},
        "settings": ", ".join(settings),
        "log": summary["log_cases"] and _log_size(summary),
        "matchings": len(summary["columns"]) + len(summary["codes"]),
    }
    kept = {part: name.capitalize() for part, name in PART_NAMES.items() if facts[part]}
    st.markdown(bullets(f"{name}: {facts[part]}" for part, name in kept.items()) or "Nothing yet.")
    st.caption("To change these, edit a day and press **Remember changes** on the Day page.")
    adding.tables_box(workspace, department)
    with st.popover("Forget one of these", type="tertiary", key=f"part_popover_{len(kept)}"):
        part = st.radio("Erase for good", list(kept), None, kept.__getitem__)
        args = _forget_part, department, part
        st.button("Erase it", "forget_part", on_click=attempt, args=args, disabled=not part)


def _log_size(summary: dict[str, Any]) -> str:
    units = {"log_cases": "case", "log_urgent": "urgent case", "log_cancelled": "cancellation"}
    return ", ".join(counted(summary[name], unit) for name, unit in units.items() if summary[name])


def _forget_part(department: Department, part: str) -> str:
    department.forget_part(part)
    downloads.withdraw(downloads.BACKUPS)
    if part == "log":
        store.drop_logs()
    if part == "waiting":
        store.drop_waiting_lists()
    return f"Erased: {PART_NAMES[part]}."


def period(department: Department) -> None:
    st.session_state["keep_days"] = department.keep_days()  # a default could not be left blank
    with (
        st.form("period", border=False),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        st.number_input(
            "**Keep each day for this many days**",
            1,
            MAX_KEEP_DAYS,
            None,
            placeholder="For ever",
            key="keep_days",
            width=280,
        )
        st.form_submit_button(
            "Set, and erase older days", key="set_period", on_click=attempt, args=(_set, department)
        )
    st.caption(
        "Leave it blank for ever. The case log and the track record stay when a day expires."
    )


def _set(department: Department) -> str:
    department.set_keep_days(days := st.session_state["keep_days"])
    downloads.withdraw(downloads.BACKUPS)
    return f"Days are kept for {counted(days, 'day') if days else 'ever'}."


def backup(department: Department) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button("Make a backup", "make_backup"):
            downloads.note(downloads.BACKUPS)
            name = f"orasp-department-{date.today()}.sqlite"
            download("Download the backup", department.backup_bytes(), name, type="primary")
        st.caption("A backup holds patient data, and is not encrypted.")


def restore(workspace: Workspace, department: Department) -> None:
    uploads.box(workspace, BOX, "**Restore a backup**", lambda: None)
    if files := uploads.files(workspace, BOX):
        st.button(
            f"Replace everything that is stored with {plain(files[-1][0])}",
            "restore",
            on_click=attempt,
            args=(_restore, workspace, department),
        )


def _restore(workspace: Workspace, department: Department) -> str:
    department.restore(uploads.files(workspace, BOX)[-1])
    keep_key()
    uploads.empty(workspace, BOX)
    if workspace.example or workspace.open_day.is_saved:
        wanted = str(workspace.record.date)
        workspace.open_example(OPENING_EXAMPLE)
        stored.resume(workspace, wanted)
    return "The backup is restored."


def forget(department: Department) -> None:
    with st.popover("Forget the department", icon=":material/delete_forever:"):
        st.markdown(
            "Erase every stored day, the waiting list, the case log and all that is remembered, "
            "for all users? This cannot be undone. Backups are yours to delete."
        )
        st.button("Erase everything", "forget", on_click=attempt, args=(_forget, department))
    st.caption(f"Stored in {plain(department.path)}")
    if warning := folder_warning(department.folder):
        st.warning(plain(warning))


def _forget(department: Department) -> str:
    department.forget()
    store.clear_stored()
    if keys.door:
        keys.door.drop_key()
    return "Everything is erased."
