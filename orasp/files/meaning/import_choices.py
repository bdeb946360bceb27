"""What a user can say about their files where orasp cannot tell, or told wrongly."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from orasp.files.cells.grids import Grid, read_grids
from orasp.files.meaning.tables import tidy
from orasp.files.meaning.vocabulary import FIELDS, key
from orasp.model.errors import InputError, Origin, Problem

IGNORE = "ignore"
DATE_ORDERS = ("day-first", "month-first")
DURATION_UNITS = ("minutes", "hours")
_TARGETS = {key(name): name for names in FIELDS.values() for name in (*names, IGNORE)}


@dataclass(frozen=True, kw_only=True)
class ImportChoices:
    """`columns` maps a file's heading to one of our columns, or to `ignore`.

    `codes` says what a roster's codes mean: `off`, `call`, `day`, or hours such as `07:00-15:00`.
    `sheets` are the only sheets to read, of a workbook that has any of them.
    `kept_rows` are used although they look cancelled, off duty or hidden.
    """

    columns: Mapping[str, str] = field(default_factory=dict)
    date: str | None = None
    date_order: str | None = None
    duration_unit: str | None = None
    include_emergencies: bool = False
    codes: Mapping[str, str] = field(default_factory=dict)
    sheets: tuple[str, ...] = ()
    kept_rows: frozenset[Origin] = frozenset()

    def __post_init__(self) -> None:
        for name, allowed in (("date_order", DATE_ORDERS), ("duration_unit", DURATION_UNITS)):
            if (value := getattr(self, name)) not in (None, *allowed):
                raise InputError(
                    [Problem(f"{name} is '{value}'.", f"Choose {' or '.join(allowed)}.")]
                )
        for heading, column in self.columns.items():
            if key(column) not in _TARGETS:
                remedy = (
                    f"Write HEADING=column, with one of {', '.join(sorted(_TARGETS.values()))}."
                )
                raise InputError([Problem(f"'{heading}' is matched to '{column}'.", remedy)])

    def matched(self) -> dict[str, str]:
        """The matching, by the key of each heading."""
        return {key(heading): _TARGETS[key(column)] for heading, column in self.columns.items()}


def parse_matching(entries: Iterable[str]) -> dict[str, str]:
    """From `--map`: pairs such as `Service=specialty`, or the paths of saved matchings."""
    columns: dict[str, str] = {}
    for entry in entries:
        if "=" not in entry or Path(entry[:255]).is_file():
            columns |= read_matching(entry)
            continue
        parts = entry.split(",")
        for pair in parts if all("=" in part for part in parts) else [entry]:
            heading, _, column = pair.rpartition("=")
            if key(column) not in _TARGETS and key(heading) in _TARGETS:  # written the other way
                heading, column = column, heading
            columns[heading] = column
    return columns


def read_matching(source: str) -> Mapping[str, str]:
    """A saved matching: a table with the columns `heading` and `column`."""
    if columns := with_saved_matchings(ImportChoices(), list(read_grids(source))).columns:
        return columns
    remedy = "Give a file with the columns heading and column, as the Day page saves it."
    raise InputError([Problem("This is not a saved matching.", remedy, Origin(source))])


def with_saved_matchings(choices: ImportChoices, grids: Iterable[Grid]) -> ImportChoices:
    """The choices, on top of any matching that is among the files."""
    rows = (row for grid in grids if is_matching(grid) for row in grid.rows[1:])
    saved = {tidy(row[0]): tidy(row[1]) for row in rows if len(row) > 1 and tidy(row[1])}
    return replace(choices, columns=saved | dict(choices.columns))


def is_matching(grid: Grid) -> bool:
    return bool(grid.rows) and [key(cell) for cell in grid.rows[0][:2]] == ["heading", "column"]
