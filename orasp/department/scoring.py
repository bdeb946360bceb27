"""Keep the track record up with the log."""

import json
import sqlite3
from contextlib import suppress
from dataclasses import replace
from datetime import date

from orasp.department import case_log, days, logged_times, versions
from orasp.department.case_log import Joined
from orasp.department.outcomes import Measure, Outcome, RealTime, outcome
from orasp.durations.history import History
from orasp.durations.unplanned import Call
from orasp.model.day import Day
from orasp.model.errors import InputError
from orasp.model.records import Urgent
from orasp.record.day_record import DayRecord
from orasp.record.settling import settled

LOG_UPLOAD = "An uploaded log"


def logged(db: sqlite3.Connection, when: date) -> dict[str, RealTime]:
    """The log's real times of a stored day, by case id."""
    return {
        entry.case_id: RealTime(
            entry.actual_start, entry.actual_start + entry.actual_min, entry.room
        )
        for entry in case_log.on_date(db, str(when)).values()
        if entry.case_id and entry.actual_start is not None
    }


def add_log(db: sqlite3.Connection, history: History) -> Joined:
    """Join a log. Its rows on stored days become the real times of the cases that they fit."""
    joined, changed = case_log.join(db, case_log.entries_of(history))
    for text in changed.intersection(text for (text,) in db.execute("SELECT date FROM days")):
        when = date.fromisoformat(text)
        stored = days.load(db, when)
        logged_times.name_cases(db, stored.record)
        if (record := logged_times.taken_from_log(db, stored.record)) is not stored.record:
            record = settled(stored.record, replace(record, is_replay=False))
            days.save(db, when, record, stored.revision, LOG_UPLOAD)
        score(db, when, record)
    return joined


def score(db: sqlite3.Connection, when: date, record: DayRecord) -> None:
    """Score a day against its last version from before it began, or else its plan then."""
    number = versions.last_before_the_day(db, when)
    planned = versions.load(db, when, number) if number else record.forecast or record.current
    db.execute("DELETE FROM outcomes WHERE date = ?", (str(when),))
    if planned is None:
        return
    with suppress(InputError):  # the timed cases alone may not make a day; their times still count
        if found := outcome(when, number, planned.day, planned.plan, *_real(db, when, planned.day)):
            found = replace(found, cases=max(len(record.listed.cases), found.timed))
            content = {name: value for name, value in vars(found).items() if name != "date"}
            db.execute("INSERT INTO outcomes VALUES (?, ?)", (str(when), json.dumps(content)))


def _real(
    db: sqlite3.Connection, when: date, day: Day
) -> tuple[dict[str, RealTime], set[str], list[Call]]:
    """The real times, the cancelled cases, and the calls if the day expected any.

    An urgent case that only the log knows counts if it came in the hours that were forecast.
    """
    times, entries, calls = logged(db, when), case_log.on_date(db, str(when)), []
    for row, entry in entries.items() if day.expected_urgent else ():
        start = entry.actual_start
        if start is None or entry.case_id in day.case_by_id:
            continue
        called = start if entry.booked_start is None else min(start, entry.booked_start)
        if not entry.case_id:
            if not (entry.urgent and any(k.since <= called < k.until for k in day.expected_urgent)):
                continue
            times[f"log row {row}"] = RealTime(start, start + entry.actual_min, entry.room)
        within = Urgent.within_min if entry.within_min is None else entry.within_min
        calls.append(Call(called, entry.actual_min, within))
    return times, {entry.case_id for entry in entries.values() if entry.cancelled}, calls


def track_record(db: sqlite3.Connection) -> list[Outcome]:
    found = []
    for when, text in db.execute("SELECT date, measures FROM outcomes ORDER BY date"):
        content = json.loads(text)
        content["measures"] = {name: Measure(*v) for name, v in content["measures"].items()}
        found.append(Outcome(date.fromisoformat(when), **content))
    return found
