"""The plan that a case list already holds, in its bookings or its pins."""

from dataclasses import replace

import numpy as np

from orasp.model.arrays.direction import with_supervisors
from orasp.model.arrays.instance import Instance
from orasp.model.checks.plan_check import plan_problems
from orasp.model.day import Day
from orasp.model.editing.availability import barred_from, is_after_shift, is_barred, on_duty
from orasp.model.editing.supervising import supervised
from orasp.model.eligibility import may_use_person
from orasp.model.errors import Problem, refuse
from orasp.model.plan import Booking, Plan
from orasp.model.posts import with_needed_posts
from orasp.model.records import Anesthesiologist, Case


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
    named = (
        Booking(c.case_id, c.room, c.anesthesiologist, c.start or 0, c.supervisor)
        for c in day.cases
    )
    posted, bookings = with_needed_posts(day, Plan(tuple(named))), []
    for case in sorted(day.cases, key=lambda case: case.start or 0):
        start = case.start or 0
        person = ""
        if case.needs_anesthesia:
            person = case.anesthesiologist or _free_person(day, posted, case, busy_until, last_room)
        busy_until[person] = max(start, busy_until.get(person, 0)) + case.mean_min
        last_room[person] = case.room
        bookings.append(Booking(case.case_id, case.room, person, start, origin=case.origin))
    plan = posted.with_bookings(bookings)
    needed = {name for booking in bookings for name in barred_from(day, plan, booking)}
    plan = replace(
        plan, posts=tuple(row for row in plan.posts if row.anesthesiologist not in needed)
    )
    plan = with_needed_posts(day, _directed(day, plan) if day.has_teams else plan)
    refuse(plan_problems(day, plan))
    return plan


def _directed(day: Day, plan: Plan) -> Plan:
    """The plan with its booked supervisors, and others where none is booked or can be."""
    if any(problem.column != "supervisor" for problem in plan_problems(day, plan)):
        return plan
    named = [replace(b, supervisor=day.case_by_id[b.case_id].supervisor) for b in plan.bookings]
    instance = Instance.of(day)
    layout = instance.layout(Plan(tuple(named)))
    barred = np.array(
        [[_is_ruled_out(day, plan, c, p) for p in day.anesthesiologists] for c in day.cases]
    )
    found = instance.plan(with_supervisors(instance, layout, layout.supervisor, True, barred))
    plan = plan.with_bookings(
        replace(b, origin=day.case_by_id[b.case_id].origin) for b in found.bookings
    )
    for booking in plan.bookings:
        if is_after_shift(day, booking) and not day.case_by_id[booking.case_id].supervisor:
            new = supervised(day, plan, booking)
            plan = plan.with_bookings(new if b is booking else b for b in plan.bookings)
    return plan


def _is_ruled_out(day: Day, plan: Plan, case: Case, person: Anesthesiologist) -> bool:
    """A booked supervisor is not, so that the plan's check names their post or leaving time."""
    is_named = person.anesthesiologist_id in (case.supervisor, case.pin_supervisor)
    return not is_named and is_barred(day, plan, person, case, case.start or 0)


def _free_person(
    day: Day, posted: Plan, case: Case, busy_until: dict[str, float], last_room: dict[str, str]
) -> str:
    """Of those on duty, whoever is in that room, a regular without a room, or the first free."""
    start = case.start or 0
    able = [person for person in day.anesthesiologists if may_use_person(case, person)]
    rostered = replace(posted, posts=())
    for plan in (rostered, posted):  # a post that the roster leaves open gives way first
        able = [p for p in able if not is_barred(day, plan, p, case, start)] or able
    there = [person for person in able if person.shift_start <= start] or able

    def is_free(person: Anesthesiologist) -> bool:
        name = person.anesthesiologist_id
        return last_room.get(name) == case.room or busy_until.get(name, 0) <= start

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

    return min((person.anesthesiologist_id for person in on_duty(there, start, is_free)), key=rank)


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
