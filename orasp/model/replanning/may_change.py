"""Pins that hold a day to its booking, as far as `may_change` asks."""

from collections.abc import Iterator
from dataclasses import replace

from orasp.model.day import Day
from orasp.model.errors import InputError, Problem, refuse
from orasp.model.records import Case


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
