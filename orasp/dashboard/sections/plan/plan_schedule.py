"""The Plan page's schedule table, measures, costs and downloads."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from orasp.dashboard.sections.plan import (
    plan_costs,
    plan_downloads,
    plan_publish,
    plan_surgeons,
    plan_teams,
)
from orasp.dashboard.serving.workspace import Workspace
from orasp.handouts.lists import case_list, room_measures
from orasp.studies.solved import Simulated

DEFINITIONS = (
    "Raw utilisation is the share of opening hours spent on cases; adjusted adds turnover. "
    "Under-utilised time runs from the last case's end to closing, and over-utilised time past it. "
    "A start is on time within {:g} minutes of plan. All are averages over simulated days."
)


def show(workspace: Workspace, shown: Simulated, top: DeltaGenerator) -> None:
    day, plan = shown.day, shown.plan
    st.subheader("Schedule", anchor=False)
    if not plan_publish.is_offered(workspace):  # a stored day has them beside Publish
        plan_downloads.show(workspace, shown, top)
    titles = [
        "Cases",
        *["Teams"] * day.has_teams,
        *["Surgeons"] * bool(day.surgeon_by_id),
        "Room measures",
        "Costs",
    ]
    cases, *people, rooms, costs = st.tabs(titles)
    surgeons = people[day.has_teams :]
    cases.dataframe(case_list(day, plan), hide_index=True)
    if day.has_teams:
        people[0].dataframe(plan_teams.table(shown), hide_index=True, height="content")
    if surgeons:
        surgeons[0].dataframe(plan_surgeons.table(shown), hide_index=True, height="content")
    rooms.dataframe(room_measures(shown.indicators), hide_index=True, placeholder="")
    rooms.caption(DEFINITIONS.format(day.options.grace_min))
    right = {"Cost": st.column_config.TextColumn(alignment="right")}
    costs.dataframe(
        plan_costs.breakdown(shown, workspace.currency),
        hide_index=True,
        width=640,
        column_config=right,
    )
    if surgeons:
        costs.caption("Surgeons' time between cases includes the turnovers within their lists.")
