"""The Plan page's choices and buttons: in full at first, then folded away beside the title."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from orasp.dashboard.sections.plan.shown import Shown
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.widgets import choices, freedom, job_panel, timeline
from orasp.dashboard.widgets.settings import Settings
from orasp.model.day import Day
from orasp.studies.solved import make_plan


def show(workspace: Workspace, day: Day, shown: Shown | None, top: DeltaGenerator) -> None:
    is_running = "plan" in workspace.runs.jobs
    if shown is None and not is_running:
        if is_asking := freedom.is_unanswered(workspace, day):
            with st.container(border=True):
                freedom.question(workspace)
        with st.container(border=True):
            _choices(workspace, day, is_asking)
            if _is_blocked(workspace, day):
                return
            args = "plan", "Make the plan", make_plan, day
            job_panel.button(workspace, *args, kind="primary", disabled=is_asking)
        st.info(
            "Press **Make the plan** to see which rooms to open, whom to call in, "
            "and when each case should start.",
            icon=":material/lightbulb:",
        )
        timeline.preload()
        return
    is_blocked = _is_blocked(workspace, day)
    with top:
        with st.popover("Model and costs", icon=":material/tune:"), st.container(width=900):
            _choices(workspace, day)
        if shown and not (is_running or is_blocked):
            _button(workspace, day, shown)


def _is_blocked(workspace: Workspace, day: Day) -> bool:
    """Say why the booking cannot be kept, or why the last search failed, and offer a way on."""
    if not (is_blocked := freedom.is_blocked(Settings(workspace), day)):
        job_panel.show_failure(workspace, "plan")
    has_no_plan = is_blocked or "plan" in workspace.runs.failures
    if has_no_plan and freedom.plan_more_freely(workspace, day):
        st.rerun()
    return is_blocked


def _choices(workspace: Workspace, day: Day, is_asking: bool = False) -> None:
    settings = Settings(workspace)
    choices.model(settings, day)
    if not is_asking:
        freedom.choice(settings, day)
        freedom.offer(settings, day)
    choices.costs(settings, day)


def _button(workspace: Workspace, day: Day, shown: Shown) -> None:
    is_current = workspace.record.is_valid and not shown.change
    kind: job_panel.Kind = "secondary" if is_current else "primary"
    args = make_plan, day, workspace.record.present.plan
    job_panel.button(workspace, "plan", "Make the plan", *args, kind=kind)
