"""The Plan page's schedule table, measures, costs and downloads."""

from functools import partial

import streamlit as st

from orasp.dashboard.sections.plan import plan_costs, plan_surgeons, plan_teams
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.widgets.basics import download
from orasp.files.project import SUFFIX, project_bytes
from orasp.files.schedule import schedule_csv
from orasp.handouts.assignments import assignment_sheet
from orasp.handouts.lists import case_list, room_measures
from orasp.handouts.sheet import day_sheet
from orasp.handouts.workbook import plan_workbook
from orasp.studies.solved import Solved

DEFINITIONS = (
    "Raw utilisation is the share of opening hours spent on cases; adjusted adds turnover. "
    "Under-utilised time runs from the last case's end to closing, and over-utilised time past it. "
    "A start is on time within {:g} minutes of plan. All are averages over simulated days."
)


def show(workspace: Workspace, solved: Solved) -> None:
    day, plan = solved.result.day, solved.result.plan
    st.subheader("Schedule", anchor=False)
    with st.container(horizontal=True):
        _downloads(workspace, solved)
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
        people[0].dataframe(plan_teams.table(solved), hide_index=True, height="content")
    if surgeons:
        surgeons[0].dataframe(plan_surgeons.table(solved), hide_index=True, height="content")
    rooms.dataframe(room_measures(solved.indicators), hide_index=True, placeholder="")
    rooms.caption(DEFINITIONS.format(day.options.grace_min))
    right = {"Cost": st.column_config.TextColumn(alignment="right")}
    costs.dataframe(plan_costs.breakdown(solved), hide_index=True, width=640, column_config=right)
    if surgeons:
        costs.caption("Surgeons' time between cases includes the turnovers within their lists.")


def _downloads(workspace: Workspace, solved: Solved) -> None:
    day, plan = solved.result.day, solved.result.plan
    if day.has_teams:
        name, sheet = "assignments.html", partial(assignment_sheet, day, plan, workspace.title)
        download(
            "Assignments to print", workspace.file(name, solved, lambda: sheet().encode()), name
        )
    for label, name, make in (
        ("Download the schedule (CSV)", "schedule.csv", partial(schedule_csv, day, plan)),
        ("Excel workbook", "schedule.xlsx", partial(plan_workbook, day, plan)),
        ("Day sheet to print", "day-sheet.html", partial(day_sheet, day, plan, workspace.title)),
    ):
        download(label, workspace.file(name, solved, make), name)
    project, name = workspace.project(), f"plan{SUFFIX}"
    saved = workspace.file(name, vars(project), partial(project_bytes, project))
    hint = "One file with the day, costs, pins and plan. Upload it on the Day page to reopen it."
    download("Save everything", saved, name, help=hint)
