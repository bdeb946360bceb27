"""Where a day's care teams are too few for its work, or cannot work as booked."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from orasp.model.clock import clock
from orasp.model.day import Day
from orasp.model.eligibility import may_direct
from orasp.model.records import Anesthesiologist, Case
from orasp.model.words import counted, listed, quoted

SLIGHT_MINUTES = 15
MEDICAL_DIRECTION_LIMIT = 4  # cases at once, in the US (42 CFR 415.110)


class _Gap(NamedTuple):
    """The rooms left without anesthesia in each zone, and who would close the gap."""

    rooms: Counter[str]
    lacking: str


def team_warnings(day: Day) -> Iterator[str]:
    """Shortages and clashes. All on call count, and specialties do not, so it can be worse."""
    if day.has_teams:
        staff = [person for person in day.anesthesiologists if person.available]
        yield from _work(day, staff)
        yield from _booked(day, staff)
        yield from _booked_teams(day, staff)


def limit_warnings(day: Day) -> Iterator[str]:
    """A higher limit is planned as given, since it is lawful elsewhere and under other billing."""
    names = [
        person.anesthesiologist_id
        for person in day.anesthesiologists
        if person.available and person.can_direct and person.max_rooms > MEDICAL_DIRECTION_LIMIT
    ]
    if names and any(person.needs_direction for person in day.anesthesiologists):
        yield (
            f"{quoted(names)} may direct more than four cases at once (max_rooms), and a plan may "
            "use that. In the US, Medicare pays for medical direction only up to four."
        )


def _work(day: Day, staff: list[Anesthesiologist]) -> Iterator[str]:
    rooms = [room for room in day.rooms if room.available]
    times = {time for room in rooms for time in (room.opens, room.closes)}
    times |= {time for person in staff for time in (person.shift_start, person.shift_end)}
    staffed, opened, gaps = 0, 0, []
    for first, last in pairwise(sorted(times)):
        zones = Counter(room.zone for room in rooms if room.opens <= first < room.closes)
        there = [p for p in staff if p.shift_start <= first < p.shift_end]
        gap = _gap(day, zones, Counter(), there)
        staffed += (zones.total() - gap.rooms.total()) * (last - first)
        opened += zones.total() * (last - first)
        gaps.append((gap.rooms.total() * (last - first), first, gap))
    work = sum(case.mean_min for case in day.cases if case.needs_anesthesia)
    if staffed < opened and work > staffed + SLIGHT_MINUTES:
        _, time, gap = max(gaps, key=lambda found: found[0])
        yield (
            f"The cases need about {work / 60:.1f} hours of anesthesia, but the teams can staff "
            f"{staffed / 60:.1f}. From {clock(time)} {_in_words(gap)}. Expect overtime, or add "
            "staff."
        )


def _booked(day: Day, staff: list[Anesthesiologist]) -> Iterator[str]:
    """At the worst booked start. Whoever has come is taken to stay on."""
    spans = [
        (case.start, case.start + case.mean_min - SLIGHT_MINUTES, case)
        for case in day.cases
        if case.needs_anesthesia and case.start is not None and case.room in day.room_by_id
    ]
    gaps = []
    for time in sorted({start for start, _, _ in spans}):
        running = {
            case.room: case for start, end, case in sorted(spans, key=_start) if start <= time < end
        }
        zones = [(day.room_by_id[room].zone, case.anesthesia) for room, case in running.items()]
        directable, in_person = (
            Counter(zone for zone, need in zones if need == kind) for kind in ("", "physician")
        )
        gap = _gap(day, directable, in_person, [p for p in staff if p.shift_start <= time])
        gaps.append((time, len(running), gap))
    if gaps and (worst := max(gaps, key=lambda found: found[2].rooms.total()))[2].rooms:
        time, count, gap = worst
        yield (
            f"At {clock(time)} the booking has {counted(count, 'room')} running, and "
            f"{_in_words(gap)}. Add staff, or expect late starts."
        )


def _booked_teams(day: Day, staff: list[Anesthesiologist]) -> Iterator[str]:
    """Booked people whom a plan must replace."""
    cases = [c for c in day.cases if c.needs_anesthesia and not c.is_fixed_in_the_past]
    directors = {person.anesthesiologist_id for person in staff if person.can_direct}
    if names := sorted({case.supervisor for case in cases} - {"", *directors}):
        yield (
            f"The booking has {quoted(names)} as supervisor, but no physician who directs is at "
            "work under that name. A plan names others, unless you correct the list or the roster."
        )
    directed = {person.anesthesiologist_id for person in staff if person.needs_direction}
    booked = (case for case in cases if case.anesthesiologist in directed)
    if alone := [case for case in booked if not _can_be_directed(case, staff)]:
        names = sorted({case.anesthesiologist for case in alone})
        yield (
            f"Nobody can direct {quoted(names)} in {quoted([case.case_id for case in alone])} as "
            "booked. A plan changes the person or the start, unless you add a physician."
        )


def _can_be_directed(case: Case, staff: list[Anesthesiologist]) -> bool:
    there = (person for person in staff if case.start is None or person.shift_start <= case.start)
    return any(may_direct(case, person) for person in there)


def _start(span: tuple) -> int:
    return int(span[0])


def _in_words(gap: _Gap) -> str:
    places = [counted(n, "room") + f" in {zone}" * bool(zone) for zone, n in gap.rooms.items()]
    return f"the teams leave {listed(places)} uncovered, for want of {gap.lacking}"


def _gap(
    day: Day, rooms: Counter[str], in_person: Counter[str], staff: Sequence[Anesthesiologist]
) -> _Gap:
    """Physicians take the cases that need them, then direct where that staffs more than a room."""
    limits = sorted(person.max_rooms for person in staff if person.role == "physician")
    roles = Counter(person.role for person in staff if person.needs_direction)
    alone = sum(person.role != "physician" and not person.needs_direction for person in staff)
    unmet = _less(in_person, len(limits))
    rooms = rooms.copy()
    for limit in limits[in_person.total() :][::-1]:
        zone = max(rooms, key=lambda zone: (rooms[zone] == limit, rooms[zone]), default="")
        team = _team(min(limit, rooms[zone]), roles, day.options.resident_limit)
        if team.total() > 1:
            rooms[zone] -= team.total()
            roles -= team
        else:
            alone += 1
    rooms = _less(rooms, alone)
    if unmet and not rooms:
        return _Gap(unmet, "a physician in person")
    lacking = "a physician to direct" if roles else "a nurse or physician in the room"
    return _Gap(rooms + unmet, lacking)


def _team(places: int, free: Counter[str], resident_limit: int) -> Counter[str]:
    """The most people whom one physician can direct."""
    residents = min(free["resident"], places, resident_limit)
    nurses = min(free["nurse"], min(places, resident_limit) - residents)
    mixed = Counter(resident=residents, nurse=nurses)
    return max(mixed, Counter(nurse=min(places, free["nurse"])), key=Counter.total)


def _less(rooms: Counter[str], people: int) -> Counter[str]:
    """The rooms that are left when each person takes one, in the smallest gaps first."""
    return Counter(sorted(rooms.elements(), key=lambda zone: (rooms[zone], zone))[people:])
