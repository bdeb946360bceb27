"""Edit and pin cases, and re-plan with few changes."""

import streamlit as st

from orasp.dashboard.sections.adjust import adjust_day
from orasp.dashboard.widgets import job_panel
from orasp.dashboard.widgets.page import require_day, require_no_waiting_upload, set_up
from orasp.studies.solved import solve_day

workspace = set_up("adjust")
st.title("Adjust")
require_no_waiting_upload(workspace)

if workspace.draft is None:
    day = require_day(workspace)
    st.info("Make a plan first. Here you can then move and pin cases, and re-plan after a change.")
    job_panel.show(workspace, "plan", "Make the plan", solve_day, day)
    st.stop()

adjust_day.show(workspace, workspace.draft)
