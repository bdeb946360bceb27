"""The Day page's verdict on the day, and its editable tables."""

from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from orasp.dashboard.sections.day import day_flips, day_helpers, day_ready, table_editor
from orasp.dashboard.sections.department import remember_button
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import heading
from orasp.dashboard.widgets.basics import download, remembered, show_problems
from orasp.dashboard.widgets.page import day_title
from orasp.files.meaning.tables import COLUMNS, RECENT_COLUMNS, RULE_TABLES
from orasp.files.writing import day_workbook
from orasp.model.errors import Origin
from orasp.model.records import ANESTHESIA, POSITIONS, ROLES

TABLE_HINTS = {
    "cases": "One row a case. Durations are in minutes; a blank one is taken from Durations.",
    "rooms": "Join several specialties with |. A room with none takes every case.",
    "anesthesiologists": "Duty is regular or on-call. Someone with no specialties covers all.",
    "surgeons": "Only surgeons with hours or flip rooms need a row. No case is planned before "
    "Starts, and work past Ends is overtime.",
    "equipment": "What cases must share. Name it in the cases' Equipment column; "
    "a kind that is not listed here is never short.",
    "blocks": "A room with blocks starts a case only within a block of its surgeon, or else of "
    "its specialty.",
    "urgent": "Cases that are not yet known, a row for each kind. These rows take the place of the "
    "one figure above. A blank specialty may use any room and person.",
    "posts": "Duties outside the rooms, such as the labor ward. Each takes one person for its "
    "hours: whoever has it under Anesthesiologists, or else someone whom the list can spare.",
    "durations": "Usual durations of a specialty or procedure, for cases that give none.",
    "settings": "This day's own costs and options. What you choose on the Plan page comes first.",
}
ALWAYS_SHOWN = {
    "cases": ("case_id", "specialty", "mean_min", "sd_min"),
    "rooms": ("room_id", "specialties", "opens", "closes", "turnover_min"),
    "anesthesiologists": ("anesthesiologist_id", "specialties", "duty", "shift_start", "shift_end"),
    "durations": ("specialty", "procedure", "mean_min", "sd_min"),
    "settings": ("name", "value"),
    **{table: COLUMNS[table] for table in RULE_TABLES},
    "surgeons": ("surgeon", "starts", "ends"),
}
TYPED_COLUMNS = ("procedure", "surgeon")  # offered too while there is no case
TEAM_COLUMNS = ("role", "max_rooms", "independent", "zone")
OPTIONAL_TEAM_COLUMNS = ("supervisor", "pin_supervisor")
TEAM_HINTS = {
    "rooms": "A physician directs in one zone a day.",
    "anesthesiologists": "A physician directs nurses and residents, or works alone.",
}
COLUMN_HINTS = {
    ("anesthesiologists", "role"): "Blank is physician. A CRNA or assistant is a nurse.",
    ("anesthesiologists", "max_rooms"): "How many cases a physician may direct at once: "
    "4 if blank, 0 for none, and at most the setting resident_limit with a resident.",
    ("anesthesiologists", "independent"): "Write yes for a nurse who works without a supervisor.",
    ("anesthesiologists", "must_leave"): "Write yes for someone who cannot stay. They get no case "
    "that is planned to end after their shift.",
    ("anesthesiologists", "post"): "Their duty outside the rooms, such as Labor ward. It lasts "
    "their shift, unless the Posts table gives its hours.",
    ("surgeons", "overlap_min"): "Their next case, if in another room, may start this long before "
    "the last one ends.",
    ("posts", "role"): "Who may have the post. Blank is anybody.",
    ("posts", "specialty"): "What its person must cover. Blank is anybody.",
    ("rooms", "zone"): "Rooms near enough for one physician. Those left blank are one zone.",
    ("cases", "surgeon"): "Join several with |. The case needs them all.",
    ("cases", "position"): "Whether the case must be first or last in its room.",
    ("cases", "list_order"): "A surgeon's numbered cases run in rising order.",
    ("cases", "equipment"): "Join several kinds with |. The case holds one of each.",
    ("cases", "anesthesia"): "Choose none if the case needs no anesthesiologist, "
    "or physician if one must do it in person.",
    ("cases", "start_by"): "For an urgent case: the time by which it should really start.",
    ("cases", "session"): "Write am or pm to hold the case to that half of the day.",
    ("blocks", "surgeon"): "Whose session it is. No other surgeon's case starts in it.",
    ("blocks", "turnover_min"): "It takes the place of the room's. Blank is the room's.",
    ("cases", "cancel_chance"): "Such as 0.1 or 10%. Blank is the day's usual chance.",
    ("rooms", "urgent"): "Choose held for an add-on room, which is staffed for urgent cases and "
    "takes no booked one, or no for a room that takes no urgent case.",
    ("urgent", "per_day"): "How many come on an average day.",
    ("urgent", "within_min"): "How soon after the call such a case should start.",
    ("equipment", "turnover_min"): "The time to clean or move it after a case.",
}
CELL_CHOICES = {"position": POSITIONS, "anesthesia": ANESTHESIA, "role": ("", *ROLES)}
CELL_CHOICES |= {"urgent": ("", "held", "no")}


