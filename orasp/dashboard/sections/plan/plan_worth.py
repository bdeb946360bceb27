"""On request, what one of the plan's rooms or call-ins is worth."""

import streamlit as st

from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import plain
from orasp.dashboard.widgets import job_panel
from orasp.dashboard.widgets.basics import view_choice
from orasp.model.plan import called_in, open_rooms
from orasp.studies.briefing import worth_of
from orasp.studies.solved import Simulated


def show(workspace: Workspace, shown: Simulated) -> None:
    day, plan = shown.day, shown.plan
    with st.expander("What is a room or a call-in worth?"):
        names = [*called_in(day, plan), *open_rooms(day, plan)]
        name = st.selectbox(
            "Plan the day without", width=320, **view_choice(workspace, "without", names)
        )
        args = day, plan, name
        if found := job_panel.result(
            workspace, "without", "Work it out", worth_of, args, name, kind="secondary"
        ):
            st.markdown(plain(found.value))
