"""Store a list under its date, or bring newer files into the day that is stored for it."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from orasp.department.filling import planned_dates
from orasp.department.open_day import OpenDay
from orasp.department.store import Department
from orasp.files.cells.grids import Source
from orasp.files.meaning.extract import Extract
from orasp.files.meaning.import_choices import ImportChoices
from orasp.files.meaning.remarks import Routine
from orasp.files.meaning.rows.one_day import one_date, only_day
from orasp.files.reading import Upload, read_upload
from orasp.model.errors import InputError, Origin, Problem, refuse
from orasp.record.day_record import DayRecord
from orasp.record.readings import Reading, read, read_for
from orasp.record.rows import in_use
from orasp.record.settling import settled
from orasp.record.updating import Update, day_title, is_same_day, new_record, with_files

BY_COMMAND = "orasp department update"


def read_files(sources: Sequence[Source], choices: ImportChoices, usual: ImportChoices) -> Upload:
    """Read files that need not include a case list, since the stored day may have one."""
    upload = read_upload(sources, choices, usual=usual)
    if len(upload.tables) == 1 and upload.of_kind("cases") and not _is_a_list(upload.tables[0]):
        other = read_upload(sources, choices, usual=usual, has_cases=False)
        return other if other.of_kind("surgeons") else upload
    return upload


def _is_a_list(table: Extract) -> bool:
    """Surgeons' hours alone read as a list, too, but name no case."""
    return bool(table.cells.keys() & {"case_id", "procedure", "specialty", "mean_min"})


def update(
    department: Department, upload: Upload, choices: ImportChoices, now: int | None = None
) -> tuple[date, Update]:
    """Raises `InputError`, and stores nothing, if the files would leave a day that cannot be
    planned.
    """
    found = _update(department, upload, department.master_data().choices(choices), now)
    department.keep_choices(choices)
    return found


def _update(
    department: Department, upload: Upload, choices: ImportChoices, now: int | None
) -> tuple[date, Update]:
    when = _date_of(department, upload, choices)
    choices = replace(choices, date=str(when))
    if not department.revision(when):
        reading = read(upload, choices, reader=department.day_of)
        record = new_record(reading, day_title(when, reading), now)
        return when, _store_new(department, record)
    day = OpenDay.load(department, when, BY_COMMAND)
    reading = read_for(day.record, upload, choices)
    return when, _merged(day, reading, now)


def store_saved(department: Department, record: DayRecord) -> tuple[date, Update]:
    """A saved plan becomes the stored day, but never replaces one."""
    if record.date is None:
        raise _no_date(record.title)
    if department.revision(record.date):
        remedy = "Give a newer list, or first erase it (orasp department forget --date)."
        raise InputError([Problem(f"{record.date} is stored already.", remedy)])
    return record.date, _store_new(department, record)


def _store_new(department: Department, record: DayRecord) -> Update:
    refuse(record.present.problems)
    department.create()
    department.save_day(record, by=BY_COMMAND)
    warnings = tuple(note for note in record.notes if not isinstance(note, Routine))
    return Update(tuple(in_use(record.rows["cases"])), timed=(*record.actuals,), warnings=warnings)


def _merged(day: OpenDay, reading: Reading, now: int | None) -> Update:
    before = day.record
    after, update = with_files(before, reading, now)
    if before.day:
        refuse(settled(before, after).present.problems)
    day.commit("", before, after)
    if day.error:
        raise day.error
    notes = [n for n in day.record.notes if n not in before.notes and not isinstance(n, Routine)]
    notes += (
        f"{subject.key} was changed on a page at the same moment, so the next update brings it in."
        for clash in day.clashes
        for subject in clash.subjects
    )
    if day.record.draft and day.record.present.broken:
        notes.append("The stored plan breaks a rule of the day as it now stands. Re-plan it.")
    return replace(update, warnings=(*update.warnings, *notes))


def _date_of(department: Department, upload: Upload, choices: ImportChoices) -> date:
    """Settle an ambiguous date, such as 03/04, by which stored day has much the same cases."""
    for table in upload.of_kind("cases"):
        one_date(table, choices)  # it asks for a date if there are several
    dates = planned_dates(upload, choices)
    label = upload.tables[0].label if upload.tables else ""
    stored = {when for when in dates if len(dates) > 1 and _has(department, when, upload, choices)}
    if when := only_day(stored if len(stored) == 1 else dates, label):
        return when
    raise _no_date(label)


def _has(department: Department, when: date, upload: Upload, choices: ImportChoices) -> bool:
    if not department.revision(when):
        return False
    record = department.load_day(when).record
    return is_same_day(record, read_for(record, upload, choices))


def _no_date(label: str) -> InputError:
    remedy = "Give the day that they are for (--date 2026-03-02)."
    return InputError([Problem("The files name no date.", remedy, Origin(label), "date")])
