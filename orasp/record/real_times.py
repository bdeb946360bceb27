"""Take the real times, rooms and people that an export states."""

from collections.abc import Mapping
from dataclasses import replace

from orasp.files.days.spelling import unified
from orasp.files.meaning.findings import Findings
from orasp.files.meaning.tables import DayTables
from orasp.model.clock import clock
from orasp.model.errors import Problem
from orasp.model.words import counted, quoted
from orasp.record.actuals import TIME_COLUMNS, Actual, end_after
from orasp.record.day_record import DayRecord
from orasp.record.present import overlap
from orasp.record.rows import SourceRow, as_rows

_PLACE = ("room", "anesthesiologist", "supervisor")


def with_real_times(
    record: DayRecord, rows: Mapping[str, SourceRow], now: int | None
) -> tuple[DayRecord, list[str]]:
    """The record with the times in these rows, which are by case id, and warnings.

    What a user has entered stays. Times after `now` are not taken.
    """
    stated, warnings = _stated(record, rows)
    if later := [k for k, a in stated.items() if now is not None and (a.end or a.start) > now]:
        warnings.append(
            f"Times after {clock(now or 0)} are not taken ({counted(len(later), 'case')})."
        )
    for name in later:
        stated[name] = replace(stated[name], end=None)
    actuals, overruled = dict(record.actuals), []
    for name, new in stated.items():
        if record.rows["cases"][name].left_out:
            warnings.append(f"{name} was cancelled here, but has a real start. Put it back if so.")
        elif now is None or new.start <= now:
            actuals[name] = kept = _joined(actuals.get(name), new)
            overruled += [name] * (kept.start != new.start or new.end not in (None, kept.end))
    if overruled:
        warnings.append(
            f"The file has other real times for {quoted(overruled)}. Those entered here stay."
        )
    if actuals == record.actuals:
        return record, warnings
    return replace(record, actuals=_with_planned_people(record, actuals), is_replay=False), warnings


def _stated(
    record: DayRecord, rows: Mapping[str, SourceRow]
) -> tuple[dict[str, Actual], list[str]]:
    """Each row's times and place, with rooms and people spelt as the day's tables spell them."""
    rows = {k: row for k, row in rows.items() if row.cells.keys() & {*TIME_COLUMNS}}
    if not rows:
        return {}, []
    cases = DayTables.of({"cases": as_rows(rows.values())}).cases
    spelt = unified(replace(record.tables, cases=cases))[0].rows("cases")
    stated, findings = {}, Findings()
    for name, (origin, cells) in zip(rows, spelt, strict=True):
        times = findings.values((origin, {column: cells[column] for column in TIME_COLUMNS}))
        start, end = map(times.get, TIME_COLUMNS)
        start = record.actuals[name].start if start is None and name in record.actuals else start
        if start is None:
            message = f"{name} has no real start, so its times are not taken."
            findings.problems.append(Problem(message, "Fill it in.", origin, "actual_start"))
            continue
        if end is not None and (end := end_after(start, end)) <= start:
            message, end = f"{name} ends before it starts, so its end is not taken.", None
            findings.problems.append(Problem(message, "Correct it.", origin, "actual_end"))
        room, person, supervisor = (cells[column] for column in _PLACE)
        stated[name] = Actual(start, end, room, person, supervisor, "file", "file", "file")
    return stated, list(map(str, findings.problems))


def _joined(old: Actual | None, new: Actual) -> Actual:
    """The export's account, except where a user has given another, or the export gives none."""
    if old is None:
        return new
    if old.start_from == "user":
        new = replace(new, start=old.start, start_from="user")
    is_measured = old.end is not None and old.end_from != "plan"
    if is_measured and (old.end_from == "user" or new.end is None):
        new = replace(new, end=old.end, end_from=old.end_from)
    if new.end is not None and new.end <= new.start:
        return old
    is_same_room = new.room in ("", old.room)
    if old.place_from == "user" or (is_same_room and not new.anesthesiologist):
        new = replace(new, **{name: getattr(old, name) for name in (*_PLACE, "place_from")})
    return replace(new, room=new.room or old.room)


def _with_planned_people(record: DayRecord, actuals: dict[str, Actual]) -> dict[str, Actual]:
    """A case that began in its planned room had its planned people, unless they were elsewhere."""
    day = record.listed
    for booking in sorted(record.draft.bookings if record.draft else (), key=lambda b: b.start):
        name, actual = booking.case_id, actuals.get(booking.case_id)
        if actual is None or actual == record.actuals.get(name) or name not in day.case_by_id:
            continue
        actual = replace(actual, room=actual.room or booking.room)
        is_busy = any(
            other.anesthesiologist == booking.anesthesiologist
            and overlap(day, name, actual, k, other)
            for k, other in actuals.items()
            if k != name and k in day.case_by_id
        )
        if actual.room == booking.room and not (actual.anesthesiologist or is_busy):
            actual = replace(
                actual, anesthesiologist=booking.anesthesiologist, supervisor=booking.supervisor
            )
        actuals[name] = actual
    return actuals
