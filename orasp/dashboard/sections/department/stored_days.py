"""The list of stored days."""

from datetime import date

import pandas as pd
import streamlit as st

from orasp.dashboard.sections.department import late_finishes
from orasp.dashboard.serving import store, stored
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import long_date
from orasp.dashboard.widgets import versions
from orasp.dashboard.widgets.basics import view_choice
from orasp.dashboard.widgets.page import go_to
from orasp.dashboard.widgets.saving import attempt
from orasp.department.days import DayEntry
from orasp.department.store import Department


def show(workspace: Workspace, department: Department, days: list[DayEntry]) -> None:
    if not days:
        st.markdown("No day is stored yet. A list is saved as soon as you upload it.")
        return
    by_date = {entry.date: entry for entry in days}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        choice = view_choice(workspace, "stored_day", list(by_date))  # type: ignore[arg-type]
        when = st.selectbox("Day", format_func=long_date, width=280, **choice)
        if st.button("Open this day", "open_day", type="primary"):
            stored.open_day(workspace, when)
            go_to("plan" if by_date[when].planned else "day", workspace)
        with st.popover("Forget this day", type="tertiary", key=f"forget_popover_{when}"):
            st.markdown(f"Erase {long_date(when)}, with its versions and real times, for good?")
            st.button("Erase it", "forget_day", on_click=attempt, args=(_forget, department, when))
    table = pd.DataFrame(map(_row, days))
    st.dataframe(table.loc[:, table.ne("").any()], hide_index=True)
    for version in reversed(department.versions(when)):
        with st.expander(versions.heading(version)):
            versions.change_notices(version)
    late_finishes.show(department, when)


def _row(entry: DayEntry) -> dict[str, object]:
    state = "Planned, not published" if entry.planned else "Not planned"
    return {
        "Day": long_date(entry.date),
        "Cases": entry.cases,
        "Plan": f"Published, version {entry.version}" if entry.version else state,
        "Real times": f"{entry.timed} of {entry.cases}" if entry.timed else "",
        "Last saved": f"{entry.saved_at:%d %b %Y, %H:%M}",
        "By": entry.saved_by,
    }


def _forget(department: Department, when: date) -> str:
    department.forget_day(when)
    store.clear_stored(when)
    return f"{long_date(when)} is erased."
