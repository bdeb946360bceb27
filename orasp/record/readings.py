"""Files as read for a record: their rows by key, and the cells of rows that were left out."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

from orasp.durations.fitting import Fit
from orasp.files.meaning.extract import Extract, extract_of
from orasp.files.meaning.import_choices import ImportChoices
from orasp.files.meaning.remarks import LeftOut
from orasp.files.meaning.rosters.amendments import is_amendment
from orasp.files.meaning.tables import COLUMNS, DayTables
from orasp.files.reading import Upload, day_of
from orasp.model.errors import InputError
from orasp.model.records import ANY_SPECIALTY
from orasp.record.day_record import DayRecord
from orasp.record.rows import SourceRow, Sources, in_use, source_rows, unused_id

Reader = Callable[[Upload, ImportChoices, Fit | None], DayTables]
STORED = "this day's own table"  # the label of a table that the record lends to a reading


@dataclass(frozen=True, eq=False)
class Reading:
    """`kinds` are the tables that the files hold, and `columns` those of their case list.

    `skipped` rows were left out, and their cells are not known.
    """

    tables: DayTables
    rows: Sources
    skipped: tuple[LeftOut, ...]
    kinds: frozenset[str]
    columns: frozenset[str]


def reading_of(tables: DayTables) -> Reading:
    """Tables that are already in our own columns."""
    rows = {table: found for table in COLUMNS if (found := source_rows(tables, table))}
    kinds = rows.keys() - tables.assumed.keys()
    columns = {column for row in rows.get("cases", {}).values() for column in row.cells}
    return Reading(tables, rows, tables.left_out, frozenset(kinds), frozenset(columns))


def read(
    upload: Upload, choices: ImportChoices, fit: Fit | None = None, reader: Reader = day_of
) -> Reading:
    """Rows that were left out are read too, so that they can be put back without their file."""
    tables = reader(upload, choices, fit)
    found = reading_of(tables)
    rows, skipped = dict(found.rows), list(tables.left_out)
    no_log = replace(upload, tables=tuple(t for t in upload.tables if t.table != "history"))
    records = [row for row in skipped if row.can_be_kept and not row.is_layout]
    for table in dict.fromkeys(row.table for row in records):
        out = {row.origin: row for row in records if row.table == table}
        with suppress(InputError):
            whole = reader(
                no_log, replace(choices, kept_rows=choices.kept_rows | {*out}), tables.fit
            )
            spare = (row for row in source_rows(whole, table).items() if row[1].origin in out)
            reasons = ((key, replace(row, left_out=out[row.origin].reason)) for key, row in spare)
            rows[table] = _with_spare_rows(rows.get(table, {}), reasons)
            known = {row.origin for row in rows[table].values() if row.left_out}
            skipped = [row for row in skipped if row.origin not in known]
    own = [table for table in upload.tables if table.label != STORED]
    kinds = {table.table for table in own} | {"rooms" for table in own if table.table == "blocks"}
    columns = found.columns.union(*(table.cells for table in upload.of_kind("cases")))
    return Reading(tables, rows, tuple(skipped), frozenset(kinds), columns)


def _with_spare_rows(
    used: Mapping[str, SourceRow], spare: Iterable[tuple[str, SourceRow]]
) -> dict[str, SourceRow]:
    """In the order of their files. A row whose id is in use is not kept."""
    rows = dict(used)
    for key, row in spare:
        if row.file_id == "":
            key = unused_id("C", rows, 2)
            row = replace(row, cells=row.cells | {"case_id": key})
        rows.setdefault(key, row)
    files = list(dict.fromkeys(row.origin.file for row in rows.values()))
    places = {key: (files.index(r.origin.file), r.origin.row or 0) for key, r in rows.items()}
    return {key: rows[key] for key in sorted(rows, key=places.__getitem__)}


def read_for(record: DayRecord, upload: Upload, choices: ImportChoices) -> Reading:
    """Read more files of a day. Its own tables stand in for those that the reading needs."""
    own = {table.table for table in upload.tables if not is_amendment(table)}
    lent = [
        _lent(table, [row.cells for row in in_use(record.sources[table]).values()])
        for table in ("rooms", "anesthesiologists", "durations")
        if table not in own and table not in record.assumed and record.sources.get(table)
    ]
    if "cases" not in own:
        is_general = all(case.specialty == ANY_SPECIALTY for case in record.listed.cases)
        lent.append(_lent("cases", [{"specialty": "" if is_general else ANY_SPECIALTY}]))
    if record.date:
        choices = replace(choices, date=str(record.date))
    return read(replace(upload, tables=(*upload.tables, *lent)), choices, record.fit)


def _lent(table: str, rows: list[dict[str, str]]) -> Extract:
    blank = dict.fromkeys(COLUMNS[table], "")
    return replace(extract_of(table, [blank | cells for cells in rows]), label=STORED)
