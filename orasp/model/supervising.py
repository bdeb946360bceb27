"""A supervisor for one edited case, and where a plan asks too much of one."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from orasp.model.clock import clock
from orasp.model.day import Day
from orasp.model.eligibility import may_direct
from orasp.model.limits import RESIDENT_LIMIT
from orasp.model.plan import Booking, Plan
from orasp.model.records import Anesthesiologist
from orasp.model.words import counted

OVERLAP_MINUTES = 5  # a smaller overlap of two mean durations is no double booking


def supervised(day: Day, plan: Plan, booking: Booking) -> Booking:
    """An edited booking with a fitting supervisor, or with none if it needs none.

    Best is one who is at work and has room for it, and then one who has that room already.
    A pinned supervisor stays, and so does the old one if nobody fits.
    """
    person, case = day.anesthesiologist_by_id.get(booking.anesthesiologist), day.case_by_id
    if not (person and person.needs_direction):
        return replace(booking, supervisor="")
    others = [other for other in plan.bookings if other.case_id != booking.case_id]
    stays = any(b.case_id == booking.case_id and b.room == booking.room for b in plan.bookings)

    def rank(physician: Anesthesiologist) -> tuple:
        name = physician.anesthesiologist_id
        own = [b for b in others if name in (b.supervisor, b.anesthesiologist)]
        trial = sorted([*own, replace(booking, supervisor=name)], key=lambda b: b.start)
        return (
            physician.on_call and not (own or physician.must_call),
            len(list(_overloads(day, physician, trial)))
            > len(list(_overloads(day, physician, own))),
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
    return replace(booking, supervisor=min(able, key=rank).anesthesiologist_id) if able else booking


def _fits(day: Day, others: list[Booking], booking: Booking, physician: Anesthesiologist) -> bool:
    """Whether they are there by its start, and direct in no other zone."""
    zones = {
        day.room_by_id[b.room].zone
        for b in (*others, booking)
        if b is booking or b.supervisor == physician.anesthesiologist_id
    }
    return physician.shift_start <= booking.start and len(zones) == 1


def overloads(day: Day, plan: Plan) -> Iterator[tuple[str, str, str]]:
    """A running case, one that must wait because of their physician, and a sentence on it."""
    for name in dict.fromkeys(booking.supervisor for booking in plan.bookings):
        if physician := day.anesthesiologist_by_id.get(name):
            own = [b for b in plan.bookings if name in (b.supervisor, b.anesthesiologist)]
            yield from _overloads(day, physician, own)


def _overloads(
    day: Day, physician: Anesthesiologist, own: Sequence[Booking]
) -> Iterator[tuple[str, str, str]]:
    name, limit = physician.anesthesiologist_id, physician.max_rooms
    if any(day.anesthesiologist_by_id[b.anesthesiologist].role == "resident" for b in own):
        limit = min(limit, RESIDENT_LIMIT)
    for k, due in enumerate(own):
        running = [
            b
            for b in own[:k]
            if b.start + day.case_by_id[b.case_id].mean_min > due.start + OVERLAP_MINUTES
        ]
        when = f"when {due.case_id} is due at {clock(due.start)}"
        rooms = {b.room for b in running} - {due.room}
        if mixed := [b for b in running if b.supervisor != due.supervisor]:
            doing = "directing" if mixed[0].supervisor else "in the room for"
            text = f"{name} is still {doing} {mixed[0].case_id} {when}, "
            yield mixed[0].case_id, due.case_id, text + "and cannot direct while in a case."
        elif due.supervisor and len(rooms) >= limit > 0:
            text = f"{name} may direct {counted(limit, 'room')} at once, and has {len(rooms)} "
            yield running[-1].case_id, due.case_id, text + f"running {when}."
