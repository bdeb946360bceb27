"""Which day an upload belongs to, and what that day takes from it."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date

from orasp.dashboard.serving import stored, usual_freedom
from orasp.dashboard.serving.starting import started
from orasp.dashboard.serving.workspace import Workspace
from orasp.department.errors import StoreError
from orasp.department.filling import planned_dates
from orasp.department.open_day import OpenDay
from orasp.durations.fitting import Fit
from orasp.files.cells.grids import Source
from orasp.files.meaning.dates import readings, split_stamp
from orasp.files.meaning.import_choices import DATE_ORDERS, ImportChoices
from orasp.files.meaning.rows.one_day import one_date
from orasp.files.reading import Upload, earlier_days, read_upload
from orasp.model.words import listed
from orasp.record.day_record import DayRecord
from orasp.record.editing import with_log
from orasp.record.readings import Reading, read, read_for
from orasp.record.rows import in_use
from orasp.record.updating import day_title, is_same_day, new_record, with_files

UNREAD = "The remembered department could not be read, so this day has only what you uploaded."


def take(workspace: Workspace) -> None:
    """Bring the upload into its day, or else open it as a new one. Raises `InputError`."""
    intake, upload = workspace.intake, workspace.intake.upload
    if upload is None:
        return
    had_earlier_log = intake.fit is not None and intake.fit is workspace.record.fit
    if day := _day_for(workspace, upload):
        reading = read_for(day.record, upload, _choices(workspace))
        if day is not workspace.open_day:
            workspace.open(day, keeps_upload=True)
            intake.as_read = None
        _merge(workspace, reading)
    else:
        reading, intake.update = _as_new(workspace, upload), None
        workspace.open_own(_new_day(workspace, reading), keeps_upload=True)
    intake.as_read, workspace.log = reading, workspace.record.fit or workspace.log
    for batch in intake.batches:
        batch.is_taken = True
    _keep_choices(workspace)
    intake.earlier = earlier_days(upload, workspace.reading)
    if had_earlier_log:  # it follows the chosen date, and so holds no later day
        use_earlier_days(workspace)


def keep_date_order(workspace: Workspace) -> None:
    """The choice between a date's two readings also says how later lists write theirs."""
    record = workspace.record
    text = next(filter(None, record.tables.cases["date"]), "")
    both = readings(split_stamp(text)[0])
    if record.date in both and all(both) and len(set(both)) > 1:
        order = DATE_ORDERS[both.index(record.date)]
        workspace.reading = replace(workspace.reading, date_order=order)
        _keep_choices(workspace)


def _keep_choices(workspace: Workspace) -> None:
    if workspace.department:
        with suppress(StoreError):  # the answers still hold in this browser
            workspace.department.keep_choices(workspace.reading)


def use_earlier_days(workspace: Workspace) -> None:
    intake = workspace.intake
    intake.fit = Fit(intake.earlier) if intake.earlier else None
    use_log(workspace, intake.fit)


def use_log(workspace: Workspace, fit: Fit | None) -> None:
    """Learn durations from a log, for this day and later uploads."""
    workspace.log = fit
    workspace.edit("the change of case log", lambda record: with_log(record, fit))


def start_afresh(workspace: Workspace) -> None:
    """Make the upload a day of its own. A stored day gives way to it, but its ids stay used."""
    intake, old = workspace.intake, workspace.open_day
    assert intake.upload is not None
    reading = _as_new(workspace, intake.upload)
    record = _new_day(workspace, reading)
    if old.revision and record.date == old.record.date:
        empty = replace(record, sources=record.sources | {"cases": {}}, actuals={})
        empty = replace(empty, issued_ids=old.record.issued_ids)
        old.edit("starting afresh", lambda _: with_files(empty, reading)[0])
    else:
        workspace.open_own(record, keeps_upload=True)
    intake.as_read, intake.update = reading, None


def update_stored(workspace: Workspace) -> None:
    """Bring the open day's files into the stored day of its date."""
    intake, mine = workspace.intake, workspace.record
    assert mine.date is not None
    workspace.reading = replace(workspace.reading, date=str(mine.date))
    workspace.open(stored.load(workspace, mine.date), keeps_upload=True)
    intake.as_read = None
    take(workspace)


def take_export(workspace: Workspace, files: Sequence[Source], when: date) -> str:
    """Open a stored day, bring these files into it, and say what they changed."""
    if not (workspace.open_day.revision and workspace.record.date == when):
        stored.open_day(workspace, when)
    choices = _choices(workspace)
    upload = read_upload(files, workspace.reading, usual=choices)
    record, update = with_files(workspace.record, read_for(workspace.record, upload, choices))
    workspace.edit("the upload of real times", lambda _: record)
    return " ".join([*(update.lines() or ["Nothing is new."]), *update.warnings])


