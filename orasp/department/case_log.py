"""The kept case log. Each change makes an edition, so a stored day reopens with its estimates."""

import secrets
import sqlite3
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import pandas as pd

from orasp.department.database import scalar
from orasp.durations.history import EVENT_COLUMNS, NUMBER_COLUMNS, TEXT_COLUMNS, History, parted
from orasp.files.meaning.rows.columns import DateOrderUnknown
from orasp.files.meaning.rows.log import spelt_alike
from orasp.model.errors import Problem
from orasp.model.words import counted


class Entry(NamedTuple):
    """One past case. `case_id` is its id in the stored day of that date, if there is one."""

    date: str
    specialty: str
    procedure: str
    surgeon: str
    room: str
    anesthesiologist: str
    actual_min: float
    booked_min: float | None
    actual_start: float | None
    booked_start: float | None
    case_id: str = ""
    urgent: float | None = None
    within_min: float | None = None
    cancelled: float | None = None
    teaches: bool = True


class Joined(NamedTuple):
    """How many cases were new to the log, corrected in it, and already there."""

    added: int = 0
    corrected: int = 0
    known: int = 0

    def in_words(self) -> str:
        others = {"corrected": self.corrected, "already there": self.known}
        more = "".join(f", {count:,} {words}" for words, count in others.items() if count)
        return f"{counted(self.added, 'case')} added to the log{more}."


_COLUMNS = ", ".join(Entry._fields)
_IN_EDITION = "added <= ?1 AND (removed IS NULL OR removed > ?1)"


def _table(db: sqlite3.Connection) -> str:
    """The log to read from. An older store gets its new columns only when it is changed."""
    if scalar(db, "PRAGMA user_version") >= 2:
        return "log"
    return "(SELECT *, NULL urgent, NULL within_min, NULL cancelled, 1 teaches FROM log)"


def check_dates(history: History) -> None:
    if history.date_doubt:
        raise DateOrderUnknown([Problem(history.date_doubt, "The log is kept by date.")])


def entries_of(history: History) -> list[Entry]:
    check_dates(history)
    dates = history.rows["date"].dt.strftime("%Y-%m-%d").fillna("")
    rows = history.rows.assign(date=dates, case_id="")[list(Entry._fields)].astype(object)
    return [Entry(*row) for row in rows.where(rows.notna(), None).to_numpy().tolist()]


def on_date(db: sqlite3.Connection, when: str) -> dict[int, Entry]:
    query = (
        f"SELECT id, {_COLUMNS} FROM {_table(db)} WHERE date = ? AND removed IS NULL ORDER BY id"
    )
    return {row[0]: Entry(*row[1:]) for row in db.execute(query, (when,))}


def join(db: sqlite3.Connection, entries: Iterable[Entry]) -> tuple[Joined, set[str]]:
    """Add cases, replacing earlier rows for the same case. Also return the dates that changed."""
    by_date: dict[str, list[Entry]] = defaultdict(list)
    for entry in entries:
        by_date[entry.date].append(entry)
    fresh: list[Entry] = []
    outdated: list[int] = []
    for when, own in by_date.items():
        old = on_date(db, when)
        for entry, row in zip(own, _earlier_rows(own, old), strict=True):
            merged = entry if row is None else _merged(entry, old[row])
            if row is None or merged != old[row]:
                fresh.append(merged)
                outdated += [] if row is None else [row]
    change(db, fresh, outdated)
    known = sum(map(len, by_date.values())) - len(fresh)
    return Joined(len(fresh) - len(outdated), len(outdated), known), {e.date for e in fresh}


def change(db: sqlite3.Connection, fresh: Sequence[Entry], outdated: Sequence[int]) -> None:
    if fresh or outdated:
        number = new_edition(db)
        db.executemany("UPDATE log SET removed = ? WHERE id = ?", ((number, k) for k in outdated))
        insert = f"INSERT INTO log (added, {_COLUMNS}) VALUES (?{', ?' * len(Entry._fields)})"
        db.executemany(insert, ((number, *entry) for entry in fresh))


def new_edition(db: sqlite3.Connection) -> int | None:
    return db.execute("INSERT INTO editions (token) VALUES (?)", (secrets.token_hex(8),)).lastrowid


