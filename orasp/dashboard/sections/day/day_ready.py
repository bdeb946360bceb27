"""The way from a day without problems to its plan. For a stored day it is one button."""

import streamlit as st

from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import day_size
from orasp.dashboard.widgets import freedom, timeline
from orasp.dashboard.widgets.page import go_to, link
from orasp.dashboard.widgets.settings import Settings
from orasp.model.day import Day
from orasp.studies.solved import make_plan


def show(workspace: Workspace, day: Day) -> None:
    plans_here = bool(workspace.open_day.revision) and not workspace.record.draft
    if plans_here and freedom.is_blocked(Settings(workspace), day):
        if freedom.plan_more_freely(workspace, day):
            go_to("plan", workspace)
        return
    if is_asking := plans_here and freedom.is_unanswered(workspace, day):
        with st.container(border=True):
            freedom.question(workspace)
    is_decided = plans_here and freedom.is_offered(day) and not is_asking
    kept = f" {freedom.KEPT[day.options.may_change]}." * is_decided
    with st.container(horizontal=True, vertical_alignment="center"):
        st.success(f"Ready to plan: {day_size(day)}.{kept}", icon=":material/check_circle:")
        icon = ":material/play_arrow:"
        if not plans_here:
            link("plan", workspace, "**Plan this day**")
        elif st.button("Make the plan", "plan_now", type="primary", icon=icon, disabled=is_asking):
            workspace.start("plan", make_plan, day)
            go_to("plan", workspace)
        else:
            timeline.preload()
