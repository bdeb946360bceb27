"""`orasp check`."""

from dataclasses import fields
from typing import Any

import click

from orasp.cli.flags import day_input, json_flag
from orasp.cli.output import print_json
from orasp.files.meaning.tables import COLUMNS, MAIN_TABLES
from orasp.files.meaning.values import TIME_COLUMNS
from orasp.model.clock import clock
from orasp.model.day import Day
from orasp.model.options import Options
from orasp.model.records import Case
from orasp.model.validation import Record


@click.command()
@json_flag
@day_input
def check(day: Day, as_json: bool) -> None:
    """Read a day, or a case list alone, and list its problems."""
    records = {table: getattr(day, table) for table in MAIN_TABLES}
    if as_json:
        rows = {
            table: [_row(r, table, day.options) for r in found] for table, found in records.items()
        }
        print_json({**rows, "warnings": day.warnings})
    else:
        counts = ", ".join(f"{len(found)} {table}" for table, found in records.items())
        click.echo(f"No problems: {counts}.")


def _row(record: Record, table: str, options: Options) -> dict[str, Any]:
    """A record under its file's column names, with the range that planning will use."""
    names = [field.name for field in fields(record) if field.name in COLUMNS[table]]
    row = {name: getattr(record, name) for name in names}
    row |= {name: clock(row[name]) for name in TIME_COLUMNS if row.get(name) is not None}
    if isinstance(record, Case):
        row["low_min"], row["high_min"] = record.support(options.support_percentile)
        row["source"] = record.source
    else:
        row["specialties"] = "|".join(record.specialties)
    return row
