"""The Plan page's choices and buttons: in full at first, then folded away beside the title."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from orasp.dashboard.sections.plan.shown import Shown
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.widgets import choices, freedom, job_panel, timeline
from orasp.dashboard.widgets.settings import Settings
from orasp.model.day import Day
from orasp.studies.solved import LONGER, make_plan, search_longer

LONGER_HELP = f"Search {LONGER} times as long. The plan changes only if a cheaper one is found."


def show(workspace: Workspace, day: Day, shown: Shown | None, top: DeltaGenerator) -> None:
    is_running = "plan" in workspace.runs.jobs
    if shown is None and not is_running:
        with st.container(border=True):
            _choices(workspace, day)
            if freedom.is_blocked(Settings(workspace), day):
                return
            job_panel.show(workspace, "plan", "Make the plan", make_plan, day)
        st.info(
            "Press **Make the plan** to see which rooms to open, whom to call in, "
            "and when each case should start.",
            icon=":material/lightbulb:",
        )
        timeline.preload()
        return
    is_blocked = freedom.is_blocked(Settings(workspace), day)
    with top:
        with st.popover("Model and costs", icon=":material/tune:"), st.container(width=900):
            _choices(workspace, day)
        if shown and not (is_running or is_blocked):
            _buttons(workspace, day, shown)
    job_panel.show_failure(workspace, "plan")


def _choices(workspace: Workspace, day: Day) -> None:
    settings = Settings(workspace)
    choices.model(settings, day)
    freedom.choice(settings, day)
    freedom.offer(settings, day)
    choices.costs(settings, day)


def _buttons(workspace: Workspace, day: Day, shown: Shown) -> None:
    solved, is_current = shown.solved, workspace.record.is_valid and not shown.change
    if is_current and solved and solved.may_improve:
        st.button(
            "Search longer",
            "search_longer",
            help=LONGER_HELP,
            icon=":material/more_time:",
            on_click=workspace.start,
            args=("plan", search_longer, solved),
        )
    kind: job_panel.Kind = "secondary" if is_current else "primary"
    args = make_plan, day, workspace.record.present.plan
    job_panel.button(workspace, "plan", "Make the plan", *args, kind=kind)
