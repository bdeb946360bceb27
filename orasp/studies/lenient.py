"""A day whose rules give way to its booking, so that the booking can be scored as it stands."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, TypeVar

from orasp.model.day import Day
from orasp.model.eligibility import may_direct, may_use_person
from orasp.model.errors import InputError
from orasp.model.order import must_precede
from orasp.model.posts import posts_of
from orasp.model.records import Anesthesiologist, Block, Case, Room, Surgeon

Resource = TypeVar("Resource", Room, Anesthesiologist)


def allowing_bookings(day: Day) -> Day:
    """The day, with its rules and pins relaxed as far as its bookings need."""
    rooms, staff = dict(day.room_by_id), dict(day.anesthesiologist_by_id)
    cases = [_with_booked_team(_unpinned_where_booked(case), staff) for case in day.cases]
    for case in cases:
        if case.room:
            rooms[case.room] = _admitting(rooms.get(case.room) or Room(room_id=case.room), case)
        if case.needs_anesthesia:
            staff |= _staffing(staff, case)
    tables: dict[str, Any] = {
        "cases": tuple(_without_broken_order(cases)),
        "anesthesiologists": tuple(_there_as_booked(day, p, cases) for p in staff.values()),
        "surgeons": tuple(_arriving_in_time(hours, cases) for hours in day.surgeons),
    }
    try:
        pinned_as_booked(zoned := replace(day, rooms=tuple(rooms.values()), **tables))
    except InputError:  # its supervisors cannot each keep to one zone
        return replace(day, rooms=tuple(replace(r, zone="") for r in rooms.values()), **tables)
    return zoned


def pinned_as_booked(day: Day) -> Day:
    cases = tuple(
        replace(
            case,
            pin_room=case.room or case.pin_room,
            pin_anesthesiologist=case.anesthesiologist or case.pin_anesthesiologist,
            pin_supervisor=case.supervisor or case.pin_supervisor,
            earliest_start=case.earliest_start if case.start is None else case.start,
            latest_start=case.latest_start if case.start is None else case.start,
        )
        for case in day.cases
    )
    return replace(day, cases=cases)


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
    block = Block(specialty=case.specialty, opens=opens, closes=closes, is_exception=True)
    return room if admitted or not room.blocks else replace(room, blocks=(*room.blocks, block))


def _staffing(staff: dict[str, Anesthesiologist], case: Case) -> dict[str, Anesthesiologist]:
    """The booked person and supervisor, or else the first who could be, there by its start."""
    case = replace(case, pin_supervisor=case.supervisor or case.pin_supervisor)
    people = sorted(staff.values(), key=lambda person: person.shift_start)
    role = "nurse" if case.supervisor else "physician"
    team = [_listed(staff, case.anesthesiologist, role)] if case.anesthesiologist else []
    team = team or [person for person in people if may_use_person(case, person)][:1]
    if team and team[0].needs_direction:
        directors = [_listed(staff, case.supervisor, "physician")] if case.supervisor else []
        directors += [person for person in people if may_direct(case, person)]
        directors += [person for person in people if person.role == "physician"]
        team += [replace(person, max_rooms=person.max_rooms or 1) for person in directors[:1]]
    return {person.anesthesiologist_id: _in_time(_covering(person, case), case) for person in team}


def _listed(staff: dict[str, Anesthesiologist], name: str, role: str) -> Anesthesiologist:
    return staff.get(name) or Anesthesiologist(anesthesiologist_id=name, role=role)


def _in_time(person: Anesthesiologist, case: Case) -> Anesthesiologist:
    if case.start is None:
        return person
    return replace(person, shift_start=min(person.shift_start, case.start))


def _there_as_booked(day: Day, person: Anesthesiologist, cases: Sequence[Case]) -> Anesthesiologist:
    """Without a leaving time or a post that their booked cases go against."""
    name = person.anesthesiologist_id
    for case in cases:
        if case.start is not None and name in (case.anesthesiologist, case.supervisor):
            end = case.start + case.mean_min
            if end > person.shift_end:
                person = replace(person, must_leave=False)
            if any(post.overlaps(case.start, end) for post in posts_of(day, (), name)):
                person = replace(person, post="")
    return person


def _with_booked_team(case: Case, staff: dict[str, Anesthesiologist]) -> Case:
    """Without a supervisor whom the booked person cannot have, or a need that they cannot meet."""
    person, supervisor = staff.get(case.anesthesiologist), staff.get(case.supervisor)
    if person and person.role != "physician" and case.anesthesia == "physician":
        case = replace(case, anesthesia="")
    in_room = [person] if person else staff.values()
    if case.anesthesia or not any(person.needs_direction for person in in_room):
        return replace(case, supervisor="", pin_supervisor="")
    if supervisor and supervisor.role != "physician":
        return replace(case, supervisor="")
    return (
        replace(case, pin_supervisor="")
        if case.supervisor or case.anesthesiologist not in ("", *staff)
        else case
    )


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
