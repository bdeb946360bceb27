"""A day that has begun: what is done or running stays, and nothing is planned in the past."""

from dataclasses import replace
from typing import Any, TypeVar

import numpy as np
from scipy.special import log_ndtr, ndtri_exp

from orasp.model.clock import clock
from orasp.model.day import Day, unchecked
from orasp.model.editing.availability import was_away
from orasp.model.errors import Problem, refuse
from orasp.model.plan import Booking, Plan
from orasp.model.records import Anesthesiologist, Case, Room
from orasp.model.urgent import still_to_come

POINTS = 256
MIN_SAMPLES = 8  # with fewer long cases in the log, the lognormal's tail stands in
SHORTEST = 0.1
URGENCY = 50  # times the usual waiting cost, so that no search puts a case before a begun one

Resource = TypeVar("Resource", Room, Anesthesiologist)


def day_at(day: Day, plan: Plan | None, now: int) -> Day:
    """The day as it stands at a time. Real starts and ends come from its cases or from the plan.

    If there are none at all, the day is taken to have gone as planned so far.
    """
    bookings = {booking.case_id: booking for booking in plan.bookings} if plan else {}
    cases = [_with_real_times(case, bookings.get(case.case_id)) for case in day.cases]
    notes = []
    if all(case.actual_start is None for case in cases):
        cases = [_as_planned(c, now) if not plan or c.case_id in bookings else c for c in cases]
        notes.append(f"No real times are given, so the day is taken as planned until {clock(now)}.")
    return underway(unchecked(day, cases=tuple(cases), warnings=(*day.warnings, *notes)), now)


def underway(day: Day, now: int) -> Day:
    """The day at a time, from cases that state their real times, room and people."""
    cases, notes = day.cases, []
    begun = sorted((case for case in cases if _has_begun(case, now)), key=_began)
    refuse(problem for case in begun for problem in _problems(case))
    rate = URGENCY * max(day.options.waiting_cost, day.options.room_overtime_cost, 1)
    fixed = {
        case.case_id: replace(_fixed(day, case, begun[k + 1 :], now), waiting_cost=min(rate, 1e7))
        for k, case in enumerate(begun)
    }
    if missed := [
        c.case_id for c in cases if c.case_id not in fixed and (c.latest_start or now) < now
    ]:
        notes.append(f"The start window of {', '.join(missed)} has passed, and is set aside.")
    rooms = _hosts(day.room_by_id, [(case.room, case) for case in begun], Room(room_id=""))
    people = [(case.anesthesiologist, case) for case in begun if case.needs_anesthesia]
    people += [(name, c) for c in fixed.values() if (name := _director(day, c))]
    staff = _hosts(day.anesthesiologist_by_id, people, Anesthesiologist(anesthesiologist_id=""))
    return replace(
        day,
        cases=tuple(fixed.get(case.case_id) or _to_come(case, now) for case in cases),
        rooms=rooms,
        anesthesiologists=staff,
        urgent=still_to_come(day.stated_urgent, now),
        warnings=(*day.warnings, *notes),
    )


def past_first(day: Day, plan: Plan) -> Plan:
    """The plan with the begun cases first, in the order in which they began."""
    begun = [b for b in plan.bookings if day.case_by_id[b.case_id].is_fixed_in_the_past]
    rest = [booking for booking in plan.bookings if booking not in begun]
    return plan.with_bookings((*sorted(begun, key=lambda booking: booking.start), *rest))


def _began(case: Case) -> int:
    return case.actual_start or 0


def _has_begun(case: Case, now: int) -> bool:
    times = [time for time in (case.actual_start, case.actual_end) if time is not None]
    return bool(times) and times[0] <= now


def _with_real_times(case: Case, booking: Booking | None) -> Case:
    if booking is None:
        room, person = (
            case.room or case.pin_room,
            case.anesthesiologist or case.pin_anesthesiologist,
        )
        supervisor = case.supervisor or case.pin_supervisor
        return replace(case, room=room, anesthesiologist=person, supervisor=supervisor)
    source = case if booking.actual_start is None else booking
    placed = replace(
        case, room=booking.room, anesthesiologist=booking.anesthesiologist, start=booking.start
    )
    placed = replace(placed, supervisor=booking.supervisor)
    return replace(placed, actual_start=source.actual_start, actual_end=source.actual_end)


def _as_planned(case: Case, now: int) -> Case:
    if case.start is None or case.start >= now:
        return case
    return replace(case, actual_start=case.start, actual_end=round(case.start + case.mean_min))


