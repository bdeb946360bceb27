"""Find a grid's header row, match its headings to our columns, and tell which table it is."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from orasp.files.cells.grids import Grid
from orasp.files.meaning.import_choices import IGNORE
from orasp.files.meaning.tables import REQUIRED_COLUMNS
from orasp.files.meaning.vocabulary import FIELDS, key, plain_words, recognise

HEADER_SEARCH_ROWS = 50
REQUIRED = REQUIRED_COLUMNS | {"blocks": ("specialty",), "history": ("specialty",)}
_CHOSEN = -1  # the rank of a heading that the user matched

_TITLE_WORDS = {
    "cases": {"cases", "case", "surgeries", "operations", "falle", "casos"},
    "rooms": {"rooms", "room", "theatres", "theaters", "sale", "salles", "quirofanos"},
    "anesthesiologists": {
        "anesthesiologists",
        "anesthesiologist",
        "anaesthetists",
        "roster",
        "rota",
        "staff",
    },
    "durations": {"durations", "duration"},
    "settings": {"settings", "setting"},
    "blocks": {"blocks", "block", "sessions", "slots"},
}


@dataclass(frozen=True)
class Header:
    """A header's place among the grid's rows, and each cell's column ("" if it is not used)."""

    index: int
    columns: tuple[str, ...]

    @property
    def found(self) -> set[str]:
        return set(self.columns) - {""}


def find_header(grid: Grid, table: str, chosen: Mapping[str, str]) -> Header:
    """The first of the top rows that names the most of a table's columns."""
    candidates = (
        Header(index, _match(row, table, chosen))
        for index, row in enumerate(grid.rows[:HEADER_SEARCH_ROWS])
    )
    return max(candidates, key=lambda header: len(header.found), default=Header(0, ()))


def _match(row: list[str], table: str, chosen: Mapping[str, str]) -> tuple[str, ...]:
    """Each column goes to the heading with its most usual name. A tie is left in, as a fault."""
    guesses = [_guess(cell, table, chosen) if cell else None for cell in row]
    best: dict[str, int] = {}
    for column, rank in filter(None, guesses):
        best[column] = min(rank, best.get(column, rank))
    return tuple(guess[0] if guess and best[guess[0]] == guess[1] else "" for guess in guesses)


def _guess(heading: str, table: str, chosen: Mapping[str, str]) -> tuple[str, int] | None:
    if len(heading) > 100 or (column := chosen.get(key(heading))) == IGNORE:
        return None
    if column in FIELDS[table]:
        return column, _CHOSEN
    if column and (twin := recognise(table, column)):  # such as room for room_id
        return twin[0], _CHOSEN
    return recognise(table, heading)


def table_by_title(grid: Grid) -> str | None:
    """The one table that the name of the file or sheet mentions."""
    words = set(re.findall(r"[a-z]+", plain_words(grid.title)))
    named = [table for table, titles in _TITLE_WORDS.items() if words & titles]
    return named[0] if len(named) == 1 else None


def table_of(grid: Grid, chosen: Mapping[str, str]) -> str | None:
    """Which of a day's tables a grid is: by its name where the columns allow, else by them."""
    found = {table: find_header(grid, table, chosen).found for table in _TITLE_WORDS}
    fitting = [table for table in found if found[table] >= set(REQUIRED[table])]
    named, cases, blocks = table_by_title(grid), found["cases"], found["blocks"]
    per_case = cases & {"procedure", "surgeon", "mean_min", "actual_min", "actual_start"}
    if "blocks" in fitting and not cases & {"case_id", "procedure"}:
        weekly = {"room_id", "weekday"} <= blocks and not per_case
        if weekly or named == "blocks" or ("block_id" in blocks and blocks & {"weekday", "date"}):
            return "blocks"
    if named == "durations" and "case_id" in cases:
        return "cases"
    if named != "blocks" and (named in fitting or (named and not per_case)):
        return named
    if per_case or {"case_id", "specialty", "start"} <= cases:
        return "durations" if "observations" in found["durations"] else "cases"
    fitting = [table for table in fitting if table != "blocks"]
    return max(fitting, key=lambda table: len(found[table]), default=named)


def is_schedule(grid: Grid) -> bool:
    """Whether the grid is a plan that was written out, which looks much like a case list."""
    marks = {"expectedend", "sequence"}
    return any(marks <= set(map(key, row)) for row in grid.rows[:HEADER_SEARCH_ROWS])
