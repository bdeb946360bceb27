"""Fill the coming weeks' sessions from a waiting list."""

import streamlit as st

from orasp.dashboard.sections.waiting import filling, outcome, session, source, storing
from orasp.dashboard.widgets.page import set_up

workspace = set_up("waiting")
work = workspace.waiting
st.title("Waiting list")
st.caption("Fill the coming weeks' sessions, to a chance of overrun that you accept.")
storing.problems(work)
if work.clash:
    st.stop()
source.show(workspace)
if work.loaded is None or work.upload.error or work.upload.offered:
    source.how_read(workspace)
    st.stop()

source.describe(workspace, work.loaded)
with st.container():
    storing.status(workspace)
with st.container():
    filling.controls(work)
if (booked := work.bookings.booked) and not work.job:
    filling.summary(work, booked)
    session.show(workspace, booked)
    outcome.not_booked(workspace, booked)
    st.subheader("Use the bookings", anchor=False)
    outcome.everyone(booked)
    outcome.take_on(workspace, booked)
