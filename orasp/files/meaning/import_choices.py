"""What a user can say about their files where orasp cannot tell, or told wrongly."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from orasp.files.cells.grids import Grid, read_grids
from orasp.files.meaning.headings.vocabulary import FIELDS, WAITING_COLUMNS, key
from orasp.files.meaning.rosters.codes import MEANING_REMEDY, answered
from orasp.files.meaning.tables import tidy
from orasp.model.errors import InputError, Origin, Problem
from orasp.model.records import ROLES

IGNORE, WAITING = "ignore", "waiting"
PATIENT_NUMBERS = ("keep", "drop")
DATE_ORDERS = ("day-first", "month-first")
DURATION_UNITS = ("minutes", "hours")
MATCHING_COLUMNS = ("heading", "column", "code", "meaning", "file", "table")
TABLE_KINDS = {
    "cases": "Case list",
    "anesthesiologists": "Roster",
    "leave": "Leave: who is away",
    "changes": "Changes to the roster",
    "rooms": "Rooms",
    "blocks": "Blocks or sessions",
    WAITING: "Waiting list",
    "log": "Log of past cases",
    "surgeons": "Surgeons' hours",
    "equipment": "Equipment",
    "urgent": "Urgent cases to expect",
    "posts": "Posts outside the rooms",
    "durations": "Usual durations",
    "settings": "Settings",
    IGNORE: "Not used",
}
_KIND_SYNONYMS = {"roster": "anesthesiologists", "sessions": "blocks", "history": "log"}
_TARGETS = {key(name): name for names in FIELDS.values() for name in (*names, IGNORE)}
_TARGETS |= {key(name): name for name in WAITING_COLUMNS}


@dataclass(frozen=True, kw_only=True)
class ImportChoices:
    """`columns` maps a file's heading to one of our columns, or to `ignore`.

    `codes` says what a roster's codes mean: `off`, `call`, `day`, or hours such as `07:00-15:00`.
    With `post`, alone or before hours, the code names a post.
    It also gives the role that a word stands for, or that a person has.
    `tables` says what a file or sheet is: one of `TABLE_KINDS`.
    `sheets` are the only sheets to read, of a workbook that has any of them.
    `kept_rows` are used although they look cancelled, off duty or hidden.
    `patient_numbers` says whether to `keep` or `drop` them, where a waiting list has no other id.
    """

    columns: Mapping[str, str] = field(default_factory=dict)
    date: str | None = None
    date_order: str | None = None
    duration_unit: str | None = None
    include_emergencies: bool = False
    codes: Mapping[str, str] = field(default_factory=dict)
    sheets: tuple[str, ...] = ()
    kept_rows: frozenset[Origin] = frozenset()
    tables: Mapping[str, str] = field(default_factory=dict)
    patient_numbers: str | None = None

    def __post_init__(self) -> None:
        for name, allowed in (
            ("date_order", DATE_ORDERS),
            ("duration_unit", DURATION_UNITS),
            ("patient_numbers", PATIENT_NUMBERS),
        ):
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
        for code, meaning in self.codes.items():
            if not code.strip() or not (answered(meaning) or meaning.strip().casefold() in ROLES):
                remedy = (
                    f"Write CODE=MEANING, with {MEANING_REMEDY}, or a role: {', '.join(ROLES)}."
                )
                raise InputError([Problem(f"The code '{code}' is given as '{meaning}'.", remedy)])
        for name, kind in self.tables.items():
            if not name.strip() or kind not in TABLE_KINDS:
                remedy = f"Write FILE=KIND, with one of {', '.join(TABLE_KINDS)}."
                raise InputError([Problem(f"'{name}' is said to be '{kind}'.", remedy)])

    def matched(self) -> dict[str, str]:
        """The matching, by the key of each heading."""
        return {key(heading): _TARGETS[key(column)] for heading, column in self.columns.items()}


def parse_matching(entries: Iterable[str]) -> dict[str, str]:
    """From `--map`: pairs such as `Service=specialty`, or the paths of saved matchings."""
    columns: dict[str, str] = {}
    for entry in entries:
        if _is_path(entry):
            columns |= read_matching(entry).columns
            continue
        for heading, column in _pairs(entry):
            if key(column) not in _TARGETS and key(heading) in _TARGETS:  # written the other way
                heading, column = column, heading
            columns[heading] = column
    return columns


def parse_codes(entries: Iterable[str], matchings: Iterable[str] = ()) -> dict[str, str]:
    """From `--code`: pairs such as `AL=off`, on top of the saved matchings that `--map` names."""
    codes: dict[str, str] = {}
    for path in filter(_is_path, matchings):
        codes |= read_matching(path).codes
    return codes | {code.strip(): text for entry in entries for code, text in _pairs(entry)}


def parse_tables(entries: Iterable[str], matchings: Iterable[str] = ()) -> dict[str, str]:
    """From `--table`: pairs such as `away.csv=leave`, on top of the saved matchings."""
    tables: dict[str, str] = {}
    for path in filter(_is_path, matchings):
        tables |= read_matching(path).tables
    for name, kind in (pair for entry in entries for pair in _pairs(entry)):
        kind = kind.strip().casefold()
        tables[_file_name(name.strip())] = _KIND_SYNONYMS.get(kind, kind)
    return tables


def _file_name(name: str) -> str:
    return Path(name).name if Path(name[:255]).is_file() else name


def parse_rows(entries: Iterable[str]) -> frozenset[Origin]:
    """From `--keep-row`: places such as `roster.csv:4`. A file goes by its name alone."""
    rows = set()
    for entry in entries:
        file, _, row = entry.rpartition(":")
        if not file or not row.strip().isdecimal():
            remedy = "Write FILE:ROW, such as roster.csv:4, as orasp check lists it."
            raise InputError([Problem(f"'{entry}' names no row.", remedy)])
        rows.add(Origin(_file_name(file), int(row)))
    return frozenset(rows)


def _is_path(entry: str) -> bool:
    return "=" not in entry or Path(entry[:255]).is_file()


def _pairs(entry: str) -> list[tuple[str, str]]:
    parts = entry.split(",")
    pairs = parts if all("=" in part for part in parts) else [entry]
    return [pair.rpartition("=")[::2] if "=" in pair else (pair, "") for pair in pairs]


def read_matching(source: str) -> ImportChoices:
    """A saved matching: a table of `heading` and `column`, and perhaps `code` and `meaning`."""
    saved = with_saved_matchings(ImportChoices(), list(read_grids(source)))
    if saved.columns or saved.codes or saved.tables:
        return saved
    remedy = "Give a file with the columns heading and column, as the Day page saves it."
    raise InputError([Problem("This is not a saved matching.", remedy, Origin(source))])


def with_saved_matchings(choices: ImportChoices, grids: Iterable[Grid]) -> ImportChoices:
    """The choices, on top of any matching that is among the files."""
    columns: dict[str, str] = {}
    codes: dict[str, str] = {}
    tables: dict[str, str] = {}
    for grid in filter(is_matching, grids):
        columns |= _saved(grid, 0)
        if tuple(map(key, grid.rows[0][:4])) == MATCHING_COLUMNS[:4]:
            codes |= _saved(grid, 2)
        if tuple(map(key, grid.rows[0][:6])) == MATCHING_COLUMNS:
            tables |= _saved(grid, 4)
    return replace(
        choices,
        columns=columns | dict(choices.columns),
        codes=codes | dict(choices.codes),
        tables=tables | dict(choices.tables),
    )


def _saved(grid: Grid, place: int) -> dict[str, str]:
    pairs = (row[place : place + 2] for row in grid.rows[1:] if len(row) > place + 1)
    return {tidy(name): tidy(value) for name, value in pairs if tidy(value)}


def is_matching(grid: Grid) -> bool:
    return bool(grid.rows) and tuple(map(key, grid.rows[0][:2])) == MATCHING_COLUMNS[:2]
