"""`orasp check`."""

from collections.abc import Iterator, Sequence
from dataclasses import fields
from typing import Any

import click

from orasp.cli.flags import json_flag, whole_input
from orasp.cli.inputs import DayInput
from orasp.cli.output import print_json
from orasp.files.meaning.extract import Extract
from orasp.files.meaning.file_kinds import kind_of
from orasp.files.meaning.remarks import LeftOut
from orasp.files.meaning.samples import samples
from orasp.files.meaning.tables import COLUMNS, MAIN_TABLES, RECORD_TABLES
from orasp.files.meaning.values import NAME_LISTS, TIME_COLUMNS
from orasp.model.checks.validation import Record
from orasp.model.clock import clock
from orasp.model.day import Day
from orasp.model.options import Options
from orasp.model.records import Case

_COUNTED = {
    "surgeons": ("surgeon with hours", "surgeons with hours"),
    "equipment": ("kind of equipment", "kinds of equipment"),
    "blocks": ("block", "blocks"),
    "posts": ("post", "posts"),
    "urgent": ("kind of urgent case", "kinds of urgent case"),
}


@click.command()
@json_flag
@whole_input
def check(given: DayInput, as_json: bool) -> None:
    """Read a day, or a case list alone, and list its problems."""
    day, left_out = given.day, given.tables.left_out
    rows = _rows(day)
    if as_json:
        read = {
            "left_out": list(map(left_out_json, left_out)),
            "files": list(map(_file, given.files)),
        }
        print_json({**rows, "warnings": day.warnings, **read})
    else:
        counts = ", ".join(_counts(rows))
        click.echo(f"No problems: {counts}.")
        for table in given.files:
            click.echo(f"{table.label} was read as {kind_of(table)}")
            for column, heading, values in samples(table):
                name = column if heading == column else f"{column} ('{heading}')"
                click.echo(f"  {name}: {'; '.join(values)}")
        print_left_out(left_out)


def print_left_out(rows: Sequence[LeftOut]) -> None:
    for row in rows:
        click.echo(_line(row))
    if any(row.can_be_kept for row in rows):
        click.echo("To use such a row after all, add --keep-row FILE:ROW.")


def _file(table: Extract) -> dict[str, Any]:
    columns = [sample._asdict() for sample in samples(table)]
    return {"file": table.label, "table": kind_of(table), "columns": columns}


def left_out_json(row: LeftOut) -> dict[str, Any]:
    place = {"file": row.origin.file, "row": row.origin.row}
    return place | {"what": row.what, "reason": row.reason, "can_be_kept": row.can_be_kept}


def _line(row: LeftOut) -> str:
    place = row.origin.file + ("" if row.origin.row is None else f":{row.origin.row}")
    return f"Left out: {', '.join(filter(None, (place, row.what)))}: {row.reason.rstrip('.')}."


def _counts(rows: dict[str, list[dict[str, Any]]]) -> Iterator[str]:
    for table, found in rows.items():
        if table in MAIN_TABLES:
            yield f"{len(found)} {table}"
        elif found:
            yield f"{len(found)} {_COUNTED[table][len(found) > 1]}"


def _rows(day: Day) -> dict[str, list[dict[str, Any]]]:
    rows = {t: [_row(record, t, day.options) for record in getattr(day, t)] for t in RECORD_TABLES}
    rows["blocks"] = [
        {"room_id": room.room_id, **_row(block, "blocks", day.options)}
        for room in day.rooms
        for block in room.blocks
    ]
    rows["urgent"] = [
        {**_row(kind, "urgent", day.options), "from": clock(kind.since)}
        for kind in day.stated_urgent
    ]
    return rows


def _row(record: Record, table: str, options: Options) -> dict[str, Any]:
    """A record under its file's column names, with the range that planning will use."""
    names = [field.name for field in fields(record) if field.name in COLUMNS[table]]
    row = {name: getattr(record, name) for name in names}
    row |= {name: clock(row[name]) for name in TIME_COLUMNS if row.get(name) is not None}
    if isinstance(record, Case):
        row["low_min"], row["high_min"] = record.support(options.support_percentile)
        row["source"] = record.source
    return row | {name: "|".join(row[name]) for name in NAME_LISTS if name in row}
