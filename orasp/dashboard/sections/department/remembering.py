"""Make parts of the day on hand the department's usual ones."""

from collections.abc import Collection
from dataclasses import replace

from orasp.dashboard.serving import keys, usual_freedom
from orasp.dashboard.serving.workspace import Workspace
from orasp.department.master_data import KEPT_TABLES, is_dated
from orasp.department.store import Department
from orasp.files.days.records import record_ids
from orasp.files.meaning.remarks import REMEMBERED
from orasp.files.meaning.tables import COLUMNS, DayTables
from orasp.model.words import listed
from orasp.record.editing import without_options
from orasp.record.rows import filled, in_use

PART_NAMES = {
    "rooms": "rooms",
    "blocks": "blocks",
    "anesthesiologists": "roster",
    "surgeons": "surgeons' hours",
    "equipment": "equipment",
    "durations": "usual durations",
    "urgent": "urgent cases",
    "posts": "posts",
    "settings": "costs",
    "log": "case log",
    "matchings": "ways of reading files",
    "waiting": "waiting list",
}
TODAYS = {"rooms": ("available", "must_open"), "anesthesiologists": ("available", "must_call")}


def parts(workspace: Workspace) -> list[str]:
    """What the day has to offer. Assumed tables are proposed anew for each list."""
    tables = workspace.record.tables
    own = [k for k in KEPT_TABLES if k not in tables.assumed and not getattr(tables, k).empty]
    own += [kind for kind in KEPT_TABLES if kind not in own and _is_uploaded(workspace, kind)]
    return [*own, "settings", *["log"] * bool(tables.fit), "matchings"]


def remember(workspace: Workspace, chosen: Collection[str], with_todays: bool = False) -> str:
    """An uploaded table is kept with all its dates, and then any edits to it.

    Who is off and which rooms are shut stay today's, unless `with_todays`.
    """
    department, upload = Department(workspace.folder), workspace.intake.upload
    if "log" in chosen and workspace.record.tables.fit:
        department.keep_log(workspace.record.tables.fit.history)
    if upload:
        own = replace(upload, tables=tuple(t for t in upload.tables if t.table in chosen))
        department.keep_upload(own, workspace.reading)
    elif "matchings" in chosen:
        department.keep_choices(workspace.reading)
    tables = (
        workspace.record.tables
        if with_todays
        else _without_todays(workspace.record.tables, department)
    )
    edited = [k for k in chosen if k in COLUMNS and _differs(workspace, tables, k)]
    department.keep_tables(tables, edited)
    if "settings" in chosen:
        department.keep_options(without_options(workspace.record, usual_freedom.OPTION).options)
        if level := usual_freedom.answer(workspace):
            department.keep_usual_freedom(level)
    keep_key()
    workspace.open_day.sync()
    names = listed([PART_NAMES[part] for part in chosen])
    return f"Remembered: {names}. From now on a case list is all that you need to upload."


def keep_key() -> None:
    if keys.door:
        keys.door.keep_key()


def _is_uploaded(workspace: Workspace, kind: str) -> bool:
    return bool(workspace.intake.upload and workspace.intake.upload.of_kind(kind))


def _differs(workspace: Workspace, tables: DayTables, kind: str) -> bool:
    """Whether a table says more than the files or the department that it was read from."""
    read = in_use(workspace.record.sources.get(kind, {})).values()
    is_kept = _is_uploaded(workspace, kind) or all(r.origin.file.endswith(REMEMBERED) for r in read)
    is_edited = [row.cells for row in read] != [filled(cells) for _, cells in tables.rows(kind)]
    return kind not in tables.assumed and (is_edited or not is_kept)


def _without_todays(tables: DayTables, department: Department) -> DayTables:
    """The tables with absences, closures and calls as the department usually has them."""
    master_data = department.master_data()
    for kind in TODAYS.keys() - tables.assumed.keys():
        batches = [batch for batch in master_data.tables.get(kind, ()) if not is_dated(batch)]
        kept = (cells for batch in batches for table in batch for _, cells in table.records())
        usual = {cells.get(COLUMNS[kind][0]): cells for cells in kept}
        rows, names = list(tables.rows(kind)), dict(record_ids(tables, kind))
        for k, (origin, cells) in enumerate(rows):
            was = usual.get(cells[COLUMNS[kind][0]] or names.get(k), {})
            rows[k] = origin, {**cells, **{name: was.get(name, "") for name in TODAYS[kind]}}
        tables = tables.with_table(kind, getattr(DayTables.of({kind: rows}), kind))
    return tables
