"""A day and its plan at the present time: the past as it happened, and the rest from now on."""

from collections.abc import Mapping
from dataclasses import replace

from orasp.model.clock import clock
from orasp.model.day import Day, unchecked
from orasp.model.editing.availability import was_away
from orasp.model.editing.supervising import supervised
from orasp.model.eligibility import may_use_room
from orasp.model.holds import completed
from orasp.model.plan import Booking, Plan
from orasp.model.records import Anesthesiologist, Block, Case, Room, own_or_usual
from orasp.model.replanning.underway import past_first, underway
from orasp.model.words import quoted
from orasp.record.actuals import Actual, as_planned


def day_now(listed: Day, draft: Plan | None, actuals: Mapping[str, Actual], now: int | None) -> Day:
    """The checked day. Until it has begun, its real times are only carried along.

    Once it has, a day without any real time is taken to have gone as planned.
    """
    if now is None:
        cases = (_with_times(case, actuals.get(case.case_id)) for case in listed.cases)
        return replace(listed, cases=tuple(cases))
    plan, notes = draft or _booking_of(listed), []
    if not actuals:
        actuals = as_planned(listed, plan, {}, now)
        notes.append(f"No real times are given, so the day is taken as planned until {clock(now)}.")
    planned = {booking.case_id: booking for booking in plan.bookings}
    begun = _placed(listed, plan, {k: a for k, a in actuals.items() if a.start <= now})
    cases = (_as_it_went(case, begun.get(case.case_id)) for case in listed.cases)
    day = unchecked(listed, cases=tuple(cases), warnings=(*listed.warnings, *notes))
    return underway(_with_late_rooms(day, planned, now), now)


def plan_now(day: Day, draft: Plan) -> Plan:
    """The draft's bookings for the day's cases, with those that have begun where they began."""
    bookings = {b.case_id: b for b in draft.bookings if b.case_id in day.case_by_id}
    for case in (case for case in day.cases if case.is_fixed_in_the_past):
        team = case.pin_room, case.pin_anesthesiologist, case.actual_start or 0, case.pin_supervisor
        bookings[case.case_id] = Booking(case.case_id, *team)
    plan = past_first(day, draft.with_bookings(bookings.values()))
    is_known = all(booking.room in day.room_by_id for booking in plan.bookings)
    for name, booking in bookings.items():
        if is_known and day.case_by_id[name].is_fixed_in_the_past and not booking.supervisor:
            bookings[name] = _directed(day, plan, booking)
    return completed(day, draft.with_bookings(bookings[b.case_id] for b in plan.bookings))


def _directed(day: Day, plan: Plan, booking: Booking) -> Booking:
    """A begun case whose supervisor is not on record gets one, if it needs one."""
    people = day.anesthesiologist_by_id
    known = plan.with_bookings(b for b in plan.bookings if b.anesthesiologist in ("", *people))
    return supervised(day, known, booking)


def _booking_of(day: Day) -> Plan:
    """The list's own bookings, which stand in for a plan."""
    return Plan(
        tuple(
            Booking(case.case_id, case.room, case.anesthesiologist, case.start, case.supervisor)
            for case in day.cases
            if case.start is not None
        )
    )


def _with_times(case: Case, actual: Actual | None) -> Case:
    return replace(case, actual_start=actual.start, actual_end=actual.end) if actual else case


def _as_it_went(case: Case, actual: Actual | None) -> Case:
    if actual is None:
        return case
    team = {"anesthesiologist": actual.anesthesiologist, "supervisor": actual.supervisor}
    return replace(_with_times(case, actual), room=actual.room, start=actual.start, **team)  # type: ignore[arg-type]


