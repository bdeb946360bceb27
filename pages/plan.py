"""Choose a model and costs, make the plan, see it and download it."""

import streamlit as st

from orasp.dashboard.sections.plan import (
    plan_outlook,
    plan_proof,
    plan_publish,
    plan_schedule,
    plan_summary,
    plan_timeline,
    plan_worth,
)
from orasp.dashboard.widgets import choices, freedom, job_panel, saving
from orasp.dashboard.widgets.page import require_day, set_up
from orasp.studies.solved import solve_day

workspace = set_up("plan")
st.title("Plan")
day = require_day(workspace)

with st.container(border=True):
    choices.model(workspace, day)
    freedom.choice(workspace, day)
    choices.costs(workspace, day)
    is_busy = bool({"plan", freedom.JOB} & (workspace.jobs.keys() | workspace.failures.keys()))
    with st.container(horizontal=not is_busy):
        job_panel.show(workspace, "plan", "Make the plan", solve_day, day)
        freedom.offer(workspace, day)

plan_proof.adopt(workspace)
saving.save_now(workspace)
solved = workspace.results.get("plan")
if solved is None:
    if "plan" not in workspace.jobs:
        st.info(
            "Press **Make the plan** to see which rooms to open, whom to call in, "
            "and when each case should start.",
            icon=":material/lightbulb:",
        )
    st.stop()

if workspace.saved.date:
    plan_publish.show(workspace, solved, workspace.saved.date)
plan_summary.show(workspace, solved, day)
with plan_outlook.beside(workspace, solved):
    plan_timeline.show(workspace, solved)
    plan_schedule.show(workspace, solved)
plan_worth.show(workspace, solved.result)
