"""Moving cases by hand: where they may go, who goes with them, and which cases make way."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import pairwise
from math import ceil

from orasp.model.day import Day
from orasp.model.editing.staffing import staffed, to_come, with_cover
from orasp.model.editing.usual_times import in_turn, lanes_of
from orasp.model.eligibility import earliest_start, may_use_room
from orasp.model.plan import Booking, Plan, rebooked
from orasp.model.records import Case, Room

Span = tuple[int, int]


def start_spans(day: Day, case: Case, room: Room) -> list[Span]:
    """When the case may be planned to start in a room, whatever else is planned."""
    if case.is_fixed_in_the_past or not may_use_room(case, room):
        return []
    arrivals = {name: day.surgeon_by_id[name].starts or 0 for name in case.surgeons}
    first = earliest_start(case, arrivals)
    last = room.closes if case.latest_start is None else case.latest_start
    spans = ((max(first, opens), min(last, closes)) for opens, closes in room.windows(case))
    return [span for span in spans if span[0] <= span[1]]


def may_start(day: Day, case: Case, room: Room, start: int) -> bool:
    return any(first <= start <= last for first, last in start_spans(day, case, room))


def why_not(case: Case, room: Room) -> str:
    """Why a room has no start for the case, or only some."""
    reasons = {
        f"{case.case_id} has begun": case.is_fixed_in_the_past,
        f"{room.room_id} is closed": not room.available,
        f"{room.room_id} does not take {case.specialty}": not room.covers(case.specialty),
        f"{case.case_id} is pinned to {case.pin_room}": case.pin_room not in ("", room.room_id),
        f"the start of {case.case_id} is pinned": case.latest_start is not None
        and case.latest_start == case.earliest_start,
        f"outside the hours or blocks that {case.case_id} may use": True,
    }
    return next(reason for reason, holds in reasons.items() if holds)


def shifted(plan: Plan, names: Collection[str], room: str, start: int) -> list[Booking]:
    """These cases in one room, as far apart as they were, with the first at `start`."""
    own = sorted((b for b in plan.bookings if b.case_id in names), key=lambda b: b.start)
    return [replace(b, room=room, start=b.start + start - own[0].start) for b in own]


def moved(day: Day, plan: Plan, bookings: Sequence[Booking]) -> Plan:
    """The plan with these bookings of one room, in order of start. Later cases there make way.

    A case that is new to the room gets that room's people. One that comes to meet its people's
    post or leaving time gets others.
    """
    names = {b.case_id for b in bookings}
    rest = [b for b in plan.bookings if b.room == bookings[0].room and b.case_id not in names]
    stayers = {b.case_id for b in plan.bookings if b.room == bookings[0].room}
    later = [b for b in rest if b.start >= bookings[0].start]
    queue = [*bookings, *sorted(later, key=lambda b: b.start)]
    if names <= stayers:  # only a list that arrives goes in as one block
        queue.sort(key=lambda b: b.start)
    for booking in _spaced(day, plan, queue):
        if booking.case_id in names:
            booking = staffed(day, plan, booking, keep=booking.case_id in stayers)
        if booking not in plan.bookings:
            plan = with_cover(day, rebooked(plan, booking), [booking])
    return plan


def _spaced(day: Day, plan: Plan, queue: Sequence[Booking]) -> list[Booking]:
    """Each starts after the one before, though neighbours that were closer may stay so."""
    room = day.room_by_id[queue[0].room]
    by_room = sorted(plan.bookings, key=lambda b: (b.room, b.start))
    gaps = {
        (a.case_id, b.case_id): b.start - a.start for a, b in pairwise(by_room) if a.room == b.room
    }
    spaced = [queue[0]]
    for booking in queue[1:]:
        before = spaced[-1]
        free = _free_after(day, before)
        due = min(free, before.start + gaps.get((before.case_id, booking.case_id), free))
        spans = start_spans(day, day.case_by_id[booking.case_id], room)
        start = first_from(spans, due) if spans and due > booking.start else booking.start
        spaced.append(replace(booking, start=max(start, booking.start)))
    return spaced


def _free_after(day: Day, booking: Booking) -> int:
    minutes = day.case_by_id[booking.case_id].mean_min + day.room_by_id[booking.room].turnover_min
    step = day.options.start_step
    return ceil((booking.start + minutes) / step) * step


def first_from(spans: Sequence[Span], time: int) -> int:
    """The first start from a time on, or else the last that there is."""
    return next((max(first, time) for first, last in spans if last >= time), spans[-1][1])


def first_opening(day: Day, plan: Plan, case: Case, rooms: Sequence[Room]) -> Booking | None:
    """The soonest start after a room's last case. Rooms in use come before those that are not."""
    openings = []
    for room in rooms:
        if spans := start_spans(day, case, room):
            ends = [_free_after(day, b) for b in plan.bookings if b.room == room.room_id]
            free = max(ends, default=0)
            start = first_from(spans, free)
            openings.append((start < free, not ends, max(start, free), start, room.room_id))
    if not openings:
        return None
    *_, start, name = min(openings)
    return Booking(case.case_id, name, "", start)


def overdue(day: Day, plan: Plan, now: int) -> list[Booking]:
    """The cases that should have begun by now, and have not."""
    return [b for b in to_come(day, plan) if b.start < now]


def caught_up(day: Day, plan: Plan, now: int) -> Plan:
    """The plan with each room's overdue cases moved on to now, and later ones as far as needed.

    Rooms and people stay, and so does the order of each one's cases.
    """
    delayed: dict[str, Booking] = {}
    for room in dict.fromkeys(b.room for b in overdue(day, plan, now)):
        queue = [replace(b, start=max(b.start, now)) for b in to_come(day, plan) if b.room == room]
        delayed |= {booking.case_id: booking for booking in _spaced(day, plan, queue)}
    if not delayed:
        return plan
    rest = [delayed.get(booking.case_id, booking) for booking in to_come(day, plan)]
    begun = [b for b in plan.bookings if day.case_by_id[b.case_id].is_fixed_in_the_past]
    return plan.with_bookings((*begun, *in_turn(rest, {b.case_id: lanes_of(day, b) for b in rest})))


def fits(day: Day, plan: Plan) -> bool:
    """Whether the plan has the day's cases, and only its rooms and people, so can be simulated."""
    names = sorted(booking.case_id for booking in plan.bookings)
    return names == sorted(day.case_by_id) and fits_so_far(day, plan)


def fits_so_far(day: Day, plan: Plan) -> bool:
    """As `fits`, for a plan that may lack some of the day's cases."""
    directors = {"", *(name for name, p in day.anesthesiologist_by_id.items() if p.can_direct)}
    return all(
        b.room in day.room_by_id
        and b.supervisor in directors
        and b.anesthesiologist
        in (day.anesthesiologist_by_id if day.case_by_id[b.case_id].needs_anesthesia else ("",))
        for b in plan.bookings
    )
