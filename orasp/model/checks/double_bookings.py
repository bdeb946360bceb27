"""Where a plan asks for a room, a person or a unit in more places than they can be."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from orasp.model.clock import clock
from orasp.model.day import Day
from orasp.model.limits import RESIDENT_LIMIT
from orasp.model.plan import Booking, Plan
from orasp.model.records import Anesthesiologist
from orasp.model.words import counted

OVERLAP_MINUTES = 5  # a smaller overlap of two mean durations is no double booking


def double_bookings(day: Day, plan: Plan) -> list[tuple[str, str, str]]:
    """Two cases that need one room, person, surgeon or only unit at once, and a sentence on it.

    So do cases that are too many for their supervisor. They break no rule: the later case waits.
    """
    found = []
    for kind in ("room", "anesthesiologist", "surgeon", "equipment"):
        lanes: dict[str, list[Booking]] = {}
        for booking in plan.bookings:
            case = day.case_by_id[booking.case_id]
            single = (k.equipment_id for k in day.equipment if k.units == 1)
            shared = {"surgeon": case.surgeons, "equipment": set(single) & set(case.equipment)}
            for name in filter(None, shared[kind] if kind in shared else [getattr(booking, kind)]):
                lanes.setdefault(name, []).append(booking)
        for name, lane in lanes.items():
            for first, second in pairwise(lane):
                overlap = first.start + day.case_by_id[first.case_id].mean_min - second.start
                if overlap > OVERLAP_MINUTES:
                    text = f"{name} is double-booked: {second.case_id} is due at "
                    text += f"{clock(second.start)}, {overlap:.0f} minutes before "
                    text += f"{first.case_id} usually ends."
                    found.append((first.case_id, second.case_id, text))
    return [*found, *_overloads(day, plan)]


def _overloads(day: Day, plan: Plan) -> Iterator[tuple[str, str, str]]:
    """A running case, one that must wait because of their physician, and a sentence on it."""
    for name in dict.fromkeys(booking.supervisor for booking in plan.bookings):
        if physician := day.anesthesiologist_by_id.get(name):
            own = [b for b in plan.bookings if name in (b.supervisor, b.anesthesiologist)]
            yield from overloads_of(day, physician, own)


def overloads_of(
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
