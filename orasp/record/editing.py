"""What a user can do to a day. Each function gives a new record, or raises `InputError`."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from datetime import date
from typing import Any

from orasp.durations.fitting import Fit
from orasp.files.meaning.findings import Findings
from orasp.files.meaning.tables import MAIN_TABLES, Row
from orasp.model.clock import MINUTES_PER_DAY, clock
from orasp.model.errors import InputError, Origin, Problem, refuse
from orasp.model.limits import MAX_CASES
from orasp.model.plan import Plan
from orasp.model.result import Result
from orasp.record.actuals import TIME_COLUMNS, Actual, as_planned, end_after
from orasp.record.day_record import CaseLog, DayRecord
from orasp.record.rows import ADDED, Correction, filled, in_use, key_of, row_name, unused_id

# Rows


def _corrected(record: DayRecord, table: str, key: str, new: Correction | None) -> DayRecord:
    """With one row's correction replaced. One that says nothing is dropped."""
    own = dict(record.corrections.get(table, {}))
    if new is None or new == Correction():
        own.pop(key, None)
    else:
        row = record.rows[table].get(key)
        own[key] = replace(new, name=row_name(table, row) if row else "")
    corrections = {**record.corrections, table: own}
    return replace(record, corrections={t: rows for t, rows in corrections.items() if rows})


def _correction(record: DayRecord, table: str, key: str) -> Correction:
    return record.corrections.get(table, {}).get(key, Correction())


def with_cells(record: DayRecord, table: str, name: str, **cells: str) -> DayRecord:
    """Correct the row with this id. A cell that is put back as the file has it is no correction."""
    key = name if name in record.rows[table] else name.casefold()
    old, source = _correction(record, table, key), record.sources.get(table, {}).get(key)
    read = source.cells if source else {}
    kept = {k: text for k, text in (old.cells | cells).items() if text != read.get(k, "")}
    return _corrected(record, table, key, replace(old, cells=kept))


def with_use(record: DayRecord, table: str, key: str, used: bool) -> DayRecord:
    """Put a row back, or leave it out. To leave out a case is to cancel it."""
    if table == "cases" and not used and (actual := record.actuals.get(key)):
        if actual.measured_times and not record.is_replay:
            remedy = "To cancel it, clear its real times first."
            raise InputError([Problem(f"{key} has begun.", remedy)])
        record = with_times(record, key, None, None)
    source = record.sources.get(table, {}).get(key)
    is_as_read = used != bool(source and source.left_out)
    new = replace(_correction(record, table, key), used=None if is_as_read else used)
    return _corrected(record, table, key, new)


def without_correction(record: DayRecord, table: str, key: str) -> DayRecord:
    return _corrected(record, table, key, None)


def with_row(record: DayRecord, table: str, cells: Mapping[str, str]) -> tuple[DayRecord, str]:
    """Add a row, and give its key. A case without an id gets one that was never used."""
    cells = filled(cells)
    if table == "cases":
        taken = {*record.issued_ids, *record.rows[table]}
        cells.setdefault("case_id", unused_id(ADDED, taken))
        record = replace(record, issued_ids=frozenset({*taken, cells["case_id"]}))
    key = key_of(table, cells, in_use(record.rows[table]))
    if (old := record.rows[table].get(key)) is None:
        return _corrected(record, table, key, Correction(cells, is_added=True)), key
    record = with_use(record, table, key, True)
    return with_cells(record, table, key, **dict.fromkeys(old.cells, "") | cells), key


