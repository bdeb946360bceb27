"""Rooms and a roster for a case list that comes without them."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from orasp.model.clock import clock
from orasp.model.limits import MAX_ROOMS
from orasp.model.plan import Booking
from orasp.model.records import DAY_END, DAY_START, ROLES, Anesthesiologist, Case, Room
from orasp.model.words import counted

TURNOVER = 25  # minutes, where no log tells
FULL = 0.8  # rooms are proposed until the mean load is at most this share of their hours
_DIRECTED = ("nurse", "resident")


def propose_rooms(
    cases: Sequence[Case], turnovers: Mapping[str, float], planned: Sequence[Booking] = ()
) -> tuple[Room, ...]:
    """The booked rooms with what is booked in them, and enough others for the other cases.

    The rooms and hours of what was `planned` before stay.
    """
    opens, closes = _hours(cases, planned)
    covers: dict[str, list[str]] = defaultdict(list)
    unplaced: dict[str, list[float]] = defaultdict(list)
    known = {name.casefold(): minutes for name, minutes in turnovers.items()}

    def turnover(specialty: str) -> int:
        return round(known.get(specialty.casefold(), known.get("", TURNOVER)))

    for case in cases:
        for name in {case.room, case.pin_room} - {""}:
            covers[name].append(case.specialty)
        if not (case.room or case.pin_room):
            unplaced[case.specialty].append(case.mean_min + turnover(case.specialty))
    booked, specialties = set(covers), {case.case_id: case.specialty for case in cases}
    for booking in planned:
        was = booking.traits.specialty if booking.traits else ""
        if specialty := specialties.get(booking.case_id, was):
            covers[booking.room].append(specialty)
    covers = dict(sorted(covers.items(), key=lambda pair: (len(pair[0]), pair[0])))
    names = (name for k in range(1, 3 * MAX_ROOMS) if (name := f"Room {k}") not in covers)
    for specialty, loads in unplaced.items():
        needed = min(math.ceil(sum(loads) / (FULL * (closes - opens))), len(loads))
        needed -= sum(specialty in covers[name] for name in covers.keys() - booked)
        covers |= {name: [specialty] for _, name in zip(range(needed), names, strict=False)}
    return tuple(
        Room(
            room_id=name,
            specialties=tuple(sorted(set(specialties))),
            opens=opens,
            closes=closes,
            turnover_min=max(map(turnover, specialties)),
        )
        for name, specialties in covers.items()
    )


def propose_staff(
    cases: Sequence[Case],
    rooms: Sequence[Room],
    planned: Sequence[Booking] = (),
    roles: Mapping[str, str] | None = None,
) -> tuple[Anesthesiologist, ...]:
    """Someone for every room, and the supervisors that the list or the plan names.

    Whoever has a supervisor is a nurse, unless `roles` says otherwise. Nurses work alone if no
    physician is named.
    """
    teams = [(case.anesthesiologist, case.supervisor) for case in cases]
    teams += [(case.pin_anesthesiologist, case.pin_supervisor) for case in cases]
    named = {name for team in teams for name in team} - {""}
    teams += [(booking.anesthesiologist, booking.supervisor) for booking in planned]
    supervisors = {supervisor for _, supervisor in teams} - {""}
    role = {person: "nurse" for person, other in teams if other and person not in supervisors}
    role |= {name: own for name, own in (roles or {}).items() if name in named}
    directed = {person for person, _ in teams if person and role.get(person) in _DIRECTED}
    shifts = _shifts(cases, rooms, planned)
    if directed:
        shifts = dict.fromkeys(sorted(supervisors), _span(rooms)) | shifts
    alone = not supervisors and named <= directed
    if shifts.keys() <= directed and any(role[name] == "resident" for name in directed):
        shifts["Supervisor 1"] = _span(rooms)
    return tuple(
        Anesthesiologist(
            anesthesiologist_id=name,
            shift_start=start,
            shift_end=end,
            role=role.get(name, "physician"),
            independent=alone and role.get(name) == "nurse",
        )
        for name, (start, end) in shifts.items()
    )


def _span(rooms: Sequence[Room]) -> tuple[int, int]:
    return min(room.opens for room in rooms), max(room.closes for room in rooms)


def _shifts(
    cases: Sequence[Case], rooms: Sequence[Room], planned: Sequence[Booking]
) -> dict[str, tuple[int, int]]:
    """Those whom the list names, and others until every room has one, for that room's hours.

    A room whose cases all need no anesthesiologist gets none.
    """
    named = sorted(
        {name for c in cases for name in (c.anesthesiologist, c.pin_anesthesiologist)} - {""}
    )
    kept = {booking.anesthesiologist for booking in planned} - {*named, ""}
    fresh = (
        name
        for k in range(1, 3 * MAX_ROOMS)
        if (name := f"Anesthesiologist {k}") not in {*named, *kept}
    )
    hours = _span(rooms)
    staffed = [room for room in rooms if _needs_staff(room, cases)]
    shifts = [hours] * len(named) + [(room.opens, room.closes) for room in staffed[len(named) :]]
    if not shifts and any(case.needs_anesthesia for case in cases):
        shifts = [hours]
    names = [*named, *sorted(kept, key=lambda name: (len(name), name)), *fresh]
    shifts += [hours] * (len(named) + len(kept) - len(shifts))
    return dict(zip(names, shifts, strict=False))


def _needs_staff(room: Room, cases: Sequence[Case]) -> bool:
    """Judged by the cases booked in it and the unbooked ones it takes, or else by all it takes."""
    taken = [case for case in cases if room.covers(case.specialty)]
    own = [case for case in taken if (case.pin_room or case.room) in ("", room.room_id)] or taken
    return any(case.needs_anesthesia for case in own or cases)


def _assumed(count: int) -> str:
    return "1 is assumed" if count == 1 else f"{count} are assumed"


def describe_rooms(rooms: Sequence[Room]) -> str:
    low, high = (pick(room.turnover_min for room in rooms) for pick in (min, max))
    turnover = f"{low:g}" if low == high else f"{low:g} to {high:g}"
    return (
        f"No rooms were given, so {_assumed(len(rooms))} from the case list, open from "
        f"{clock(rooms[0].opens)} to {clock(rooms[0].closes)}, with {turnover} minutes of turnover."
    )


def describe_staff(staff: Sequence[Anesthesiologist]) -> str:
    if not staff:
        return "No anesthesiologists were given, and no case needs one."
    note = (
        f"No anesthesiologists were given, so {_assumed(len(staff))}, on regular duty and "
        "covering every specialty."
    )
    roles = Counter(person.role for person in staff)
    if set(roles) == {"physician"}:
        return note
    counts = ", ".join(counted(roles[role], role) for role in ROLES if roles[role])
    alone = any(person.independent for person in staff)
    return f"{note} Roles: {counts}." + alone * " No physician is named, so nurses work alone."


def _hours(cases: Sequence[Case], planned: Sequence[Booking]) -> tuple[int, int]:
    """Eight hours from the first booked start, stretched to hold every start and window."""
    starts = [case.start for case in cases if case.start is not None]
    deadlines = [case.latest_start for case in cases if case.latest_start is not None]
    opens = min([min(starts, default=DAY_START), *deadlines]) // 15 * 15
    began = min((booking.start for booking in planned), default=opens) // 15 * 15
    opens, starts = min(opens, began), starts + [booking.start for booking in planned]
    last = max([opens, *starts, *(case.earliest_start or 0 for case in cases)])
    return opens, max(began + DAY_END - DAY_START, math.ceil(last / 15) * 15)
