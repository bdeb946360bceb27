"""The assignment sheet: who is in each room and who supervises, by zone and by physician."""

import datetime
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

import pandas as pd

from orasp.evaluation.simulation import evaluate
from orasp.handouts.lists import IN_THE_ROOM, NO_ANESTHESIOLOGIST, person_remarks, unassigned
from orasp.handouts.notices import warnings
from orasp.handouts.page import rendered
from orasp.model.clock import clock
from orasp.model.day import Day
from orasp.model.duties import rooms_of
from orasp.model.held_time import HELD_FOR, shown_rows, stretches
from orasp.model.plan import Booking, Plan, called_in
from orasp.model.postings import postings
from orasp.model.records import ANY_SPECIALTY, Anesthesiologist
from orasp.model.words import counted, listed
from orasp.studies.team_notes import FREE, free

NO_ZONE = "Other rooms"
_STEP = 5  # minutes, to which an expected end is rounded


@dataclass(frozen=True)
class Stint:
    """Cases in a row in one room with the same people, or its held time. `end` is as expected.

    The notes are what to know of each of the two, and `alone` says why nobody supervises.
    """

    zone: str
    room: str
    person: str
    person_note: str
    supervisor: str
    supervisor_note: str
    alone: str
    start: int
    end: int
    work: str

    @property
    def hours(self) -> str:
        return f"{clock(self.start)}\N{EN DASH}{clock(self.end)}"


def assignment_sheet(
    day: Day,
    plan: Plan,
    title: str = "",
    *,
    date: datetime.date | None = None,
    version: int | None = None,
    outdated: str = "",
) -> str:
    """One self-contained HTML page, made to be printed. `outdated` is as for the day sheet."""
    found, called = stints(day, plan), called_in(day, plan)
    on_call = [p.anesthesiologist_id for p in unassigned(day, plan) if p.on_call]
    return rendered(
        "assignments.html",
        "Anesthesia assignments",
        title,
        date or day.date,
        version,
        bool(outdated),
        warnings=warnings(day, plan, outdated),
        posts=postings(day, plan),
        teams=day.has_teams,
        nobody=NO_ANESTHESIOLOGIST,
        zones=[{"name": k, "stints": list(own)} for k, own in groupby(found, lambda s: s.zone)],
        physicians=list(_physicians(day, plan, found)) if day.has_teams else [],
        spare={
            "Called in": called,
            FREE: free(day, plan),
            "On call, not called in": [name for name in on_call if name not in called],
        },
    )


def assignment_list(day: Day, plan: Plan) -> pd.DataFrame:
    """The sheet's rows by zone, as a table."""
    frame = pd.DataFrame(
        {
            "Zone": stint.zone,
            "Room": stint.room,
            "Start": clock(stint.start),
            "Expected end": clock(stint.end),
            IN_THE_ROOM: stint.person or NO_ANESTHESIOLOGIST,
            "Supervisor": stint.supervisor or stint.alone,
            "Cases": stint.work,
        }
        for stint in stints(day, plan)
    )
    return frame.loc[:, frame.astype(bool).any()]


def stints(day: Day, plan: Plan) -> list[Stint]:
    """By zone and room, in the order of the day's table, and then by time."""
    outlooks, held = evaluate(day, plan).cases, stretches(day, plan)
    zones = list(dict.fromkeys(room.zone for room in day.rooms))
    places = {room.room_id: (zones.index(room.zone), k) for k, room in enumerate(day.rooms)}
    ordered = sorted(shown_rows(plan), key=lambda booking: places[booking.room])
    found = []
    for (room, name, supervisor, kept), run in groupby(
        ordered, lambda b: (b.room, b.anesthesiologist, b.supervisor, held.get(b.case_id))
    ):
        own, person = list(run), day.anesthesiologist_by_id.get(name)
        end = kept.end if kept else _STEP * round(outlooks[own[-1].case_id].mean_end / _STEP)
        stint = Stint(
            zone=day.room_by_id[room].zone or (NO_ZONE if any(zones) else ""),
            room=room,
            person=name,
            person_note=_note(_role(person), _between(plan, own), _leaves(person, end)),
            supervisor=supervisor,
            supervisor_note=_note(_leaves(day.anesthesiologist_by_id.get(supervisor), end)),
            alone=_alone(person),
            start=kept.start if kept else own[0].start,
            end=end,
            work=HELD_FOR if kept else _work(day, own),
        )
        found.append(stint)
    return found


def _role(person: Anesthesiologist | None) -> str:
    """Only a resident changes what a supervisor may do."""
    is_resident = person and person.role == "resident"
    unsaid = person and "resident" not in person.anesthesiologist_id.casefold()
    return "resident" if is_resident and unsaid else ""


def _between(plan: Plan, own: Sequence[Booking]) -> str:
    """Otherwise somebody who alternates between rooms seems to be in both at once."""
    first, last = own[0], own[-1]
    rooms = rooms_of(
        booking
        for booking in plan.bookings
        if booking.anesthesiologist == first.anesthesiologist != ""
        if booking.room != first.room and first.start < booking.start < last.start
    )
    return f"in {listed(rooms)} between cases" if rooms else ""


def _leaves(person: Anesthesiologist | None, end: int) -> str:
    if person is None or end <= person.shift_end:
        return ""
    return f"{'must leave' if person.must_leave else 'shift ends'} at {clock(person.shift_end)}"


def _note(*parts: str) -> str:
    return f"({'; '.join(filter(None, parts))})" if any(parts) else ""


def _alone(person: Anesthesiologist | None) -> str:
    if person is None or person.needs_direction:
        return ""
    return "In person" if person.role == "physician" else "Works alone"


def _work(day: Day, bookings: Sequence[Booking]) -> str:
    """A single case by its procedure, and several by their specialties."""
    cases = [day.case_by_id[booking.case_id] for booking in bookings]
    kinds = dict.fromkeys(case.specialty for case in cases if case.specialty != ANY_SPECIALTY)
    what = ", ".join((counted(len(cases), "case"), *kinds))
    if len(cases) == 1 and cases[0].procedure:
        what = cases[0].procedure
    surgeons = dict.fromkeys(name for case in cases for name in case.surgeons)
    return " · ".join([what, *surgeons])


def _physicians(day: Day, plan: Plan, found: Sequence[Stint]) -> Iterator[dict[str, Any]]:
    for name, person in day.anesthesiologist_by_id.items():
        own = sorted((s for s in found if name in (s.person, s.supervisor)), key=lambda s: s.start)
        if own and person.role == "physician":
            zones = dict.fromkeys(stint.zone for stint in own if stint.zone)
            remarks = [person_remarks(day, plan, person), *zones]
            yield {"name": name, "remarks": " · ".join(remarks), "stints": own}
