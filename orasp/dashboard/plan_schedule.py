"""The Plan page's schedule table, measures and downloads."""

from functools import partial

import streamlit as st

from orasp.dashboard.widgets import download
from orasp.dashboard.workspace import Workspace
from orasp.files.project import SUFFIX, project_bytes
from orasp.files.schedule import schedule_csv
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
        download("Download the schedule (CSV)", partial(schedule_csv, day, plan), "schedule.csv")
        download("Excel workbook", partial(plan_workbook, day, plan), "schedule.xlsx")
        download(
            "Day sheet to print", partial(day_sheet, day, plan, workspace.title), "day-sheet.html"
        )
        save(workspace)
    cases, rooms = st.tabs(["Cases", "Room measures"])
    cases.dataframe(case_list(day, plan), hide_index=True)
    rooms.dataframe(room_measures(solved.indicators), hide_index=True, placeholder="")
    rooms.caption(DEFINITIONS.format(day.options.grace_min))


def save(workspace: Workspace) -> None:
    hint = "One file with the day, costs, pins and plan. Upload it on the Day page to reopen it."
    download(
        "Save everything", partial(project_bytes, workspace.project()), f"plan{SUFFIX}", help=hint
    )
