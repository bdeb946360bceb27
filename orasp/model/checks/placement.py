"""Why a case can have no room, person, start or place in the order."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from orasp.model.checks.team_cover import team_problems
from orasp.model.clock import clock
from orasp.model.eligibility import (
    earliest_start,
    is_kept_from,
    is_open_to,
    may_use_room,
    needs_of,
    session_needs,
    session_owners,
    staffed_from,
    usable_rooms,
    wanted_block,
)
from orasp.model.errors import Problem
from orasp.model.limits import MAX_MINUTES
from orasp.model.order import (
    against_the_grain,
    circle,
    has_order_rules,
    must_precede,
    workable_rooms,
)
from orasp.model.records import POSITIONS, Anesthesiologist, Case, Equipment, Room, Surgeon
from orasp.model.words import quoted


def placement_problems(
    cases: Sequence[Case],
    rooms: Sequence[Room],
    staff: Sequence[Anesthesiologist],
    surgeons: Sequence[Surgeon],
    equipment: Sequence[Equipment],
) -> Iterator[Problem]:
    yield from _cover_problems(cases, rooms, staff)
    yield from _equipment_problems(cases, equipment)
    arrivals = {hours.surgeon: hours.starts or 0 for hours in surgeons}
    usable: dict[tuple, list[str]] = {}
    choices, owners = [], session_owners(rooms)
    for case in cases:
        earliest = earliest_start(case, arrivals)
        needs = (*needs_of(case), session_needs(case, owners), earliest, case.latest_start)
        if not usable.get(needs):
            ready = max(earliest, staffed_from(case, staff))
            usable[needs] = [room.room_id for room in usable_rooms(case, ready, rooms)]
            yield from _placement_problems(case, earliest, rooms, staff)
        choices.append(usable[needs])
    yield from team_problems(cases, rooms, staff, arrivals, all(choices))
    if has_order_rules(cases) and all(choices) and all(c.position in POSITIONS for c in cases):
        yield from _order_problems(cases, choices)


def _order_problems(cases: Sequence[Case], choices: list[list[str]]) -> Iterator[Problem]:
    if workable_rooms(cases, choices) is not None:
        return
    certain = [own[0] if len(own) == 1 else "" for own in choices]
    clashing = [cases[k] for k in circle(must_precede(cases, certain)) or against_the_grain(cases)]
    message = (
        f"No order was found for {quoted([case.case_id for case in clashing], 12)} that keeps to "
        "the first and last cases of their rooms and to the order of their lists."
    )
    remedy = "Clear a position or a list_order, or allow another room."
    yield Problem(message, remedy, clashing[0].origin, "position")


def _equipment_problems(cases: Sequence[Case], equipment: Sequence[Equipment]) -> Iterator[Problem]:
    for kind in (kind for kind in equipment if kind.units == 0):
        needy = [
            c for c in cases if kind.equipment_id in c.equipment and not c.is_fixed_in_the_past
        ]
        if needy:
            names = quoted([case.case_id for case in needy])
            message = f"There is no unit of '{kind.equipment_id}', needed for {names}."
            yield Problem(message, "Give it a unit, or put the cases off.", kind.origin, "units")


def _cover_problems(
    cases: Sequence[Case], rooms: Sequence[Room], staff: Sequence[Anesthesiologist]
) -> Iterator[Problem]:
    """One problem for each uncovered specialty, at its first case."""
    by_specialty: dict[str, list[Case]] = {}
    for case in cases:
        if case.specialty and not case.is_fixed_in_the_past:
            by_specialty.setdefault(case.specialty, []).append(case)
    for specialty, cases_of in by_specialty.items():
        staffed = [case for case in cases_of if case.needs_anesthesia]
        for kind, records, needy in (
            ("room", rooms, cases_of),
            ("anesthesiologist", staff, staffed),
        ):
            names = quoted([case.case_id for case in needy])
            covering = [record.available for record in records if record.covers(specialty)]
            if needy and not any(covering):
                who = f"available {kind}" if covering else kind
                message = f"No {who} covers '{specialty}', needed for {names}."
                remedy = f"Add it to the specialties of at least one {kind}, or check its spelling."
                yield Problem(message, remedy, needy[0].origin, "specialty")
        yield from _held_problems(cases_of, rooms)


def _held_problems(cases: Sequence[Case], rooms: Sequence[Room]) -> Iterator[Problem]:
    """For cases of one specialty."""
    own = [room for room in rooms if is_open_to(cases[0], room)]
    shut_out = [c.case_id for c in cases if all(is_kept_from(c, room) for room in own)]
    if own and shut_out:
        message = (
            f"Every room that covers '{cases[0].specialty}' is held for urgent cases, "
            f"so there is none for {quoted(shut_out)}."
        )
        remedy = "Hold another room, or pin the cases to this one."
        yield Problem(message, remedy, own[0].origin, "urgent")


def _placement_problems(
    case: Case, earliest: int, rooms: Sequence[Room], staff: Sequence[Anesthesiologist]
) -> Iterator[Problem]:
    all_rooms = {room.room_id: room for room in rooms}
    all_staff = {person.anesthesiologist_id: person for person in staff}
    yield from _pin_problems(case, "room", all_rooms.get(case.pin_room))
    yield from _pin_problems(case, "anesthesiologist", all_staff.get(case.pin_anesthesiologist))
    places = [room for room in rooms if may_use_room(case, room)]
    yield from _pin_problems(case, "supervisor", all_staff.get(case.pin_supervisor))
    yield from _window_problems(case, earliest, places, staffed_from(case, staff))


def _pin_problems(
    case: Case, kind: str, target: Room | Anesthesiologist | None
) -> Iterator[Problem]:
    column = f"pin_{kind}"
    if not (pin := getattr(case, column)):
        return
    pinned = f"Case '{case.case_id}' is pinned to {kind} '{pin}'"
    if target is None:
        table = "rooms" if kind == "room" else "anesthesiologists"
        remedy = f"Use an id from the {table} table, or clear the pin."
        yield Problem(f"{pinned}, which is not listed.", remedy, case.origin, column)
    elif not target.covers(case.specialty):
        remedy = f"Add the specialty to that {kind}, or change the pin."
        message = f"{pinned}, which does not cover '{case.specialty}'."
        yield Problem(message, remedy, case.origin, column)
    elif not is_open_to(case, target):
        yield Problem(f"{pinned}, which is not available.", "Clear the pin.", case.origin, column)


def _window_problems(
    case: Case, earliest: int, rooms: Sequence[Room], staffed: float
) -> Iterator[Problem]:
    latest = MAX_MINUTES if case.latest_start is None else case.latest_start
    who, by_surgeon = f"Case '{case.case_id}'", earliest > (case.earliest_start or 0)
    if earliest > latest:
        when = f"{clock(earliest)}, when its surgeon starts," if by_surgeon else clock(earliest)
        message = f"{who} must start after {when} but before {clock(latest)}."
        yield Problem(message, "Swap or correct the two times.", case.origin, "latest_start")
        return
    rooms = [room for room in rooms if room.opens < room.closes]
    ready = max(earliest, staffed)
    if not rooms or math.isinf(ready) or usable_rooms(case, ready, rooms):
        return
    closing = max(room.closes for room in rooms)
    remedy = "Widen its start window, change its pins, or extend the hours."
    if ready > closing:
        message = f"{who} cannot start before {clock(ready)}, but its rooms close by "
        message += f"{clock(closing)}."
        column = "surgeon" if by_surgeon else "earliest_start"
        column = column if ready == earliest else "pin_anesthesiologist"
    elif case.session or any(room.blocks for room in rooms):
        since = f" from {clock(ready)}" if ready > min(room.opens for room in rooms) else ""
        until = f" until {clock(latest)}" if latest < closing else ""
        message = f"{who} has no {wanted_block(case, rooms)} to start in{since}{until}."
        column, remedy = "specialty", "Add or extend a block, or change its window or pins."
        if case.surgeons and session_owners(rooms):
            column, remedy = "surgeon", "Give the surgeon a session, or spell the name as it does."
        if case.session and usable_rooms(replace(case, session=""), ready, rooms):
            column, remedy = "session", "Change or clear its AM or PM, or add such a session."
    else:
        message = f"{who} must start by {clock(latest)}, but no room and anesthesiologist "
        message += "that it may use are there together in its window."
        column = "latest_start"
    yield Problem(message, remedy, case.origin, column)
