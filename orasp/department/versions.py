"""Published versions of a day, which never change."""

import json
import sqlite3
from dataclasses import asdict, dataclass
from datetime import date, datetime

from orasp.department import days, packing
from orasp.department.database import scalar
from orasp.department.errors import NothingKept
from orasp.department.notices import Notice, change_notices
from orasp.model.checks.plan_check import plan_problems
from orasp.model.day import has_begun_cases
from orasp.model.errors import Problem, refuse
from orasp.record.day_record import DayRecord, PlannedDay


@dataclass(frozen=True)
class Version:
    """`changes` and whom to `tell` are since the version before; the first has none."""

    date: date
    number: int
    published_at: datetime
    published_by: str
    changes: tuple[str, ...]
    tell: tuple[Notice, ...]


def entries(db: sqlite3.Connection, when: date) -> list[Version]:
    query = "SELECT number, published_at, published_by, news FROM versions WHERE date = ?"
    return [_version(when, *row) for row in db.execute(f"{query} ORDER BY number", (str(when),))]


def count(db: sqlite3.Connection, when: date) -> int:
    return scalar(db, "SELECT count(*) FROM versions WHERE date = ?", str(when))


def _version(when: date, number: int, at: str, by: str, text: str) -> Version:
    said = json.loads(text)
    tell = (Notice(n["name"], n["role"], (*n["cases"],), (*n["changes"],)) for n in said["tell"])
    return Version(when, number, datetime.fromisoformat(at), by, (*said["changes"],), (*tell,))


def load(db: sqlite3.Connection, when: date, number: int) -> PlannedDay:
    query = "SELECT project FROM versions WHERE date = ? AND number = ?"
    if not (content := scalar(db, query, str(when), number)):
        raise NothingKept([Problem(f"{when} has no version {number}.", "Choose a published one.")])
    planned = packing.unpacked(f"Version {number} of {when}", content)[0].last_valid
    assert planned is not None
    return planned


def publish(db: sqlite3.Connection, when: date, planned: PlannedDay, by: str) -> Version:
    """A version is stored as a record that holds nothing but its day and plan."""
    day, plan, earlier = planned.day, planned.plan, entries(db, when)
    refuse(plan_problems(day, plan))
    changes: tuple[str, ...] = ()
    tell: tuple[Notice, ...] = ()
    if earlier:
        if (last := load(db, when, earlier[-1].number)) == planned:
            return earlier[-1]
        changes, tell = change_notices(last.day, last.plan, day, plan)
    said = json.dumps({"changes": changes, "tell": list(map(asdict, tell))})
    content = packing.packed(DayRecord(last_valid=planned))
    underway = has_begun_cases(day)
    row = str(when), len(earlier) + 1, days.now(), by, underway, "", said, content
    db.execute("INSERT INTO versions VALUES (?, ?, ?, ?, ?, ?, ?, ?)", row)
    return entries(db, when)[-1]


def last_before_the_day(db: sqlite3.Connection, when: date) -> int:
    """The number of the last version in which no case had begun, or 0."""
    query = "SELECT max(number) FROM versions WHERE date = ? AND NOT underway"
    return scalar(db, query, str(when)) or 0
