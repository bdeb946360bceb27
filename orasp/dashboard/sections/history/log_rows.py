"""The rows that a case log does not use, each with a button to put it back."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from orasp.dashboard.sections.day import loading
from orasp.dashboard.sections.day.left_out import LEAVE_OUT, USE, Buttons, Entry, folded
from orasp.dashboard.serving.taking import use_log
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.widgets import uploads
from orasp.durations.fitting import Fit
from orasp.durations.history import History
from orasp.files.meaning.extract import Extract
from orasp.files.meaning.import_choices import ImportChoices
from orasp.files.meaning.remarks import LeftOut
from orasp.files.meaning.rows.log import log_extracts, read_log
from orasp.model.errors import InputError, Origin, Problem

BOX, VIEW = "log", "log_rows"


class _Log(NamedTuple):
    """The needed columns of an uploaded log, and what was made of them."""

    tables: Sequence[Extract]
    choices: ImportChoices
    history: History
    left_out: list[LeftOut]
    put_back: dict[Origin, LeftOut]


def choices(workspace: Workspace) -> ImportChoices:
    """How to read the log's files again, so that the rows that were put back stay."""
    return replace(workspace.reading, kept_rows=frozenset(_put_back(workspace)))


def learn(workspace: Workspace, tables: Sequence[Extract]) -> None:
    _use(workspace, _read(tables, workspace.reading, _put_back(workspace)))


def _put_back(workspace: Workspace) -> dict[Origin, LeftOut]:
    return log.put_back if (log := workspace.view.get(VIEW)) else {}


def _read(
    tables: Sequence[Extract], choices: ImportChoices, put_back: dict[Origin, LeftOut]
) -> _Log:
    choices = replace(choices, kept_rows=frozenset(put_back))
    return _Log(tables, choices, *read_log(tables, choices), put_back)


def _use(workspace: Workspace, log: _Log) -> None:
    use_log(workspace, Fit(log.history))
    workspace.view[VIEW] = log


def show(workspace: Workspace, fit: Fit) -> None:
    if (log := _log_of(workspace, fit)) and (log.left_out or log.put_back):
        back = (replace(row, reason="Put back by you") for row in log.put_back.values())
        found = [*map(Entry, log.left_out), *(Entry(row, is_out=False) for row in back)]
        found.sort(key=lambda entry: (entry.row.origin.file, entry.row.origin.row or 0))
        folded(workspace, "Rows that were left out", found, Buttons((USE, LEAVE_OUT), _turn), VIEW)


def _log_of(workspace: Workspace, fit: Fit) -> _Log | None:
    """The log on show, if it was uploaded in this session: here, or on the Day page."""

    def is_shown(history: History) -> bool:
        return history is fit.history or history.cases.equals(fit.history.cases)

    if (log := workspace.view.get(VIEW)) and is_shown(log.history):
        return log
    workspace.view.pop(VIEW, None)
    upload, reading = workspace.intake.upload, workspace.intake.as_read
    tables, own = upload.of_kind("history") if upload else [], reading and reading.tables.fit
    if tables and own and is_shown(own.history):
        workspace.view[VIEW] = _read(tables, workspace.reading, {})
    return workspace.view.get(VIEW)


def _turn(workspace: Workspace, entry: Entry) -> None:
    log, row = workspace.view[VIEW], entry.row
    put_back = {origin: own for origin, own in log.put_back.items() if origin != row.origin}
    put_back |= {row.origin: row} if entry.is_out else {}
    tables = log.tables
    if row.is_layout:  # the cells of a total are not kept
        choices = replace(log.choices, kept_rows=frozenset(put_back))
        tables = log_extracts(uploads.files(workspace, BOX), choices)
        if [table.label for table in tables] != [table.label for table in log.tables]:
            raise InputError([Problem("This row was not kept.", "Upload the log here again.")])
    new = _read(tables, log.choices, put_back)
    if entry.is_out and (still := [own for own in new.left_out if own.origin == row.origin]):
        raise InputError([Problem(f"The row stays out: {still[0].reason}.", "Mend the file.")])
    _use(workspace, new)
    loading.retry(workspace)
