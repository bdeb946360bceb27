"""From uploaded files, and the user's answers, to the workspace's waiting list."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import date

from orasp.booking.booked import Booked
from orasp.booking.waiting_list import Session
from orasp.dashboard.serving import uploading
from orasp.dashboard.serving.starting import started
from orasp.dashboard.serving.uploading import digests
from orasp.dashboard.serving.waiting_work import Loaded, WaitingUpload
from orasp.dashboard.serving.workspace import Workspace
from orasp.department.errors import StoreError
from orasp.department.master_data import MasterData
from orasp.department.open_day import OpenDay
from orasp.department.sessions import kept_sessions
from orasp.durations.fitting import Fit
from orasp.files.meaning.extract import Extract
from orasp.files.reading import read_tables
from orasp.files.resources import data_path
from orasp.files.waiting.reading import read_waiting
from orasp.files.waiting.writing import day_files
from orasp.model.clock import clock
from orasp.model.errors import InputError
from orasp.model.words import listed
from orasp.record.readings import reading_of
from orasp.record.updating import new_record

Files = Sequence[tuple[str, bytes]]
EARLIER = "your earlier sessions"
UNREAD = "The remembered department could not be read, so only your files are used."


def open_example(workspace: Workspace) -> None:
    example = Loaded(read_waiting([data_path() / "waiting"]), "Synthetic example", is_example=True)
    workspace.waiting.upload = WaitingUpload()
    workspace.waiting.offer(example)


def open_day(workspace: Workspace, booked: Booked, day: date) -> None:
    """As an upload on the Day page would. A day of the example is never stored."""
    files, loaded = day_files(booked, day), workspace.waiting.loaded
    if loaded and loaded.is_example:
        record = new_record(reading_of(read_tables(files)), loaded.title)
        workspace.open(OpenDay(started(record, "practice", workspace.record)))
    else:
        workspace.forget_upload()
        uploading.take_files(workspace, files)


def hand_over(workspace: Workspace, files: Files) -> None:
    """Take the files from the Day page's box, which then forgets them."""
    workspace.intake.discard_waiting()
    workspace.waiting.upload = WaitingUpload(dict(files))
    read(workspace)


def take_files(workspace: Workspace, files: Files, before: Collection[bytes]) -> None:
    """The box now holds `files`, and held those with the digests `before`.

    They are read with any that wait from the Day page, or from before a refresh.
    To take a file out of the box changes no list that has been read.
    """
    work = workspace.waiting
    upload, is_more = work.upload, any(key not in before for key in digests(files))
    if is_more or upload.error:
        waiting = dict(
            file for key, file in digests(list(upload.files.items())).items() if key not in before
        )
        if not (waiting or before):
            work.upload = upload = WaitingUpload()
        upload.files = waiting | dict(files)
        read(workspace)


def read(workspace: Workspace) -> None:
    work = workspace.waiting
    upload = work.upload
    upload.error = upload.offered = None
    if not upload.files:
        return
    try:
        loaded = _read(workspace, upload)
    except InputError as error:
        upload.error = error.with_traceback(None)  # its frames hold the raw files
        error.__context__ = error.__cause__ = None
    else:
        upload.files = {}
        work.offer(loaded)


def _read(workspace: Workspace, upload: WaitingUpload) -> Loaded:
    """Without sessions of their own, the files get the remembered blocks, or the last list's."""
    kept, fit, notes = _remembered(workspace)
    first, last = upload.dates or (None, None)
    files, choices = list(upload.files.items()), kept.choices(upload.choices)
    earlier, stand_in = workspace.waiting.loaded, ""

    def blocks() -> list[Extract]:
        nonlocal stand_in
        if found := kept_sessions(kept, choices, first, last):
            stand_in = "the remembered blocks"
        elif earlier and not earlier.is_example:
            found, stand_in = [_as_table(earlier.waiting.sessions)], EARLIER
        return found

    waiting = read_waiting(files, choices, first=first, last=last, fit=fit, blocks=blocks)
    waiting = replace(waiting, warnings=(*notes, *waiting.warnings))
    title = listed(list(upload.files)) + (stand_in and f", with {stand_in}")
    return Loaded(waiting, title, has_own_sessions=not stand_in)


def _remembered(workspace: Workspace) -> tuple[MasterData, Fit | None, list[str]]:
    try:
        if department := workspace.department:
            return department.master_data(), department.fit() or workspace.log, []
    except StoreError:
        return MasterData(), workspace.log, [UNREAD]
    return MasterData(), workspace.log, []


def _as_table(sessions: Sequence[Session]) -> Extract:
    cells = {
        "date": [str(s.date) for s in sessions],
        "room_id": [s.room for s in sessions],
        "opens": [clock(s.opens) for s in sessions],
        "closes": [clock(s.closes) for s in sessions],
        "specialty": [s.specialty for s in sessions],
        "surgeon": [s.surgeon for s in sessions],
        "turnover_min": [f"{s.turnover_min:g}" for s in sessions],
    }
    rows = list(range(2, len(sessions) + 2))
    return Extract(EARLIER, "blocks", tuple((name, name) for name in cells), rows, cells)
