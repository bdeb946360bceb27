"""From uploaded files, and the user's answers, to the workspace's waiting list."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import date

from orasp.booking.booked import Booked
from orasp.booking.waiting_list import WaitingList
from orasp.dashboard.serving import uploading
from orasp.dashboard.serving.starting import started
from orasp.dashboard.serving.uploading import digests
from orasp.dashboard.serving.waiting_work import WaitingUpload
from orasp.dashboard.serving.workspace import Workspace
from orasp.department.errors import StoreError
from orasp.department.master_data import MasterData
from orasp.department.open_day import OpenDay
from orasp.department.sessions import kept_sessions
from orasp.department.waiting import Loaded
from orasp.durations.fitting import Fit
from orasp.files.meaning.extract import Extract
from orasp.files.meaning.import_choices import IGNORE, WAITING, ImportChoices
from orasp.files.meaning.remarks import Routine
from orasp.files.reading import read_tables
from orasp.files.resources import data_path
from orasp.files.waiting.reading import read_waiting, waiting_of
from orasp.files.waiting.sorting import KINDS, sorted_upload
from orasp.files.waiting.writing import day_files
from orasp.model.clock import clock
from orasp.model.errors import InputError, without_frames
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
    workspace.waiting.sync()
    workspace.waiting.upload = WaitingUpload(dict(files), _usual(workspace))
    read(workspace)


def take_files(workspace: Workspace, files: Files, before: Collection[bytes]) -> None:
    """The box now holds `files`, and held those with the digests `before`.

    New files are read with any that wait, or with those last read that they do not replace.
    To take a file out of the box changes no list that has been read.
    """
    work, box = workspace.waiting, digests(files)
    upload, new = work.upload, dict(file for key, file in box.items() if key not in before)
    if upload.error:
        waiting = digests(list(upload.files.items())).items()
        earlier = dict(file for key, file in waiting if key in box or key not in before)
    elif new:
        read_last = (file for key, file in box.items() if key in upload.digests)
        replaced = _kinds(list(new.items()), upload.reading) & {WAITING, "blocks"}
        earlier = dict(f for f in read_last if not _kinds([f], upload.reading) & replaced)
        if WAITING in replaced:
            upload.reading, upload.answered = replace(upload.reading, patient_numbers=None), {}
    else:
        return
    if not earlier:
        work.upload = upload = WaitingUpload(reading=_usual(workspace))
    upload.files = earlier | new
    read(workspace)


def _kinds(files: Files, reading: ImportChoices) -> set[str]:
    try:
        return set(
            sorted_upload(files, replace(reading, patient_numbers="drop"), ()).kinds.values()
        )
    except InputError:  # reading them says what is wrong
        return set()


def _usual(workspace: Workspace) -> ImportChoices:
    loaded = workspace.waiting.loaded
    return loaded.reading if loaded else ImportChoices()


def can_read_again(workspace: Workspace, files: Files) -> bool:
    """Whether the last upload still waits, or is all among the box's `files`."""
    upload = workspace.waiting.upload
    return bool(upload.files or (upload.digests and upload.digests <= digests(files).keys()))


def read(workspace: Workspace, files: Files = ()) -> None:
    """Read the files that wait, or else those of the box's `files` that were read last."""
    work = workspace.waiting
    upload = work.upload
    if not upload.files and can_read_again(workspace, files):
        upload.files = dict(file for key, file in digests(files).items() if key in upload.digests)
    upload.error = upload.offered = upload.found = None
    upload.digests = frozenset(digests(list(upload.files.items())))
    if not upload.files:
        return
    try:
        loaded = _read(workspace, upload)
    except InputError as error:
        upload.error = without_frames(error)
    else:
        upload.files = {}
        work.offer(loaded)


def _read(workspace: Workspace, upload: WaitingUpload) -> Loaded:
    """Without sessions of their own, the files get the remembered blocks, or the last list's.

    The answers are kept with the list, apart from the Day page's: there a Date is the day's.
    """
    kept, fit, notes = _remembered(workspace)
    span, choices = upload.dates or (None, None), kept.choices(upload.reading)
    earlier, stand_in = workspace.waiting.loaded, ""

    def blocks() -> list[Extract]:
        nonlocal stand_in
        if found := kept_sessions(kept, choices, *span):
            stand_in = "the remembered blocks"
        elif earlier and not earlier.is_example:
            found, stand_in = [_as_table(earlier.waiting)], EARLIER
        return found

    upload.found = found = sorted_upload(list(upload.files.items()), choices, ())
    waiting = waiting_of(found, choices, span, fit, blocks=blocks)
    notes += (Routine(f"{name}: {KINDS[kind].lower()}.") for name, kind in found.kinds.items())
    waiting = replace(waiting, warnings=(*notes, *waiting.warnings))
    title = listed(list(upload.files)) + (stand_in and f", with {stand_in}")
    own = upload.reading
    kinds = {name: kind for name, kind in own.tables.items() if kind != IGNORE}
    lasting = ImportChoices(columns=own.columns, date_order=own.date_order, tables=kinds)
    return Loaded(waiting, title, lasting)


def _remembered(workspace: Workspace) -> tuple[MasterData, Fit | None, list[str]]:
    try:
        if department := workspace.department:
            return department.master_data(), department.fit() or workspace.log, []
    except StoreError:
        return MasterData(), workspace.log, [UNREAD]
    return MasterData(), workspace.log, []


def _as_table(waiting: WaitingList) -> Extract:
    """Its sessions, with the notes on what was assumed about them."""
    sessions = waiting.sessions
    names = tuple(dict.fromkeys(session.origin.file for session in sessions))
    notes = tuple(note for note in waiting.warnings if note.startswith(names))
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
    return Extract(names[0], "blocks", tuple((name, name) for name in cells), rows, cells, notes)
