"""The Plan page's choices and buttons: in full at first, then folded away beside the title."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.widgets import choices, freedom, job_panel, timeline
from orasp.model.day import Day
from orasp.studies.solved import LONGER, Solved, search_longer, solve_day

LONGER_HELP = f"Search {LONGER} times as long. The plan changes only if a cheaper one is found."


def show(workspace: Workspace, day: Day, top: DeltaGenerator) -> None:
    solved, is_running = workspace.results.get("plan"), "plan" in workspace.jobs
    if solved is None and not is_running:
        with st.container(border=True):
            _choices(workspace, day)
            job_panel.show(workspace, "plan", "Make the plan", solve_day, day)
        st.info(
            "Press **Make the plan** to see which rooms to open, whom to call in, "
            "and when each case should start.",
            icon=":material/lightbulb:",
        )
        timeline.preload()
        return
    with top:
        with st.popover("Model and costs", icon=":material/tune:"), st.container(width=900):
            _choices(workspace, day)
        if solved and not is_running:
            _buttons(workspace, day, solved)
    job_panel.show_failure(workspace, "plan")


def _choices(workspace: Workspace, day: Day) -> None:
    choices.model(workspace, day)
    freedom.choice(workspace, day)
    freedom.offer(workspace, day)
    choices.costs(workspace, day)


def _buttons(workspace: Workspace, day: Day, solved: Solved) -> None:
    is_current = solved.asked == day
    if is_current and solved.may_improve:
        st.button(
            "Search longer",
            "search_longer",
            help=LONGER_HELP,
            icon=":material/more_time:",
            on_click=workspace.start,
            args=("plan", search_longer, solved),
        )
    kind: job_panel.Kind = "secondary" if is_current else "primary"
    job_panel.button(workspace, "plan", "Make the plan", solve_day, day, kind=kind)
