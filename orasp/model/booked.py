"""The plan that a case list already holds: its booked rooms, starts and anesthesiologists."""

from orasp.model.day import Day
from orasp.model.errors import Problem, refuse
from orasp.model.plan import Booking, Plan, plan_problems
from orasp.model.records import Case
from orasp.model.validation import may_use_person


def has_booked_plan(day: Day) -> bool:
    return any(case.room and case.start is not None for case in day.cases)


def booked_plan(day: Day) -> Plan:
    """The booked cases in order of start. A case without a person gets one who is free.

    Raises `InputError` if a case is not booked, or a booking breaks a rule.
    """
    refuse(
        Problem(
            f"Case '{case.case_id}' has no booked {column}.", "Fill it in.", case.origin, column
        )
        for case in day.cases
        for column in ("room", "start")
        if getattr(case, column) in ("", None)
    )
    busy_until: dict[str, float] = {}
    last_room = {case.anesthesiologist: case.room for case in reversed(day.cases)}
    bookings = []
    for case in sorted(day.cases, key=lambda case: case.start or 0):
        start = case.start or 0
        person = case.anesthesiologist or _free_person(day, case, busy_until, last_room)
        busy_until[person] = max(start, busy_until.get(person, 0)) + case.mean_min
        last_room[person] = case.room
        bookings.append(Booking(case.case_id, case.room, person, start, origin=case.origin))
    plan = Plan(tuple(bookings))
    refuse(plan_problems(day, plan))
    return plan


def _free_person(
    day: Day, case: Case, busy_until: dict[str, float], last_room: dict[str, str]
) -> str:
    """Whoever is in that room already; else a regular without a room; else the first free."""
    start = case.start or 0
    able = [person for person in day.anesthesiologists if may_use_person(case, person)]
    there = [person for person in able if person.shift_start <= start] or able

    def rank(name: str) -> tuple:
        must_be_called = day.anesthesiologist_by_id[name].on_call and name not in last_room
        late = max(busy_until.get(name, 0) - start, 0)
        return last_room.get(name) != case.room, late, must_be_called, name in last_room

    return min((person.anesthesiologist_id for person in there), key=rank)