def _choices(workspace: Workspace) -> ImportChoices:
    try:
        department = workspace.department
        return (
            department.master_data().choices(workspace.reading) if department else workspace.reading
        )
    except StoreError:
        return workspace.reading


def _day_for(workspace: Workspace, upload: Upload) -> OpenDay | None:
    """The open or stored day that the files belong to, if any.

    Where the date leaves a doubt, the list must also have much the same cases.
    """
    own, choices = None if workspace.example else workspace.open_day, _choices(workspace)
    if not upload.of_kind("cases"):
        return own
    for table in upload.of_kind("cases"):
        one_date(table, choices)  # it asks for a date if there are several
    dates = planned_dates(upload, choices)
    known = own.record.tables.dates() if own else set()
    if own and not _is_new(workspace, "cases") and (dates & known or not (dates and known)):
        return own
    # Beside a stored day, a list without a date is most likely the next day's.
    may_be_open = own and (dates & known or not ((dates and known) or own.revision))
    day = own if may_be_open else _stored_day(workspace, dates)
    if day is None or (len(dates) == 1 and dates == day.record.tables.dates()):
        return day
    return day if is_same_day(day.record, read_for(day.record, upload, choices)) else None


def _stored_day(workspace: Workspace, dates: set[date]) -> OpenDay | None:
    try:
        department = workspace.department
        found = [when for when in dates if department and department.revision(when)]
        return stored.load(workspace, found[0]) if len(found) == 1 else None
    except StoreError:
        return None


def _is_new(workspace: Workspace, kind: str) -> bool:
    """Whether the day has not yet taken the upload's table of this kind."""
    waiting = (batch.upload for batch in workspace.intake.batches if not batch.is_taken)
    return workspace.intake.as_read is None or any(u and u.of_kind(kind) for u in waiting)


def _merge(workspace: Workspace, reading: Reading) -> None:
    """Only tables that are new, or now read otherwise, are taken: the day may have later ones."""
    intake, earlier = workspace.intake, workspace.intake.as_read
    new = {kind for kind in reading.kinds if _is_new(workspace, kind)}
    changed = {kind for kind in reading.kinds - new if earlier and _differs(kind, earlier, reading)}
    if not (new or changed):
        return
    rows = earlier.rows.get("cases", {}) if earlier and "cases" in changed else {}
    reading = replace(
        reading, kinds=frozenset(new | changed | ({"rooms"} if "blocks" in new else set()))
    )
    reread = {row.origin.file for row in rows.values()}
    record, update = with_files(workspace.record, reading, reread=reread)
    intake.label = f"the upload of {listed(intake.names)}" if new else "your answer"
    intake.update = update if new or update.warnings else None
    workspace.edit(intake.label, lambda _: record)


def _differs(kind: str, old: Reading, new: Reading) -> bool:
    if kind == "history" and old.tables.fit and new.tables.fit:
        return not old.tables.fit.history.cases.equals(new.tables.fit.history.cases)
    return old.rows.get(kind) != new.rows.get(kind)


def _as_new(workspace: Workspace, upload: Upload) -> Reading:
    """The kept log comes before the workspace's, which may be that of an earlier day."""
    choices, fit = workspace.reading, workspace.log
    if (department := workspace.department) is None:
        return read(upload, choices, fit)
    try:
        return read(upload, choices, department.fit() or fit, department.day_of)
    except StoreError:
        return read(replace(upload, warnings=(UNREAD, *upload.warnings)), choices, fit)


def _new_day(workspace: Workspace, reading: Reading) -> DayRecord:
    """With a department, it starts from the remembered costs, and else from the last day's.

    A day whose cases have all ended is one to plan again, as it was in the morning.
    """
    record, upload = new_record(reading), workspace.intake.upload
    if upload and len(record.tables.dates()) > 1:  # the known order of dates may settle it
        dates = planned_dates(upload, _choices(workspace))
        record = replace(record, date=dates.pop()) if len(dates) == 1 else record
    is_over = all(
        key in record.actuals and record.actuals[key].end for key in in_use(record.rows["cases"])
    )
    record = replace(record, title=day_title(record.date, reading), is_replay=is_over)
    record = started(record, "practice", None if workspace.department else workspace.record)
    return usual_freedom.applied(workspace, record)
