"""Every reason why a set of cases, rooms and anesthesiologists cannot be planned."""

from collections.abc import Iterator, Sequence

from orasp.model.checks.placement import placement_problems
from orasp.model.clock import MINUTES_PER_DAY, clock
from orasp.model.errors import Origin, Problem
from orasp.model.limits import MAX_ANESTHESIOLOGISTS, MAX_CASES, MAX_MINUTES, MAX_ROOMS
from orasp.model.options import MAX_COST, MAX_URGENT, in_range
from orasp.model.records import (
    ANESTHESIA,
    HALF_DAYS,
    POSITIONS,
    ROLES,
    URGENT_USES,
    Anesthesiologist,
    Block,
    Case,
    Equipment,
    Post,
    Room,
    Surgeon,
    Urgent,
)

MAX_OVERLAP = 240
Record = Case | Room | Anesthesiologist | Surgeon | Equipment | Block | Urgent | Post


def day_problems(
    cases: Sequence[Case],
    rooms: Sequence[Room],
    staff: Sequence[Anesthesiologist],
    surgeons: Sequence[Surgeon] = (),
    equipment: Sequence[Equipment] = (),
) -> Iterator[Problem]:
    """All faults at once, so that one round of corrections is enough."""
    sizes = [
        *_size_problems("cases", len(cases), MAX_CASES),
        *_size_problems("rooms", len(rooms), MAX_ROOMS),
        *_size_problems("anesthesiologists", len(staff), MAX_ANESTHESIOLOGISTS),
    ]
    if not staff and not any(case.needs_anesthesia for case in cases):
        sizes.pop()
    yield from sizes
    yield from _id_problems(surgeons, "surgeon")
    yield from _id_problems(equipment, "equipment_id")
    yield from _needs_problems(surgeons, equipment)
    for hours in surgeons:
        yield from _range_problems(hours, f"Surgeon '{hours.surgeon}'", MAX_OVERLAP, "overlap_min")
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
        yield from placement_problems(cases, rooms, staff, surgeons, equipment)


def urgent_problems(urgent: Sequence[Urgent]) -> Iterator[Problem]:
    who = "The row of urgent cases"
    for kind in urgent:
        yield from _range_problems(kind, who, MAX_URGENT, "per_day")
        yield from _range_problems(kind, who, MINUTES_PER_DAY, "mean_min", "sd_min", "within_min")
        if kind.mean_min == 0:
            remedy = "Give their usual length in minutes."
            yield Problem(f"{who} has mean_min 0.", remedy, kind.origin, "mean_min")
        yield from _hours_problems(kind, who, "since", "until")


def post_problems(posts: Sequence[Post]) -> Iterator[Problem]:
    yield from _id_problems(posts, "post_id")
    for post in posts:
        who = f"Post '{post.post_id}'"
        yield from _hours_problems(post, who, "starts", "ends")
        if post.role not in ("", *ROLES):
            remedy = f"Write {', '.join(ROLES)}, or leave it blank."
            yield Problem(f"{who} has the role '{post.role[:60]}'.", remedy, post.origin, "role")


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
    for block in room.blocks:
        yield from _hours_problems(block, f"A block in room '{room.room_id}'", "opens", "closes")
        yield from _range_problems(
            block, f"A block in room '{room.room_id}'", MINUTES_PER_DAY, "turnover_min"
        )
    if room.urgent not in URGENT_USES:
        message = f"{who} has urgent '{room.urgent[:60]}'."
        yield Problem(message, "Write held or no, or leave it blank.", room.origin, "urgent")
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
    yield from _range_problems(person, who, MAX_ROOMS, "max_rooms")
    if person.role not in ROLES:
        message = f"{who} has the role '{person.role}'."
        yield Problem(message, "Write physician, nurse or resident.", person.origin, "role")
    if person.duty not in ("regular", "on-call"):
        message = f"{who} has the duty '{person.duty}'."
        yield Problem(message, "Write regular or on-call.", person.origin, "duty")


def _needs_problems(
    surgeons: Sequence[Surgeon], equipment: Sequence[Equipment]
) -> Iterator[Problem]:
    for hours in surgeons:
        who = f"The day of surgeon '{hours.surgeon}'"
        yield from _range_problems(hours, who, MAX_MINUTES, "starts", "ends")
        if hours.starts is not None and hours.ends is not None:
            yield from _hours_problems(hours, who, "starts", "ends")
    for kind in equipment:
        who = f"Equipment '{kind.equipment_id}'"
        yield from _range_problems(kind, who, MINUTES_PER_DAY, "turnover_min")
        yield from _range_problems(kind, who, MAX_CASES, "units")


def _case_problems(case: Case) -> Iterator[Problem]:
    who = f"Case '{case.case_id}'"
    if case.session not in HALF_DAYS:
        message = f"Case '{case.case_id}' has session '{case.session[:60]}'."
        yield Problem(message, "Write am or pm, or leave it blank.", case.origin, "session")
    if not case.specialty:
        yield Problem(f"{who} has no specialty.", "Fill it in.", case.origin, "specialty")
    yield from _range_problems(case, who, MAX_COST, "waiting_cost")
    yield from _range_problems(
        case, who, MAX_MINUTES, "sd_min", "low_min", "high_min", "recovery_min"
    )
    yield from _range_problems(case, who, MAX_MINUTES, "earliest_start", "latest_start", "start_by")
    yield from _range_problems(case, who, 1, "cancel_chance")
    yield from _duration_problems(case, who)
    for column, words in (("position", POSITIONS), ("anesthesia", ANESTHESIA)):
        if (word := getattr(case, column)) not in words:
            remedy = f"Write {' or '.join(filter(None, words))}, or leave it blank."
            yield Problem(f"{who} has the {column} '{word}'.", remedy, case.origin, column)
    if (case.pin_anesthesiologist or case.pin_supervisor) and not case.needs_anesthesia:
        message = f"{who} needs no anesthesiologist, but is pinned to one."
        yield Problem(message, "Clear one of the two.", case.origin, "pin_anesthesiologist")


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
