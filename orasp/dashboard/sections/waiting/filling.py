"""The limit on overruns, the button that fills the sessions, and the result at a glance."""

import streamlit as st

from orasp.booking.booked import Booked
from orasp.charts.weeks import is_over, weeks
from orasp.dashboard.sections.waiting.patients import lines
from orasp.dashboard.serving.waiting_work import WaitingWork
from orasp.dashboard.text import plain
from orasp.dashboard.widgets import job_panel
from orasp.dashboard.widgets.basics import bound, out_of_date
from orasp.model.words import counted

CHART = "weeks"


def controls(work: WaitingWork) -> None:
    if work.job:
        job_panel.follow_job(work.job, "fill")
        return
    now = work.bookings
    label = (
        "Fill the rest again" if now.kept else "Fill again" if now.booked else "Fill the sessions"
    )
    with st.container(horizontal=True, vertical_alignment="center", gap="large"):
        st.slider(
            "**Acceptable chance that a session overruns**",
            5,
            80,
            step=5,
            format="%d%%",
            help="At 20%, at most one session in five ends late. A higher chance books more.",
            width=380,
            **bound("chance", round(100 * now.chance), lambda n: work.set_chance(n / 100)),
        )
        st.button(
            label, "start_fill", type="primary", icon=":material/play_arrow:", on_click=work.start
        )
        if work.history:
            undo = f"Undo {plain(work.history[-1].label)}"
            st.button(
                undo, "undo_booking", type="tertiary", icon=":material/undo:", on_click=work.undo
            )
    if now.booked:
        kept = (
            f"the {counted(len(now.kept), 'patient')} that you keep"
            if now.kept
            else "those you keep"
        )
        st.caption(f"Filling again may move anyone but {kept} and those booked in your file.")
    if work.failure:
        st.error(plain(work.failure), icon=":material/error:")
    if now.booked and now.booked.chance != now.chance:
        out_of_date("filling", f"it was made for {now.booked.chance:.0%}", f"Press **{label}**.")


def summary(work: WaitingWork, booked: Booked) -> None:
    minutes = sum(own.session.minutes for own in booked.sessions)
    used = minutes - sum(max(own.spare_min, 0) for own in booked.sessions)
    over = sum(is_over(own, booked.chance) for own in booked.sessions)
    with st.container(horizontal=True, key="figures"):
        st.metric("Patients booked", f"{len(booked.booked):,} of {len(booked.waiting.patients):,}")
        if booked.due:
            st.metric(
                "Ready and due: booked in time",
                f"{booked.due_in_time:,} of {len(booked.due):,}",
                help="Of the patients who are ready, and due by the last session's date.",
            )
        st.metric("Session time used", f"{used / minutes:.0%}", help="On average, with turnovers.")
        st.metric(f"Sessions above {booked.chance:.0%}", f"{over} of {len(booked.sessions):,}")
    if booked.notes:
        st.warning(lines(booked.notes), icon=":material/info:")

    def choose() -> None:
        for point in st.session_state[CHART].selection.points:
            if (index := point.get("customdata")) is not None and index < len(booked.sessions):
                work.chosen = booked.sessions[index].session

    if work.chosen not in booked.waiting.sessions:
        work.chosen = booked.sessions[0].session
    with st.container(key="wide_weeks"):
        st.plotly_chart(
            weeks(booked.sessions, booked.chance, work.chosen),
            key=CHART,
            on_select=choose,
            selection_mode="points",
            config={"displayModeBar": False},
        )
    st.caption("Each bar is a session, with its chance of overrun. Choose one to change it below.")
