"""Published versions of a day, which never change."""

import json
import sqlite3
from dataclasses import asdict, dataclass, replace
from datetime import date, datetime

from orasp.department import days, packing
from orasp.department.database import scalar
from orasp.department.errors import NothingKept
from orasp.department.news import Notice, news
from orasp.files.project import Project
from orasp.model.day import Day
from orasp.model.errors import Problem, refuse
from orasp.model.plan import Plan
from orasp.model.plan_check import plan_problems


@dataclass(frozen=True)
class Version:
    """`changes` and whom to `tell` are since the version before; the first has none."""

    date: date
    number: int
    published_at: datetime
    published_by: str
    changes: tuple[str, ...]
    tell: tuple[Notice, ...]


@dataclass(frozen=True, eq=False)
class Published:
    """A version's day and plan, and a project that opens with them."""

    day: Day
    plan: Plan
    project: Project


def entries(db: sqlite3.Connection, when: date) -> list[Version]:
    query = "SELECT number, published_at, published_by, news FROM versions WHERE date = ?"
    return [_version(when, *row) for row in db.execute(f"{query} ORDER BY number", (str(when),))]


def _version(when: date, number: int, at: str, by: str, text: str) -> Version:
    said = json.loads(text)
    tell = (Notice(n["name"], n["role"], (*n["cases"],), (*n["changes"],)) for n in said["tell"])
    return Version(when, number, datetime.fromisoformat(at), by, (*said["changes"],), (*tell,))


def load(db: sqlite3.Connection, when: date, number: int, with_log: bool = True) -> Published:
    query = "SELECT log, project FROM versions WHERE date = ? AND number = ?"
    if not (row := db.execute(query, (str(when), number)).fetchone()):
        raise NothingKept([Problem(f"{when} has no version {number}.", "Choose a published one.")])
    fit = packing.fit_of(db, row[0]) if with_log else None
    project = packing.unpacked(f"Version {number} of {when}", row[1], fit)
    assert project.asked and project.draft
    return Published(project.asked, project.draft, project)


def publish(db: sqlite3.Connection, when: date, day: Day, plan: Plan, by: str) -> Version:
    refuse(plan_problems(day, plan))
    saved, earlier = days.load(db, when, with_log=False).project, entries(db, when)
    changes: tuple[str, ...] = ()
    tell: tuple[Notice, ...] = ()
    if earlier:
        last = load(db, when, earlier[-1].number, with_log=False)
        changes, tell = news(last.day, last.plan, day, plan)
        if not changes and (last.day, last.plan) == (day, plan):
            return earlier[-1]
    said = json.dumps({"changes": changes, "tell": list(map(asdict, tell))})
    content = packing.packed(replace(saved, asked=day, result=None, draft=plan))
    underway = any(case.is_fixed_in_the_past for case in day.cases)
    log = scalar(db, "SELECT log FROM days WHERE date = ?", str(when))
    row = str(when), len(earlier) + 1, days.now(), by, underway, log, said, content
    db.execute("INSERT INTO versions VALUES (?, ?, ?, ?, ?, ?, ?, ?)", row)
    return entries(db, when)[-1]


def plans(db: sqlite3.Connection, when: date) -> list[tuple[int, Day, Plan]]:
    """The plans that stood, by version: the last before the day began, then the very last.

    Version 0 is the saved plan, which stands in if none was published.
    """
    query = "SELECT max(number) FROM versions WHERE date = ? AND underway <= ?"
    numbers = dict.fromkeys(scalar(db, query, str(when), underway) for underway in (0, 1))
    found = [(n, load(db, when, n, with_log=False)) for n in numbers if n]
    if found:
        return [(number, version.day, version.plan) for number, version in found]
    if not (result := (project := days.load(db, when, with_log=False).project).result):
        return []
    edited = project.draft and not any(plan_problems(result.day, project.draft))
    return [(0, result.day, project.draft if project.draft and edited else result.plan)]
