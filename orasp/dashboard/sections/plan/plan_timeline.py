"""The Plan page's Gantt charts."""

import streamlit as st

from orasp.charts.gantt import gantt
from orasp.charts.lanes import VIEWS
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.widgets.basics import show_chart, view_choice
from orasp.studies.solved import Solved


def show(workspace: Workspace, solved: Solved) -> None:
    day, plan = solved.result.day, solved.result.plan
    views = [name for name, view in VIEWS.items() if view.lanes(day, plan)]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.subheader("Timeline", anchor=False)
        by = st.segmented_control(
            "Rows of the timeline",
            format_func=lambda name: f"By {name}",
            required=True,
            label_visibility="collapsed",
            **view_choice(workspace, "timeline", views),
        )
    show_chart(gantt(day, plan, solved.evaluation().cases, str(by)), "gantt")
    st.caption(
        "A bar is a case's planned start and average duration; point at it for details. "
        "Where bars overlap, the later case is asked to be ready early and will usually wait."
    )
