"""A plan as plain data for the board, with the places that each thing may be dropped on."""

from collections.abc import Mapping, Sequence
from typing import Any

from orasp.charts.lanes import colour_group, colour_key, colourings
from orasp.model.clock import clock
from orasp.model.day import Day
from orasp.model.editing.moving import start_spans, why_not
from orasp.model.editing.posting import could_take
from orasp.model.editing.staffing import could_direct, could_do, could_hold
from orasp.model.plan import POST, Booking, Plan
from orasp.model.records import Anesthesiologist, Post, Room
from orasp.record.actuals import Actual

SMALLEST_STEP = 5


def picture(day: Day, plan: Plan, actuals: Mapping[str, Actual]) -> dict[str, Any]:
    colour = colourings(day)[0]
    groups = {case.case_id: colour_group(case, colour) for case in day.cases}
    looks = colour_key(day, colour)
    staff = [person for person in day.anesthesiologists if person.available]
    directors = [person for person in staff if person.can_direct and day.has_teams]
    return {
        "step": max(SMALLEST_STEP, day.options.start_step),
        "rooms": [_room(room) for room in day.rooms],
        "posts": [_post(day, plan, post) for post in day.post_by_id.values()],
        "cases": [
            _case(day, b, actuals.get(b.case_id)) | looks[groups[b.case_id]]._asdict()
            for b in plan.bookings
        ],
        "holds": [
            {
                "room": h.room,
                "start": h.start,
                "person": h.anesthesiologist,
                "supervisor": h.supervisor,
            }
            for h in plan.holds
        ],
        "surgeons": [{"name": name} | looks[name]._asdict() for name in day.surgeon_by_id],
        "staff": [
            _person(day, p, [*could_do(day, plan, p), *could_hold(day, plan, p)]) for p in staff
        ],
        "direct": [_person(day, p, could_direct(day, plan, p)) for p in directors],
        "specialties": sorted(
            {c.specialty for c in day.cases} | {s for r in day.rooms for s in r.specialties}
        ),
    }


def _room(room: Room) -> dict[str, Any]:
    return {
        "name": room.room_id,
        "opens": room.opens,
        "closes": room.closes,
        "zone": room.zone,
        "available": room.available,
    }


def _post(day: Day, plan: Plan, post: Post) -> dict[str, Any]:
    name = POST + post.post_id
    return {
        "name": name,
        "post": post.post_id,
        "opens": post.starts,
        "closes": post.ends,
        "person": next((row.anesthesiologist for row in plan.posts if row.case_id == name), ""),
        "able": could_take(day, plan, post),
    }


def _case(day: Day, booking: Booking, actual: Actual | None) -> dict[str, Any]:
    case = day.case_by_id[booking.case_id]
    begun = case.is_fixed_in_the_past
    timed = case.latest_start is not None and case.earliest_start == case.latest_start
    pins = case.pin_room, case.pin_anesthesiologist, case.pin_supervisor, timed
    return {
        "id": case.case_id,
        "title": case.procedure or case.case_id,
        "specialty": case.specialty,
        "surgeons": case.surgeons,
        "room": booking.room,
        "start": booking.start,
        "minutes": case.real_min or round(case.mean_min),
        "person": booking.anesthesiologist,
        "supervisor": booking.supervisor,
        "state": ("running" if case.samples else "finished") if begun else "",
        "started": begun and actual is not None and bool(actual.measured_times),
        "finished": bool(case.real_min) and actual is not None and actual.end_from != "plan",
        "pinned": any(pins) and not begun,
        "places": [
            {"spans": start_spans(day, case, room), "why": why_not(case, room)}
            for room in day.rooms
        ],
    }


def _person(day: Day, person: Anesthesiologist, able: Sequence[Booking]) -> dict[str, Any]:
    leaves = f"leaves at {clock(person.shift_end)}" * person.must_leave
    facts = person.role * day.has_teams, "on call" * person.on_call, leaves
    return {
        "name": person.anesthesiologist_id,
        "facts": ", ".join(filter(None, facts)),
        "rooms": sorted({booking.room for booking in able}),
    }
