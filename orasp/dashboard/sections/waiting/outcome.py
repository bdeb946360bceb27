"""Who misses their date, who is left out, who is booked, and the ways to take the result on."""

from datetime import date

import streamlit as st

from orasp.booking.booked import Booked
from orasp.booking.overrun import minutes_needed
from orasp.dashboard.sections.waiting import patients
from orasp.dashboard.serving import waiting_files
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import long_date
from orasp.dashboard.widgets.basics import bound, download
from orasp.dashboard.widgets.page import go_to
from orasp.files.waiting.writing import booked_csv, booked_workbook
from orasp.model.clock import clock
from orasp.model.words import counted

NEEDS = "Session needed (min)"


def not_booked(workspace: Workspace, booked: Booked) -> None:
    missing = workspace.caches.value("missing", booked, lambda: _missing(booked))
    if missing:
        st.subheader(f"{counted(len(missing), 'patient')} will miss their date", anchor=False)
        unready = sum(not (row[0].ready or row[0].is_booked) for row in missing)
        st.caption(
            f"This includes {unready:,} not ready to be booked. "
            * bool(unready)
            + "The session needed is the shortest that takes the patient alone, "
            f"within a {booked.chance:.0%} chance of overrun."
        )
        people, reasons, needs = zip(*missing, strict=True)
        patients.table(people, **{NEEDS: needs, "Why": reasons})
    if others := [row for row in booked.left if not row.misses_date]:
        count = counted(len(others), "other patient" if missing else "patient")
        st.subheader(f"{count} left out", anchor=False)
        patients.table([row.patient for row in others], Why=[row.reason for row in others])
    if booked.removed:
        st.button(
            f"Put the {counted(len(booked.removed), 'removed patient')} back on the list",
            "allow_removed",
            help="The next filling may then book them.",
            on_click=workspace.waiting.allow_removed,
        )


def _missing(booked: Booked) -> list[tuple]:
    """Each patient with the reason and the minutes needed, in order of need."""
    rows = [(row.patient, row.reason, row.needs_min) for row in booked.left if row.misses_date]
    for patient in booked.booked_late:
        needs = minutes_needed(patient.case, booked.waiting.options, booked.chance)
        rows.append((patient, f"Booked late, on {booked.date_of(patient):%d %b}", needs))
    return sorted(rows, key=lambda row: row[0].need)


def everyone(booked: Booked) -> None:
    rows = [
        (patient, own.session.date, own.session.room, clock(start))
        for own in booked.sessions
        for patient, start in zip(own.patients, own.starts, strict=True)
    ]
    if rows:
        with st.expander("Every session's patients", icon=":material/list:"):
            people, dates, rooms, starts = zip(*rows, strict=True)
            patients.table(people, Date=dates, Room=rooms, Start=starts)


def take_on(workspace: Workspace, booked: Booked) -> None:
    work, caches = workspace.waiting, workspace.caches
    with st.container(horizontal=True, vertical_alignment="center"):
        download(
            "Bookings (CSV)",
            caches.value("booked", booked, lambda: booked_csv(booked)),
            "booked.csv",
        )
        workbook = caches.value("booked_workbook", booked, lambda: booked_workbook(booked))
        download("Workbook (Excel)", workbook, "booked.xlsx")
        dates = sorted({own.session.date for own in booked.sessions if own.patients})
        if not dates:
            return

        def choose(day: date) -> None:
            work.chosen = next(own.session for own in booked.sessions if own.session.date == day)

        day = work.chosen.date if work.chosen and work.chosen.date in dates else dates[0]
        st.selectbox(
            "Day to plan",
            dates,
            format_func=long_date,
            label_visibility="collapsed",
            width=290,
            **bound("day_to_plan", day, choose),
        )
        if st.button(
            "Open on the Day page",
            "open_day",
            icon=":material/table_chart:",
            help="If you already have a day of that date, this goes into it as a newer list.",
        ):
            waiting_files.open_day(workspace, booked, day)
            go_to("day", workspace)