def _placed(day: Day, plan: Plan, begun: Mapping[str, Actual]) -> dict[str, Actual]:
    """Where a room or person is not on record, the planned one stands in, or else a free one."""
    placed, planned = dict(begun), {booking.case_id: booking for booking in plan.bookings}
    for name in sorted(begun.keys() & day.case_by_id.keys(), key=lambda k: (begun[k].start, k)):
        case, actual = day.case_by_id[name], begun[name]
        booking = planned.get(name) or Booking(name, case.room, case.anesthesiologist, 0)
        others = {k: other for k, other in placed.items() if k != name and k in day.case_by_id}
        busy = [other for k, other in others.items() if overlap(day, name, actual, k, other)]
        room = actual.room or booking.room or _free_room(day, case, busy)
        person = actual.anesthesiologist
        if case.needs_anesthesia and not person:
            teams: list[Actual | Booking] = [*others.values(), *planned.values()]
            near = [team.anesthesiologist for team in teams if team.room == room]
            person = _free_person(day, plan, [booking.anesthesiologist, *near], busy, actual.start)
        is_planned = person == booking.anesthesiologist
        supervisor = actual.supervisor or (booking.supervisor if is_planned else "")
        placed[name] = replace(actual, room=room, anesthesiologist=person, supervisor=supervisor)
    return placed


def overlap(day: Day, name: str, actual: Actual, other_name: str, other: Actual) -> bool:
    """Whether two cases ran at once. One without an end is given its usual length."""

    def end(name: str, actual: Actual) -> float:
        return actual.end or actual.start + day.case_by_id[name].mean_min

    return actual.start < end(other_name, other) and other.start < end(name, actual)


def _free_room(day: Day, case: Case, busy: list[Actual]) -> str:
    taken = {other.room for other in busy}
    rooms = sorted(day.rooms, key=lambda r: (r.room_id in taken, not may_use_room(case, r)))
    return rooms[0].room_id if rooms else ""


def _free_person(day: Day, plan: Plan, likely: list[str], busy: list[Actual], start: int) -> str:
    """`likely` begins with the planned person, and goes on with the room's others."""
    taken = {other.anesthesiologist for other in busy}

    def rank(person: Anesthesiologist) -> tuple:
        name = person.anesthesiologist_id
        is_there = person.available and person.shift_start <= start < person.shift_end
        place = likely.index(name) if name in likely else len(likely)
        is_away = was_away(day, plan.posts, person, start)
        is_over = place > 0 and not (person.available and start < person.shift_end)
        return (
            is_away,
            name in taken,
            is_over,
            place,
            not is_there,
            person.on_call,
            person.can_direct,
        )

    people = sorted(day.anesthesiologists, key=rank)
    return people[0].anesthesiologist_id if people else ""


def _with_late_rooms(day: Day, planned: Mapping[str, Booking], now: int) -> Day:
    """A case that is late keeps its room, though the room or its block has closed.

    No start may lie after closing, so such a room's hours grow. The overtime that this hides is
    added to its fixed cost, which keeps the day's cost true.
    """
    rooms = dict(day.room_by_id)
    for case in day.cases:
        if case.actual_start is not None:
            if case.room in rooms:
                rooms[case.room] = _open_at(day, rooms[case.room], case.actual_start)
            continue
        fitting = [name for name, room in rooms.items() if may_use_room(case, room)]
        hours = {name: day.room_by_id[name].windows(case) for name in fitting}
        fitting = [name for name in fitting if hours[name]]
        own = planned[case.case_id].room if case.case_id in planned else case.room
        choices = [own] if own in fitting else fitting
        if all(hours[name][-1][1] < now for name in choices):
            for name in choices:
                block = Block(
                    specialty=case.specialty, opens=now, closes=now + 1, is_exception=True
                )
                blocks = (*rooms[name].blocks, block) if rooms[name].blocks else ()
                rooms[name] = replace(_open_at(day, rooms[name], now), blocks=blocks)
    late = [name for name, room in rooms.items() if room.closes > day.room_by_id[name].closes]
    note = (
        f"A case starts after closing in {quoted(late)}. The overtime until that start is in the "
        "cost of opening the room, and not among the minutes of overtime."
    )
    warnings = (*day.warnings, note) if late else day.warnings
    is_sound = len(rooms) == len(day.rooms)  # else the check reports the repeated id
    return unchecked(day, rooms=tuple(rooms.values()), warnings=warnings) if is_sound else day


def _open_at(day: Day, room: Room, time: int) -> Room:
    if time <= room.closes:
        return room
    fee = own_or_usual(room.fixed_cost, day.options.room_fixed_cost)
    rate = own_or_usual(room.overtime_cost, day.options.room_overtime_cost)
    return replace(room, closes=time, fixed_cost=fee + rate * (time - room.closes) / 60)
