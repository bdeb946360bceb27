"""Which rooms, people and supervisors a case may have."""

from collections.abc import Iterable, Sequence, Set

from orasp.model.limits import MAX_MINUTES
from orasp.model.records import Anesthesiologist, Case, Room


def needs_of(case: Case) -> tuple:
    """All that decides which rooms and people a case may use."""
    pins = case.pin_room, case.pin_anesthesiologist, case.pin_supervisor
    return case.specialty, *pins, case.anesthesia, case.is_fixed_in_the_past, case.start_by is None


def session_needs(case: Case, owners: Set[str]) -> tuple:
    """All that decides when a case may start in a room, where `owners` have sessions."""
    surgeons = owners and case.surgeons and (frozenset(case.surgeons) & owners,)
    return case.specialty, surgeons or (), case.session, case.half_day


def session_owners(rooms: Iterable[Room]) -> frozenset[str]:
    return frozenset(name for room in rooms for block in room.blocks for name in block.surgeons)


def wanted_block(case: Case, rooms: Iterable[Room]) -> str:
    """What a case needs to start in, in words that follow "no"."""
    half = f"{case.session.upper()} " * bool(case.session)
    if case.surgeons and session_owners(rooms):
        return f"{half}session for '{case.surgeon}' ({case.specialty})"
    return f"{half}{'session' if half else 'block'} of '{case.specialty}'"


def may_use_room(case: Case, room: Room) -> bool:
    """Whether specialty, pin and availability allow the case in this room."""
    is_free = not is_kept_from(case, room)
    return is_free and is_open_to(case, room) and case.pin_room in ("", room.room_id)


def is_kept_from(case: Case, room: Room) -> bool:
    """A held room takes only a case that is urgent, which has a `start_by`, or is pinned to it."""
    return room.urgent == "held" and case.start_by is None and case.pin_room != room.room_id


def may_use_person(case: Case, person: Anesthesiologist) -> bool:
    """Whether specialty, role, pins and availability allow this person in the case's room."""
    if not case.needs_anesthesia or (case.pin_supervisor and not person.needs_direction):
        return False
    in_person = case.anesthesia == "physician" and not case.is_fixed_in_the_past
    if in_person and person.role != "physician":
        return False
    return case.pin_anesthesiologist in ("", person.anesthesiologist_id) and is_open_to(
        case, person
    )


def may_direct(case: Case, person: Anesthesiologist) -> bool:
    pin = case.pin_supervisor
    return (
        person.can_direct and pin in ("", person.anesthesiologist_id) and is_open_to(case, person)
    )


def free_of_zones(cases: Sequence[Case]) -> set[str]:
    """The begun cases that do not fix their supervisor's zone. Only the latest one does."""
    begun = [case for case in cases if case.is_fixed_in_the_past]
    begun.sort(key=lambda case: case.earliest_start or 0)
    latest = {case.pin_supervisor: case.case_id for case in begun if case.pin_supervisor}
    return {case.case_id for case in begun} - set(latest.values())


def is_open_to(case: Case, record: Room | Anesthesiologist) -> bool:
    return record.covers(case.specialty) and (record.available or case.is_fixed_in_the_past)


def staffed_from(case: Case, staff: Sequence[Anesthesiologist]) -> float:
    """When somebody is first there for the case, with any supervisor. Infinite if nobody is."""
    if not case.needs_anesthesia:
        return 0
    directed = _first(person.shift_start for person in staff if may_direct(case, person))
    return _first(
        max(person.shift_start, directed if person.needs_direction else 0)
        for person in staff
        if may_use_person(case, person)
    )


def _first(times: Iterable[float]) -> float:
    return min(times, default=float("inf"))


def earliest_start(case: Case, arrivals: dict[str, int]) -> int:
    """When its window is open and its surgeons have come."""
    names = case.surgeons if arrivals and not case.is_fixed_in_the_past else ()
    return max([case.earliest_start or 0, *(arrivals.get(name, 0) for name in names)])


def usable_rooms(case: Case, ready: float, rooms: Sequence[Room]) -> list[Room]:
    """The rooms in which the case can be given a start, from a time on."""
    latest = MAX_MINUTES if case.latest_start is None else case.latest_start
    return [
        room
        for room in rooms
        if may_use_room(case, room)
        and any(max(ready, first) <= min(latest, last) for first, last in room.windows(case))
    ]
