"""Fill the coming weeks' sessions from a waiting list."""

import streamlit as st

from orasp.dashboard.sections.waiting import filling, outcome, session, source
from orasp.dashboard.widgets.page import set_up

workspace = set_up("waiting")
work = workspace.waiting
work.collect()
st.title("Waiting list")
st.caption("Fill the coming weeks' sessions, to a chance of overrun that you accept.")
source.show(workspace)
if work.loaded is None or work.upload.error or work.upload.offered:
    st.stop()

source.describe(work.loaded)
with st.container():
    filling.controls(work)
if (booked := work.bookings.booked) and not work.job:
    filling.summary(work, booked)
    session.show(workspace, booked)
    outcome.not_booked(workspace, booked)
    st.subheader("Use the bookings", anchor=False)
    outcome.everyone(booked)
    outcome.take_on(workspace, booked)