def with_table(record: DayRecord, table: str, rows: Iterable[Row]) -> tuple[DayRecord, list[str]]:
    """Take a table as it was edited, and give the key of each row.

    Rows are told apart by their keys, so a renamed row is removed, and another is added.
    """
    before, old, keys = record, in_use(record.rows[table]), list[str]()
    edited: dict[str, Row] = {}
    for origin, cells in rows:
        edited[key_of(table, cells, edited)] = origin, cells
    for key in old.keys() - edited.keys():
        record = with_use(record, table, key, False)
        if _correction(record, table, key).is_added and key not in record.sources.get(table, {}):
            record = without_correction(record, table, key)
    for key, (origin, cells) in edited.items():
        own = {column: text for column, text in cells.items() if column not in TIME_COLUMNS}
        copies = _copies(table, own)
        own |= {"count": ""} if copies else {}
        if key in old:
            changed = {k: text for k, text in own.items() if text != old[key].cells.get(k, "")}
            record = with_cells(record, table, key, **changed) if changed else record
        else:
            record, key = with_row(record, table, own)
        for number in range(2, copies + 1):
            column = next(iter(own))
            name = f"{record.rows[table][key].cells.get(column, '')}-{number}"
            record = with_row(record, table, own | {column: name})[0]
        if table == "cases":
            record = with_typed_times(record, key, origin, *(cells[c] for c in TIME_COLUMNS))
        keys.append(key)
    edited_settings = (k for k, v in record.settings.items() if v != before.settings.get(k))
    if before.is_replay and before.actuals:
        record = replace(record, is_replay=True)
    return without_options(record, *edited_settings), keys


def _copies(table: str, cells: Mapping[str, str]) -> int:
    """A row's count, or 0 if it has none that can be used."""
    text = cells.get("count", "") if table in MAIN_TABLES else ""
    return int(text) if text.isascii() and text.isdecimal() and int(text) <= MAX_CASES else 0


def with_absent(record: DayRecord, absent: Collection[str]) -> DayRecord:
    """Mark exactly these people as out. Their pins as supervisor go, as no plan could keep them."""
    for person in record.listed.anesthesiologists:
        if person.available == ((name := person.anesthesiologist_id) in absent):
            record = with_flag(record, "anesthesiologists", name, "available", name not in absent)
    for case in record.listed.cases:
        if case.pin_supervisor in absent:
            record = with_cells(record, "cases", case.case_id, pin_supervisor="")
    return record


def with_overlap(record: DayRecord, surgeon: str, minutes: int) -> DayRecord:
    """Let a surgeon flip rooms. Any hours that they have stay."""
    if surgeon.casefold() in in_use(record.rows["surgeons"]):
        return with_cells(record, "surgeons", surgeon, overlap_min=str(minutes))
    return with_row(record, "surgeons", {"surgeon": surgeon, "overlap_min": str(minutes)})[0]


def with_flag(record: DayRecord, table: str, name: str, column: str, value: bool) -> DayRecord:
    """Set a yes-or-no cell. If the file says the same in its own way, that is no correction."""
    source = record.sources.get(table, {}).get(name.casefold())
    text = source.cells.get(column, "") if source else ""
    read = Findings().values((Origin(), {column: text})).get(column, column == "available")
    return with_cells(record, table, name, **{column: text if read == value else _yes_no(value)})


def _yes_no(value: bool) -> str:
    return "yes" if value else "no"


# Options, the date and the log


def with_options(record: DayRecord, **options: Any) -> DayRecord:
    """A cost is chosen in the currency on show, which therefore stays."""
    sign = record.chosen_options.get("currency")
    kept = {"currency": sign} if sign and any(name.endswith("_cost") for name in options) else {}
    return replace(record, options=record.options | kept | options)


def without_options(record: DayRecord, *names: str) -> DayRecord:
    """Let these follow the settings table, or else the preset, again."""
    if not record.options.keys() & names:
        return record
    return replace(record, options={k: v for k, v in record.options.items() if k not in names})


def with_date(record: DayRecord, when: date | None) -> DayRecord:
    """Date a list that has none, or whose date reads two ways."""
    old, new = (f"{day:%A %d %B %Y} · " if day else "" for day in (record.date, when))
    return replace(record, date=when, title=new + record.title.removeprefix(old))


def with_log(record: DayRecord, fit: Fit | None) -> DayRecord:
    if fit is record.fit:
        return record
    return replace(without_options(record, "durations"), log=CaseLog(fit) if fit else None)


