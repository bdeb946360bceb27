"""Save a workspace's day by its date as work is done, and open a stored day."""

from contextlib import suppress
from datetime import date

from orasp.dashboard.serving.saved import Saved
from orasp.dashboard.serving.workspace import Workspace
from orasp.department.errors import StoreError
from orasp.department.real_times import times_in
from orasp.department.store import Department
from orasp.model.errors import InputError


def department_of(workspace: Workspace) -> Department | None:
    """The remembered department, if there is one and this user may open it."""
    if workspace.folder is None:
        return None
    department = Department(workspace.folder)
    with suppress(StoreError):  # the next use of it says what is wrong
        if not department.exists():
            return None
    return department


def date_of(workspace: Workspace) -> date | None:
    dates = workspace.tables.dates()
    return min(dates) if len(dates) == 1 else None


def save(workspace: Workspace) -> None:
    """Store what has changed. An example, or a day without a date, is not stored."""
    with workspace.lock:
        if (department := department_of(workspace)) is None:
            workspace.saved = Saved()
            return
        when = None if workspace.example else date_of(workspace)
        if when != workspace.saved.date:
            workspace.saved = Saved(when)
        try:
            _save(workspace, department)
            workspace.saved.error = None
        except InputError as error:
            workspace.saved.error = error.with_traceback(None)


def _save(workspace: Workspace, department: Department) -> None:
    saved, work = workspace.saved, _work(workspace)
    if saved.date is None:
        department.keep_days()  # a store that cannot be read says so before any work is done
        return
    if work != saved.work:
        project = workspace.project()
        saved.revision = department.save_day(saved.date, project, saved.revision, workspace.owner)
        saved.work = work
    saved.is_behind = department.revision(saved.date) != saved.revision
    if workspace.day and (times := times_in(workspace.day)) != saved.times:
        changed = {k: times.get(k) for k, _ in times.items() ^ saved.times.items()}
        gone = {k for k in changed if k not in workspace.day.case_by_id}
        department.record_times(saved.date, {k: changed[k] for k in changed.keys() - gone})
        saved.times = times


def _work(workspace: Workspace) -> tuple:
    plan = workspace.results.get("plan")
    return workspace.tables, dict(workspace.options), workspace.title, plan, workspace.draft


def overwrite(workspace: Workspace, revision: int) -> None:
    """Save over the stored revision that the user was told of, and over no later one."""
    workspace.saved.revision, workspace.saved.work = revision, ()
    save(workspace)


def open_day(workspace: Workspace, when: date) -> None:
    """Raises `StoreError`, and then leaves the workspace as it was."""
    with workspace.lock:
        stored = Department(workspace.folder).load_day(when)
        workspace.reopen(stored.project, f"{when:%A %d %B %Y}")
        times = times_in(workspace.day) if workspace.day else {}
        workspace.saved = Saved(when, stored.revision, _work(workspace), times=times)


def resume(workspace: Workspace) -> bool:
    """Open the day that this user saved last, or else anyone, if there is one."""
    with suppress(InputError):
        if (department := department_of(workspace)) and (days := department.days()):
            last = max(days, key=lambda day: (day.saved_by == workspace.owner, day.revision))
            open_day(workspace, last.date)
            return True
    return False
