"""A stored day's real times in the case log, where they are the rows that carry a case's id."""

import sqlite3
from collections.abc import Iterator
from dataclasses import replace

from orasp.department import case_log
from orasp.department.case_log import Entry
from orasp.model.plan import Booking
from orasp.model.records import Case
from orasp.record.actuals import Actual
from orasp.record.day_record import DayRecord


def write_to_log(db: sqlite3.Connection, record: DayRecord) -> bool:
    """Make the log agree with the record, and say whether that changed it.

    It gets the cases whose start and end were both seen, and not only taken as planned.
    """
    wanted = {
        name: _entry(record, case, actual)
        for name, actual in record.actuals.items()
        if len(actual.measured_times) == 2 and (case := record.listed.case_by_id.get(name))
    }
    rows = case_log.on_date(db, str(record.date))
    logged = {entry.case_id: _facts(entry) for entry in rows.values()}
    gone = [
        row for row, entry in rows.items() if entry.case_id in record.issued_ids - wanted.keys()
    ]
    new = [entry for name, entry in wanted.items() if logged.get(name) != _facts(entry)]
    moved = {entry.case_id for entry in new if not entry.anesthesiologist}
    case_log.change(db, [], gone + [row for row, entry in rows.items() if entry.case_id in moved])
    case_log.join(db, new)
    return bool(gone or new)


def _entry(record: DayRecord, case: Case, actual: Actual) -> Entry:
    """The mean of a case may be our own estimate, so it is not logged as a booked time."""
    names = case.specialty, case.procedure, case.surgeon, actual.room, actual.anesthesiologist
    minutes = (actual.end or 0) - actual.start
    return Entry(str(record.date), *names, minutes, None, actual.start, case.start, case.case_id)


def _facts(entry: Entry) -> tuple:
    start = round(entry.actual_start or 0)
    return start, start + max(round(entry.actual_min), 1), entry.room, entry.anesthesiologist


def taken_from_log(db: sqlite3.Connection, record: DayRecord) -> DayRecord:
    """The record with the real times that the log has for its cases."""
    actuals = dict(record.actuals)
    for entry in case_log.on_date(db, str(record.date)).values():
        if entry.case_id in record.rows["cases"] and entry.actual_start is not None:
            old, facts = actuals.get(entry.case_id), _facts(entry)
            if old is None or facts != (old.start, old.end, old.room, old.anesthesiologist):
                supervisor = old.supervisor if old and old.anesthesiologist == facts[-1] else ""
                actuals[entry.case_id] = Actual(*facts, supervisor)  # type: ignore[call-arg]
    return record if actuals == record.actuals else replace(record, actuals=actuals)


def name_cases(db: sqlite3.Connection, record: DayRecord) -> None:
    """Give each of the date's rows without an id that of the case which it fits, if any."""
    pairs = _matched(case_log.on_date(db, str(record.date)), record)
    db.executemany("UPDATE log SET case_id = ? WHERE id = ?", list(pairs))


def _matched(rows: dict[int, Entry], record: DayRecord) -> Iterator[tuple[str, int]]:
    """Pair rows with cases that have no times yet: the most alike first, then the nearest."""
    taken = {entry.case_id for entry in rows.values()}
    planned = {b.case_id: b for b in record.draft.bookings} if record.draft else {}
    known = [
        (case, planned.get(name) or Booking(name, case.room, "", case.start or 0))
        for name, case in record.listed.case_by_id.items()
        if name not in taken
    ]
    pairs = sorted(
        (-likeness, abs(entry.actual_start - booking.start), case.case_id, row)
        for row, entry in rows.items()
        if not entry.case_id and entry.actual_start is not None
        for case, booking in known
        if (likeness := _likeness(entry, case, booking))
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