# The plan


def with_result(record: DayRecord, result: Result) -> DayRecord:
    """Take a solver's plan."""
    return replace(record, draft=result.plan, result=result, made_for=record.basis)


def with_plan(record: DayRecord, plan: Plan) -> DayRecord:
    """Take the plan as it stands, after an edit. Bookings that the edit left alone stay as drafted.

    So an overdue case keeps its planned start, and a cancelled one its place.
    """
    drafted = {b.case_id: b for b in record.draft.bookings} if record.draft else {}
    shown = set(record.present.plan.bookings) if record.present.plan else set()
    edited = {b.case_id: drafted.get(b.case_id, b) if b in shown else b for b in plan.bookings}
    rest = (booking for name, booking in drafted.items() if name not in edited)
    return replace(record, draft=plan.with_bookings((*edited.values(), *rest)))


# What has happened


def with_clock(record: DayRecord, minutes: int | None, follows: bool = False) -> DayRecord:
    """Set the time of day. The present is never earlier than the last real time."""
    if minutes is None:
        measured = {name: own for name, own in record.actuals.items() if own.measured_times}
        record = replace(record, actuals=measured)
    return replace(record, clock=minutes, follows_clock=follows and minutes is not None)


def with_times(record: DayRecord, name: str, start: int | None, end: int | None) -> DayRecord:
    """Record or correct a case's real times. It began where, and with whom, it is planned."""
    old, actuals = record.actuals.get(name), dict(record.actuals)
    if start is None:
        if end is not None:
            raise InputError([Problem(f"{name} has an end but no start.", "Give its start first.")])
        actuals.pop(name, None)
        return replace(record, actuals=actuals) if old else record
    if end is not None and not start < (end := end_after(start, end)) <= start + MINUTES_PER_DAY:
        message = f"{name} must end after it starts at {clock(start)}, within a day."
        raise InputError([Problem(message, "Check the time.")])
    new = old or _begun_as_planned(record, name, start)
    if start != new.start or (new.start_from == "plan" and end is None):
        new = replace(new, start=start, start_from="user")
        end = None if new.end_from == "plan" and end == new.end else end
    if end != new.end:
        new = replace(new, end=end, end_from="user")
    return record if new == old else replace(record, actuals=actuals | {name: new}, is_replay=False)


def _begun_as_planned(record: DayRecord, name: str, start: int) -> Actual:
    for booking in record.draft.bookings if record.draft else ():
        if booking.case_id == name:
            return Actual(start, None, booking.room, booking.anesthesiologist, booking.supervisor)
    cells = record.rows["cases"][name].cells
    return Actual(start, None, cells.get("room", ""), cells.get("anesthesiologist", ""))


def with_typed_times(record: DayRecord, name: str, origin: Origin, *texts: str) -> DayRecord:
    """As `with_times`, from the texts of a start and an end."""
    cells, findings = dict(zip(TIME_COLUMNS, map(str.strip, texts), strict=True)), Findings()
    old = record.actuals.get(name)
    if cells == (old.cells() if old else dict.fromkeys(TIME_COLUMNS, "")):
        return record
    start, end = map(findings.values((origin, cells)).get, TIME_COLUMNS)
    refuse(findings.problems)
    if start is None and end is not None and old and old.start_from == "plan":
        start = old.start
    return with_times(record, name, start, end)


def with_place(record: DayRecord, name: str, **place: Any) -> DayRecord:
    """Correct the room, anesthesiologist or supervisor of a case that has begun."""
    new = replace(record.actuals[name], **place, place_from="user")
    return replace(record, actuals=record.actuals | {name: new})


def with_others_as_planned(record: DayRecord) -> DayRecord:
    """Take every overdue case to have gone as planned. An export's real times replace these."""
    if record.draft is None or record.now is None:
        return record
    others = as_planned(record.listed, record.draft, record.actuals, record.now)
    return replace(record, actuals=record.actuals | others)
