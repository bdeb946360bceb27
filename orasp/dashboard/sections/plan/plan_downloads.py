"""The Plan page's downloads: sheets to print, tables, calendars and the saved plan."""

import datetime
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from orasp.dashboard.sections.plan.shown import why_outdated
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.widgets.basics import bound, download, remembered, view_choice
from orasp.dashboard.widgets.saving import attempt, date_choice
from orasp.files.schedule import schedule_csv
from orasp.handouts.assignments import assignment_sheet
from orasp.handouts.calendars import (
    calendars_zip,
    day_calendar,
    file_stem,
    local_zone,
    next_sequence,
    people,
)
from orasp.handouts.sheet import BRIEFING, day_sheet, listed_by, possible_lists
from orasp.handouts.workbook import plan_workbook
from orasp.model.options import zone_name, zone_names
from orasp.model.plan import Plan
from orasp.record.editing import with_options
from orasp.record.saved_file import SUFFIX, record_bytes
from orasp.studies.solved import Simulated

USUAL_LISTS = ["room"]
# No name is blank, or a space alone.
_GROUPS = {"": "The whole day", " ": "Each person, in one zip"}


def show(
    workspace: Workspace,
    shown: Simulated,
    top: DeltaGenerator,
    version: int | None = None,
    earlier: Sequence[Plan] = (),
) -> None:
    """The day sheet goes into `top`, beside the page's title.

    `version` is the plan's own, if it was published, and `earlier` those published before.
    """
    date = workspace.record.date
    is_accepted = version and workspace.record.is_valid  # published as it stands
    outdated = "" if is_accepted else why_outdated(workspace.record)
    buttons = st.container(horizontal=True)
    with st.expander("Lists to print, and calendar files"):
        if len(replace(workspace.record.tables, date=None).dates()) != 1:
            date_choice(workspace, "plan_date", "Date, for the sheet and the calendars")
        lists = _ask_lists(workspace, shown)
        if date:
            _calendars(workspace, shown, date, version, earlier, outdated)
    with buttons:
        _sheets(workspace, shown, top, date, version, lists, outdated)
        _tables(workspace, shown, outdated)


def _ask_lists(workspace: Workspace, shown: Simulated) -> list[str]:
    """A choice that this day has no use for is kept for the next."""
    day = shown.day
    possible = possible_lists(day, shown.plan)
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
    shown: Simulated,
    date: datetime.date,
    version: int | None,
    earlier: Sequence[Plan],
    outdated: str,
) -> None:
    day, plan = shown.day, shown.plan
    with st.container(horizontal=True, vertical_alignment="bottom"):
        who = st.selectbox(
            "Calendar for",
            format_func=lambda name: _GROUPS.get(name, name),
            width=300,
            **view_choice(workspace, "calendar_for", [*_GROUPS, *people(day, plan, earlier)]),
        )
        zone = _ask_zone(workspace)
        button = st.container(width="content")
        procedures = any(case.procedure for case in day.cases) and st.checkbox(
            "Include procedures",
            help="Calendars are often copied to phones and outside servers.",
            **remembered(workspace, "calendar_procedures", False),
        )
    write, suffix = (
        (calendars_zip, "zip") if who == " " else (partial(day_calendar, person=who), "ics")
    )
    about: dict[str, Any] = {
        "date": date,
        "version": version,
        "procedures": procedures,
        "earlier": earlier,
        "outdated": outdated,
    }
    data = workspace.caches.value(
        "calendar",
        (shown, about, who, zone, workspace.open_day.revision),
        lambda: write(day, plan, sequence=next_sequence(), time_zone=zone, **about),
    )
    with button:
        download("Download the calendar", data, f"{file_stem(date, who)}.{suffix}")


def _ask_zone(workspace: Workspace) -> str:
    """Until one is chosen it is the browser's, since a server may be set to any zone."""
    chosen = workspace.record.listed.options.time_zone
    zone = chosen or zone_name(st.context.timezone) or local_zone() or "UTC"
    st.selectbox(
        "The hospital's time zone",
        zone_names(),
        format_func=lambda name: name.replace("_", " "),
        width=240,
        **bound("time_zone", zone, partial(attempt, _keep_zone, workspace)),
    )
    return zone


def _keep_zone(workspace: Workspace, zone: str) -> None:
    """Unlike a cost, it is not for one day only."""
    workspace.edit("the change of time zone", lambda record: with_options(record, time_zone=zone))
    if not workspace.example and (department := workspace.department):
        department.keep_options({"time_zone": zone})


def _sheets(
    workspace: Workspace,
    shown: Simulated,
    top: DeltaGenerator,
    date: datetime.date | None,
    version: int | None,
    lists: list[str],
    outdated: str,
) -> None:
    about = shown.day, shown.plan, workspace.record.title
    inputs, dated = (
        (shown, workspace.record.title, date, version, outdated),
        f"-{date}" * bool(date),
    )
    sheet = partial(day_sheet, *about, date=date, version=version, lists=lists, outdated=outdated)
    data = workspace.caches.value("day-sheet", (*inputs, lists), sheet)
    with top:
        kind = "secondary" if outdated else "primary"
        download("Day sheet to print", data, f"day-sheet{dated}.html", type=kind)
    if shown.day.has_teams:
        board = partial(assignment_sheet, *about, date=date, version=version, outdated=outdated)
        data = workspace.caches.value("assignments", inputs, lambda: board().encode())
        download("Assignments to print", data, f"assignments{dated}.html")


def _tables(workspace: Workspace, shown: Simulated, outdated: str) -> None:
    day, plan, record = shown.day, shown.plan, workspace.record
    for label, name, make in (
        (
            "Download the schedule (CSV)",
            "schedule.csv",
            partial(schedule_csv, record.with_listed_ids(day), plan),
        ),
        (
            "Excel workbook",
            "schedule.xlsx",
            partial(plan_workbook, record.with_listed_ids(day), plan, outdated),
        ),
    ):
        download(label, workspace.caches.value(name, (shown, outdated), make), name)
    name = f"plan{SUFFIX}"
    saved = workspace.caches.value(name, record, partial(record_bytes, record))
    hint = "One file with the day, its real times and its plan. Upload it on Day to reopen it."
    download("Save everything", saved, name, help=hint)
