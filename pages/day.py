"""Load a day, edit its tables and see its problems."""

import streamlit as st

from orasp.dashboard.sections.day import (
    day_editor,
    day_source,
    day_understood,
    earlier_log,
    stored_plan,
)
from orasp.dashboard.widgets import saving
from orasp.dashboard.widgets.page import set_up

workspace = set_up("day")
stored_plan.offer(workspace)
st.title("Day")
st.caption("The cases to schedule, and the rooms and anesthesiologists you have for them.")
day_source.show(workspace)
if workspace.intake.error:
    day_source.corrections(workspace)
    st.stop()

summary = st.container()  # filled last, once this run's edits are in
day_editor.show(workspace)
saving.save_now(workspace)
with summary:
    day_editor.verdict(workspace)
    earlier_log.offer(workspace)
    day_understood.show(workspace)
    day_understood.routine_notes(workspace)
    day_source.corrections(workspace)
