"""What a user does to a workspace, without a page."""

from dataclasses import replace

from orasp.dashboard.serving import uploading
from orasp.dashboard.serving.starting import started
from orasp.dashboard.widgets.settings import Settings
from orasp.record.editing import with_cells, with_table
from orasp.solving.solver import assess
from orasp.studies.solved import Solved
from tests.records import record_from


def load(workspace, files, title):
    workspace.open_own(started(record_from(files, title), "practice", workspace.record))
    return workspace


def drop(workspace, files):
    """Upload these files into an empty box."""
    files = [(k, v.encode() if isinstance(v, str) else v) for k, v in files.items()]
    uploading.take_files(workspace, files)


def choose(workspace, **options):
    Settings(workspace).choose(**options)


def edit(workspace, table, frame):
    rows = replace(workspace.record.tables, **{table: frame}).rows(table)
    workspace.edit("an edit", lambda record: with_table(record, table, rows)[0])


def change(workspace, table, name, **cells):
    workspace.edit("a correction", lambda record: with_cells(record, table, name, **cells))


def adopt(workspace, plan):
    workspace.adopt(Solved(assess(workspace.day, plan)))
