"""Days as the simpler methods see them."""

from dataclasses import replace

from orasp.model.arrays.instance import Instance
from orasp.model.day import Day
from orasp.model.eligibility import staffed_from, usable_rooms
from orasp.model.limits import MAX_MINUTES
from orasp.model.order import workable_rooms
from orasp.model.plan import Plan
from orasp.model.records import Anesthesiologist


def overtime_only(day: Day) -> Day:
    """The day as the model of Rath and others sees it: waiting and idle time are free."""
    return replace(
        day.with_options(
            waiting_cost=0, room_idle_cost=0, anesthesiologist_idle_cost=0, surgeon_idle_cost=0
        ),
        cases=tuple(replace(case, waiting_cost=None) for case in day.cases),
        rooms=tuple(replace(room, idle_cost=None) for room in day.rooms),
        anesthesiologists=tuple(replace(p, idle_cost=None) for p in day.anesthesiologists),
    )


def rooms_only(instance: Instance) -> Day:
    """Denton's room assignment as a day: cases run back to back, and people are free and plenty."""
    day = overtime_only(instance.day).with_options(model="sp-e", anesthesiologist_overtime_cost=0)
    # A case may still not take a room that closes before anybody is there for it.
    first_shifts = [staffed_from(case, day.anesthesiologists) for case in day.cases]
    # Nor one in which its surgeon's order would clash with the first and last cases.
    choices = [
        [room.room_id for room in usable_rooms(case, max(shift, earliest), day.rooms)]
        for case, shift, earliest in zip(day.cases, first_shifts, instance.earliest, strict=True)
    ]
    pins = workable_rooms(day.cases, choices) or [""] * len(choices)
    cases = tuple(
        replace(
            case,
            pin_room=case.pin_room or pin,
            surgeon="",
            equipment=(),
            pin_anesthesiologist="",
            pin_supervisor="",
            earliest_start=int(max(shift, earliest)),
        )
        for case, pin, shift, earliest in zip(
            day.cases, pins, first_shifts, instance.earliest, strict=True
        )
    )
    anybody = Anesthesiologist(anesthesiologist_id="", shift_start=0, shift_end=MAX_MINUTES)
    staff = tuple(
        replace(anybody, anesthesiologist_id=room.room_id, specialties=room.specialties)
        for room in day.rooms
    )
    return replace(day, cases=cases, anesthesiologists=staff)


def in_rooms_of(day: Day, plan: Plan) -> Day:
    """The day with every case pinned to its room in the plan."""
    rooms = {booking.case_id: booking.room for booking in plan.bookings}
    cases = tuple(replace(case, pin_room=rooms[case.case_id]) for case in day.cases)
    return replace(day, cases=cases)
