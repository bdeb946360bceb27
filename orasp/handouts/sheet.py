"""The day sheet: one self-contained HTML page, made to be printed."""

import datetime
from collections.abc import Sequence
from itertools import groupby
from typing import Any

import pandas as pd

from orasp.evaluation.indicators import indicators
from orasp.handouts.lists import HEADINGS, case_list, unassigned
from orasp.handouts.page import rendered
from orasp.model.clock import clock
from orasp.model.day import Day
from orasp.model.lists import SurgeonList, surgeon_lists
from orasp.model.plan import Plan
from orasp.model.records import Room, Surgeon, working_hours
from orasp.studies.briefing import briefing


def day_sheet(
    day: Day,
    plan: Plan,
    title: str = "",
    *,
    date: datetime.date | None = None,
    version: int | None = None,
) -> bytes:
    hours = {
        room.room_id: _room_hours(room) + (f" · {room.zone}" if day.has_teams and room.zone else "")
        for room in day.rooms
    }
    shifts = {
        name: "called in" if p.on_call else working_hours(p)
        for name, p in day.anesthesiologist_by_id.items()
    }
    free = [p.anesthesiologist_id for p in unassigned(day, plan) if not p.on_call]
    parts = [_part(day, plan, "room", hours), _part(day, plan, "anesthesiologist", shifts, free)]
    if any(booking.supervisor for booking in plan.bookings):
        parts.append(_part(day, plan, "supervisor", shifts))
    if day.surgeon_by_id:
        lists = surgeon_lists(day, plan).items()
        remarks = {name: _surgeon_remarks(day.surgeon_by_id[name], own) for name, own in lists}
        parts.append(_part(day, plan, "surgeon", remarks))
    lines = briefing(day, plan, indicators(day, plan))
    return rendered(
        "sheet.html", "Day sheet", title, date or day.date, version, briefing=lines, parts=parts
    ).encode()


def _room_hours(room: Room) -> str:
    """With its blocks, unless all of them last the whole day."""
    blocks = sorted(room.blocks, key=lambda block: block.opens)
    if all(block.opens <= room.opens and room.closes <= block.closes for block in blocks):
        return working_hours(room)
    spans = (
        f"{b.specialty or 'any specialty'} {clock(max(b.opens, room.opens))} to "
        f"{clock(min(b.closes, room.closes))}"
        for b in blocks
    )
    return f"{working_hours(room)} ({', '.join(spans)})"


def _surgeon_remarks(hours: Surgeon, own: SurgeonList) -> str:
    limits = {"from": hours.starts, "until": hours.ends}
    span = " ".join(f"{word} {clock(time)}" for word, time in limits.items() if time is not None)
    rooms = ", then ".join(room for room, _ in groupby(booking.room for booking in own.bookings))
    return " · ".join(filter(None, (rooms, span and f"available {span}")))


def _with_notes(table: pd.DataFrame) -> pd.DataFrame:
    """Few cases have a position, equipment or a second surgeon, so on paper they share a column."""
    phrases = {"Position": "{}", "Equipment": "{}", "With": "with {}"}
    if not (used := [column for column in phrases if column in table]):
        return table
    notes = [
        "; ".join(phrases[column].format(row[column]) for column in used if row[column])
        for row in table.to_dict("records")
    ]
    return table.drop(columns=used).assign(Notes=notes)


def _part(
    day: Day, plan: Plan, by: str, hours: dict[str, str], free: Sequence[str] = ()
) -> dict[str, Any]:
    table = _with_notes(case_list(day, plan, by))
    if all(case.procedure and case.surgeon for case in day.cases):
        table = table.drop(columns=HEADINGS["specialty"])  # it adds nothing, and the page is narrow
    lanes = [
        {"name": name, "hours": hours.get(str(name)), "rows": rows.iloc[:, 1:].to_numpy().tolist()}
        for name, rows in table.groupby(table.columns[0], sort=False)
    ]
    by = "person in the room" if by == "anesthesiologist" and day.has_teams else by
    return {"by": by, "columns": list(table.columns[1:]), "lanes": lanes, "free": free}
