"""From the files in the Day page's box, and the user's answers, to the workspace's day."""

from dataclasses import replace
from hashlib import sha256
from typing import Any

from orasp.dashboard.sections.day import earlier_log, filling
from orasp.dashboard.sections.day.versions import date_in_words, next_version, with_difference
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.widgets import uploads
from orasp.files.days.continuing import continued
from orasp.files.meaning.remarks import LeftOut
from orasp.files.meaning.rows.one_day import DateNeeded
from orasp.files.meaning.tables import DayTables
from orasp.files.project import is_project, open_project
from orasp.model.errors import InputError

BOX = "upload"


def take_files(workspace: Workspace) -> None:
    """Answers about dates, sheets and rows hold only while the same files are among these."""
    digests = {name: sha256(data).digest() for name, data in uploads.files(workspace, BOX)}
    known = workspace.intake.digests
    if not (known and known.items() <= digests.items()):
        workspace.forget_upload()
    workspace.intake.digests = digests
    read(workspace)


def discard(workspace: Workspace) -> None:
    workspace.forget_upload()
    uploads.empty(workspace, BOX)


def answer(workspace: Workspace, **choices: Any) -> None:
    workspace.reading = replace(workspace.reading, **choices)
    read(workspace)


def read(workspace: Workspace) -> None:
    with workspace.lock:
        workspace.intake.as_read = None
        if tables := _tables(workspace):
            _take(workspace, tables)


def retry(workspace: Workspace) -> None:
    """Read a waiting upload again, now that there is a case log."""
    if workspace.intake.error:
        read(workspace)
        workspace.intake.needs_files = False


def amend(workspace: Workspace, **choices: Any) -> None:
    """An answer that changes only some rows, so that the user's edits and plan stay."""
    intake, before = workspace.intake, workspace.intake.as_read
    workspace.reading = replace(workspace.reading, **choices)
    if (after := _tables(workspace)) is None:
        return
    if before and (workspace.edited or workspace.draft):
        edited, intake.as_read = workspace.edited, after
        workspace.undo.clear()  # its tables are of the earlier reading
        tables = with_difference(workspace.tables, before, after)
        workspace.rewrite(continued(tables, workspace.draft) if workspace.draft else tables)
        workspace.edited = edited
    else:
        _take(workspace, after)


def keep(workspace: Workspace, row: LeftOut, wanted: bool) -> None:
    """Use a row that was left out, or leave it out again."""
    intake = workspace.intake
    if wanted:
        intake.kept[row.origin] = row
    else:
        intake.kept.pop(row.origin, None)
    amend(workspace, kept_rows=frozenset(intake.kept))
    is_out = any(other.origin == row.origin for other in workspace.tables.left_out)
    intake.needs_files = is_out == wanted and not uploads.files(workspace, BOX)


def start_afresh(workspace: Workspace) -> None:
    """Drop the plan that the upload was taken to continue."""
    workspace.draft = None
    read(workspace)


def _tables(workspace: Workspace) -> DayTables | None:
    """Read the files in the box, or else what is kept of them."""
    intake, files = workspace.intake, uploads.files(workspace, BOX)
    intake.needs_files = not files and intake.upload is None and bool(intake.digests)
    try:
        if files and is_project(files[-1][1]):
            workspace.reopen(open_project(*files[-1]), files[-1][0])
            uploads.empty(workspace, BOX)
            return None
        if files:
            intake.upload = None
            intake.upload = filling.read_upload(workspace, files)
        if intake.upload is None:
            return None
        tables = filling.day_of(workspace, intake.upload)
    except InputError as error:
        is_unmoved = intake.error is not None and intake.error.problems == error.problems
        intake.needs_files = is_unmoved and not files
        intake.error = error.with_traceback(None)  # its frames hold the raw files
        error.__context__ = error.__cause__ = None
        if isinstance(error, DateNeeded):
            intake.dates = error.dates
        return None
    intake.error = None
    return tables


def _list_name(workspace: Workspace, tables: DayTables) -> str:
    """The uploaded files that hold the cases, or else all of them."""
    names, places = workspace.intake.digests, {origin.file for origin, _ in tables.rows("cases")}
    lists = [name for name in names if any(place.startswith(name) for place in places)]
    return ", ".join(lists or names)


def _take(workspace: Workspace, tables: DayTables) -> None:
    intake, plan = workspace.intake, None if workspace.example else workspace.draft
    if workspace.saved.date and not tables.dates():
        plan = None  # the stored day that is open is most likely yesterday's
    title = " · ".join(
        filter(None, [date_in_words(tables, workspace.reading.date), _list_name(workspace, tables)])
    )
    today = filling.with_todays_changes(workspace, tables)
    changed = next_version(today, workspace.tables, plan) if plan else None
    if changed:
        workspace.follow(changed, title)
    else:
        is_same_date = workspace.saved.date in tables.dates() and not plan
        filling.drop_todays_options(workspace, tables)
        workspace.load(today if is_same_date else tables, title)
    intake.as_read, intake.is_continued = tables, changed is not None
    earlier_log.find(workspace)
