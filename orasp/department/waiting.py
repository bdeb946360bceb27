"""The department's one waiting list and its bookings, as three rows of `facts`."""

import secrets
import sqlite3
from dataclasses import dataclass, field, replace
from datetime import date, datetime, timedelta
from typing import Any, NamedTuple

from orasp.booking.bookings import Bookings, as_entries, from_entries
from orasp.booking.waiting_list import WaitingList
from orasp.department.database import fact, set_fact
from orasp.department.days import now
from orasp.department.errors import Conflict
from orasp.files.meaning.import_choices import ImportChoices
from orasp.files.meaning.remarks import Routine
from orasp.model.errors import Problem
from orasp.record.saved_parts import marked, schema

_HEAD, _LIST, _BOOKINGS = "waiting", "waiting_list", "waiting_bookings"


@dataclass(frozen=True, eq=False)
class Loaded:
    """A list as it was read. `reading` has the answers that hold for a newer list too."""

    waiting: WaitingList
    title: str
    reading: ImportChoices = field(default_factory=ImportChoices)
    is_example: bool = False
    edition: str = field(default_factory=lambda: secrets.token_hex(8))


class Work(NamedTuple):
    loaded: Loaded | None = None
    bookings: Bookings = Bookings()

    @property
    def edition(self) -> str:
        return self.loaded.edition if self.loaded else ""


class Stored(NamedTuple):
    """Each save has a new `revision`. It is blank if nothing is stored."""

    work: Work = Work()
    revision: str = ""
    saved_at: datetime | None = None
    saved_by: str = ""


@dataclass(frozen=True)
class _List:
    """Many cases share their samples, so each has only its place among `samples`."""

    loaded: Loaded
    samples: list[tuple[float, ...]]
    sample_of: list[int]
    routine: list[str]


def head(db: sqlite3.Connection) -> dict[str, Any]:
    """What is known without loading the list."""
    return fact(db, _HEAD, {"revision": "", "edition": "", "patients": 0})


def load(db: sqlite3.Connection, known: Stored) -> Stored:
    """What is `known` already is not read again."""
    found = head(db)
    if found["revision"] in ("", known.revision):
        return known if found["revision"] else Stored()
    try:
        loaded = known.work.loaded
        if loaded is None or loaded.edition != found["edition"]:
            loaded = _unpacked(fact(db, _LIST))
        work = Work(loaded, from_entries(fact(db, _BOOKINGS), loaded.waiting))
    except (ValueError, LookupError, TypeError, AttributeError):
        raise sqlite3.DatabaseError("the waiting list is damaged") from None
    return Stored(work, found["revision"], datetime.fromisoformat(found["at"]), found["by"])


def save(db: sqlite3.Connection, work: Work, revision: str, by: str) -> Stored:
    """Raises `Conflict` if another `revision` is stored."""
    assert work.loaded is not None
    old, waiting = head(db), work.loaded.waiting
    if old["revision"] != revision:
        raise Conflict([Problem("The waiting list was changed meanwhile.", "Try again.")])
    if old["edition"] != work.edition:
        set_fact(db, _LIST, _packed(work.loaded))
    set_fact(db, _BOOKINGS, as_entries(work.bookings, waiting))
    revision, at, last = secrets.token_hex(8), now(), max(s.date for s in waiting.sessions)
    facts = {"edition": work.edition, "patients": len(waiting.patients), "last_date": str(last)}
    set_fact(db, _HEAD, facts | {"revision": revision, "at": at, "by": by})
    return Stored(work, revision, datetime.fromisoformat(at), by)


def is_expired(db: sqlite3.Connection, keep_days: int | None, today: date) -> bool:
    """The period counts from the last session's date, or any later save."""
    found = head(db)
    if keep_days is None or not found["revision"]:
        return False
    return max(found["last_date"], found["at"][:10]) < str(today - timedelta(keep_days))


def remove(db: sqlite3.Connection) -> None:
    db.execute("DELETE FROM facts WHERE name IN (?, ?, ?)", (_HEAD, _LIST, _BOOKINGS))


def _packed(loaded: Loaded) -> Any:
    waiting, places = loaded.waiting, dict[tuple[float, ...], int]()
    sample_of = [places.setdefault(p.case.samples, len(places)) for p in waiting.patients]
    bare = _with_samples(waiting, [()] * len(sample_of))
    routine: list[str] = [note for note in waiting.warnings if isinstance(note, Routine)]
    stored = _List(replace(loaded, waiting=bare), list(places), sample_of, routine)
    return schema(_List).dump_python(stored, mode="json", warnings=False)


def _unpacked(content: Any) -> Loaded:
    stored: _List = schema(_List).validate_python(content)
    waiting = _with_samples(stored.loaded.waiting, [stored.samples[k] for k in stored.sample_of])
    notes = marked(waiting.warnings, stored.routine)
    return replace(stored.loaded, waiting=replace(waiting, warnings=notes))


def _with_samples(waiting: WaitingList, samples: list[tuple[float, ...]]) -> WaitingList:
    patients = (
        p if p.case.samples == own else replace(p, case=replace(p.case, samples=own))
        for p, own in zip(waiting.patients, samples, strict=True)
    )
    return replace(waiting, patients=tuple(patients))
