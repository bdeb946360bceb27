"""Choose among plans that differ only in the names of rooms."""

from collections import defaultdict
from dataclasses import replace

from orasp.model.day import Day
from orasp.model.plan import Plan


def busiest_first(day: Day, plan: Plan) -> Plan:
    """Rename rooms that are alike in order of load, so that the first are used first."""
    pinned = {case.pin_room for case in day.cases}
    load: dict[str, float] = defaultdict(float)
    for booking in plan.bookings:
        load[booking.room] += day.case_by_id[booking.case_id].mean_min
    alike = defaultdict(list)
    for room in day.rooms:
        alike[room if room.room_id in pinned else replace(room, room_id="")].append(room.room_id)
    renamed = {
        old: new
        for names in alike.values()
        for old, new in zip(sorted(names, key=lambda name: -load[name]), names, strict=True)
    }
    return Plan(tuple(replace(booking, room=renamed[booking.room]) for booking in plan.bookings))
