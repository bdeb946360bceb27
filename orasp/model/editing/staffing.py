"""Staffing by hand: a person for a case that has moved, and one person for a whole room."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from orasp.model.checks.double_bookings import OVERLAP_MINUTES
from orasp.model.day import Day
from orasp.model.editing.availability import barred_from, is_barred, on_duty
from orasp.model.editing.supervising import supervised
from orasp.model.eligibility import free_of_zones, may_direct, may_use_person
from orasp.model.plan import Booking, Plan, rebooked
from orasp.model.posts import posts_of
from orasp.model.records import Anesthesiologist


def staffed(day: Day, plan: Plan, booking: Booking, keep: bool) -> Booking:
    """The booking with a person, unless it is to `keep` its own, and with a fitting supervisor.

    Best is one who is on duty and free, and then the one who is in that room nearest in time.
    A hold has its people from its start. Somebody whom a post or a leaving time keeps from the
    case has it only if that is so for all, and the plan's check then says so.
    """
    others = [other for other in plan.rows if other.case_id != booking.case_id]
    case, posted = day.case_by_id[booking.case_id], {row.anesthesiologist for row in plan.posts}

    def is_free(person: Anesthesiologist) -> bool:
        name = person.anesthesiologist_id
        own = (b for b in others if name in (b.anesthesiologist, b.supervisor))
        away = (b for b in own if (b.room, b.anesthesiologist) != (booking.room, name))
        return not any(_meet(day, b, booking) for b in away)

    def rank(person: Anesthesiologist) -> tuple:
        name = person.anesthesiologist_id
        own = [b for b in others if name in (b.anesthesiologist, b.supervisor)]
        here = [b for b in own if b.room == booking.room and b.anesthesiologist == name]
        return (
            person.shift_start > booking.start,
            person.on_call
            and not (own or person.must_call or name in (booking.anesthesiologist, *posted)),
            not is_free(person),
            min((abs(b.start - booking.start) for b in here), default=float("inf")),
            name != booking.anesthesiologist,
            person.shift_end <= booking.start,
        )

    able = [p for p in day.anesthesiologists if may_use_person(case, p)]
    free = [p for p in able if not is_barred(day, plan, p, case, booking.start)]
    keep = keep and not (free and booking.anesthesiologist in barred_from(day, plan, booking))
    if keep or not able:
        return supervised(day, plan, booking)
    best = sorted(on_duty(free or able, booking.start, is_free), key=rank)
    names = dict.fromkeys(p.anesthesiologist_id for p in (*best, *sorted(free, key=rank)))

    def team(name: str) -> Booking:
        return supervised(day, plan, replace(booking, anesthesiologist=name))

    def is_whole(new: Booking) -> bool:
        needs = day.anesthesiologist_by_id[new.anesthesiologist].needs_direction
        return needs == bool(new.supervisor) and not barred_from(day, plan, new)

    return next(filter(is_whole, map(team, names)), None) or team(best[0].anesthesiologist_id)


def with_cover(day: Day, plan: Plan, bookings: Sequence[Booking]) -> Plan:
    """The plan with others in place of whom a post or a leaving time keeps from these cases."""
    for booking in bookings:
        if barred_from(day, plan, booking):
            new = staffed(day, plan, booking, keep=True)
            plan = plan.with_bookings(new if b == booking else b for b in plan.bookings)
    return plan


def _meet(day: Day, one: Booking, other: Booking) -> bool:
    end = min(_end(day, one), _end(day, other))
    return end - max(one.start, other.start) > OVERLAP_MINUTES


def _end(day: Day, row: Booking) -> float:
    if case := day.case_by_id.get(row.case_id):
        return row.start + case.mean_min
    return day.room_by_id[row.room].closes


def to_come(day: Day, plan: Plan) -> list[Booking]:
    return [b for b in plan.bookings if not day.case_by_id[b.case_id].is_fixed_in_the_past]


def could_do(day: Day, plan: Plan, person: Anesthesiologist) -> list[Booking]:
    """The cases to come for which this person may be in the room."""
    return [
        b
        for b in to_come(day, plan)
        if person.shift_start <= b.start and may_use_person(day.case_by_id[b.case_id], person)
        if not is_barred(day, plan, person, day.case_by_id[b.case_id], b.start)
    ]


def could_hold(day: Day, plan: Plan, person: Anesthesiologist) -> list[Booking]:
    """The holds of rooms without a case that this person may take over."""
    rooms = {b.room for b in plan.bookings}
    whole = (hold for hold in plan.holds if hold.room not in rooms)
    posts = posts_of(day, plan.posts, person.anesthesiologist_id)
    return [
        hold
        for hold in whole
        if hold.supervisor or not person.needs_direction
        if not any(post.overlaps(hold.start, _end(day, hold)) for post in posts)
    ]


def could_direct(day: Day, plan: Plan, person: Anesthesiologist) -> list[Booking]:
    """The directed cases to come that this physician may take, given their other rooms' zones."""
    free, name = free_of_zones(day.cases), person.anesthesiologist_id
    rooms = {b.room for b in plan.bookings if b.supervisor == name and b.case_id not in free}
    return [
        b
        for b in to_come(day, plan)
        if (inside := day.anesthesiologist_by_id.get(b.anesthesiologist))
        and inside.needs_direction
        and person.shift_start <= b.start
        and may_direct(day.case_by_id[b.case_id], person)
        and not is_barred(day, plan, person, day.case_by_id[b.case_id], b.start)
        and all(day.room_by_id[room].zone == day.room_by_id[b.room].zone for room in rooms)
    ]


