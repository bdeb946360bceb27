"""Open a stored day in a workspace."""

from contextlib import suppress
from datetime import date

from orasp.dashboard.serving.starting import started
from orasp.dashboard.serving.workspace import Workspace
from orasp.department.open_day import OpenDay
from orasp.department.store import Department
from orasp.model.errors import InputError


def load(workspace: Workspace, when: date) -> OpenDay:
    """A list that a command stored gets the dashboard's defaults here."""
    day = OpenDay.load(Department(workspace.folder), when, workspace.owner)
    if not (day.record.defaults or day.record.draft or "preset" in day.record.options):
        day.edit("", lambda record: started(record, "practice"))
    return day


def open_day(workspace: Workspace, when: date) -> None:
    """Raises `StoreError`, and then leaves the workspace as it was."""
    with workspace.lock:
        workspace.open(load(workspace, when))


def resume(workspace: Workspace, wanted: str = "") -> bool:
    """Open the day of the `wanted` date, or else the one that this user, or anyone, saved last."""
    with suppress(InputError):
        if (department := workspace.department) and (days := department.days()):
            owner = workspace.owner
            last = max(days, key=lambda d: (str(d.date) == wanted, d.saved_by == owner, d.revision))
            open_day(workspace, last.date)
            return True
    return False
