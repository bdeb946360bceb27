"""Load a day, edit its tables and see its problems."""

import streamlit as st

from orasp.dashboard.sections.day import (
    day_changes,
    day_editor,
    day_files,
    day_source,
    day_understood,
    day_urgent,
    earlier_log,
)
from orasp.dashboard.widgets.page import set_up

workspace = set_up("day")
st.title("Day")
st.caption("The cases to schedule, and the rooms and anesthesiologists you have for them.")
day_source.show(workspace)
if workspace.intake.error:
    day_files.show(workspace)
    day_source.corrections(workspace)
    st.stop()

with st.container():
    day_editor.verdict(workspace)
    day_changes.show(workspace)
    earlier_log.offer(workspace)
    day_files.show(workspace)
    day_understood.show(workspace)
    day_urgent.show(workspace)
    day_understood.routine_notes(workspace)
    day_source.corrections(workspace)
day_editor.show(workspace)
