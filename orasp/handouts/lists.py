"""The tables that the sheet, the workbook and the dashboard share."""

from collections.abc import Sequence

import pandas as pd

from orasp.evaluation.indicators import Indicators
from orasp.files.schedule import schedule_frame
from orasp.model.clock import clock
from orasp.model.day import Day
from orasp.model.held_time import HELD_FOR, Stretch, shown_rows, stretches
from orasp.model.plan import Plan
from orasp.model.postings import postings
from orasp.model.records import Anesthesiologist, Case, working_hours
from orasp.model.words import NO_SURGEON

NO_ANESTHESIOLOGIST = "No anesthesiologist"
IN_THE_ROOM = "In the room"
TOGETHER = " & "
HEADINGS = {
    "room": "Room",
    "start": "Start",
    "expected_end": "Expected end",
    "case_id": "Case",
    "procedure": "Procedure",
    "specialty": "Specialty",
    "surgeon": "Surgeon",
    "with": "With",
    "anesthesiologist": "Anesthesiologist",
    "supervisor": "Supervisor",
    "position": "Position",
    "equipment": "Equipment",
}
MEASURES = {
    "raw_utilisation": "Raw utilisation (%)",
    "adjusted_utilisation": "Adjusted utilisation (%)",
    "under_utilised_min": "Under-utilised (min)",
    "over_utilised_min": "Over-utilised (min)",
    "on_time_starts": "On-time starts (%)",
    "chance_of_overtime": "Chance of overtime (%)",
}


def case_list(day: Day, plan: Plan, by: str = "room") -> pd.DataFrame:
    """The schedule by `room`, `anesthesiologist`, `supervisor` or `surgeon`, less blank columns.

    A case is listed under each of its surgeons. Cases without such a person come last, but only
    directed cases are listed by supervisor. Held time follows the cases of its room or person.
    """
    frame = schedule_frame(day, plan).head(len(plan.bookings)).copy()
    cases = [day.case_by_id[name] for name in frame["case_id"]]
    frame["procedure"] = [case.procedure for case in cases]
    frame["position"] = [case.position.capitalize() for case in cases]
    frame["equipment"] = [", ".join(case.equipment) for case in cases]
    frame["surgeon"] = [TOGETHER.join(case.surgeons) for case in cases]
    frame["with"] = ""
    frame["supervisor"] = [booking.supervisor for booking in plan.bookings]
    if by == "surgeon":
        frame = _a_row_a_surgeon(frame, cases)
    elif held := stretches(day, plan).values():
        what = {"procedure" if any(frame["procedure"]) else "specialty": HELD_FOR}
        rows = pd.DataFrame(_held_row(stretch) | what for stretch in held)
        frame = pd.concat(
            [frame, rows.reindex(columns=frame.columns, fill_value="")], ignore_index=True
        )
    if by == "supervisor":
        frame = frame[frame[by] != ""]
    names = day.anesthesiologist_by_id if by == "supervisor" else getattr(day, f"{by}_by_id")
    places = {name: place for place, name in enumerate(names)}
    frame = frame.sort_values(by, key=lambda column: column.map(places), kind="stable")
    frame["anesthesiologist"] = frame["anesthesiologist"].replace("", NO_ANESTHESIOLOGIST)
    filled = [name for name in dict.fromkeys([by, *HEADINGS]) if frame[name].astype(bool).any()]
    headings = HEADINGS | ({"anesthesiologist": IN_THE_ROOM} if day.has_teams else {})
    return frame[filled].rename(columns=headings)


def _held_row(stretch: Stretch) -> dict[str, str]:
    team = {
        name: getattr(stretch.hold, name) for name in ("room", "anesthesiologist", "supervisor")
    }
    return team | {"start": clock(stretch.start), "expected_end": clock(stretch.end)}


def post_list(day: Day, plan: Plan) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Post": post.post_id,
            "Who": who or "nobody",
            "From": clock(post.starts),
            "Until": clock(post.ends),
        }
        for post, who in postings(day, plan)
    )


def person_remarks(day: Day, plan: Plan, person: Anesthesiologist) -> str:
    """Their hours and posts."""
    hours = "called in" if person.on_call else working_hours(person)
    own = (p for p in postings(day, plan) if p.person == person.anesthesiologist_id)
    leaving = [f"must leave at {clock(person.shift_end)}"] * person.must_leave
    return " · ".join([hours, *leaving, *(f"{p.post.post_id} {p.hours}" for p in own)])


def unassigned(day: Day, plan: Plan) -> list[Anesthesiologist]:
    """Those available who neither do nor direct a case, and have no held time or post."""
    working = {name for b in shown_rows(plan) for name in (b.anesthesiologist, b.supervisor)}
    working |= {posting.person for posting in postings(day, plan)}
    return [p for n, p in day.anesthesiologist_by_id.items() if p.available and n not in working]


def _a_row_a_surgeon(frame: pd.DataFrame, cases: Sequence[Case]) -> pd.DataFrame:
    return pd.DataFrame(
        row | {"surgeon": name, "with": TOGETHER.join(n for n in case.surgeons if n != name)}
        for row, case in zip(frame.to_dict("records"), cases, strict=True)
        for name in case.surgeons or [NO_SURGEON]
    )


def room_measures(measured: Indicators) -> pd.DataFrame:
    """Each open room, then all together, in whole minutes and percent."""
    together = pd.DataFrame([{"room": "All rooms", **measured.totals()}])
    table = pd.concat([measured.rooms, together], ignore_index=True)
    columns = {
        title: (table[name] * (100 if "%" in title else 1)).round().astype("Int64")
        for name, title in MEASURES.items()
    }
    return pd.DataFrame({"Room": table["room"], **columns})
