"""The Plan page's schedule table and its download."""

from functools import partial

import streamlit as st

from orasp.dashboard.widgets import download
from orasp.files.schedule import schedule_csv, schedule_frame
from orasp.studies.solved import Solved

HEADINGS = {
    "room": "Room",
    "start": "Start",
    "expected_end": "Expected end",
    "case_id": "Case",
    "procedure": "Procedure",
    "specialty": "Specialty",
    "surgeon": "Surgeon",
    "anesthesiologist": "Anesthesiologist",
}


def show(solved: Solved) -> None:
    day, plan = solved.result.day, solved.result.plan
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.subheader("Schedule", anchor=False)
        download("Download the schedule (CSV)", partial(schedule_csv, day, plan), "schedule.csv")
    frame = schedule_frame(day, plan)
    frame["procedure"] = [day.case_by_id[name].procedure for name in frame["case_id"]]
    room_order = {name: place for place, name in enumerate(day.room_by_id)}
    frame = frame.sort_values("room", key=lambda rooms: rooms.map(room_order), kind="stable")
    filled = [name for name in HEADINGS if frame[name].astype(bool).any()]
    st.dataframe(frame[filled].rename(columns=HEADINGS), hide_index=True)