def _earlier_rows(entries: list[Entry], old: dict[int, Entry]) -> list[int | None]:
    """The kept row, if any, that each new entry duplicates. Each row matches at most one entry."""
    found: list[int | None] = [None] * len(entries)
    free = dict(old)
    for mark in (_id_mark, _time_mark, _length_mark) if old else ():
        rows = defaultdict(list)
        for row, entry in reversed(free.items()):
            rows[mark(entry)].append(row)
        for k, entry in enumerate(entries):
            if found[k] is None and (own := mark(entry)):
                twins = rows[own]
                match = next((r for r in reversed(twins) if _may_be(entry, old[r])), None)
                if match is not None:
                    found[k] = match
                    twins.remove(match)
                    del free[match]
    for k, entry in enumerate(entries):
        if found[k] is None and entry.date and entry.actual_start is not None:
            found[k] = next((row for row, other in free.items() if _overlap(entry, other)), None)
            free.pop(found[k] or 0, None)
    return found


def _id_mark(entry: Entry) -> object:
    return entry.case_id


def _time_mark(entry: Entry) -> object:
    placed = entry.date and entry.room and entry.actual_start is not None
    return (entry.room.casefold(), entry.actual_start) if placed else None


def _length_mark(entry: Entry) -> object:
    names = entry.specialty, entry.procedure, entry.surgeon
    return *map(str.casefold, names), round(entry.actual_min)


def _may_be(new: Entry, old: Entry) -> bool:
    """Two cases of one day may be equally long, but then begin apart."""
    if new.case_id and old.case_id:
        return new.case_id == old.case_id
    if new.actual_start is None or old.actual_start is None:
        return True
    elsewhere = new.room and old.room and new.room.casefold() != old.room.casefold()
    return _overlap(new, old) or (new.actual_start == old.actual_start and not elsewhere)


def _overlap(new: Entry, old: Entry) -> bool:
    """Whether they share most of their time, and a room or else a surgeon and procedure."""
    if new.actual_start is None or old.actual_start is None or (new.case_id and old.case_id):
        return False
    end = min(new.actual_start + new.actual_min, old.actual_start + old.actual_min)
    if 2 * (end - max(new.actual_start, old.actual_start)) <= max(new.actual_min, old.actual_min):
        return False
    room, surgeon, procedure = (
        getattr(new, name).casefold() == getattr(old, name).casefold()
        for name in ("room", "surgeon", "procedure")
    )
    return bool((new.room and room) or (new.surgeon and surgeon and procedure))


def _merged(new: Entry, old: Entry) -> Entry:
    """The later account, with what only the earlier one says.

    A stored day need not know that its case was urgent, so it does not overrule a log on that.
    """
    merged = Entry._make(b if a in ("", None) else a for a, b in zip(new, old, strict=True))
    urgent = old.urgent if new.case_id and old.urgent else merged.urgent
    return merged._replace(urgent=urgent, teaches=bool(new.teaches or old.teaches))


def newest_token(db: sqlite3.Connection) -> str:
    return scalar(db, "SELECT token FROM editions ORDER BY number DESC LIMIT 1") or ""


def edition_number(db: sqlite3.Connection, token: str) -> int | None:
    return scalar(db, "SELECT number FROM editions WHERE token = ?", token)


def size(db: sqlite3.Connection, number: int) -> int:
    """An edition's rows, or 0 if none of them teaches durations."""
    query = f"SELECT count(*) * max(teaches) FROM {_table(db)} WHERE {_IN_EDITION}"
    return int(scalar(db, query, number) or 0)


def counts(db: sqlite3.Connection) -> tuple[int, ...]:
    """How many rows now teach durations, are urgent, and are cancelled."""
    sums = "total(teaches), total(urgent AND cancelled IS NOT 1), total(cancelled)"
    query = f"SELECT {sums} FROM {_table(db)} WHERE removed IS NULL"
    return tuple(map(int, db.execute(query).fetchone()))


def edition(db: sqlite3.Connection, number: int) -> History:
    names = [*TEXT_COLUMNS, *NUMBER_COLUMNS, *EVENT_COLUMNS, "date", "teaches"]
    query = f"SELECT {', '.join(names)} FROM {_table(db)} WHERE {_IN_EDITION} ORDER BY id"
    cases = pd.DataFrame(db.execute(query, (number,)).fetchall(), columns=names)
    cases = cases.astype(dict.fromkeys((*NUMBER_COLUMNS, *EVENT_COLUMNS), float))
    cases["date"] = pd.to_datetime(cases["date"], format="%Y-%m-%d")
    teaches = cases["teaches"] == 1
    for name in TEXT_COLUMNS:
        cases[name] = pd.concat(spelt_alike(cases[name][teaches], cases[name][~teaches]))
    return parted(cases)
