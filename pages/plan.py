"""Choose a model and costs, make the plan, see it and download it."""

import streamlit as st

from orasp.dashboard.sections.plan import (
    plan_controls,
    plan_outlook,
    plan_proof,
    plan_publish,
    plan_schedule,
    plan_summary,
    plan_timeline,
    plan_worth,
)
from orasp.dashboard.widgets import saving
from orasp.dashboard.widgets.page import require_day, set_up

workspace = set_up("plan")
top = st.container(horizontal=True, vertical_alignment="center", key="top")
top.title("Plan")
day = require_day(workspace)

plan_proof.adopt(workspace)
saving.save_now(workspace)
plan_controls.show(workspace, day, top)
solved = workspace.results.get("plan")
if plan_timeline.follow_search(workspace) or solved is None:
    st.stop()

plan_summary.headline(workspace, solved, day)
with plan_outlook.beside(workspace, solved):
    plan_timeline.show(workspace, solved)
    if workspace.saved.date:
        plan_publish.show(workspace, solved, workspace.saved.date)
    plan_summary.details(workspace, solved, day)
    plan_schedule.show(workspace, solved)
plan_worth.show(workspace, solved.result)
