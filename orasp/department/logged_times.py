"""A stored day's real times in the case log, where they are the rows that carry a case's id."""

import sqlite3
from collections.abc import Iterator
from dataclasses import replace

from orasp.department import case_log
from orasp.department.case_log import Entry
from orasp.files.meaning.cell_words import is_called_off
from orasp.files.meaning.urgency import SPANS
from orasp.model.plan import Booking
from orasp.model.records import Case
from orasp.record.actuals import Actual
from orasp.record.day_record import DayRecord

_SAME_NAMES = 4  # an emergency is a booked case only if its surgeon and procedure are the same


def write_to_log(db: sqlite3.Connection, record: DayRecord) -> bool:
    """Make the log agree with the record, and say whether that changed it.

    It gets the cases whose start and end were both seen, and not only taken as planned.
    Once there is one, it gets the cancelled cases too.
    """
    wanted = {
        name: _entry(record, case, actual)
        for name, actual in record.actuals.items()
        if len(actual.measured_times) == 2 and (case := record.listed.case_by_id.get(name))
    }
    wanted |= _cancelled(record) if wanted else {}
    rows = case_log.on_date(db, str(record.date))
    logged = {entry.case_id: entry for entry in rows.values()}
    gone = [
        row for row, entry in rows.items() if entry.case_id in record.issued_ids - wanted.keys()
    ]
    new = [entry for name, entry in wanted.items() if _is_news(entry, logged.get(name))]
    moved = {entry.case_id for entry in new if not entry.anesthesiologist}
    case_log.change(db, [], gone + [row for row, entry in rows.items() if entry.case_id in moved])
    case_log.join(db, new)
    return bool(gone or new)


def _entry(record: DayRecord, case: Case, actual: Actual) -> Entry:
    """The mean of a case may be our own estimate, so it is not logged as a booked time."""
    names = case.specialty, case.procedure, case.surgeon, actual.room, actual.anesthesiologist
    minutes = (actual.end or 0) - actual.start
    entry = Entry(str(record.date), *names, minutes, None, actual.start, case.start, case.case_id)
    if case.start_by is None or not _is_added(record, case.case_id):
        return entry._replace(urgent=0, cancelled=0)
    called = min(t for t in (case.earliest_start, case.start, actual.start) if t is not None)
    within = next((span for span in SPANS if called + span >= case.start_by), SPANS[-1])
    return entry._replace(
        booked_start=called,
        urgent=1,
        within_min=within,
        cancelled=0,
        teaches=False,
    )


def _is_added(record: DayRecord, name: str) -> bool:
    """Whether a case came by hand, or after the day began."""
    if record.forecast and name not in record.forecast.day.case_by_id:
        return True
    return _is_typed(record, name)


def _is_typed(record: DayRecord, name: str) -> bool:
    return bool((own := record.corrections.get("cases", {}).get(name)) and own.is_added)


def _cancelled(record: DayRecord) -> dict[str, Entry]:
    """The booked cases that are called off, or gone from the list since the day began."""
    began = record.forecast.day.case_by_id if record.forecast else {}
    entries = {}
    for name, row in record.rows["cases"].items():
        if row.left_out and (
            name in began or (is_called_off(row.left_out) and not _is_typed(record, name))
        ):
            texts = (row.cells.get(c, "") for c in ("specialty", "procedure", "surgeon", "room"))
            start = began[name].start if name in began else None
            entry = Entry(str(record.date), *texts, "", 0, None, None, start, name)  # type: ignore[call-arg, arg-type]
            entries[name] = entry._replace(urgent=0, cancelled=1, teaches=False)
    return entries


def _is_news(entry: Entry, old: Entry | None) -> bool:
    return old is None or _facts(old) != _facts(entry) or bool(entry.urgent and not old.urgent)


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
        if entry.teaches or likeness >= _SAME_NAMES or _is_added(record, case.case_id)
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
