"""A day whose rules give way to its booking, so that the booking can be scored as it stands."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, TypeVar

from orasp.model.day import Day
from orasp.model.order import must_precede
from orasp.model.records import Anesthesiologist, Block, Case, Room, Surgeon

Resource = TypeVar("Resource", Room, Anesthesiologist)


def allowing_bookings(day: Day) -> Day:
    """The day, with cover, hours, blocks, order and pins relaxed as far as its bookings need."""
    rooms, staff = dict(day.room_by_id), dict(day.anesthesiologist_by_id)
    cases = [_unpinned_where_booked(case) for case in day.cases]
    for case in cases:
        if case.room:
            rooms[case.room] = _admitting(rooms.get(case.room) or Room(room_id=case.room), case)
        if case.needs_anesthesia:
            staff |= _staffing(staff, case)
    return replace(
        day,
        cases=tuple(_without_broken_order(cases)),
        rooms=tuple(rooms.values()),
        anesthesiologists=tuple(staff.values()),
        surgeons=tuple(_arriving_in_time(hours, cases) for hours in day.surgeons),
    )


def _covering(record: Resource, case: Case) -> Resource:
    extra = () if record.covers(case.specialty) else (case.specialty,)
    return replace(record, specialties=record.specialties + extra, available=True)


def _admitting(room: Room, case: Case) -> Room:
    """A start outside the blocks gets a block of that minute alone."""
    room, start = _covering(room, case), case.start
    if start is None:
        admitted, opens, closes = bool(room.windows(case)), room.opens, room.closes
    else:
        room = replace(room, opens=min(room.opens, start), closes=max(room.closes, start))
        admitted = any(first <= start <= last for first, last in room.windows(case))
        opens, closes = start, start + 1
    block = Block(specialty=case.specialty, opens=opens, closes=closes)
    return room if admitted else replace(room, blocks=(*room.blocks, block))


def _staffing(staff: dict[str, Anesthesiologist], case: Case) -> dict[str, Anesthesiologist]:
    """The booked person, or else the first who could take the case, there by its start."""
    if name := case.anesthesiologist:
        person = _covering(staff.get(name) or Anesthesiologist(anesthesiologist_id=name), case)
    else:
        able = (p for p in staff.values() if p.available and p.covers(case.specialty))
        if not (by_arrival := sorted(able, key=lambda person: person.shift_start)):
            return {}
        person = by_arrival[0]
    if case.start is not None:
        person = replace(person, shift_start=min(person.shift_start, case.start))
    return {person.anesthesiologist_id: person}


def _arriving_in_time(hours: Surgeon, cases: Sequence[Case]) -> Surgeon:
    starts = [c.start for c in cases if c.start is not None and hours.surgeon in c.surgeons]
    return hours if hours.starts is None else replace(hours, starts=min([hours.starts, *starts]))


def _unpinned_where_booked(case: Case) -> Case:
    if not case.needs_anesthesia:
        case = replace(case, anesthesiologist="")
    if case.pin_room and case.room not in ("", case.pin_room):
        case = replace(case, pin_room="")
    if case.pin_anesthesiologist and case.anesthesiologist not in ("", case.pin_anesthesiologist):
        case = replace(case, pin_anesthesiologist="")
    if case.start is not None and not (case.earliest_start or 0) <= case.start <= (
        case.latest_start or case.start
    ):
        case = replace(case, earliest_start=None, latest_start=None)
    return case


def _without_broken_order(cases: list[Case]) -> list[Case]:
    """Clear the list orders, then the positions, that the booked starts go against."""
    rules: list[tuple[list[str], dict[str, Any]]] = [
        ([""] * len(cases), {"list_order": None}),
        ([case.room for case in cases], {"position": ""}),
    ]
    for rooms, cleared in rules:
        while (freed := _freed(cases, rooms, cleared)) != cases:
            cases = freed
    return cases


def _freed(cases: list[Case], rooms: list[str], cleared: dict[str, Any]) -> list[Case]:
    booked = [k for k, case in enumerate(cases) if case.start is not None]
    pairs = must_precede([cases[k] for k in booked], [rooms[k] for k in booked])
    against = {
        booked[k]
        for first, second in pairs
        if (cases[booked[first]].start or 0) > (cases[booked[second]].start or 0)
        for k in (first, second)
    }
    return [replace(case, **cleared) if k in against else case for k, case in enumerate(cases)]
