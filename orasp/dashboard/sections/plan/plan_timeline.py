"""The Plan page's Gantt charts: of the plan, and of a search's drafts."""

from functools import partial
from operator import attrgetter

import plotly.graph_objects as go
import streamlit as st

from orasp.charts.gantt import draft_gantt
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.widgets import job_panel, timeline
from orasp.dashboard.widgets.basics import show_chart
from orasp.model.day import Day
from orasp.model.plan import Plan
from orasp.studies.solved import Solved, solve_day

FIRST_DRAFT_SECONDS = 0.5  # waiting this long for it is quicker than running the page again


def show(workspace: Workspace, solved: Solved) -> None:
    day, plan = solved.result.day, solved.result.plan
    timeline.show(timeline.chosen_view(workspace, day, plan, solved.evaluation()), "gantt")
    st.caption(
        "A bar is a case's planned start and average duration; point at it for details. "
        "Where bars overlap, the later case is asked to be ready early and will usually wait."
    )


def preload() -> None:
    """An unseen chart, so that server and browser load their chart code before the first click."""
    with st.container(key="preload"):
        show_chart(go.Figure([go.Bar(), go.Scatter()]), "unseen")


def follow_search(workspace: Workspace) -> bool:
    """Show a running search's progress. Return whether its draft takes the plan's place."""
    with st.container():
        job = workspace.jobs.get("plan")
        if job is None or job.function is not solve_day:
            job_panel.follow(workspace, "plan")
            return False
        while job.draft is None and job.seconds < FIRST_DRAFT_SECONDS and not job.wait(0.02):
            pass
        job_panel.follow(workspace, "plan", partial(_draft, job.args[0]), attrgetter("draft"))
        return True


def _draft(day: Day, plan: Plan) -> None:
    st.markdown("**A draft.** It changes as the search finds better plans.")
    timeline.show(draft_gantt(day, plan), "draft")
