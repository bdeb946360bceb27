"""Score the plan that is already booked against an optimised one."""

import streamlit as st

from orasp.dashboard.sections import booked_comparison
from orasp.dashboard.widgets import job_panel
from orasp.dashboard.widgets.page import link, require_day, set_up
from orasp.model.replanning.booked import has_booked_plan
from orasp.studies.booked_review import review

workspace = set_up("booked")
st.title("Booked plan")
day = require_day(workspace)

if not has_booked_plan(workspace.record.listed):
    st.info("This day has no booked plan. Give its cases a booked room and start to score one.")
    link("day", workspace, "Add them under Show optional columns and tables on the Day page")
    st.stop()

st.markdown(
    "**How does your own plan compare?** It is checked, any missing anesthesiologists are filled "
    "in, and it meets the same simulated days as an optimised plan."
)
label, is_complete = "Score the booked plan", lambda scored: scored.finding.complete
if found := job_panel.result(workspace, "review", label, review, (day,), is_complete=is_complete):
    booked_comparison.show(workspace, day, *found)
