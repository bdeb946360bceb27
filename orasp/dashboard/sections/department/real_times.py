"""Type a stored day's real times."""

from collections.abc import Mapping
from datetime import date

import pandas as pd
import streamlit as st

from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import long_date
from orasp.dashboard.widgets.basics import view_choice
from orasp.dashboard.widgets.saving import attempt
from orasp.department.case_log import Joined
from orasp.department.days import DayEntry
from orasp.department.outcomes import RealTime
from orasp.department.store import Department
from orasp.files.meaning.findings import Findings
from orasp.model.clock import MINUTES_PER_DAY, clock
from orasp.model.errors import Origin, Problem, refuse
from orasp.model.result import Result
from orasp.model.words import counted

BEGAN, ENDED = "Really began", "Really ended"
LONGEST_NIGHT_CASE = MINUTES_PER_DAY / 2


def show(workspace: Workspace, department: Department, days: list[DayEntry]) -> None:
    planned = [entry.date for entry in days if entry.planned]
    planned.sort(key=lambda when: when > date.today())
    if not planned:
        st.markdown("Real times can be typed here once a day has a plan.")
        return
    choice = view_choice(workspace, "timed_day", planned)  # type: ignore[arg-type]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        when = st.selectbox("Or type them for", format_func=long_date, width=280, **choice)
        button = st.container(width="content")
    if (result := department.load_day(when).project.result) is None:
        st.markdown("This day's plan is not finished.")
        return
    before = _table(result, department.real_times(when))
    after = st.data_editor(
        before,
        key=f"times_{when}_{hash(before.to_csv())}",
        hide_index=True,
        placeholder="",
        disabled=[name for name in before.columns if name not in (BEGAN, ENDED)],
    )
    args = _record, department, when, before, after
    button.button("Add them to the log", "record", type="primary", on_click=attempt, args=args)


def _table(result: Result, times: Mapping[str, RealTime]) -> pd.DataFrame:
    rows = []
    for booking in sorted(result.plan.bookings, key=lambda b: (b.room, b.start)):
        case, real = result.day.case_by_id[booking.case_id], times.get(booking.case_id)
        rows.append(
            {
                "Room": booking.room,
                "Case": case.case_id,
                "Procedure": case.procedure or case.specialty,
                "Planned start": clock(booking.start),
                BEGAN: clock(real.start) if real else "",
                ENDED: clock(real.end) if real else "",
            }
        )
    return pd.DataFrame(rows)


def _record(department: Department, when: date, before: pd.DataFrame, after: pd.DataFrame) -> str:
    after = after.fillna("")
    times = typed_times(after.loc[after.ne(before).any(axis=1), ["Case", BEGAN, ENDED]])
    if not times:
        return "Nothing new was typed. Double-click a cell, and write a time such as 08:35."
    return joined_in_words(department.record_times(when, times))


def typed_times(rows: pd.DataFrame) -> dict[str, RealTime | None]:
    """From rows of a case, its start and its end. Two blanks take a case's times back."""
    times: dict[str, RealTime | None] = {}
    problems = []
    for name, *texts in rows.itertuples(index=False):
        cells = dict(zip(("actual_start", "actual_end"), map(str.strip, texts), strict=True))
        values = Findings().values((Origin(""), cells))
        start, end = map(values.get, cells)
        if not any(cells.values()):
            times[name] = None
        elif start is None or end is None:
            problems.append(Problem(f"{name} needs both times.", "Write them as 08:35 or 2:10 pm."))
        else:
            is_overnight = end + MINUTES_PER_DAY - start <= LONGEST_NIGHT_CASE
            times[name] = RealTime(start, end + MINUTES_PER_DAY * is_overnight)
    refuse(problems)
    return times


def joined_in_words(joined: Joined) -> str:
    others = {"corrected": joined.corrected, "already there": joined.known}
    more = "".join(f", {count:,} {words}" for words, count in others.items() if count)
    return f"{counted(joined.added, 'case')} added to the log{more}."
