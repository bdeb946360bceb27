"""The Plan page's Gantt charts."""

import streamlit as st

from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.widgets import timeline
from orasp.dashboard.widgets.basics import show_chart
from orasp.studies.solved import Solved


def show(workspace: Workspace, solved: Solved) -> None:
    day, plan = solved.result.day, solved.result.plan
    st.subheader("Timeline", anchor=False)
    show_chart(timeline.chosen_view(workspace, day, plan, solved.evaluation()), "gantt")
    st.caption(
        "A bar is a case's planned start and average duration; point at it for details. "
        "Where bars overlap, the later case is asked to be ready early and will usually wait."
    )
