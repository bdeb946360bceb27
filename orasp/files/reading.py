"""Read a day from folders, files, zips and workbooks."""

from collections.abc import Iterable, Sequence
from typing import Any

from orasp.day import Day
from orasp.errors import InputError, Problem, refuse
from orasp.files import headers
from orasp.files.building import build_day
from orasp.files.findings import Findings, some
from orasp.files.grids import Grid, Source, read_grids
from orasp.files.tables import COLUMNS, MAIN_TABLES, REQUIRED_COLUMNS, DayTables, Row, tidy


def read_day(*sources: Source, **options: Any) -> Day:
    """Read a day from a folder, CSV files, a zip or a workbook: paths or (name, bytes) pairs.

    Keyword arguments override its settings table. Raises `InputError`, listing every fault.
    """
    return build_day(read_tables(sources), **options)


def read_tables(sources: Iterable[Source], required: Sequence[str] = MAIN_TABLES) -> DayTables:
    """The tables in the sources, as text. Raises `InputError` if a required one is missing."""
    findings = Findings()
    rows: dict[str, list[Row]] = {}
    for source in sources:
        try:
            grids = list(read_grids(source))
        except InputError as error:
            findings.problems += error.problems
            continue
        for grid in grids:
            _take(grid, rows, findings)
    refuse(findings.problems)
    refuse(_missing(table) for table in required if table not in rows)
    return DayTables.of(rows, findings.warnings)


def _take(grid: Grid, rows: dict[str, list[Row]], findings: Findings) -> None:
    """Add a grid's rows to the table that it belongs to."""
    if not any(tidy(cell) for row in grid.rows for cell in row):
        return
    table = headers.table_of(grid)
    if table is None or (headers.is_schedule(grid) and headers.table_by_title(grid) != table):
        findings.warnings.append(f"{grid.label} is not one of a day's tables, and was left out.")
        return
    header = headers.find_header(grid, COLUMNS[table])
    try:
        found = headers.named_rows(grid, header, REQUIRED_COLUMNS[table])
    except InputError as error:
        findings.problems += error.problems
        return
    findings.warnings += grid.warnings
    if unused := headers.unused_columns(grid, header):
        findings.warnings.append(f"{grid.label}: columns not used: {some(unused, 20)}.")
    if rows.get(table) and found:
        findings.warnings.append(
            f"{grid.label} adds its {table} to those of {rows[table][0][0].file}."
        )
    rows.setdefault(table, []).extend(found)


def _missing(table: str) -> Problem:
    column = REQUIRED_COLUMNS[table][0]
    remedy = f"Add a file or sheet named {table}, with a column {column}."
    return Problem(f"No table of {table} was found.", remedy)
