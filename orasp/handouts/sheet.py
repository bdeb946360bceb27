"""The day sheet: a one-page timeline and then lists, as self-contained HTML to print."""

import datetime
from collections.abc import Collection
from itertools import groupby
from typing import Any

import pandas as pd

from orasp.evaluation.indicators import indicators
from orasp.handouts.lists import (
    HEADINGS,
    IN_THE_ROOM,
    NO_ANESTHESIOLOGIST,
    case_list,
    person_remarks,
)
from orasp.handouts.notices import warnings
from orasp.handouts.page import rendered
from orasp.handouts.timeline import timeline
from orasp.model.clock import clock
from orasp.model.day import Day
from orasp.model.lists import SurgeonList, surgeon_lists
from orasp.model.plan import Plan
from orasp.model.records import ANY_SPECIALTY, Room, Surgeon, working_hours
from orasp.model.words import listed
from orasp.studies.briefing import briefing
from orasp.studies.session_notes import session_lines
from orasp.studies.team_notes import FREE, POSTS, free, posted

BRIEFING = "briefing"
LISTS = ("room", "anesthesiologist", "supervisor", "surgeon", BRIEFING)
_NARROW = 42  # letters in the longest row, up to which three lists fit side by side
_PLACES = ("Room", "Surgeon", "Anesthesiologist", IN_THE_ROOM, "Supervisor")


def day_sheet(
    day: Day,
    plan: Plan,
    title: str = "",
    *,
    date: datetime.date | None = None,
    version: int | None = None,
    lists: Collection[str] = LISTS,
    outdated: str = "",
) -> bytes:
    """The timeline, then those of `lists` that the day has. `date` overrides the day's own.

    `outdated` says why the plan is out of date, if it is.
    """
    if unknown := set(lists) - set(LISTS):
        raise ValueError(f"lists are among {LISTS}, not {sorted(unknown)}")
    possible = possible_lists(day, plan)
    parts = [_part(day, plan, by) for by in possible if by in lists and by != BRIEFING]
    warned, people = (
        warnings(day, plan, outdated),
        {POSTS: posted(day, plan), FREE: "; ".join(free(day, plan))},
    )
    staff = [f"{label}: {names}." for label, names in people.items() if names]
    lists_sessions = "room" in lists and any(room.blocks for room in day.rooms)
    measured = indicators(day, plan) if BRIEFING in lists or lists_sessions else None
    lines = briefing(day, plan, measured) if measured and BRIEFING in lists else []
    sessions = session_lines(measured.sessions) if measured else []
    return rendered(
        "sheet.html",
        "Day sheet",
        title,
        date or day.date,
        version,
        bool(outdated),
        warnings=warned,
        staff=staff,
        timeline=timeline(day, plan, warned + staff),
        supervised="supervisor" in possible,
        holds=bool(plan.holds),
        parts=parts,
        columns=_columns(parts),
        sessions=sessions,
        briefing=[line for line in lines if line not in warned + staff + sessions],
    ).encode()


def possible_lists(day: Day, plan: Plan) -> list[str]:
    has = {"supervisor": any(b.supervisor for b in plan.rows), "surgeon": day.surgeon_by_id}
    return [name for name in LISTS if has.get(name, True)]


def listed_by(day: Day, by: str) -> str:
    return "person in the room" if by == "anesthesiologist" and day.has_teams else by


def _columns(parts: list[dict[str, Any]]) -> int:
    lengths = [
        len("".join(row)) for part in parts for lane in part["lanes"] for row in lane["rows"]
    ]
    return 3 if max(lengths, default=0) <= _NARROW else 2


def _part(day: Day, plan: Plan, by: str) -> dict[str, Any]:
    table, remarks = case_list(day, plan, by), _remarks(day, plan, by)
    names = table.pop(table.columns[0])
    table = _compact(table)
    # What is the same for all of a lane's cases, in every lane, is said once in its heading.
    steady = [c for c in _PLACES if c in table and table[c].groupby(names).nunique().max() == 1]
    lanes = [
        {
            "name": name,
            "remarks": _heading(remarks.get(str(name), ""), rows.iloc[0][steady], by),
            "rows": rows.drop(columns=steady).to_numpy().tolist(),
        }
        for name, rows in table.groupby(names, sort=False)
    ]
    return {
        "by": listed_by(day, by),
        "columns": [column for column in table if column not in steady],
        "lanes": lanes,
    }


def _heading(remarks: str, steady: pd.Series, by: str) -> str:
    if by == "surgeon":
        steady = steady.drop("Room", errors="ignore")  # it is among the remarks
    phrases = {"Room": "{}", "Surgeon": "Surgeon: {}", "Supervisor": "Supervisor: {}"}
    said = (
        name
        if name == NO_ANESTHESIOLOGIST
        else phrases.get(str(column), "Anesthesia: {}").format(name)
        for column, name in steady.items()
        if name
    )
    return " · ".join(filter(None, (remarks, *said)))


def _compact(table: pd.DataFrame) -> pd.DataFrame:
    """One column for the times, and one for what is done and the little else that a case needs."""
    rows = table.to_dict("records")
    kept = {column: table[column] for column in _PLACES if column in table}
    times = table["Start"] + "\N{EN DASH}" + table["Expected end"]
    compact = pd.DataFrame({"Time": times, "Case": table["Case"], **kept})
    if any(work := [_work(row) for row in rows]):
        compact.insert(2, HEADINGS["procedure" if "Procedure" in table else "specialty"], work)
    return compact


def _work(row: dict[Any, Any]) -> str:
    what = row.get("Procedure") or row["Specialty"]
    phrases = {"Position": "{}", "Equipment": "{}", "With": "with {}"}
    notes = "; ".join(phrase.format(row[k]) for k, phrase in phrases.items() if row.get(k))
    return " ".join(filter(None, (what != ANY_SPECIALTY and what, notes and f"[{notes}]")))


def _remarks(day: Day, plan: Plan, by: str) -> dict[str, str]:
    if by == "room":
        return {
            name: _room_hours(room) + (f" · {room.zone}" if day.has_teams and room.zone else "")
            for name, room in day.room_by_id.items()
        }
    if by == "surgeon":
        lists = surgeon_lists(day, plan).items()
        return {name: _surgeon_remarks(day.surgeon_by_id[name], own) for name, own in lists}
    return {
        name: person_remarks(day, plan, person)
        for name, person in day.anesthesiologist_by_id.items()
    }


def _room_hours(room: Room) -> str:
    """With its blocks, unless all of them last the whole day."""
    blocks = sorted(room.blocks, key=lambda block: block.opens)
    if all(block.opens <= room.opens and room.closes <= block.closes for block in blocks):
        return working_hours(room)
    spans = (
        f"{', '.join(b.surgeons) or b.specialty or 'any specialty'} "
        f"{clock(max(b.opens, room.opens))} to "
        f"{clock(min(b.closes, room.closes))}"
        for b in blocks
    )
    return f"{working_hours(room)} ({', '.join(spans)})"


def _surgeon_remarks(hours: Surgeon, own: SurgeonList) -> str:
    limits = {"from": hours.starts, "until": hours.ends}
    span = " ".join(f"{word} {clock(time)}" for word, time in limits.items() if time is not None)
    rooms = ", then ".join(room for room, _ in groupby(booking.room for booking in own.bookings))
    rooms = f"flip rooms {listed(own.rooms)}" if own.flips else rooms
    return " · ".join(filter(None, (rooms, span and f"available {span}")))
