"""Read an upload with the remembered department, if there is one."""

from dataclasses import replace

from orasp.dashboard.serving.autosave import department_of
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.widgets.uploads import Files
from orasp.department.errors import StoreError
from orasp.department.standing import KEPT_TABLES
from orasp.files import reading
from orasp.files.meaning.tables import DayTables
from orasp.files.reading import Upload

UNREAD = "The remembered department could not be read, so this day has only what you uploaded."


def read_upload(workspace: Workspace, files: Files) -> Upload:
    try:
        return (department_of(workspace) or reading).read_upload(files, workspace.reading)
    except StoreError:
        return reading.read_upload(files, workspace.reading)


def day_of(workspace: Workspace, upload: Upload) -> DayTables:
    """The kept log comes before the workspace's, which may be that of an earlier day."""
    choices, fit = workspace.reading, workspace.own_fit
    if (department := department_of(workspace)) is None:
        return reading.day_of(upload, choices, fit)
    try:
        return department.day_of(upload, choices, department.fit() or fit)
    except StoreError:
        tables = reading.day_of(upload, choices, fit)
        return replace(tables, warnings=(UNREAD, *tables.warnings))


def with_todays_changes(workspace: Workspace, tables: DayTables) -> DayTables:
    """For a new version of the list: today's tables, where the department's filled in."""
    upload, today = workspace.intake.upload, workspace.tables
    if upload is None or department_of(workspace) is None:
        return tables
    own = {table.table for table in upload.tables}
    own |= {"rooms", "blocks"} if own & {"rooms", "blocks"} else set()
    for kind in {*KEPT_TABLES, "settings"} - own - today.assumed.keys():
        tables = tables.with_table(kind, getattr(today, kind))
    return tables


def drop_todays_options(workspace: Workspace, tables: DayTables) -> None:
    """Another date starts from the remembered costs."""
    if department_of(workspace) and workspace.saved.date not in tables.dates():
        workspace.options.clear()