def _problems(case: Case) -> list[Problem]:
    who = f"Case '{case.case_id}'"
    if case.actual_start is None:
        return [
            Problem(
                f"{who} has a real end but no real start.",
                "Fill it in.",
                case.origin,
                "actual_start",
            )
        ]
    if case.actual_end is not None and case.actual_end <= case.actual_start:
        return [
            Problem(
                f"{who} ends before it starts.",
                "Correct its real times.",
                case.origin,
                "actual_end",
            )
        ]
    remedy = "Fill it in, or give the schedule that was followed (--keep)."
    return [
        Problem(f"{who} has begun, but has no {column}.", remedy, case.origin, column)
        for column in ("room", "anesthesiologist")
        if not getattr(case, column) and (column == "room" or case.needs_anesthesia)
    ]


def _fixed(day: Day, case: Case, later: list[Case], now: int) -> Case:
    """Pinned where and when it began. It has ended, too, once a case that needs its place began."""
    start, room = _began(case), day.room_by_id.get(case.room)
    ends: list[float] = (
        [] if case.actual_end is None or case.actual_end > now else [case.actual_end]
    )
    for other in later:
        if other.room == case.room:
            ends.append(_began(other) - (room.turnover_min if room else 0))
        else:
            shared = _people(other) & _people(case)
            ends += (_began(other) + _overlap(day, *person) for person in shared)
    person = case.anesthesiologist if case.needs_anesthesia else ""
    listed, named = map(day.anesthesiologist_by_id.get, (person, case.supervisor))
    is_directed = listed and listed.needs_direction and (named is None or named.can_direct)
    supervisor = case.supervisor if is_directed else ""
    pins = replace(case, pin_room=case.room, pin_anesthesiologist=person, pin_supervisor=supervisor)
    pinned = replace(pins, earliest_start=start, latest_start=start, low_min=None, high_min=None)
    if (case.actual_end or 0) > now:
        pinned = replace(pinned, actual_end=None)
    if ends:
        minutes = max(min(ends) - start, SHORTEST)
        return replace(pinned, mean_min=minutes, sd_min=0, samples=(), elapsed_min=minutes)
    samples = _beyond(case, now - start, day.options.durations == "history")
    moments = {"mean_min": float(samples.mean()), "sd_min": float(samples.std())}
    running = replace(pinned, samples=tuple(samples.tolist()), **moments)  # type: ignore[arg-type]
    return replace(running, elapsed_min=now - start)


def _director(day: Day, case: Case) -> str:
    """A begun case's supervisor. If one is needed but none is on record, the first who could be."""
    person = day.anesthesiologist_by_id.get(case.pin_anesthesiologist)
    able = [p for p in day.anesthesiologists if p.can_direct]
    if case.pin_supervisor or not (person and person.needs_direction and able):
        return case.pin_supervisor
    able = [p for p in able if not was_away(day, (), p, _began(case))] or able
    first = min(able, key=lambda p: (not p.covers(case.specialty), p.shift_start))
    return first.anesthesiologist_id


def _overlap(day: Day, kind: str, name: str) -> float:
    return (day.surgeon_by_id[name].overlap_min or 0) if kind == "surgeon" else 0


def _people(case: Case) -> set[tuple[str, str]]:
    surgeons = {("surgeon", name) for name in case.surgeons}
    return surgeons | ({("staff", case.anesthesiologist)} if case.needs_anesthesia else set())


def _beyond(case: Case, elapsed: float, from_log: bool) -> np.ndarray:
    """Equally likely durations, given that the case has lasted this long."""
    longer = np.array([minutes for minutes in case.samples if minutes > elapsed])
    if from_log and len(longer) >= MIN_SAMPLES:
        return longer
    mu, sigma = case.lognormal()
    if sigma == 0:
        return np.array([max(case.mean_min, elapsed)], float)
    survival = log_ndtr((mu - np.log(max(elapsed, SHORTEST))) / sigma)
    scores = -ndtri_exp(survival + np.log(1 - (np.arange(POINTS) + 0.5) / POINTS))
    return np.exp(mu + sigma * scores).round(2)


def _to_come(case: Case, now: int) -> Case:
    latest = case.latest_start if (case.latest_start or 0) >= now else None
    future = replace(case, earliest_start=max(case.earliest_start or 0, now), latest_start=latest)
    return replace(future, actual_start=None, actual_end=None)


def _hosts(
    listed: dict[str, Resource], hosted: list[tuple[str, Case]], blank: Resource
) -> tuple[Resource, ...]:
    """Rooms or people, changed to allow what has happened. One that is gone is unavailable."""
    records = dict(listed)
    id_column, first = (
        ("room_id", "opens") if isinstance(blank, Room) else ("anesthesiologist_id", "shift_start")
    )
    for name, case in hosted:
        record: Any = records.get(name) or replace(blank, available=False, **{id_column: name})  # type: ignore[arg-type]
        covers = (
            record.specialties
            if record.covers(case.specialty)
            else (*record.specialties, case.specialty)
        )
        hours = {first: min(getattr(record, first), _began(case))}
        records[name] = replace(record, specialties=covers, **hours)
    return tuple(records.values())
