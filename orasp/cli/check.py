"""`orasp check`."""

from collections.abc import Sequence
from dataclasses import fields
from typing import Any

import click

from orasp.cli.flags import day_sources, json_flag, load_tables
from orasp.cli.output import print_json
from orasp.clock import clock
from orasp.files.building import build_case_list, build_day
from orasp.files.tables import COLUMNS, MAIN_TABLES
from orasp.options import Options
from orasp.records import Case
from orasp.validation import Record

_TIMES = {"earliest_start", "latest_start", "start", "opens", "closes", "shift_start", "shift_end"}


@click.command()
@day_sources
@json_flag
def check(sources: Sequence[str], options: dict[str, Any], as_json: bool) -> None:
    """Read a day, or a case list alone, and list its problems."""
    tables = load_tables(sources, required=("cases",))
    records: dict[str, Sequence[Record]]
    if tables.rooms.empty and tables.anesthesiologists.empty:
        cases, chosen, warnings = build_case_list(tables, **options)
        records = {"cases": cases, "rooms": (), "anesthesiologists": ()}
    else:
        day = build_day(tables, **options)
        chosen, warnings = day.options, day.warnings
        records = {table: getattr(day, table) for table in MAIN_TABLES}
    if as_json:
        rows = {table: [_row(r, table, chosen) for r in found] for table, found in records.items()}
        print_json({**rows, "warnings": warnings})
        return
    counts = ", ".join(f"{len(found)} {table}" for table, found in records.items())
    click.echo(f"No problems: {counts}.")
    for warning in warnings:
        click.echo(f"Note: {warning}")


def _row(record: Record, table: str, options: Options) -> dict[str, Any]:
    """A record under its file's column names, with the range that planning will use."""
    names = [field.name for field in fields(record) if field.name in COLUMNS[table]]
    row = {name: getattr(record, name) for name in names}
    row |= {name: clock(row[name]) for name in _TIMES if row.get(name) is not None}
    if isinstance(record, Case):
        row["low_min"], row["high_min"] = record.support(options.support_percentile)
    else:
        row["specialties"] = "|".join(record.specialties)
    return row
