"""Find a grid's header row, tell which table it is, and name its cells."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from orasp.errors import Origin, Problem, refuse
from orasp.files.grids import Grid
from orasp.files.tables import COLUMNS, REQUIRED_COLUMNS, Row, tidy

HEADER_SEARCH_ROWS = 50


@dataclass(frozen=True)
class Header:
    """A header's place among the grid's rows, and each cell's column ("" if it is not used)."""

    index: int
    columns: tuple[str, ...]

    @property
    def found(self) -> set[str]:
        return set(self.columns) - {""}


def key(text: str) -> str:
    """A name without its letter case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", text.casefold())


def find_header(grid: Grid, columns: Sequence[str]) -> Header:
    """The first of the top rows that names the most of these columns."""
    known = {key(column): column for column in columns}
    candidates = (
        Header(index, tuple(known.get(key(cell), "") for cell in row))
        for index, row in enumerate(grid.rows[:HEADER_SEARCH_ROWS])
    )
    return max(candidates, key=lambda header: len(header.found), default=Header(0, ()))


def table_by_title(grid: Grid) -> str | None:
    """The one table that the name of the file or sheet mentions."""
    words = re.findall(r"[a-z]+", grid.title.casefold())
    named = [table for table in COLUMNS if table in words or table.removesuffix("s") in words]
    return named[0] if len(named) == 1 else None


def table_of(grid: Grid) -> str | None:
    """Which table a grid is: by its name where the columns allow, else by its columns."""
    found = {table: find_header(grid, columns).found for table, columns in COLUMNS.items()}
    fitting = [table for table in COLUMNS if found[table] >= set(REQUIRED_COLUMNS[table])]
    named = table_by_title(grid)
    if named == "durations" and "case_id" in found["cases"]:
        return "cases"
    if named in fitting or not fitting:
        return named
    return max(fitting, key=lambda table: len(found[table]))


def is_schedule(grid: Grid) -> bool:
    """Whether the grid is a plan that was written out, which looks much like a case list."""
    return len(find_header(grid, ("case_id", "expected_end", "sequence")).found) == 3


def named_rows(grid: Grid, header: Header, required: Sequence[str]) -> list[Row]:
    """The rows below the header, without blank rows, repeated headers and unused columns."""
    refuse(_header_problems(grid, header, required))
    top = grid.rows[header.index]
    rows: list[Row] = []
    problems = []
    for number, cells in enumerate(grid.rows[header.index + 1 :], start=header.index + 2):
        origin = Origin(grid.label, number)
        if any(map(tidy, cells[len(top) :])):
            remedy = "Put quotation marks around any value that holds the separator."
            problems.append(Problem("The row has more cells than the header.", remedy, origin))
        elif cells != top and any(map(tidy, cells)):
            pairs = zip(header.columns, cells, strict=False)
            rows.append((origin, {column: tidy(cell) for column, cell in pairs if column}))
    refuse(problems)
    return rows


def unused_columns(grid: Grid, header: Header) -> list[str]:
    pairs = zip(grid.rows[header.index], header.columns, strict=True)
    return [tidy(cell) for cell, column in pairs if tidy(cell) and not column]


def _header_problems(grid: Grid, header: Header, required: Sequence[str]) -> Iterator[Problem]:
    origin = Origin(grid.label, header.index + 1)
    for column in required:
        if column not in header.found:
            remedy = f"Add it, or rename the column that holds it to {column}."
            yield Problem(f"There is no column named {column}.", remedy, origin)
    for column in sorted(header.found):
        if header.columns.count(column) > 1:
            yield Problem("The column appears more than once.", "Keep one.", origin, column)
