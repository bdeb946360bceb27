"""Pins that hold a day to its booking, as far as `may_change` asks."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from orasp.model.clock import clock
from orasp.model.day import Day
from orasp.model.eligibility import earliest_start, may_use_person, staffed_from, wanted_block
from orasp.model.errors import InputError, Problem, refuse
from orasp.model.plan import Plan
from orasp.model.records import Case, Room

# The pins made here are in no file, so a problem with one belongs to the booking's column.
_BOOKED_COLUMNS = {"pin_room": "room", "pin_anesthesiologist": "room", "latest_start": "start"}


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
        refuse(problem for case in day.cases for problem in _clash(day, case))
        return _with_cases(day, [_held(c, freedom, turns.get(c.case_id)) for c in day.cases])
    except InputError as error:
        kept = "rooms and starts" if freedom == "staff" else "rooms and order"
        raise InputError(
            replace(
                problem,
                message=f"The booked {kept} cannot be kept. {problem.message}",
                remedy=f"{problem.remedy}, or allow more to change.",
            )
            for problem in error.problems
        ) from None


def with_changes_kept(day: Day, plan: Plan, has_begun: bool) -> Day:
    """The day for a re-plan with few changes, which must not undo the plan's moves and delays."""
    moved = _with_moves_kept(day, plan, has_begun)
    return _with_delays_kept(moved, plan) if has_begun else moved


def _with_moves_kept(day: Day, plan: Plan, has_begun: bool) -> Day:
    """The day with each case booked where the plan has it, if it is not to go back to its room.

    That is so once the day has begun, or if that room is closed, or the new one is pinned.
    """
    if day.options.may_change == "all":
        return day
    usable = {room.room_id for room in day.rooms if room.available}
    moved = {
        case.case_id: replace(
            case, room=booking.room, start=None if case.start is None else booking.start
        )
        for booking in plan.bookings
        if (case := day.case_by_id.get(booking.case_id)) and not case.is_fixed_in_the_past
        if case.room not in ("", booking.room) and booking.room in usable
        if has_begun or case.room not in usable or case.pin_room == booking.room
    }
    if not moved:
        return day
    with suppress(InputError):  # a place that the day no longer allows
        rebooked = replace(day, cases=tuple(moved.get(c.case_id, c) for c in day.cases))
        within_booking(rebooked)
        return rebooked
    return day


def _with_delays_kept(day: Day, plan: Plan) -> Day:
    """A kept start gives way to a later one that the plan has in its room.

    So a case that made way for an add-on is not put back on top of it.
    """
    if day.options.may_change != "staff":
        return day
    delayed = {
        case.case_id: replace(case, earliest_start=booking.start)
        for booking in plan.bookings
        if (case := day.case_by_id.get(booking.case_id)) and not case.is_fixed_in_the_past
        if case.start is not None and case.room == booking.room
        if max(case.start, case.earliest_start or 0) < booking.start
        if case.latest_start is None or booking.start <= case.latest_start
    }
    with suppress(InputError):  # a later start that the day no longer allows
        if delayed:
            return replace(day, cases=tuple(delayed.get(c.case_id, c) for c in day.cases))
    return day


def obstacles(day: Day) -> tuple[Problem, ...]:
    """Why the booking cannot be kept as far as the day asks, if it cannot."""
    try:
        within_booking(day)
    except InputError as error:
        return error.problems
    return ()


def _with_cases(day: Day, cases: list[Case]) -> Day:
    try:
        return replace(day, cases=tuple(cases))
    except InputError as error:
        raise InputError(
            replace(p, remedy="Correct the booking", column=_BOOKED_COLUMNS.get(p.column, p.column))
            for p in error.problems
        ) from None


def _clash(day: Day, case: Case) -> Iterator[Problem]:
    """The first reason why a case cannot stay as booked, in the words of its own row."""
    if case.is_fixed_in_the_past:
        return
    column, causes = "room", list(_room_causes(day, case))
    if not causes and day.options.may_change == "staff" and case.start is not None:
        column, causes = "start", list(_start_causes(day, case, case.start))
    who = f"Case '{case.case_id}'" if case.has_own_id else "The case"
    who += f" ({case.procedure})" * bool(case.procedure)
    place = f" in '{case.room}'" * bool(case.room)
    place += "" if case.start is None else f" at {clock(case.start)}"
    for cause, remedy in causes[:1]:
        yield Problem(f"{who} is booked{place}, but {cause}.", remedy, case.origin, column)


def _room_causes(day: Day, case: Case) -> Iterator[tuple[str, str]]:
    if not case.room:
        return
    if case.pin_room not in ("", case.room):
        yield f"pinned to '{case.pin_room}'", "Clear the pin"
    elif (room := day.room_by_id.get(case.room)) is None:
        yield "that room is not among the day's rooms", "Add the room, book another"
    elif not room.available:
        yield "that room is closed for the day", "Open the room, book another"
    elif not room.covers(case.specialty):
        yield f"that room does not take '{case.specialty}'", "Add the specialty to the room"
    elif not room.windows(case):
        yield f"that room has no {wanted_block(case, [room])}", "Add a block, book another room"


def _start_causes(day: Day, case: Case, start: int) -> Iterator[tuple[str, str]]:
    if case.latest_start is not None and case.latest_start < start:
        yield f"its latest start is {clock(case.latest_start)}", "Book it earlier"
    if start < (case.earliest_start or 0):  # it gives way
        return
    arrival = earliest_start(case, {hours.surgeon: hours.starts or 0 for hours in day.surgeons})
    if start < arrival:
        yield f"its surgeon starts at {clock(arrival)}", "Book it later, change the surgeon's hours"
    staffed = staffed_from(case, day.anesthesiologists)
    if start < staffed < math.inf:
        cause = f"{_who_is_missing(day, case, start)}; it can be staffed from {clock(staffed)}"
        yield cause, "Start a shift earlier, book it later"
    if room := day.room_by_id.get(case.room):
        yield from _hours_causes(case, room, start)


def _who_is_missing(day: Day, case: Case, start: int) -> str:
    there = [p for p in day.anesthesiologists if p.available and p.shift_start <= start]
    if not there:
        return "no shift has begun by then"
    if any(may_use_person(case, person) for person in there):
        return "no physician who may direct it has begun their shift by then"
    if case.pin_anesthesiologist:
        return f"the shift of '{case.pin_anesthesiologist}', who is pinned to it, has not begun"
    return "nobody who may take it has begun their shift by then"


def _hours_causes(case: Case, room: Room, start: int) -> Iterator[tuple[str, str]]:
    if start < room.opens:
        yield f"that room opens at {clock(room.opens)}", "Open the room earlier, book it later"
    elif start > room.closes:
        yield f"that room closes at {clock(room.closes)}", "Close the room later, book it earlier"
    elif not any(first <= start <= last for first, last in room.windows(case)):
        yield f"that room has no {wanted_block(case, [room])} then", "Extend a block, move the case"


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
