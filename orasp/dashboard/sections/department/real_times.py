"""Type a stored day's real times."""

from datetime import date

import streamlit as st

from orasp.dashboard.serving import stored
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import long_date
from orasp.dashboard.widgets import real_times
from orasp.dashboard.widgets.basics import bound
from orasp.dashboard.widgets.saving import attempt
from orasp.department.days import DayEntry


def show(workspace: Workspace, days: list[DayEntry]) -> None:
    """To choose a day here opens it, so that every page has the times."""

    def open_day(when: date | None) -> None:
        if when:
            attempt(stored.open_day, workspace, when)

    if not days:
        st.markdown("Real times can be typed here once a day is stored.")
        return
    dates = [entry.date for entry in days]
    when = workspace.record.date if workspace.open_day.revision else None
    store = bound("timed_day", when if when in dates else None, open_day)
    st.selectbox("Or type them for", dates, None, long_date, width=280, **store)
    if when in dates:
        real_times.show(workspace)
