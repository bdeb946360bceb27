"""What commands print and write."""

import json
import os
import signal
import stat
import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
import pandas as pd
from rich.console import Console
from rich.progress import BarColumn, TextColumn, TimeElapsedColumn
from rich.progress import Progress as Bar

from orasp.files.saving import cause, mode_of, write_whole
from orasp.files.writing import csv_bytes
from orasp.model.clock import clock
from orasp.model.day import Day
from orasp.model.errors import InputError, Origin, Problem
from orasp.model.held_time import stretches
from orasp.model.plan import Plan
from orasp.model.postings import postings
from orasp.model.words import money
from orasp.runtime.progress import Progress

if TYPE_CHECKING:  # the studies load the solver
    from orasp.studies.finding import Finding


def print_json(data: Mapping[str, Any]) -> None:
    click.echo(json.dumps(data, indent=2, allow_nan=False))


def print_facts(facts: Mapping[str, str]) -> None:
    width = max(map(len, facts))
    for label, text in facts.items():
        click.echo(f"{label:<{width}}  {text}")


def records(table: pd.DataFrame | None) -> list[dict[str, Any]]:
    return [] if table is None else list(json.loads(table.to_json(orient="records")))


def held_rows(day: Day, plan: Plan) -> list[dict[str, Any]]:
    """Each room's held time, for `--json`."""
    return [
        {name: getattr(held.hold, name) for name in ("room", "anesthesiologist", "supervisor")}
        | {"start": clock(held.start), "end": clock(held.end), "whole_room": held.is_whole}
        for held in stretches(day, plan).values()
    ]


def post_rows(day: Day, plan: Plan) -> list[dict[str, Any]]:
    """Each post, for `--json`."""
    return [
        {"post_id": post.post_id, "anesthesiologist": who or None}
        | {"start": clock(post.starts), "end": clock(post.ends)}
        for post, who in postings(day, plan)
    ]


def print_finding(
    finding: "Finding",
    out: Path | None,
    as_json: bool,
    sign: str = "",
    lists: Mapping[str, Sequence[str]] | None = None,
) -> None:
    write(out, csv_bytes(finding.table))
    if as_json:
        tables = {"rows": records(finding.table), "details": records(finding.details)}
        print_json(
            {
                "conclusion": finding.conclusion,
                "complete": finding.complete,
                **tables,
                **(lists or {}),
            }
        )
        return
    for line in (line for lines in (lists or {}).values() for line in lines):
        click.echo(line)
    if not finding.table.empty:
        click.echo(finding.table.to_string(index=False, float_format="{:,.1f}".format, na_rep="-"))
        if sign:
            click.echo(f"Costs are in {sign}.")
    click.echo(f"\n{'' if finding.complete else 'Stopped early. '}{finding.conclusion}")


def out_flag(description: str, required: bool = False) -> Any:
    """`--out`, checked before the work begins so that no result is lost."""
    kind = click.Path(path_type=Path)
    return click.option("--out", type=kind, callback=_check, required=required, help=description)


def _check(context: click.Context, flag: click.Parameter, path: Path | None) -> Path | None:
    if path is not None:
        try:
            mode, has_folder = mode_of(path), stat.S_ISDIR(mode_of(path.parent))
        except OSError as error:
            raise _unwritable(path, error) from None
        target = path if mode else path.parent
        if stat.S_ISDIR(mode) or not has_folder or not os.access(target, os.W_OK):
            raise _unwritable(path)
        if stat.S_ISREG(mode):
            try:
                path.open("r+b").close()  # `os.access` misses the lock that Excel holds on Windows
            except OSError:
                raise _held_open(path, "Close it there, or name another file.") from None
    return path


def write(path: Path | None, content: bytes) -> None:
    if path is not None:
        try:
            write_whole(path, content)
        except OSError as error:
            if isinstance(error, PermissionError) and (spare := _write_beside(path, content)):
                raise _held_open(path, f"The result is saved as {spare} instead.") from error
            raise _unwritable(path, error) from error


def _write_beside(path: Path, content: bytes) -> Path | None:
    """Save under the first free name, such as schedule-2.csv, if the folder allows it."""
    with suppress(OSError):
        for number in count(2):
            spare = path.with_stem(f"{path.stem}-{number}")
            if not mode_of(spare):
                write_whole(spare, content)
                return spare
    return None


def _held_open(path: Path, remedy: str) -> InputError:
    message = "This cannot be written, probably because it is open in a program such as Excel."
    return InputError([Problem(message, remedy, Origin(str(path)))])


def _unwritable(path: Path, error: OSError | None = None) -> InputError:
    if error and (why := cause(error)):
        return InputError([Problem(f"{why[0]} Nothing was written.", why[1], Origin(str(path)))])
    remedy = "Name a file in a folder that exists and that you may write to."
    return InputError([Problem("This cannot be written.", remedy, Origin(str(path)))])


@contextmanager
def watching(sign: str = "") -> Iterator[dict[str, Any]]:
    """`progress` and `stop` keywords: a bar on a terminal, and Ctrl-C keeps the best so far."""
    console, interrupted = Console(stderr=True), threading.Event()
    columns = TextColumn("{task.description}", markup=False), BarColumn(), TimeElapsedColumn()
    quiet = not console.is_terminal

    def interrupt(*_: object) -> None:
        interrupted.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)  # a second one ends the command

    previous = signal.signal(signal.SIGINT, interrupt)
    try:
        with Bar(*columns, console=console, transient=True, disable=quiet) as bar:
            task = bar.add_task("Starting", total=1)

            def show(progress: Progress) -> None:
                bar.update(task, completed=progress.fraction, description=_describe(progress, sign))

            yield {"progress": show, "stop": interrupted.is_set}
    finally:
        signal.signal(signal.SIGINT, previous)


def _describe(progress: Progress, sign: str) -> str:
    known = (("best", progress.objective), ("bound", progress.lower_bound))
    figures = [f"{name} {money(value, sign)}" for name, value in known if value is not None]
    return ", ".join([progress.message, *figures])
