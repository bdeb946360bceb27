"""`orasp department`."""

from collections.abc import Callable, Sequence
from datetime import datetime
from functools import wraps
from pathlib import Path
from typing import Any

import click

from orasp.cli.asking import confirm
from orasp.cli.flags import (
    Command,
    data_dir_flag,
    import_flags,
    json_flag,
    now_flag,
    option_flags,
)
from orasp.cli.inputs import day_source, log_source
from orasp.cli.output import print_facts, print_json
from orasp.department import lists
from orasp.department.case_log import Joined
from orasp.department.location import folder_warning
from orasp.department.master_data import KEPT_TABLES
from orasp.department.retention import MAX_KEEP_DAYS
from orasp.department.store import PARTS, Department
from orasp.files.meaning.import_choices import ImportChoices
from orasp.files.meaning.remarks import Routine
from orasp.files.reading import NO_CHOICES, Upload, read_upload
from orasp.model.errors import InputError, Problem
from orasp.model.words import counted
from orasp.record.day_record import DayRecord
from orasp.record.opening import adapted, saved_record

_SHOWN_DAYS = 10
_LABELS = {
    "waiting": "Waiting list",
    "rooms": "Rooms",
    "blocks": "Rows of blocks",
    "anesthesiologists": "People",
    "surgeons": "Surgeons with hours",
    "equipment": "Kinds of equipment",
    "durations": "Usual durations",
    "urgent": "Kinds of urgent case",
    "posts": "Posts",
    "log_cases": "Cases in the log",
    "log_urgent": "Past urgent cases",
    "log_cancelled": "Past cancellations",
}
_PAIRS = {"settings": "Settings", "columns": "Matched headings", "codes": "Shift codes"}
_yes_flag = click.option("--yes", "-y", is_flag=True, help="Do not ask. Only a terminal is asked.")


@click.group()
@data_dir_flag
def department(data_dir: Path | None) -> None:
    """Remember a department, so that a new list needs only --department."""


def _store(data_dir: Path | None) -> Department:
    group = click.get_current_context().parent
    store = Department(data_dir or (group.params["data_dir"] if group else None))
    if warning := folder_warning(store.folder):
        click.echo(f"Warning: {warning}", err=True)
    return store


def _on_the_store(command: Callable[..., dict[str, Any] | None]) -> Command:
    """The command gets the `store`. What it then holds is printed, with what the command adds."""

    @wraps(command)
    def run(data_dir: Path | None, as_json: bool, **arguments: Any) -> None:
        store = _store(data_dir)
        added = command(store, **arguments) or {}
        if as_json:
            print_json(store.summary() | added)
        else:
            _print(store.summary())

    return data_dir_flag(json_flag(run))


@department.command()
@click.argument("files", metavar="FILE...", nargs=-1)
@click.option("--history", multiple=True, metavar="LOG", help="A case log, to join the kept one.")
@click.option(
    "--keep-days",
    type=click.IntRange(0, MAX_KEEP_DAYS),
    help="Days after which a stored day is erased; 0 is never.  [default: 90]",
)
@import_flags
@option_flags
@_on_the_store
def keep(
    store: Department,
    files: Sequence[str],
    history: Sequence[str],
    keep_days: int | None,
    choices: ImportChoices,
    options: dict[str, Any],
) -> dict[str, Any]:
    """Keep rooms, blocks, rosters, posts, surgeons, equipment, settings, matchings and logs."""
    sources = [log_source(name) if name == "example:log" else day_source(name) for name in files]
    if record := saved_record(sources):
        _keep_saved(store, record)
        sources = []
    usual = store.master_data().choices(NO_CHOICES)
    upload = read_upload(sources, choices, map(log_source, history), usual, has_cases=False)
    notes = _notes(upload)
    given = upload.columns or upload.codes or choices.date_order or options or keep_days is not None
    if not (given or (files and not sources) or {t.table for t in upload.tables} - {"cases"}):
        remedy = "Give rooms, blocks, a roster, surgeons, equipment, settings or a case log."
        raise InputError([Problem(" ".join(["There is nothing to keep.", *notes]), remedy)])
    joined = store.keep_upload(upload, choices, options)
    if keep_days is not None:
        store.set_keep_days(keep_days or None)
    for note in (*notes, *([_joined(joined)] if any(joined) else [])):
        click.echo(f"Note: {note}", err=True)
    return {"joined": joined._asdict(), "warnings": notes}


