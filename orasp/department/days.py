"""Days by date. Each save has a new revision, and must name the one that it replaces."""

import sqlite3
from dataclasses import dataclass, replace
from datetime import date, datetime

from orasp.department import logged_times, packing, workload
from orasp.department.database import fact, scalar, set_fact
from orasp.department.errors import Conflict, NothingKept
from orasp.model.errors import Problem
from orasp.record.day_record import DayRecord
from orasp.record.rows import in_use
from orasp.record.saved_file import FIRST_WITH_RECORD


@dataclass(frozen=True)
class DayEntry:
    """A line of the list of days. `version` is the last published, or 0.

    `timed` counts the cases whose real times are known.
    """

    date: date
    revision: int
    saved_at: datetime
    saved_by: str
    title: str
    cases: int
    planned: bool
    version: int
    timed: int


@dataclass(frozen=True, eq=False)
class StoredDay:
    record: DayRecord
    revision: int
    saved_by: str


def now() -> str:
    return datetime.now().astimezone().isoformat(timespec="seconds")


def entries(db: sqlite3.Connection) -> list[DayEntry]:
    rows = db.execute(
        """SELECT date, revision, saved_at, saved_by, title, cases, planned,
            (SELECT count(*) FROM versions WHERE date = days.date),
            (SELECT coalesce(max(json_extract(measures, '$.timed')), 0)
                FROM outcomes WHERE date = days.date)
        FROM days ORDER BY date DESC"""
    )
    return [
        DayEntry(date.fromisoformat(when), k, datetime.fromisoformat(at), by, title, n, p > 0, v, t)
        for when, k, at, by, title, n, p, v, t in rows
    ]


def revision_of(db: sqlite3.Connection, when: date) -> int:
    return scalar(db, "SELECT revision FROM days WHERE date = ?", str(when)) or 0


def check_revision(db: sqlite3.Connection, when: date, revision: int) -> None:
    if (stored := revision_of(db, when)) == revision:
        return
    message, remedy = f"{when:%d %B %Y} was forgotten meanwhile.", "Save it anew to keep it."
    query = "SELECT saved_at, saved_by FROM days WHERE date = ?"
    for at, by in db.execute(query, (str(when),)).fetchall():
        message = f"{by or 'Someone'} saved {when:%d %B %Y} at "
        message += f"{datetime.fromisoformat(at):%H:%M on %d %B}, and yours would overwrite that."
        remedy = "Open the stored day, or choose to replace it."
    error = Conflict([Problem(message, remedy)])
    error.revision = stored
    raise error


def save(db: sqlite3.Connection, when: date, record: DayRecord, revision: int, by: str) -> int:
    check_revision(db, when, revision)
    revision = fact(db, "revision", 0) + 1  # counted over all days, so none is ever used again
    set_fact(db, "revision", revision)
    log = packing.log_token(db, record.fit)
    before = scalar(db, "SELECT log FROM days WHERE date = ?", str(when))
    cases, planned = len(in_use(record.rows["cases"])), bool(record.draft)
    db.execute(
        """INSERT INTO days VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9) ON CONFLICT (date) DO UPDATE
        SET (revision, saved_at, saved_by, title, cases, planned, log, project)
            = (?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9)""",
        (
            str(when),
            revision,
            now(),
            by,
            record.title,
            cases,
            planned,
            log,
            packing.packed(record),
        ),
    )
    workload.keep(db, when, record)
    if before and before != log:
        packing.drop_unused_logs(db)
    return revision


def load(db: sqlite3.Connection, when: date) -> StoredDay:
    query = "SELECT revision, log, project, saved_by FROM days WHERE date = ?"
    if not (row := db.execute(query, (str(when),)).fetchone()):
        raise NothingKept([Problem(f"No day is stored for {when}.", "Choose a stored day.")])
    record, version = packing.unpacked(f"The stored day {when}", row[2], packing.fit_of(db, row[1]))
    record = replace(record, date=when)
    if record.draft is None:  # earlier days may have been planned since
        record = replace(record, recent=workload.recent(db, when))
    if version < FIRST_WITH_RECORD:  # some of its real times were kept in the log alone
        record = logged_times.taken_from_log(db, record)
    return StoredDay(record, row[0], row[3])


def remove(db: sqlite3.Connection, dates: list[str]) -> None:
    """The days with their versions. Their cases stay in the log, without their ids."""
    for when in dates:
        db.execute("DELETE FROM days WHERE date = ?", (when,))
        workload.remove(db, when)
        db.execute("UPDATE log SET case_id = '' WHERE date = ?", (when,))
    packing.drop_unused_logs(db)
