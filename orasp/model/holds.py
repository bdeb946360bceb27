"""The rooms and people that a plan keeps for urgent cases."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from orasp.model.day import Day
from orasp.model.plan import HELD, Booking, Plan, is_hold
from orasp.model.posts import with_needed_posts
from orasp.model.records import Anesthesiologist, Room, Urgent

_ANY = Urgent(per_day=0)


def held_rooms(day: Day) -> list[Room]:
    """Those that the department has fixed. On the search's day, stand-in cases fill them."""
    if any(is_hold(case.case_id) for case in day.cases):
        return []
    return [room for room in day.rooms if room.urgent == "held" and room.available]


def whole_rooms(day: Day, plan: Plan) -> list[str]:
    """The held rooms that have no booked case."""
    listed = {case.case_id for case in day.cases if case.start_by is None}
    booked = {booking.room for booking in plan.bookings if booking.case_id in listed}
    return list(dict.fromkeys(hold.room for hold in plan.holds if hold.room not in booked))


def numbered(holds: Iterable[Booking]) -> tuple[Booking, ...]:
    return tuple(replace(hold, case_id=f"{HELD}{k}") for k, hold in enumerate(holds, start=1))


def completed(day: Day, plan: Plan) -> Plan:
    """The plan with the posts and the holds that its day needs."""
    return with_needed_holds(day, with_needed_posts(day, plan))


def with_needed_holds(day: Day, plan: Plan) -> Plan:
    """The plan with holds that fit the day, and with those that the day cannot do without.

    A hold goes with its room, and gets another team if its own is gone. Each room that the
    department holds is staffed, and each kind of urgent case has a room that can take it.
    """
    if not (plan.holds or day.expected_urgent or held_rooms(day)):
        return plan
    mended = replace(plan, holds=())
    for hold in plan.holds:
        if (room := day.room_by_id.get(hold.room)) and _ANY.suits(room):
            own = [hold] if _can_staff(day, hold, _ANY) else _hold(day, mended, room, hold.start)
            mended = replace(mended, holds=(*mended.holds, *own))
    for room in held_rooms(day):
        if all(hold.room != room.room_id for hold in mended.holds):
            mended = replace(mended, holds=(*mended.holds, *_hold(day, mended, room, room.opens)))
    for kind in day.expected_urgent:
        mended = replace(mended, holds=(*mended.holds, *_for_kind(day, mended, kind)))
    return plan if mended == plan else replace(plan, holds=numbered(mended.holds))


def last_teams(plan: Plan) -> dict[str, Booking]:
    """Each room's last row that has a person, who takes its urgent cases once its list is done."""
    return {row.room: row for row in plan.rows if row.anesthesiologist}


def _for_kind(day: Day, plan: Plan, kind: Urgent) -> list[Booking]:
    rooms, teams = [room for room in day.rooms if kind.suits(room)], last_teams(plan)
    if any(r.room_id in teams and _can_staff(day, teams[r.room_id], kind) for r in rooms):
        return []
    starts = {row.room: row.start for row in plan.rows}
    room = min(rooms, key=lambda room: room.room_id not in starts)
    return _hold(day, plan, room, starts.get(room.room_id, room.opens), kind)


def _can_staff(day: Day, row: Booking, kind: Urgent) -> bool:
    person, supervisor = map(day.anesthesiologist_by_id.get, (row.anesthesiologist, row.supervisor))
    if person is None or not kind.suits(person):
        return False
    if not person.needs_direction:
        return not row.supervisor
    return bool(supervisor and supervisor.can_direct and kind.suits(supervisor))


def _hold(day: Day, plan: Plan, room: Room, start: int, kind: Urgent = _ANY) -> list[Booking]:
    """With whoever has least to do, and a supervisor if they need one. None if nobody can."""
    posted = {row.anesthesiologist for row in plan.posts}
    able = [person for person in day.anesthesiologists if kind.suits(person)]
    able = [person for person in able if person.anesthesiologist_id not in posted] or able
    busy = Counter(name for row in plan.rows for name in (row.anesthesiologist, row.supervisor))
    zones = {
        r.supervisor: day.room_by_id[r.room].zone for r in plan.rows if r.room in day.room_by_id
    }
    directors = [
        person
        for person in able
        if person.can_direct and zones.get(person.anesthesiologist_id) == room.zone
    ]
    able = [person for person in able if directors or not person.needs_direction]
    if not able:
        return []
    person = _least_busy(able, busy)
    supervisor = _least_busy(directors, busy).anesthesiologist_id if person.needs_direction else ""
    return [Booking(HELD, room.room_id, person.anesthesiologist_id, start, supervisor)]


def _least_busy(people: Sequence[Anesthesiologist], busy: Counter[str]) -> Anesthesiologist:
    def rank(person: Anesthesiologist) -> tuple[bool, int, int]:
        cases = busy[person.anesthesiologist_id]
        return person.on_call and not cases, cases, person.shift_start

    return min(people, key=rank)
