"""A day's rows under lasting keys: as the files gave them, and with the users' corrections."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import count

from orasp.files.days.records import record_ids
from orasp.files.meaning.tables import COLUMNS, MAIN_TABLES, DayTables, Row
from orasp.model.errors import Origin

Cells = dict[str, str]
ADDED = "ADD"  # begins the id of a case that a user adds
_KEY_COLUMNS = {
    "durations": ("specialty", "procedure", "surgeon"),
    "blocks": ("room_id", "specialty", "opens"),
    "urgent": ("specialty", "within_min", "from"),
}


@dataclass(frozen=True)
class SourceRow:
    """A row as read, with its filled cells. `left_out` is the reason why it is not used, if any.

    `file_id` is a case's id in its file, where that is not its key: blank if the file gave none.
    """

    origin: Origin
    cells: Cells
    left_out: str = ""
    file_id: str | None = None


@dataclass(frozen=True)
class Correction:
    """What users did to one row. `used` overrules the file on whether the row counts.

    `name` is the row's, for a message once the row is gone.
    """

    cells: Cells = field(default_factory=dict)
    used: bool | None = None
    is_added: bool = False
    name: str = field(default="", compare=False)


Sources = dict[str, dict[str, SourceRow]]  # by table, then by key
Corrections = dict[str, dict[str, Correction]]


def key_columns(table: str) -> tuple[str, ...]:
    return _KEY_COLUMNS.get(table, COLUMNS[table][:1])


def key_of(table: str, cells: Mapping[str, str], taken: Collection[str] = ()) -> str:
    """A case's id, or the names that tell another row apart, without their letter case.

    A repeat of a key that is `taken` gets a number, so that the faulty row can still be shown.
    """
    key = "|".join(cells.get(column, "") for column in key_columns(table))
    key = key if table == "cases" else key.casefold()
    keys = (f"{key} #{number}" if number > 1 else key for number in count(1))
    return next(key for key in keys if key not in taken)


def filled(cells: Mapping[str, str]) -> Cells:
    return {column: text for column, text in cells.items() if text}


def source_rows(tables: DayTables, table: str) -> dict[str, SourceRow]:
    """A table's rows by key. Counts are written out, and ids are those that `build_day` gives."""
    rows: dict[str, SourceRow] = {}
    for row in _one_a_record(tables, table):
        rows[key_of(table, row.cells, rows)] = row
    return rows


def _one_a_record(tables: DayTables, table: str) -> Iterator[SourceRow]:
    rows = list(tables.rows(table))
    if table not in MAIN_TABLES:
        yield from (SourceRow(origin, filled(cells)) for origin, cells in rows)
        return
    column, records = COLUMNS[table][0], record_ids(tables, table)
    copies = Counter(place for place, _ in records)
    for place, name in records:
        origin, cells = rows[place]
        is_counted = cells["count"] == "1" or copies[place] > 1  # else blank or faulty
        own = {**cells, column: name, "count": "" if is_counted else cells["count"]}
        is_nameless = table == "cases" and not cells[column]
        yield SourceRow(origin, filled(own), file_id="" if is_nameless else None)


def corrected(
    table: str, source: Mapping[str, SourceRow], corrections: Mapping[str, Correction]
) -> dict[str, SourceRow]:
    """The rows with their corrections, and then the added ones. Each has a row number."""
    added = {
        key: SourceRow(Origin(table), {})
        for key, correction in corrections.items()
        if correction.is_added and key not in source
    }
    numbers = count(max((row.origin.row or 1 for row in source.values()), default=1) + 1)
    rows = {}
    for key, row in {**source, **added}.items():
        if row.origin.row is None:
            row = replace(row, origin=Origin(table, next(numbers)))
        if correction := corrections.get(key):
            by_user = "Cancelled here" if table == "cases" else "Removed here"
            reason = {None: row.left_out, True: "", False: by_user}[correction.used]
            row = replace(row, cells=filled(row.cells | correction.cells), left_out=reason)
        rows[key] = row
    return rows


def in_use(rows: Mapping[str, SourceRow]) -> dict[str, SourceRow]:
    return {key: row for key, row in rows.items() if not row.left_out}


def as_rows(rows: Iterable[SourceRow]) -> list[Row]:
    return [(row.origin, row.cells) for row in rows]


def row_name(table: str, row: SourceRow) -> str:
    return " ".join(filter(None, map(row.cells.get, key_columns(table))))


def unused_id(prefix: str, taken: Collection[str], width: int = 1) -> str:
    """The prefix with a number above that of every id that is `taken`."""
    ends = (name.upper().removeprefix(prefix) for name in taken if name.upper().startswith(prefix))
    number = max((int(end) for end in ends if end.isascii() and end.isdecimal()), default=0)
    return f"{prefix}{number + 1:0{width}}"
