"""Real times of stored days. They are rows of the log that carry a case's id."""

import json
import sqlite3
from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import date

from orasp.department import case_log, days, versions
from orasp.department.case_log import Entry, Joined
from orasp.department.outcomes import Measure, Outcome, RealTime, outcome
from orasp.durations.history import History
from orasp.files.days.building import build_day
from orasp.model.clock import MINUTES_PER_DAY
from orasp.model.day import Day
from orasp.model.errors import InputError, Problem, refuse
from orasp.model.plan import Booking, Plan
from orasp.model.records import Case

Plans = list[tuple[int, Day, Plan]]
Known = dict[str, tuple[Case, Booking]]


def times_in(day: Day) -> dict[str, RealTime]:
    """The real times that a day's cases state."""
    return {
        case.case_id: RealTime(case.actual_start, case.actual_end)
        for case in day.cases
        if case.actual_start is not None and case.actual_end is not None
    }


def stored(db: sqlite3.Connection, when: date) -> dict[str, RealTime]:
    return {
        entry.case_id: RealTime(
            entry.actual_start, entry.actual_start + entry.actual_min, entry.room
        )
        for entry in case_log.on_date(db, str(when)).values()
        if entry.case_id and entry.actual_start is not None
    }


def record(db: sqlite3.Connection, when: date, times: Mapping[str, RealTime | None]) -> Joined:
    plans = versions.plans(db, when)
    known = _known(plans)
    if times.keys() - known.keys():  # cases that were added after the last plan
        project = days.load(db, when).project
        for case in build_day(project.tables, **project.options).cases:
            booking = Booking(case.case_id, case.room, case.anesthesiologist, case.start or 0)
            known.setdefault(case.case_id, (case, booking))
    given = {name: RealTime(*time) for name, time in times.items() if time}
    refuse(_problems(when, given, known))
    old = case_log.on_date(db, str(when))
    case_log.change(db, [], [k for k, e in old.items() if e.case_id in times.keys() - given.keys()])
    joined, _ = case_log.join(db, (_entry(when, *known[k], time) for k, time in given.items()))
    _score(db, when, plans)
    return joined


def add_log(db: sqlite3.Connection, history: History) -> Joined:
    """Join a log. Its rows on stored days become the real times of the cases that they fit."""
    joined, changed = case_log.join(db, case_log.entries_of(history))
    for text in changed.intersection(text for (text,) in db.execute("SELECT date FROM days")):
        when = date.fromisoformat(text)
        plans = versions.plans(db, when)
        pairs = _matched(case_log.on_date(db, text), _known(plans))
        db.executemany("UPDATE log SET case_id = ? WHERE id = ?", pairs)
        _score(db, when, plans)
    return joined


def track_record(db: sqlite3.Connection) -> list[Outcome]:
    found = []
    for when, text in db.execute("SELECT date, measures FROM outcomes ORDER BY date"):
        content = json.loads(text)
        content["measures"] = {name: Measure(*v) for name, v in content["measures"].items()}
        found.append(Outcome(date.fromisoformat(when), **content))
    return found


def _known(plans: Plans) -> Known:
    """Each case as first planned, with where and with whom it was last planned."""
    cases = {case.case_id: case for _, day, _ in reversed(plans) for case in day.cases}
    return {b.case_id: (cases[b.case_id], b) for _, _, plan in plans for b in plan.bookings}


def _problems(when: date, times: Mapping[str, RealTime], known: Known) -> Iterator[Problem]:
    for name, time in times.items():
        if name not in known:
            yield Problem(f"{when} has no case '{name}'.", "Add it to the day first.")
        elif not (0 <= time.start < time.end <= time.start + MINUTES_PER_DAY):
            yield Problem(f"{name} must end after it starts, within a day.", "Correct its times.")


def _entry(when: date, case: Case, booking: Booking, time: RealTime) -> Entry:
    """The mean of a case may be our own estimate, so it is not logged as a booked time."""
    names = case.specialty, case.procedure, case.surgeon
    place = time.room or booking.room, booking.anesthesiologist
    length = time.end - time.start
    return Entry(str(when), *names, *place, length, None, time.start, case.start, case.case_id)


def _matched(rows: Mapping[int, Entry], known: Known) -> Iterator[tuple[str, int]]:
    """Pair rows with cases that have no times yet: the most alike first, then the nearest."""
    taken = {entry.case_id for entry in rows.values()}
    pairs = sorted(
        (-likeness, abs(entry.actual_start - booking.start), name, row)
        for row, entry in rows.items()
        if not entry.case_id and entry.actual_start is not None
        for name, (case, booking) in known.items()
        if name not in taken and (likeness := _likeness(entry, case, booking))
    )
    used: set[object] = set()
    for _, _, name, row in pairs:
        if used.isdisjoint((name, row)):
            used |= {name, row}
            yield name, row


def _likeness(entry: Entry, case: Case, booking: Booking) -> int:
    """0 if they differ in surgeon or procedure, or share neither those nor a room."""
    pairs = [(entry.surgeon, case.surgeon), (entry.procedure, case.procedure)]
    same = [ours.casefold() == theirs.casefold() for ours, theirs in pairs if ours and theirs]
    if not all(same) or not (same or entry.specialty.casefold() == case.specialty.casefold()):
        return 0
    return 2 * len(same) + (entry.room.casefold() == booking.room.casefold())


def _score(db: sqlite3.Connection, when: date, plans: Plans) -> None:
    db.execute("DELETE FROM outcomes WHERE date = ?", (str(when),))
    with suppress(InputError):  # the timed cases alone may not make a day; their times still count
        if plans and (found := outcome(when, *plans[0], stored(db, when))):
            content = {name: value for name, value in vars(found).items() if name != "date"}
            db.execute("INSERT INTO outcomes VALUES (?, ?)", (str(when), json.dumps(content)))
