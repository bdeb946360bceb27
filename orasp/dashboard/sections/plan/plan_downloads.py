"""The Plan page's downloads: sheets to print, tables, calendars and the saved plan."""

import datetime
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.widgets.basics import bound, download, remembered, view_choice
from orasp.files.project import SUFFIX, project_bytes
from orasp.files.schedule import schedule_csv
from orasp.handouts.assignments import assignment_sheet
from orasp.handouts.calendars import calendars_zip, day_calendar, file_stem, people
from orasp.handouts.sheet import BRIEFING, day_sheet, listed_by, possible_lists
from orasp.handouts.workbook import plan_workbook
from orasp.model.plan import Plan
from orasp.studies.solved import Solved

USUAL_LISTS = ["room"]
# No name is blank, or a space alone.
_GROUPS = {"": "The whole day", " ": "Each person, in one zip"}


def show(
    workspace: Workspace, solved: Solved, version: int | None = None, earlier: Sequence[Plan] = ()
) -> None:
    """`version` is the plan's own, if it was published, and `earlier` those published before."""
    dates = workspace.tables.dates()
    date = min(dates) if len(dates) == 1 else None
    buttons = st.container(horizontal=True)
    with st.expander("Lists to print, and calendar files"):
        if len(replace(workspace.tables, date=None).dates()) != 1:
            _ask_date(workspace, date)
        lists = _ask_lists(workspace, solved)
        if date:
            _calendars(workspace, solved, date, version, earlier)
    with buttons:
        _sheets(workspace, solved, date, version, lists)
        _tables(workspace, solved)


def _ask_date(workspace: Workspace, date: datetime.date | None) -> None:
    def store(chosen: datetime.date | None) -> None:
        workspace.tables = replace(workspace.tables, date=chosen)
        workspace.choose()

    label, keys = "Date, for the sheet and the calendars", bound("plan_date", date, store)
    if readings := sorted(replace(workspace.tables, date=None).dates()):
        st.selectbox(label, readings, None, "{:%A %d %B %Y}".format, width=300, **keys)
    else:
        st.date_input(label, None, datetime.date.min, datetime.date.max, width=300, **keys)


def _ask_lists(workspace: Workspace, solved: Solved) -> list[str]:
    """A choice that this day has no use for is kept for the next."""
    day = solved.result.day
    possible = possible_lists(day, solved.result.plan)
    kept = workspace.view.get("sheet_lists", USUAL_LISTS)

    def store(chosen: list[str]) -> None:
        workspace.view["sheet_lists"] = chosen + [name for name in kept if name not in possible]

    return st.pills(
        "On the day sheet, after the timeline",
        possible,
        selection_mode="multi",
        format_func=lambda by: "Briefing" if by == BRIEFING else f"By {listed_by(day, by)}",
        **bound("sheet_lists", [name for name in kept if name in possible], store),
    )


def _calendars(
    workspace: Workspace,
    solved: Solved,
    date: datetime.date,
    version: int | None,
    earlier: Sequence[Plan],
) -> None:
    day, plan = solved.result.day, solved.result.plan
    with st.container(horizontal=True, vertical_alignment="bottom"):
        who = st.selectbox(
            "Calendar for",
            format_func=lambda name: _GROUPS.get(name, name),
            width=300,
            **view_choice(workspace, "calendar_for", [*_GROUPS, *people(day, plan, earlier)]),
        )
        button = st.container(width="content")
        procedures = any(case.procedure for case in day.cases) and st.checkbox(
            "Include procedures",
            help="Calendars are often copied to phones and outside servers.",
            **remembered(workspace, "calendar_procedures", False),
        )
    write, suffix = (
        (calendars_zip, "zip") if who == " " else (partial(day_calendar, person=who), "ics")
    )
    make = partial(
        write, day, plan, date=date, version=version, procedures=procedures, earlier=earlier
    )
    data = workspace.file("calendar", (solved, date, version, who, procedures, earlier), make)
    with button:
        download("Download the calendar", data, f"{file_stem(date, who)}.{suffix}")


def _sheets(
    workspace: Workspace,
    solved: Solved,
    date: datetime.date | None,
    version: int | None,
    lists: list[str],
) -> None:
    about = solved.result.day, solved.result.plan, workspace.title
    inputs, dated = (solved, workspace.title, date, version), f"-{date}" * bool(date)
    sheet = partial(day_sheet, *about, date=date, version=version, lists=lists)
    data = workspace.file("day-sheet", (*inputs, lists), sheet)
    download("Day sheet to print", data, f"day-sheet{dated}.html")
    if solved.result.day.has_teams:
        board = partial(assignment_sheet, *about, date=date, version=version)
        data = workspace.file("assignments", inputs, lambda: board().encode())
        download("Assignments to print", data, f"assignments{dated}.html")


def _tables(workspace: Workspace, solved: Solved) -> None:
    day, plan = solved.result.day, solved.result.plan
    for label, name, make in (
        ("Download the schedule (CSV)", "schedule.csv", partial(schedule_csv, day, plan)),
        ("Excel workbook", "schedule.xlsx", partial(plan_workbook, day, plan)),
    ):
        download(label, workspace.file(name, solved, make), name)
    project, name = workspace.project(), f"plan{SUFFIX}"
    saved = workspace.file(name, vars(project), partial(project_bytes, project))
    hint = "One file with the day, costs, pins and plan. Upload it on the Day page to reopen it."
    download("Save everything", saved, name, help=hint)
