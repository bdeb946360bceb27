"""From the files in an upload box, and the user's answers, to the workspace's day."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from hashlib import sha256

from orasp.dashboard.serving import taking
from orasp.dashboard.serving.intake import Batch
from orasp.dashboard.serving.starting import started
from orasp.dashboard.serving.workspace import Workspace
from orasp.department import lists
from orasp.department.errors import StoreError
from orasp.files.meaning.extract import Extract
from orasp.files.meaning.import_choices import IGNORE
from orasp.files.meaning.remarks import Question
from orasp.files.meaning.rows.columns import Dates
from orasp.files.meaning.rows.log import is_log
from orasp.files.meaning.rows.one_day import DateNeeded
from orasp.files.reading import NO_CHOICES, Upload, read_upload
from orasp.model.errors import InputError, Problem, without_frames
from orasp.record.saved_file import is_saved_file, open_saved

File = tuple[str, bytes]


def digests(files: Sequence[File]) -> dict[bytes, File]:
    return {sha256(name.encode() + b"\0" + data).digest(): (name, data) for name, data in files}


def take_files(workspace: Workspace, files: Sequence[File], before: Collection[bytes] = ()) -> None:
    """The box now holds these files, and held those with the digests `before`.

    New files go into the day. To take one out of the box changes no day that has it already.
    """
    box = digests(files)
    new = {digest: file for digest, file in box.items() if digest not in before}
    with workspace.lock:
        try:
            new = _without_saved_day(workspace, new)
        except InputError as error:
            workspace.intake.batches.append(Batch({k: name for k, (name, _) in new.items()}))
            _hold(workspace, error)
            return
        if new:
            _add_batch(workspace, Batch({digest: name for digest, (name, _) in new.items()}), box)
        elif not _drop_removed(workspace, box):
            return
        read(workspace, files, again=False)


def _without_saved_day(workspace: Workspace, new: dict[bytes, File]) -> dict[bytes, File]:
    """Open a saved plan among the files. The others then go into that day."""
    if saved := [file for file in new.values() if is_saved_file(file[1])]:
        record, _ = open_saved(*saved[-1])
        record = replace(record, title=record.title or saved[-1][0])
        workspace.open_own(record if record.defaults else started(record, "paper"))
    return {digest: file for digest, file in new.items() if file not in saved}


def _add_batch(workspace: Workspace, new: Batch, box: Collection[bytes]) -> None:
    """Files that still wait in the box are read with the new ones, which may be what they lack."""
    intake = workspace.intake
    is_known = any(batch.files == new.files for batch in intake.batches)
    if not (is_known or any(batch.is_among(box) for batch in intake.batches)):
        workspace.reading = replace(workspace.reading, sheets=(), kept_rows=frozenset())
    kept = []
    for batch in (batch for batch in intake.batches if not batch.is_among(new.files)):
        if not batch.is_taken and batch.is_among(box):
            new.files = batch.files | new.files
        elif batch.upload:
            kept.append(batch)
    intake.batches = [*kept, new]


def _drop_removed(workspace: Workspace, box: Collection[bytes]) -> bool:
    """Forget waiting files that left the box, and say whether any others still wait."""
    intake = workspace.intake
    for batch in (batch for batch in intake.batches if not batch.is_taken):
        batch.files = {digest: name for digest, name in batch.files.items() if digest in box}
        batch.upload = None
    intake.batches = [batch for batch in intake.batches if batch.files]
    if not all(batch.is_taken for batch in intake.batches):
        return True
    intake.discard_waiting()
    return False


def can_join(workspace: Workspace, files: Sequence[File]) -> bool:
    """Whether the last files replaced a table of others that are still in the box."""
    box = digests(files)
    *earlier, last = [b for b in workspace.intake.batches if b.is_among(box)] or [Batch({})]
    return any(batch.kinds & last.kinds for batch in earlier)


def join(workspace: Workspace, files: Sequence[File]) -> None:
    """Read all that is in the box together, so that tables of one kind add up."""
    intake, box = workspace.intake, digests(files)
    joined = Batch({k: v for b in intake.batches if b.is_among(box) for k, v in b.files.items()})
    intake.batches = [*(batch for batch in intake.batches if not batch.is_among(box)), joined]
    read(workspace, files)


def read(workspace: Workspace, files: Sequence[File], again: bool = True) -> None:
    """Read the files that are new to the box, or `again` all of them, and else what is kept."""
    box = digests(files)
    with workspace.lock:
        intake = workspace.intake
        earlier = intake.error
        try:
            for batch in list(intake.batches):
                if batch.is_among(box) and (again or batch.upload is None):
                    _read_batch(workspace, batch, box)
            if any(batch.upload is None for batch in intake.batches):
                intake.needs_files = True
                return
            _ask_doubts(workspace)
            taking.take(workspace)
            intake.error, intake.needs_files = None, False
        except InputError as error:
            _hold(workspace, error)
            intake.needs_files = (
                not box and earlier is not None and earlier.problems == error.problems
            )


def _ask_doubts(workspace: Workspace) -> None:
    asks = list(upload.doubts) if (upload := workspace.intake.upload) else []
    if asks := [ask for ask in asks if workspace.reading.tables.get(ask.key) != IGNORE]:
        raise Question([Problem(ask.text, "Say so on the Day page.") for ask in asks], asks)


def _hold(workspace: Workspace, error: InputError) -> None:
    workspace.intake.error = without_frames(error)
    if isinstance(error, DateNeeded):
        workspace.intake.dates = error.dates


def _read_batch(workspace: Workspace, batch: Batch, box: dict[bytes, File]) -> None:
    """A new list starts its own questions, and takes no table from files that have left the box."""
    intake, batch.upload = workspace.intake, None
    batch.upload = upload = _upload(workspace, [box[digest] for digest in batch.files])
    if not upload.tables and not upload.unused and (upload.columns or upload.codes or upload.kinds):
        # a saved matching, on its own
        workspace.reading = replace(
            workspace.reading,
            columns={**workspace.reading.columns, **upload.columns},
            codes={**workspace.reading.codes, **upload.codes},
            tables={**workspace.reading.tables, **upload.kinds},
        )
        for other in (b for b in intake.batches if b.is_among(box) and b.kinds):
            other.upload = _upload(workspace, [box[digest] for digest in other.files])
    if upload.of_kind("cases") and not batch.files.keys() & intake.list_files:
        intake.batches = [b for b in intake.batches if b.is_among(box) or not b.is_taken]
        intake.list_files, intake.dates = set(batch.files), None
        workspace.reading = replace(workspace.reading, date=None)


def _upload(workspace: Workspace, files: list[File]) -> Upload:
    choices, department = workspace.reading, workspace.department
    try:
        usual = department.master_data().choices(NO_CHOICES) if department else NO_CHOICES
    except StoreError:
        usual = NO_CHOICES
    if workspace.example:
        return read_upload(files, choices, usual=usual)
    upload = lists.read_files(files, choices, usual)
    if (found := upload.of_kind("cases")) and all(_is_past(workspace, table) for table in found):
        return read_upload(files, choices, usual=usual, has_cases=False)
    return upload


def _is_past(workspace: Workspace, table: Extract) -> bool:
    """Whether a list with real times is a log for the open day, and holds no day to plan.

    It then has several other dates, with real times up to the last, or else no date and no starts.
    """
    is_told = table.label in workspace.reading.tables
    if is_told or not is_log(table) or table.label in workspace.record.title:
        return False
    dates = Dates(table, workspace.reading)
    days = dates.read(dates.orders[0])
    times = zip(table.column("actual_min"), table.column("actual_end"), strict=True)
    timed = {day for day, texts in zip(days, times, strict=True) if any(texts)}
    if not (known := {day for day in days if day}):
        return bool(timed) and "actual_start" not in table.cells
    return len(known) > 1 and max(known) in timed and workspace.record.date not in known