def _keep_saved(store: Department, record: DayRecord) -> None:
    tables = record.tables
    own = [k for k in KEPT_TABLES if k not in tables.assumed and not getattr(tables, k).empty]
    store.keep_tables(tables, [*own, "settings"])
    store.keep_options(record.chosen_options)
    if tables.fit:
        store.keep_log(tables.fit.history)


def _notes(upload: Upload) -> list[str]:
    kept = [table for table in upload.tables if table.table != "cases"]
    notes = [text for table in kept for text in table.warnings if not isinstance(text, Routine)]
    lists = (f"{table.label} lists cases, which are not kept." for table in upload.of_kind("cases"))
    return [*upload.warnings, *notes, *lists]


def _joined(joined: Joined) -> str:
    added = f"The log gained {counted(joined.added, 'case')}"
    return f"{added}; {joined.corrected:,} corrected, {joined.known:,} there already."


@department.command()
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@click.option("--date", help="The day's date, where the files hold several or none.")
@now_flag("The time of the export. Later real times are not taken.")
@import_flags
@data_dir_flag
@json_flag
def update(
    files: Sequence[str],
    now: int | None,
    choices: ImportChoices,
    data_dir: Path | None,
    as_json: bool,
) -> None:
    """Store a list under its date, or bring a newer export into that day."""
    store, sources = _store(data_dir), list(map(day_source, files))
    if record := saved_record(sources):
        when, found = lists.store_saved(store, adapted(record, choices, (), {}))
    else:
        upload = lists.read_files(sources, choices, store.master_data().choices(NO_CHOICES))
        when, found = lists.update(store, upload, choices, now)
    if as_json:
        names = "added", "cancelled", "timed", "changed", "warnings"
        print_json({"date": str(when), **{name: getattr(found, name) for name in names}})
        return
    for warning in found.warnings:
        click.echo(f"Note: {warning}", err=True)
    click.echo(f"{when}: {' '.join(found.lines()) or 'Nothing is new.'}")


@department.command()
@_on_the_store
def show(store: Department) -> None:
    """Say what is stored, and where."""


@department.command()
@click.argument("file", type=click.Path(path_type=Path, readable=False))
@_on_the_store
def backup(store: Department, file: Path) -> dict[str, Any]:
    """Copy everything to one file, which only you can read. It is not encrypted."""
    store.backup(file)
    click.echo(f"Backed up to {file}.", err=True)
    return {"backup": str(file)}


@department.command()
@click.argument("file", type=click.Path(path_type=Path))
@_yes_flag
@_on_the_store
def restore(store: Department, file: Path, yes: bool) -> None:
    """Replace everything with a backup."""
    _confirm(store, f"Replace all that is kept in {store.folder}?", yes)
    store.restore(file)


@department.command()
@click.option("--date", type=click.DateTime(["%Y-%m-%d"]), help="Only this day and its real times.")
@click.option("--only", type=click.Choice(PARTS), multiple=True, help="Only this. Repeatable.")
@_yes_flag
@_on_the_store
def forget(store: Department, date: datetime | None, only: Sequence[str], yes: bool) -> None:
    """Erase what is stored, for good. Backups are left alone."""
    parts = [*([f"{date:%Y-%m-%d}"] if date else []), *only]
    _confirm(store, f"Erase {', '.join(parts) or 'everything'} in {store.folder} for good?", yes)
    if date:
        store.forget_day(date.date())
    for part in only:
        store.forget_part(part)
    if not parts:
        store.forget()


def _confirm(store: Department, question: str, yes: bool) -> None:
    if not yes and store.exists():
        confirm(question)


def _print(summary: dict[str, Any]) -> None:
    if not summary["kept"]:
        click.echo(f"No department is kept in {Path(summary['file']).parent}.")
        return
    facts = {"Kept in": summary["file"]}
    facts |= {label: f"{summary[name]:,}" for name, label in _LABELS.items() if summary[name]}
    for name, label in _PAIRS.items():
        if summary[name]:
            facts[label] = ", ".join(f"{key}={value}" for key, value in summary[name].items())
    period = f"for {counted(summary['keep_days'], 'day')}" if summary["keep_days"] else "for ever"
    facts["Stored days"] = f"{len(summary['days']):,}, each kept {period}"
    for day in summary["days"][:_SHOWN_DAYS]:
        state = "planned" if day["planned"] else "not planned"
        state = f"version {day['version']} published" if day["version"] else state
        facts[f"  {day['date']}"] = f"{counted(day['cases'], 'case')}, {state}"
    print_facts(facts)
