"""A supervisor for one edited case."""

from dataclasses import replace

from orasp.model.checks.double_bookings import overloads_of
from orasp.model.day import Day
from orasp.model.editing.availability import is_barred, on_duty
from orasp.model.eligibility import may_direct
from orasp.model.plan import Booking, Plan
from orasp.model.records import Anesthesiologist


def supervised(day: Day, plan: Plan, booking: Booking) -> Booking:
    """An edited booking with a fitting supervisor, or with none if it needs none.

    Best is one who is on duty and has room for it, and then one who has that room already.
    A pinned supervisor stays, and so does the old one if nobody fits.
    """
    person, case = day.anesthesiologist_by_id.get(booking.anesthesiologist), day.case_by_id
    if not (person and person.needs_direction):
        return replace(booking, supervisor="")
    others = [other for other in plan.bookings if other.case_id != booking.case_id]
    held = {name for b in (*plan.holds, *plan.posts) for name in (b.anesthesiologist, b.supervisor)}
    stays = any(b.case_id == booking.case_id and b.room == booking.room for b in plan.bookings)

    def work(name: str) -> list[Booking]:
        return [b for b in others if name in (b.supervisor, b.anesthesiologist)]

    def has_room(physician: Anesthesiologist) -> bool:
        own = work(name := physician.anesthesiologist_id)
        trial = sorted([*own, replace(booking, supervisor=name)], key=lambda b: b.start)
        before, after = (len(list(overloads_of(day, physician, rows))) for rows in (own, trial))
        return after <= before

    def rank(physician: Anesthesiologist) -> tuple:
        own = work(name := physician.anesthesiologist_id)
        return (
            physician.on_call and not (own or physician.must_call or name in held),
            any(h.anesthesiologist == name and h.start <= booking.start for h in plan.holds),
            not has_room(physician),
            not (stays and name == booking.supervisor),
            not any(b.room == booking.room and b.supervisor for b in own),
            not any(b.anesthesiologist == booking.anesthesiologist for b in own),
            name != booking.supervisor,
            len(own),
        )

    able = [
        physician
        for physician in day.anesthesiologists
        if may_direct(case[booking.case_id], physician) and _fits(day, others, booking, physician)
    ]
    free = [p for p in able if not is_barred(day, plan, p, case[booking.case_id], booking.start)]
    if not (choices := free or able * case[booking.case_id].is_fixed_in_the_past):
        return booking
    best = min(on_duty(choices, booking.start, has_room), key=rank)
    return replace(booking, supervisor=best.anesthesiologist_id)


def _fits(day: Day, others: list[Booking], booking: Booking, physician: Anesthesiologist) -> bool:
    """Whether they are there by its start, and direct in no other zone."""
    zones = {
        day.room_by_id[b.room].zone
        for b in (*others, booking)
        if b is booking or b.supervisor == physician.anesthesiologist_id
    }
    return physician.shift_start <= booking.start and len(zones) == 1
