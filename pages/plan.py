"""Choose a model and costs, make the plan, see it and download it."""

import streamlit as st

from orasp.dashboard.sections.plan import (
    plan_controls,
    plan_outlook,
    plan_publish,
    plan_schedule,
    plan_summary,
    plan_timeline,
    plan_worth,
)
from orasp.dashboard.sections.plan.shown import shown_plan
from orasp.dashboard.widgets.page import require_day, set_up

workspace = set_up("plan")
top = st.container(horizontal=True, vertical_alignment="center", key="top")
top.title("Plan")
day = require_day(workspace)

shown = shown_plan(workspace)
plan_controls.show(workspace, day, shown, top)
if plan_timeline.follow_search(workspace) or shown is None:
    st.stop()

plan_summary.headline(workspace, shown)
with plan_outlook.beside(workspace, shown.simulated):
    plan_timeline.show(workspace, shown.simulated)
    if plan_publish.is_offered(workspace):
        plan_publish.show(workspace, shown.simulated, top)
    plan_summary.details(workspace, shown)
    plan_schedule.show(workspace, shown.simulated, top)
plan_worth.show(workspace, shown.simulated)
