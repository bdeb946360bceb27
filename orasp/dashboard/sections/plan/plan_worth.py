"""On request, what one of the plan's rooms or call-ins is worth."""

import streamlit as st

from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import plain
from orasp.dashboard.widgets import job_panel
from orasp.dashboard.widgets.basics import view_choice
from orasp.model.result import Result
from orasp.studies.briefing import worth_of


def show(workspace: Workspace, result: Result) -> None:
    with st.expander("What is a room or a call-in worth?"):
        names = [*result.called_in, *result.open_rooms]
        name = st.selectbox(
            "Plan the day without", width=320, **view_choice(workspace, "without", names)
        )
        args = (result.day, result.plan, name)
        if answer := workspace.recall("without", args):
            st.markdown(plain(answer))
        else:
            job_panel.show(workspace, "without", "Work it out", worth_of, *args, kind="secondary")