def with_supervisor(day: Day, plan: Plan, room: str, person: Anesthesiologist) -> Plan:
    """The plan with a physician directing all that they may in a room."""
    for booking in could_direct(day, plan, person):
        if booking.room == room:
            plan = rebooked(plan, replace(booking, supervisor=person.anesthesiologist_id))
    return plan


def with_person(day: Day, plan: Plan, room: str, person: Anesthesiologist) -> Plan:
    """The plan with a person doing all that they may in a room.

    If they were due in other rooms then, the one whom they relieve goes there, if able and free.
    """
    name = person.anesthesiologist_id
    if holds := [hold for hold in could_hold(day, plan, person) if hold.room == room]:
        team = {"anesthesiologist": name} | ({} if person.needs_direction else {"supervisor": ""})
        given = (replace(hold, **team) if hold in holds else hold for hold in plan.holds)  # type: ignore[arg-type]
        return replace(plan, holds=tuple(given))
    taken = [b for b in could_do(day, plan, person) if b.room == room]
    taken = [b for b in taken if b.anesthesiologist != name]
    if not taken:
        return plan
    own = [b for b in to_come(day, plan) if b.anesthesiologist == name and b.room != room]
    rooms = {b.room for b in own if any(_meet(day, b, other) for other in taken)}
    left = [b for b in own if b.room in rooms]
    relieved = Counter(b.anesthesiologist for b in taken).most_common(1)[0][0]
    plan = _given(day, plan, taken, name)
    busy = [b for b in plan.rows if relieved in (b.anesthesiologist, b.supervisor)]
    able = could_do(day, plan, day.anesthesiologist_by_id[relieved])
    fit = [b for b in left if b in able and not any(_meet(day, b, other) for other in busy)]
    return _given(day, plan, fit, relieved)


def with_holds_following(old: Plan, new: Plan) -> Plan:
    """Time that is held after a list stays with the team of that list's last case."""
    before, after = (
        {b.room: b for b in plan.bookings if b.anesthesiologist} for plan in (old, new)
    )

    def followed(hold: Booking) -> Booking:
        was, last = before.get(hold.room), after.get(hold.room)
        if not (was and last and was.anesthesiologist == hold.anesthesiologist):
            return hold
        return replace(hold, anesthesiologist=last.anesthesiologist, supervisor=last.supervisor)

    return replace(new, holds=tuple(map(followed, new.holds)))


def _given(day: Day, plan: Plan, bookings: Sequence[Booking], name: str) -> Plan:
    for booking in bookings:
        plan = rebooked(plan, supervised(day, plan, replace(booking, anesthesiologist=name)))
    return plan
