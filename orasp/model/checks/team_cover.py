"""Whether there are physicians for the cases that need one, zone by zone."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TypeVar

from orasp.model.eligibility import (
    earliest_start,
    free_of_zones,
    is_open_to,
    may_direct,
    may_use_person,
    needs_of,
    session_needs,
    session_owners,
    staffed_from,
    usable_rooms,
)
from orasp.model.errors import Problem
from orasp.model.order import against_the_grain, workable_rooms
from orasp.model.records import Anesthesiologist, Case, Room
from orasp.model.words import listed, quoted

MAX_TRIES = 20_000

Key = TypeVar("Key", str, int)
Demand = tuple[tuple[str, str], ...]  # pairs of a physician and a zone, of which one is needed


def team_problems(
    cases: Sequence[Case],
    rooms: Sequence[Room],
    staff: Sequence[Anesthesiologist],
    arrivals: dict[str, int],
    all_placed: bool,
) -> Iterator[Problem]:
    alike: dict[tuple, list[Case]] = {}
    for case in cases:
        alike.setdefault(needs_of(case), []).append(case)
    for own in alike.values():
        yield from _role_problems(own, staff)
    wanted = demands(cases, rooms, staff, arrivals) if all_placed else {}
    if workable_zones(list(wanted)) is None:
        needy = [case for own in wanted.values() for case in own]
        people = sorted({person for demand in wanted for person, _ in demand})
        zones = sorted({zone or "no zone" for demand in wanted for _, zone in demand})
        message = (
            f"{quoted([case.case_id for case in needy], 8)} must be directed in {listed(zones)}, "
            f"which {quoted(people)} cannot cover: a physician directs in one zone a day."
        )
        remedy = "Add a physician, or clear a pin."
        yield Problem(message, remedy, needy[0].origin, "pin_anesthesiologist")


def _role_problems(cases: list[Case], staff: Sequence[Anesthesiologist]) -> Iterator[Problem]:
    """Roles that alike cases need and the roster lacks. Cover and pins are checked elsewhere."""
    case, names = cases[0], quoted([case.case_id for case in cases])
    there = [person for person in staff if is_open_to(case, person)]
    known = {"", *(person.anesthesiologist_id for person in there)}
    if not math.isinf(staffed_from(case, staff)) or not there:
        return
    if not {case.pin_anesthesiologist, case.pin_supervisor} <= known:
        return
    if any(may_use_person(case, person) for person in there):
        who = f"'{case.pin_supervisor}' cannot" if case.pin_supervisor else "No physician can"
        message = f"{who} direct {names} ({case.specialty}), and nobody can do it alone."
        column = "pin_supervisor" if case.pin_supervisor else "specialty"
    elif case.pin_supervisor:
        message = f"A supervisor is pinned for {names}, but nobody who needs one may do it."
        column = "pin_supervisor"
    else:
        message = f"No physician is there to do {names} ({case.specialty}) in person."
        column = "anesthesia"
    yield Problem(message, "Add a physician who covers it, or clear a pin.", case.origin, column)


def demands(
    cases: Sequence[Case],
    rooms: Sequence[Room],
    staff: Sequence[Anesthesiologist],
    arrivals: dict[str, int],
) -> dict[Demand, list[Case]]:
    """The physicians needed by cases that nobody can do alone, in rooms that suit their order."""
    if not any(person.needs_direction for person in staff):
        return {}

    def needed_in(chosen: list[str] | None) -> dict[Demand, list[Case]]:
        pins = zip(cases, chosen or [""] * len(cases), strict=True)
        pinned = [replace(case, pin_room=room) if room else case for case, room in pins]
        return _demands(pinned, rooms, staff, arrivals)

    def is_covered(chosen: list[str] | None) -> bool:
        return workable_zones(list(needed_in(chosen))) is not None

    if not against_the_grain(cases) or not is_covered(None):
        return needed_in(None)
    ready = (max(earliest_start(case, arrivals), staffed_from(case, staff)) for case in cases)
    usable = map(usable_rooms, cases, ready, [rooms] * len(cases))
    choices = [[room.room_id for room in own] for own in usable]
    first = workable_rooms(cases, choices)
    if is_covered(first):
        return needed_in(first)
    return needed_in(workable_rooms(cases, choices, is_covered) or first)


def _demands(
    cases: Sequence[Case],
    rooms: Sequence[Room],
    staff: Sequence[Anesthesiologist],
    arrivals: dict[str, int],
) -> dict[Demand, list[Case]]:
    alone = [person for person in staff if not person.needs_direction]
    found: dict[Demand, list[Case]] = {}
    known: dict[tuple, Demand] = {}
    free, owners = free_of_zones(cases), session_owners(rooms)
    for case in (case for case in cases if case.case_id not in free):
        earliest = earliest_start(case, arrivals)
        needs = (*needs_of(case), session_needs(case, owners), earliest, case.latest_start)
        if needs not in known:
            is_free = usable_rooms(case, max(earliest, staffed_from(case, alone)), rooms)
            known[needs] = () if is_free else _demand(case, earliest, rooms, staff)
        if known[needs]:
            found.setdefault(known[needs], []).append(case)
    return found


def _demand(
    case: Case, earliest: int, rooms: Sequence[Room], staff: Sequence[Anesthesiologist]
) -> Demand:
    ready = max(earliest, staffed_from(case, staff))
    pairs = (
        (person.anesthesiologist_id, room.zone)
        for person in sorted(staff, key=lambda person: person.on_call)
        if may_direct(case, person)
        for room in usable_rooms(case, max(ready, person.shift_start), rooms)
    )
    return tuple(dict.fromkeys(pairs))


def workable_zones(wanted: list[tuple[tuple[Key, Key], ...]]) -> dict[Key, Key] | None:
    """A zone for some physicians, such that every demand is met, if one is found."""
    wanted = sorted(wanted, key=len)
    trials: list[dict[Key, Key]] = [{}]
    for _ in range(MAX_TRIES):
        if not trials:
            break
        zones = trials.pop()
        unmet = next((d for d in wanted if not any(zones.get(p) == z for p, z in d)), None)
        if unmet is None:
            return zones
        trials += [zones | {person: zone} for person, zone in unmet[::-1] if person not in zones]
    return None
