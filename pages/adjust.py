"""Edit and pin cases, record real times, and re-plan with few changes."""

import streamlit as st

from orasp.dashboard.sections.adjust import adjust_day
from orasp.dashboard.widgets import job_panel
from orasp.dashboard.widgets.page import name_day, require_day, require_no_waiting_upload, set_up
from orasp.studies.solved import make_plan

workspace = set_up("adjust")
top = st.container(horizontal=True, vertical_alignment="bottom", key="top")
top.title("Adjust", width="content")
require_no_waiting_upload(workspace)

if workspace.record.draft is None:
    day = require_day(workspace)
    st.info("Make a plan first. Here you can then move and pin cases, and re-plan after a change.")
    job_panel.show(workspace, "plan", "Make the plan", make_plan, day)
    st.stop()

with top:
    name_day(workspace)
adjust_day.show(workspace)
