"""The plan that a case list already holds, in its bookings or its pins."""

from dataclasses import replace

from orasp.model.arrays.direction import with_supervisors
from orasp.model.arrays.instance import Instance
from orasp.model.checks.plan_check import plan_problems
from orasp.model.day import Day
from orasp.model.eligibility import may_use_person
from orasp.model.errors import Problem, refuse
from orasp.model.plan import Booking, Plan
from orasp.model.records import Case


def has_booked_plan(day: Day) -> bool:
    return any(case.room and case.start is not None for case in day.cases)


def booked_plan(day: Day) -> Plan:
    """The booked cases in order of start. A case without a person gets one who is free.

    A team that cannot work as booked is mended unless pinned, which `team_warnings` warns of.
    Raises `InputError` if a case is not booked, or a booking breaks another rule.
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
        person = ""
        if case.needs_anesthesia:
            person = case.anesthesiologist or _free_person(day, case, busy_until, last_room)
        busy_until[person] = max(start, busy_until.get(person, 0)) + case.mean_min
        last_room[person] = case.room
        bookings.append(Booking(case.case_id, case.room, person, start, origin=case.origin))
    plan = _directed(day, Plan(tuple(bookings))) if day.has_teams else Plan(tuple(bookings))
    refuse(plan_problems(day, plan))
    return plan


def _directed(day: Day, plan: Plan) -> Plan:
    """The plan with its booked supervisors, and others where none is booked or can be."""
    if any(problem.column != "supervisor" for problem in plan_problems(day, plan)):
        return plan
    named = [replace(b, supervisor=day.case_by_id[b.case_id].supervisor) for b in plan.bookings]
    instance = Instance.of(day)
    layout = instance.layout(Plan(tuple(named)))
    found = instance.plan(
        with_supervisors(instance, layout, layout.supervisor, keep_starts=True)
    ).bookings
    return Plan(tuple(replace(b, origin=day.case_by_id[b.case_id].origin) for b in found))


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
        could_direct = day.has_teams and day.anesthesiologist_by_id[name].can_direct
        return (
            last_room.get(name) != case.room,
            late,
            must_be_called,
            could_direct,
            name in last_room,
        )

    return min((person.anesthesiologist_id for person in there), key=rank)


def pinned_plan(day: Day) -> Plan | None:
    """The plan that the pins spell out, if they fix every room, person and start."""
    bookings = []
    for case in day.cases:
        start = case.earliest_start
        staffed = case.pin_anesthesiologist or not case.needs_anesthesia
        if not (case.pin_room and staffed) or start is None or start != case.latest_start:
            return None
        bookings.append(
            Booking(
                case.case_id, case.pin_room, case.pin_anesthesiologist, start, case.pin_supervisor
            )
        )
    plan = Plan(tuple(sorted(bookings, key=lambda booking: booking.start)))
    return None if any(plan_problems(day, plan)) else plan
