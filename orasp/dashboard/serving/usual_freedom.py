"""How much of their booked lists a user lets a plan change: asked once, and kept for later days.

The answer is a default of each day, and no setting, so examples and commands never take it.
"""

from contextlib import suppress
from dataclasses import replace

from orasp.dashboard.serving.workspace import Workspace
from orasp.department.errors import StoreError
from orasp.record.day_record import DayRecord
from orasp.record.editing import without_options

OPTION = "may_change"


def answer(workspace: Workspace) -> str:
    """The department's, or else this session's. Blank if there is none."""
    with suppress(StoreError):
        if (department := workspace.department) and (level := department.usual_freedom()):
            return level
    return workspace.usual_freedom


def is_open(workspace: Workspace) -> bool:
    """Whether a user's own day is still to be planned, and nothing says what may change."""
    record = workspace.record
    is_stated = OPTION in record.chosen_options or OPTION in record.settings
    return not (workspace.example or record.draft or is_stated)


def applied(workspace: Workspace, record: DayRecord) -> DayRecord:
    level = answer(workspace)
    return replace(record, defaults=record.defaults | {OPTION: level}) if level else record


def keep(workspace: Workspace, level: str) -> None:
    """For the open day and later ones. Raises `StoreError` if the department cannot take it."""
    workspace.usual_freedom = level
    if department := workspace.department:
        department.keep_usual_freedom(level)
    if OPTION not in workspace.record.settings:
        workspace.edit("", lambda record: applied(workspace, without_options(record, OPTION)))
