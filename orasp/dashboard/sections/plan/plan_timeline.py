"""The Plan page's timelines: of the plan, and of a search's drafts."""

import streamlit as st

from orasp.charts.bar_text import ENDED_MARK, RUNNING_MARK
from orasp.charts.draft import draft_html
from orasp.dashboard.serving.jobs import Job, shared_pool
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.widgets import job_panel, timeline
from orasp.solving.solver import rough_plan
from orasp.studies.solved import Simulated, make_plan

FIRST_DRAFT_SECONDS = 0.5  # waiting this long for it is quicker than the next poll


def show(workspace: Workspace, shown: Simulated) -> None:
    day, plan = shown.day, shown.plan
    timeline.show(timeline.chosen_view(workspace, day, plan, shown.evaluation()), "gantt")
    st.caption(
        "A bar is a case's planned start and average duration; point at it for details. "
        "Where bars overlap, the later case is asked to be ready early and will usually wait."
        + f" {ENDED_MARK} has ended, and {RUNNING_MARK} is running."
        * (workspace.record.now is not None)
    )


def follow_search(workspace: Workspace) -> bool:
    """Show a running search's progress. Return whether its draft takes the plan's place."""
    with st.container():
        job = workspace.runs.jobs.get("plan")
        if job is None or job.function is not make_plan:
            job_panel.follow(workspace, "plan")
            return False
        _get_first_draft(job)
        job_panel.follow(workspace, "plan", live=_draft)
        return True


def _get_first_draft(job: Job) -> None:
    """Wait a moment for the search's. While the solver compiles, a new plan gets a rough one."""
    if not shared_pool().warm and job.draft is None and len(job.args) < 3:
        job.draft = rough_plan(job.args[0])
    while job.draft is None and job.seconds < FIRST_DRAFT_SECONDS and not job.wait(0.02):
        pass


def _draft(job: Job) -> None:
    if job.draft is not None:
        st.markdown("**A draft.** It changes as the search finds better plans.")
        st.container(key="wide_draft").html(draft_html(job.args[0], job.draft))
