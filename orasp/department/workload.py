"""Each person's work and late finishes over the stored days, for a fair share."""

import json
import sqlite3
from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from statistics import fmean
from typing import NamedTuple

from orasp.department import packing
from orasp.department.database import scalar, set_fact
from orasp.files.meaning.rosters.last_night import is_carried
from orasp.files.meaning.tables import Recent
from orasp.record.day_record import DayRecord
from orasp.record.rows import in_use

PERIOD = timedelta(weeks=4)
_FACT = "work "  # and a date: that day's `Work`, so that adding up opens no day
Work = dict[str, tuple[float, bool]]  # by name: minutes in cases, and whether they finished late
Span = tuple[float, float]


class Workload(NamedTuple):
    """Someone's `days` at work, with their minutes in cases on an average one."""

    name: str
    days: int
    work_min: int
    late_finishes: int


def keep(db: sqlite3.Connection, when: date, record: DayRecord) -> None:
    set_fact(db, f"{_FACT}{when}", work_of(record))


def remove(db: sqlite3.Connection, when: str) -> None:
    db.execute("DELETE FROM facts WHERE name = ?", (_FACT + when,))


def before(db: sqlite3.Connection, when: date) -> list[Workload]:
    """Over the four weeks that end on the day before."""
    query = """SELECT date, log, value FROM days LEFT JOIN facts ON name = ? || date
        WHERE date >= ? AND date < ? ORDER BY date"""
    names: dict[str, str] = {}
    days: dict[str, list[tuple[float, bool]]] = {}
    for day, log, text in db.execute(query, (_FACT, str(when - PERIOD), str(when))).fetchall():
        for name, work in (json.loads(text) if text else _of_older_day(db, day, log)).items():
            names[name.casefold()] = name
            days.setdefault(name.casefold(), []).append(work)
    return [
        Workload(names[key], len(own), round(fmean(m for m, _ in own)), sum(x for _, x in own))
        for key, own in days.items()
    ]


def recent(db: sqlite3.Connection, when: date) -> Recent:
    return {one.name.casefold(): (one.work_min, one.late_finishes) for one in before(db, when)}


def _of_older_day(db: sqlite3.Connection, when: str, log: str) -> Work:
    content = scalar(db, "SELECT project FROM days WHERE date = ?", when)
    return work_of(packing.unpacked(f"The stored day {when}", content, packing.fit_of(db, log))[0])


def work_of(record: DayRecord) -> Work:
    """Of those who had a case or a shift. A day that gives nobody a case says nothing."""
    if "anesthesiologists" in record.assumed or not (record.draft or record.actuals):
        return {}
    spans: dict[str, list[Span]] = {}
    for name, span in _spans(record):
        spans.setdefault(name, []).append(span)
    rows = in_use(record.rows["anesthesiologists"])
    of_last_night = {key for key, row in rows.items() if is_carried(row.cells)}
    return {
        name: (_covered(own), any(end > person.shift_end for _, end in own))
        for name, person in record.listed.anesthesiologist_by_id.items()
        for own in [spans.get(name, [])]
        if spans and name.casefold() not in of_last_night
        if own or (person.available and not person.on_call)
    }


def _spans(record: DayRecord) -> Iterator[tuple[str, Span]]:
    """Who does or directs each case, and when: as it really went, or else as planned.

    The present plan is not read, since it guesses a person for a case that names none.
    """
    planned = {b.case_id: b for b in record.draft.bookings} if record.draft else {}
    for case in record.listed.cases:
        booking, actual = planned.get(case.case_id), record.actuals.get(case.case_id)
        if timed := actual or booking:
            span = timed.start, (actual and actual.end) or timed.start + case.mean_min
            team = timed if timed.anesthesiologist or not booking else booking
            if booking and team.anesthesiologist == booking.anesthesiologist:
                team = team if team.supervisor else booking
            yield from ((name, span) for name in (team.anesthesiologist, team.supervisor) if name)


def _covered(spans: Iterable[Span]) -> float:
    """Time in which a physician directs several cases counts once."""
    minutes = reached = 0.0
    for start, end in sorted(spans):
        minutes += max(end - max(start, reached), 0)
        reached = max(reached, end)
    return round(minutes, 1)
