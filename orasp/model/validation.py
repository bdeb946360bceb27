"""Every reason why a set of cases, rooms and anesthesiologists cannot be planned."""

from collections.abc import Iterator, Sequence

from orasp.model.clock import MINUTES_PER_DAY, clock
from orasp.model.errors import Origin, Problem
from orasp.model.limits import MAX_ANESTHESIOLOGISTS, MAX_CASES, MAX_MINUTES, MAX_ROOMS
from orasp.model.options import MAX_COST, in_range
from orasp.model.records import Anesthesiologist, Case, Room

Record = Case | Room | Anesthesiologist


def day_problems(
    cases: Sequence[Case], rooms: Sequence[Room], staff: Sequence[Anesthesiologist]
) -> Iterator[Problem]:
    """All faults at once, so that one round of corrections is enough."""
    sizes = [
        *_size_problems("cases", len(cases), MAX_CASES),
        *_size_problems("rooms", len(rooms), MAX_ROOMS),
        *_size_problems("anesthesiologists", len(staff), MAX_ANESTHESIOLOGISTS),
    ]
    yield from sizes
    yield from _id_problems(cases, "case_id")
    yield from _id_problems(rooms, "room_id")
    yield from _id_problems(staff, "anesthesiologist_id")
    for room in rooms:
        yield from _room_problems(room)
    for person in staff:
        yield from _person_problems(person)
    for case in cases:
        yield from _case_problems(case)
    if not sizes:
        yield from _cover_problems(cases, rooms, staff)
        sound: set[tuple] = set()
        for case in cases:
            needs = (*needs_of(case), case.earliest_start, case.latest_start)
            if needs not in sound:
                problems = list(_placement_problems(case, rooms, staff))
                sound |= set() if problems else {needs}
                yield from problems


def _size_problems(table: str, count: int, limit: int) -> Iterator[Problem]:
    if count == 0:
        yield Problem(f"There are no {table}.", "Add at least one row.", Origin(table))
    if count > limit:
        message = f"There are {count:,} {table}; a day can hold {limit:,}."
        yield Problem(message, "Plan one day and one site at a time.", Origin(table))


def _id_problems(records: Sequence[Record], column: str) -> Iterator[Problem]:
    seen = set()
    for record in records:
        name = getattr(record, column)
        if not name:
            yield Problem("The id is blank.", "Give every row an id.", record.origin, column)
        elif name in seen:
            message = f"The id '{name}' is used more than once."
            yield Problem(message, "Give every row its own id.", record.origin, column)
        seen.add(name)


def _range_problems(record: Record, who: str, limit: float, *columns: str) -> Iterator[Problem]:
    for column in columns:
        value = getattr(record, column)
        if value is not None and not in_range(value, 0, limit):
            message = f"{who} has {column} {value:.10g}."
            yield Problem(message, f"Give a number from 0 to {limit:,.0f}.", record.origin, column)


def _hours_problems(record: Record, who: str, first: str, last: str) -> Iterator[Problem]:
    yield from _range_problems(record, who, MAX_MINUTES, first, last)
    start, end = getattr(record, first), getattr(record, last)
    if end <= start:
        message = f"{who} ends at {clock(end)}, which is not after its start at {clock(start)}."
        remedy = "Correct the hours; write a time after midnight as, say, 26:00."
        yield Problem(message, remedy, record.origin, last)


def _room_problems(room: Room) -> Iterator[Problem]:
    who = f"Room '{room.room_id}'"
    yield from _hours_problems(room, who, "opens", "closes")
    yield from _range_problems(room, who, MINUTES_PER_DAY, "turnover_min")
    if room.must_open and not room.available:
        yield Problem(
            f"{who} must open, but is not available.", "Choose one.", room.origin, "available"
        )
    yield from _range_problems(room, who, MAX_COST, "fixed_cost", "overtime_cost", "idle_cost")


def _person_problems(person: Anesthesiologist) -> Iterator[Problem]:
    who = f"Anesthesiologist '{person.anesthesiologist_id}'"
    shift = f"The shift of '{person.anesthesiologist_id}'"
    yield from _hours_problems(person, shift, "shift_start", "shift_end")
    yield from _range_problems(person, who, MAX_COST, "call_cost", "overtime_cost", "idle_cost")
    if person.must_call and person.on_call and not person.available:
        yield Problem(
            f"{who} must come in, but is not available.", "Choose one.", person.origin, "available"
        )
    if person.duty not in ("regular", "on-call"):
        message = f"{who} has the duty '{person.duty}'."
        yield Problem(message, "Write regular or on-call.", person.origin, "duty")


def _case_problems(case: Case) -> Iterator[Problem]:
    who = f"Case '{case.case_id}'"
    if not case.specialty:
        yield Problem(f"{who} has no specialty.", "Fill it in.", case.origin, "specialty")
    yield from _range_problems(case, who, MAX_COST, "waiting_cost")
    yield from _range_problems(case, who, MAX_MINUTES, "sd_min", "low_min", "high_min")
    yield from _range_problems(case, who, MAX_MINUTES, "earliest_start", "latest_start")
    yield from _duration_problems(case, who)