def show(workspace: Workspace) -> None:
    with st.container(horizontal=True, gap="large"):
        every_column = st.toggle(
            "Show optional columns and tables",
            help="First and last cases, surgeons' hours and flip rooms, posts, who must leave on "
            "time, shared equipment, blocks, pins, start windows, "
            "kinds of urgent case, cancellations and the costs of single rows.",
            **remembered(workspace, "every_column", False),
        )
        teams = _shows_teams(workspace)
    assumed = workspace.record.tables.assumed
    tables = [table for table in TABLE_HINTS if every_column or _is_used(workspace, table)]
    titles = [table.capitalize() + " (assumed)" * (table in assumed) for table in tables]
    *tabs, cover, estimates = st.tabs([*titles, "Cross-cover", "Estimates"])
    for tab, table in zip(tabs, tables, strict=True):
        with tab:
            hints = TABLE_HINTS[table], TEAM_HINTS.get(table, "") * teams
            st.caption(" ".join([*filter(None, hints), "Double-click a cell to change it."]))
            _editor(workspace, table, every_column, teams)
    with cover:
        day_helpers.cross_cover(workspace)
    with estimates:
        day_helpers.estimates(workspace)


def _shows_teams(workspace: Workspace) -> bool:
    """A day without teams gets a switch. It is left on, so columns never vanish during an edit."""
    if workspace.day and workspace.day.has_teams:
        workspace.view["teams"] = True
        return True
    return st.toggle(
        "We work in care teams",
        help="Physicians direct nurse anesthetists or residents. This adds each person's role to "
        "Anesthesiologists, and each room's zone to Rooms.",
        **remembered(workspace, "teams", False),
    )


def _columns(
    table: str, frame: pd.DataFrame, every_column: bool, teams: bool, needed: tuple[str, ...]
) -> list[str]:
    """Those on show, with a team's own right after the id."""
    wanted = {*ALWAYS_SHOWN[table], *(frame.columns if every_column else ()), *TEAM_COLUMNS}
    if table == "cases" and frame.eq("").all(axis=None):
        wanted |= set(TYPED_COLUMNS)
    wanted.update(needed)
    if not teams:
        wanted -= {*TEAM_COLUMNS, *OPTIONAL_TEAM_COLUMNS}
    first, *rest = (name for name in frame.columns if name in wanted or frame[name].ne("").any())
    rest = [name for name in rest if name not in RECENT_COLUMNS]
    return [first, *sorted(rest, key=lambda name: name not in TEAM_COLUMNS)]


def _is_used(workspace: Workspace, table: str) -> bool:
    if table == "equipment" and workspace.record.tables.cases["equipment"].ne("").any():
        return True
    return table not in RULE_TABLES or not getattr(workspace.record.tables, table).empty


def verdict(workspace: Workspace) -> None:
    day = workspace.day
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.subheader(day_title(workspace), anchor=False)
        book = workspace.caches.value(
            "day", workspace.record.tables, partial(day_workbook, workspace.record.tables)
        )
        download("Download this day", book, "day.xlsx")
        remember_button.show(workspace)
    if not workspace.record.rows["cases"]:
        st.info(
            "Type the cases into the table below: a specialty and the minutes are enough. Rooms "
            "and anesthesiologists are assumed until you type those too.",
            icon=":material/edit:",
        )
    elif day is None:
        _problems(workspace)
    else:
        day_ready.show(workspace, day)
    day_helpers.offer_near_misses(workspace)
    day_flips.offer(workspace)


def _problems(workspace: Workspace) -> None:
    """That assumed tables are empty is no fault of the user's: they wait for a whole case."""
    record = workspace.record
    problems = [replace(p, column=heading(p.column)) for p in record.present.problems]
    own = [p for p in problems if p.origin not in map(Origin, record.assumed)]
    show_problems(own or problems, "This day cannot be planned yet")


def _editor(workspace: Workspace, table: str, every_column: bool, teams: bool) -> None:
    needed = ("urgent",) * (table == "rooms" and bool(workspace.view.get("has_urgent")))
    needed += ("post",) * (table == "anesthesiologists" and _is_used(workspace, "posts"))
    editor = table_editor.editor_for(workspace, table, (every_column, teams, needed))
    frame = editor.frame
    st.data_editor(
        num_rows="dynamic",
        hide_index=False,
        placeholder="",
        column_order=_columns(table, frame, every_column, teams, needed),
        column_config={
            "_index": st.column_config.NumberColumn("Row", disabled=True, width=50),
            **{name: _column(table, name, frame[name]) for name in frame.columns},
        },
        **table_editor.arguments(workspace, table, editor),
    )


def _column(table: str, name: str, cells: pd.Series) -> Any:
    hint = f"{COLUMN_HINTS.get((table, name), '')} Column `{name}` in a file.".strip()
    if name in CELL_CHOICES:
        options = sorted({*CELL_CHOICES[name], *cells})
        return st.column_config.SelectboxColumn(heading(name), help=hint, options=options)
    return st.column_config.TextColumn(heading(name), help=hint, pinned=name == "case_id")
