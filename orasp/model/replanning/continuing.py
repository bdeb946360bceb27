"""A day as the next version of the one for which a plan was made."""

from dataclasses import replace

from orasp.model.day import Day
from orasp.model.plan import Plan
from orasp.model.proposals import describe_rooms, describe_staff, propose_rooms, propose_staff
from orasp.model.replanning.identity import with_earlier_ids


def continued_day(day: Day, plan: Plan) -> Day:
    """Cases keep their ids, and rooms, hours and people that were assumed stay as planned."""
    day = with_earlier_ids(day, plan)
    rooms, staff = day.rooms, day.anesthesiologists
    if "rooms" in day.assumed:
        slowest_first = sorted(rooms, key=lambda room: -room.turnover_min)
        turnovers = {name: room.turnover_min for room in slowest_first for name in room.specialties}
        rooms = propose_rooms(day.cases, turnovers, plan.bookings)
    if "anesthesiologists" in day.assumed:
        roles = {name: person.role for name, person in day.anesthesiologist_by_id.items()}
        staff = propose_staff(day.cases, rooms, plan.bookings, roles)
    notes = {
        describe_rooms(day.rooms): describe_rooms(rooms),
        describe_staff(day.anesthesiologists): describe_staff(staff),
    }
    warnings = tuple(notes.get(warning, warning) for warning in day.warnings)
    return replace(day, rooms=rooms, anesthesiologists=staff, warnings=warnings)