def _duration_problems(case: Case, who: str) -> Iterator[Problem]:
    mean, low, high = case.mean_min, case.low_min, case.high_min
    if not in_range(mean, 0.1, MAX_MINUTES):
        remedy = f"Give its usual length in minutes, above 0 and up to {MAX_MINUTES:,}."
        yield Problem(f"{who} has mean_min {mean:.10g}.", remedy, case.origin, "mean_min")
    elif low is not None and high is not None and low > high:
        message = f"{who} has low_min {low:g} above high_min {high:g}."
        yield Problem(message, "Swap or correct the two.", case.origin, "low_min")
    elif low is not None and low > mean:
        message = f"{who} has low_min {low:g} above mean_min {mean:g}."
        yield Problem(message, "Lower it, or leave it blank.", case.origin, "low_min")
    elif high is not None and high < mean:
        message = f"{who} has high_min {high:g} below mean_min {mean:g}."
        yield Problem(message, "Raise it, or leave it blank.", case.origin, "high_min")


def _cover_problems(
    cases: Sequence[Case], rooms: Sequence[Room], staff: Sequence[Anesthesiologist]
) -> Iterator[Problem]:
    """One problem for each uncovered specialty, at its first case."""
    by_specialty: dict[str, list[Case]] = {}
    for case in cases:
        if case.specialty and not case.is_fixed_in_the_past:
            by_specialty.setdefault(case.specialty, []).append(case)
    for specialty, needy in by_specialty.items():
        names = ", ".join(f"'{case.case_id}'" for case in needy[:5])
        names += f" and {len(needy) - 5} more" if len(needy) > 5 else ""
        for kind, records in (("room", rooms), ("anesthesiologist", staff)):
            covering = [record.available for record in records if record.covers(specialty)]
            if not any(covering):
                who = f"available {kind}" if covering else kind
                message = f"No {who} covers '{specialty}', needed for {names}."
                remedy = f"Add it to the specialties of at least one {kind}, or check its spelling."
                yield Problem(message, remedy, needy[0].origin, "specialty")


def _placement_problems(
    case: Case, rooms: Sequence[Room], staff: Sequence[Anesthesiologist]
) -> Iterator[Problem]:
    all_rooms = {room.room_id: room for room in rooms}
    all_staff = {person.anesthesiologist_id: person for person in staff}
    yield from _pin_problems(case, "room", all_rooms.get(case.pin_room))
    yield from _pin_problems(case, "anesthesiologist", all_staff.get(case.pin_anesthesiologist))
    places = [room for room in rooms if may_use_room(case, room)]
    people = [person for person in staff if may_use_person(case, person)]
    yield from _window_problems(case, places, people)


def needs_of(case: Case) -> tuple:
    """All that decides which rooms and people a case may use."""
    return case.specialty, case.pin_room, case.pin_anesthesiologist, case.is_fixed_in_the_past


def may_use_room(case: Case, room: Room) -> bool:
    """Whether specialty, pin and availability allow the case in this room."""
    return _is_open_to(case, room) and case.pin_room in ("", room.room_id)


def may_use_person(case: Case, person: Anesthesiologist) -> bool:
    """Whether specialty, pin and availability allow the case with this anesthesiologist."""
    pin = case.pin_anesthesiologist
    return pin in ("", person.anesthesiologist_id) and _is_open_to(case, person)


def _is_open_to(case: Case, record: Room | Anesthesiologist) -> bool:
    return record.covers(case.specialty) and (record.available or case.is_fixed_in_the_past)


def _pin_problems(
    case: Case, kind: str, target: Room | Anesthesiologist | None
) -> Iterator[Problem]:
    column = f"pin_{kind}"
    if not (pin := getattr(case, column)):
        return
    pinned = f"Case '{case.case_id}' is pinned to {kind} '{pin}'"
    if target is None:
        remedy = f"Use an id from the {kind}s table, or clear the pin."
        yield Problem(f"{pinned}, which is not listed.", remedy, case.origin, column)
    elif not target.covers(case.specialty):
        remedy = f"Add the specialty to that {kind}, or change the pin."
        message = f"{pinned}, which does not cover '{case.specialty}'."
        yield Problem(message, remedy, case.origin, column)
    elif not _is_open_to(case, target):
        yield Problem(f"{pinned}, which is not available.", "Clear the pin.", case.origin, column)


def _window_problems(
    case: Case, rooms: Sequence[Room], staff: Sequence[Anesthesiologist]
) -> Iterator[Problem]:
    earliest = case.earliest_start or 0
    latest = MAX_MINUTES if case.latest_start is None else case.latest_start
    who = f"Case '{case.case_id}'"
    if earliest > latest:
        message = f"{who} must start after {clock(earliest)} but before {clock(latest)}."
        yield Problem(message, "Swap or correct the two times.", case.origin, "latest_start")
        return
    rooms = [room for room in rooms if room.opens < room.closes]
    if not rooms or not staff:
        return
    ready = max(earliest, min(person.shift_start for person in staff))
    if any(max(ready, room.opens) <= min(latest, room.closes) for room in rooms):
        return
    closing = max(room.closes for room in rooms)
    if ready > closing:
        message = f"{who} cannot start before {clock(ready)}, but its rooms close by "
        message += f"{clock(closing)}."
        column = "earliest_start" if ready == earliest else "pin_anesthesiologist"
    else:
        message = f"{who} must start by {clock(latest)}, but no room and anesthesiologist "
        message += "that it may use are there together in its window."
        column = "latest_start"
    remedy = "Widen its start window, change its pins, or extend the hours."
    yield Problem(message, remedy, case.origin, column)
