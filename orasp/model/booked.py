"""The plan that a case list already holds: its booked rooms, starts and anesthesiologists."""

from collections.abc import Iterator
from dataclasses import replace

from orasp.model.day import Day
from orasp.model.direction import with_supervisors
from orasp.model.eligibility import may_use_person
from orasp.model.errors import InputError, Problem, refuse
from orasp.model.instance import Instance
from orasp.model.plan import Booking, Plan, plan_problems
from orasp.model.records import Case


def has_booked_plan(day: Day) -> bool:
    return any(case.room and case.start is not None for case in day.cases)


def booked_plan(day: Day) -> Plan:
    """The booked cases in order of start. A case without a person gets one who is free.

    A team that cannot work as booked is mended unless pinned, which `team_strains` warns of.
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


def within_booking(day: Day) -> Day:
    """The day with as much of its booking pinned as may not change."""
    freedom = day.options.may_change
    if freedom == "all":
        return day
    by_start = sorted(
        (case for case in day.cases if case.start is not None), key=lambda c: c.start or 0
    )
    turns = {case.case_id: turn for turn, case in enumerate(by_start)}
    try:
        refuse(problem for case in day.cases for problem in _clashes(case, freedom))
        return replace(day, cases=tuple(_held(c, freedom, turns.get(c.case_id)) for c in day.cases))
    except InputError as error:
        kept = "rooms and starts" if freedom == "staff" else "rooms and order"
        raise InputError(
            replace(
                problem,
                message=f"The booked {kept} cannot be kept. {problem.message}",
                remedy="Correct the booking, or allow more to change.",
            )
            for problem in error.problems
        ) from None


def _clashes(case: Case, freedom: str) -> Iterator[Problem]:
    """A pin that says otherwise than the booking."""
    if case.is_fixed_in_the_past:
        return
    who = f"Case '{case.case_id}' is booked"
    if case.room and case.pin_room not in ("", case.room):
        message = f"{who} in '{case.room}', but pinned to '{case.pin_room}'."
        yield Problem(message, "", case.origin, "pin_room")
    if (
        freedom == "staff"
        and case.latest_start is not None
        and case.latest_start < (case.start or 0)
    ):
        yield Problem(f"{who} after its latest start.", "", case.origin, "start")


def _held(case: Case, freedom: str, turn: int | None) -> Case:
    """A booked start that has passed, or lies before the case's window, gives way to that."""
    if case.is_fixed_in_the_past:
        return case
    if case.room:
        case = replace(case, pin_room=case.room, room_order=turn)
    if freedom == "staff" and case.start is not None:
        start = max(case.start, case.earliest_start or 0)
        latest = start if start == case.start else case.latest_start
        case = replace(case, earliest_start=start, latest_start=latest)
    return case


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
