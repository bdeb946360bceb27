"""A manager's bookings: how two people's changes are merged, and what a newer list can keep."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from orasp.booking.booked import Booked
from orasp.booking.filling import USUAL_CHANCE
from orasp.booking.waiting_list import Patient, Session, WaitingList

Entries = dict[str, Any]
_PATIENT = "patient "
_ROW_ID = re.compile(r"(.* )?row \d+", re.IGNORECASE)


@dataclass(frozen=True)
class Bookings:
    """`kept` patients stay in their session at the next filling, and the `removed` stay out.

    `chance` is the limit for the next filling.
    """

    booked: Booked | None = None
    kept: Mapping[str, Session] = field(default_factory=dict)
    removed: frozenset[str] = frozenset()
    chance: float = USUAL_CHANCE

    @property
    def has_work(self) -> bool:
        return bool(self.booked or self.kept or self.removed)

    @property
    def places(self) -> dict[str, Session]:
        """Without the bookings that came with the list."""
        if (booked := self.booked) is None:
            return dict(self.kept)
        own = {patient.case_id for patient in booked.waiting.patients if patient.is_booked}
        return {name: session for name, session in booked.places.items() if name not in own}


def as_entries(bookings: Bookings, waiting: WaitingList) -> Entries:
    """As JSON. A patient has their session's number, and whether they are kept or removed."""
    booked, numbers = bookings.booked, {session: k for k, session in enumerate(waiting.sessions)}
    entries: Entries = {"chance": bookings.chance}
    if booked:
        entries["filling"] = [booked.chance, booked.was_stopped]
    for name, session in (booked.places if booked else bookings.kept).items():
        entries[_PATIENT + name] = [numbers[session], "kept" * (name in bookings.kept)]
    return entries | {_PATIENT + name: [None, "removed"] for name in bookings.removed}


def from_entries(entries: Entries, waiting: WaitingList) -> Bookings:
    rows = {k.removeprefix(_PATIENT): v for k, v in entries.items() if k.startswith(_PATIENT)}
    places = {name: waiting.sessions[k] for name, (k, _) in rows.items() if k is not None}
    kept = {name: places[name] for name, (_, mark) in rows.items() if mark == "kept"}
    removed = frozenset(name for name, (_, mark) in rows.items() if mark == "removed")
    booked = None
    if filling := entries.get("filling"):
        booked = Booked(waiting, filling[0], places, removed, filling[1])
    return Bookings(booked, kept, removed, entries["chance"])


def merged(
    waiting: WaitingList, base: Bookings, first: Bookings, second: Bookings
) -> tuple[Bookings, list[str]]:
    """Both changes of `base`, and what they changed differently, in which `first` stands."""
    old, one, two = (as_entries(bookings, waiting) for bookings in (base, first, second))
    entries, clashes = dict(one), []
    for key in sorted(old.keys() | two.keys()):
        if two.get(key) in (old.get(key), one.get(key)):
            continue
        if one.get(key) == old.get(key):
            entries[key] = two.get(key)
        else:
            clashes.append(key if key.startswith(_PATIENT) else f"the {key}")
    return from_entries({k: v for k, v in entries.items() if v is not None}, waiting), clashes


class Carried(NamedTuple):
    """What still applies to a newer list, and for each other choice by hand why it does not."""

    bookings: Bookings
    lost: dict[str, str]


def carried(bookings: Bookings, old: WaitingList, new: WaitingList) -> Carried:
    """A place holds for the same patient, ready, in the same hours. All of these become kept."""
    same, sessions = _same_patients(old, new), {_hours(s): s for s in new.sessions}
    ids = {patient.case_id for patient in new.patients}

    def why_not(name: str, place: Session | None) -> str:
        if (patient := same.get(name)) is None:
            return "this id now has other details" if name in ids else "no longer on the list"
        if patient.is_booked:
            return f"the new list books them, on {patient.date:%d %b}"
        if place and not patient.ready:
            return "no longer ready"
        if place and not ((own := sessions.get(_hours(place))) and own.takes(patient.case)):
            return f"their session on {place.date:%d %b} has changed or gone"
        return ""

    places = bookings.places
    kept = {name: sessions[_hours(s)] for name, s in places.items() if not why_not(name, s)}
    removed = frozenset(name for name in bookings.removed if not why_not(name, None))
    by_hand = sorted({*bookings.kept, *bookings.removed})
    lost = {name: why for name in by_hand if (why := why_not(name, places.get(name)))}
    return Carried(Bookings(None, kept, removed, bookings.chance), lost)


def _same_patients(old: WaitingList, new: WaitingList) -> dict[str, Patient]:
    """By id and operation. An id that only counts rows needs the other details to agree too."""
    is_counted = _is_counted(old.patients) or _is_counted(new.patients)

    def identity(patient: Patient) -> tuple:
        case = patient.case
        details = (case.surgeon, patient.due, patient.priority) if is_counted else ()
        return case.case_id, patient.label, case.procedure, case.specialty, *details

    before = set(map(identity, old.patients))
    return {patient.case_id: patient for patient in new.patients if identity(patient) in before}


def _is_counted(patients: Sequence[Patient]) -> bool:
    ids = {patient.case_id for patient in patients}
    return any(map(_ROW_ID.fullmatch, ids)) or ids == {str(k + 1) for k in range(len(ids))}


def _hours(session: Session) -> tuple:
    return session.date, session.room, session.opens, session.closes
