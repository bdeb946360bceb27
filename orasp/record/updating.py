"""Start a record from files, and bring newer files into it. What users did stays."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date

from orasp.files.meaning.tables import COLUMNS
from orasp.model.errors import Origin
from orasp.model.words import counted, quoted
from orasp.record.actuals import TIME_COLUMNS
from orasp.record.day_record import DayRecord
from orasp.record.editing import with_log, without_options
from orasp.record.matching import matched
from orasp.record.readings import STORED, Reading
from orasp.record.real_times import with_real_times
from orasp.record.rows import SourceRow, in_use, row_name, unused_id

DROPPED = "It is not in the newer list"


@dataclass(frozen=True)
class Update:
    """What files changed, as case ids. `has_list` if they held a list of cases."""

    added: tuple[str, ...] = ()
    cancelled: tuple[str, ...] = ()
    timed: tuple[str, ...] = ()
    changed: tuple[str, ...] = ()
    tables: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    has_list: bool = False

    def lines(self) -> list[str]:
        parts = {
            "added": self.added,
            "cancelled": self.cancelled,
            "with new real times": self.timed,
            "with other details": self.changed,
        }
        lines = [
            f"{counted(len(ids), 'case')} {how}: {quoted(ids, 8)}."
            for how, ids in parts.items()
            if ids
        ]
        return lines + [f"Read anew: {', '.join(self.tables)}."] * bool(self.tables)


def new_record(reading: Reading, title: str = "", now: int | None = None) -> DayRecord:
    """The record of a day that has only these files. Their real times make it begin."""
    tables, cases = reading.tables, reading.rows.get("cases", {})
    record = DayRecord(
        title=title,
        date=min(dates) if len(dates := tables.dates()) == 1 else None,
        sources=reading.rows | {"cases": {key: _untimed(row) for key, row in cases.items()}},
        assumed=dict(tables.assumed),
        notes=tables.warnings,
        skipped=reading.skipped,
        recent=tables.recent,
        issued_ids=frozenset(cases),
        clock=now,
    )
    record, warnings = with_real_times(with_log(record, tables.fit), in_use(cases), now)
    return replace(record, notes=(*record.notes, *warnings))


def day_title(when: date | None, reading: Reading) -> str:
    """The date in words, and the files that hold the cases."""
    files = dict.fromkeys(row.origin.file for row in reading.rows.get("cases", {}).values())
    return " · ".join(filter(None, [f"{when:%A %d %B %Y}" if when else "", ", ".join(files)]))


def is_same_day(record: DayRecord, reading: Reading) -> bool:
    """Whether a list without a date shares at least half of its cases, or of ours, with ours."""
    rows, ours = in_use(reading.rows.get("cases", {})), in_use(record.rows["cases"])
    return 2 * len(matched(record, rows)) >= min(len(rows), len(ours))


def with_files(
    record: DayRecord, reading: Reading, now: int | None = None, reread: Collection[str] = ()
) -> tuple[DayRecord, Update]:
    """Replace the tables that the files hold.

    If their list was read before, in another way, `reread` names the files of that reading.
    """
    before, warnings, is_whole = record, list[str](), True
    is_reread = bool(reread)
    kinds = [table for table in COLUMNS if table in reading.kinds and table != "cases"]
    record = _with_tables(record, reading, kinds)
    if "cases" in reading.kinds:
        rows = _under_our_ids(record, reading.rows.get("cases", {}), is_reread)
        missing = _missing(record, rows)
        is_log = all("actual_start" in row.cells for row in in_use(rows).values())
        is_partial = not (is_log or is_reread) and 2 * len(missing) > len(
            in_use(record.rows["cases"])
        )
        is_whole = is_reread or not (is_log or is_partial)
        if missing and not is_whole:
            warnings.append(
                f"The file lacks {counted(len(missing), 'case')} ({quoted(missing)}). "
                "It is taken for a part of the list, so they are not cancelled."
            )
        stated = COLUMNS["cases"] if is_reread else reading.columns
        sources = _joined(record, rows, stated, missing if is_whole else None, reread)
        warnings += _doubts(record, rows, sources)
        title = day_title(record.date, reading) if is_whole else record.title
        record = replace(record, sources=record.sources | {"cases": sources}, title=title)
        record, notes = with_real_times(record, in_use(rows), now)
        warnings += notes
    if now is not None:
        record = replace(record, clock=max(now, record.clock or 0), is_replay=False)
    record = _with_notes(
        before, record, reading, reading.kinds - ({"cases"} if not is_whole else set())
    )
    warnings += (text for text in stale_corrections(record).values())
    return record, _summary(before, record, warnings, "cases" in reading.kinds)


def _with_tables(record: DayRecord, reading: Reading, kinds: Collection[str]) -> DayRecord:
    """A new settings table wins over the options that it names."""
    sources, assumed, tables = dict(record.sources), dict(record.assumed), reading.tables
    for table in kinds:
        sources[table] = reading.rows.get(table, {})
        assumed.pop(table, None)
        assumed |= {table: tables.assumed[table]} if table in tables.assumed else {}
    dates = tables.dates()
    date = record.date or (min(dates) if len(dates) == 1 else None)
    new = replace(record, sources=sources, assumed=assumed, date=date)
    new = without_options(new, *(k for k, v in new.settings.items() if v != record.settings.get(k)))
    return with_log(new, tables.fit) if "history" in reading.kinds else new


def _untimed(row: SourceRow) -> SourceRow:
    return replace(row, cells={k: text for k, text in row.cells.items() if k not in TIME_COLUMNS})


def _under_our_ids(
    record: DayRecord, rows: Mapping[str, SourceRow], is_reread: bool
) -> dict[str, SourceRow]:
    """Known cases keep their ids. A new one without an id gets one that was never used."""
    pairs = matched(record, rows)
    if is_reread:  # an answer may have changed every detail of a row, but not its place
        places: dict[Origin, list[str]] = {}
        for key, row in record.sources["cases"].items():
            places.setdefault(row.origin, []).append(key)
        same = {k: places[r.origin].pop(0) for k, r in rows.items() if places.get(r.origin)}
        same = {key: old for key, old in same.items() if rows[key].file_id == ""}
        pairs = {key: old for key, old in pairs.items() if old not in same.values()} | same
    taken = {
        *record.issued_ids,
        *record.rows["cases"],
        *(k for k in rows if rows[k].file_id is None),
    }
    ours = {}
    for key, row in rows.items():
        name = pairs.get(key) or (key if row.file_id is None else unused_id("C", taken, 2))
        taken.add(name)
        if name != key or row.file_id == "":
            file_id = key if row.file_id is None else ""
            row = replace(row, cells=row.cells | {"case_id": name}, file_id=file_id)
        ours[name] = row
    return ours


def _missing(record: DayRecord, rows: Collection[str]) -> list[str]:
    """The listed cases that the newer list lacks, but for those that began or were added here."""
    own = record.corrections.get("cases", {})
    added = {key for key, correction in own.items() if correction.is_added}
    known = {*rows, *added, *(() if record.is_replay else record.actuals)}
    return [key for key in in_use(record.sources["cases"]) if key not in known]


def _joined(
    record: DayRecord,
    rows: Mapping[str, SourceRow],
    stated: Collection[str],
    dropped: Collection[str] | None,
    reread: Collection[str],
) -> dict[str, SourceRow]:
    """The newer rows, with our cells in the columns that they lack. `dropped` if they are whole.

    A case that has begun keeps its booking and estimate, and cannot be cancelled.
    """
    old, joined = record.sources["cases"], {}
    for key, row in rows.items():
        has_begun = _has_begun(record, key) or ("actual_start" in row.cells and not row.left_out)
        known = old.get(key) or record.rows["cases"].get(key)
        if known and has_begun and not reread:
            row = replace(row, cells=known.cells, left_out="")
        elif known:
            kept = {k: text for k, text in known.cells.items() if k not in stated}
            row = replace(row, cells=kept | row.cells)
        joined[key] = _untimed(
            row if dropped is not None or key not in old else replace(row, origin=old[key].origin)
        )
    if dropped is None:
        return old | joined
    if reread:  # rows that the new reading lacks were misread, and those of later files stay
        gone = {key for key in dropped if old[key].origin.file in reread}
        return joined | {key: row for key, row in old.items() if key not in {*joined, *gone}}
    rest = {
        key: replace(
            row, origin=Origin("cases"), left_out=row.left_out or DROPPED * (key in dropped)
        )
        for key, row in old.items()
        if key not in joined
    }
    return joined | rest


def _has_begun(record: DayRecord, key: str) -> bool:
    return key in record.actuals and not record.is_replay


def _doubts(
    record: DayRecord, rows: Mapping[str, SourceRow], sources: Mapping[str, SourceRow]
) -> Iterator[str]:
    """Where the newer list is at odds with the day."""
    known, own = record.rows["cases"], record.corrections.get("cases", {})
    typed = {k: known[k] for k, c in own.items() if c.is_added and k not in sources}
    for key, row in rows.items():
        if row.left_out and _has_begun(record, key):
            yield f"{key} is cancelled in the file, but has begun, so it stays."
        if key not in known and not row.left_out:
            for name, other in in_use(typed).items():
                if _agree(row, other, "specialty") and _agree(row, other, "surgeon"):
                    yield f"{key} may be the case that was added here as {name}. If so, cancel one."
        elif key in known and not any(_agree(row, known[key], c) for c in ("procedure", "surgeon")):
            yield f"{key} now has another procedure and surgeon. Check that it is the same case."
        if was := record.sources["cases"].get(key):
            for column, text in own[key].cells.items() if key in own else ():
                if (new := sources[key].cells.get(column, "")) not in (
                    was.cells.get(column, ""),
                    text,
                ):
                    yield f"The file now gives {key} the {column} '{new}'. Your '{text}' stays."


def _agree(row: SourceRow, other: SourceRow, column: str) -> bool:
    """Whether two rows do not contradict each other in a column."""
    return len({r.cells[column].casefold() for r in (row, other) if column in r.cells}) < 2


def _with_notes(
    before: DayRecord, record: DayRecord, reading: Reading, kinds: Collection[str]
) -> DayRecord:
    """The notes and skipped rows of these tables are replaced by those of their new files."""

    def files(rows: Mapping[str, Mapping[str, SourceRow]], wanted: bool) -> set[str]:
        tables = (own for table, own in rows.items() if (table in kinds) == wanted)
        return {row.origin.file for own in tables for row in own.values() if row.origin.row}

    gone, unread = files(before.sources, True), {STORED, *files(reading.rows, False)}
    kept = (note for note in record.notes if not note.startswith(tuple(gone)))
    new = (note for note in reading.tables.warnings if not note.startswith(tuple(unread)))
    skipped = [row for row in record.skipped if row.table not in kinds]
    skipped += (row for row in reading.skipped if row.table in kinds)
    return replace(record, notes=tuple(dict.fromkeys((*kept, *new))), skipped=tuple(skipped))


def stale_corrections(record: DayRecord) -> dict[tuple[str, str], str]:
    """By table and key, the corrections whose row the files no longer have, each in words."""
    stale = {}
    for table, corrections in record.corrections.items():
        for key, correction in corrections.items():
            row = record.rows[table].get(key)
            if row is None or (row.left_out and correction.used is None and correction.cells):
                cells = [f"{k} '{text}'" for k, text in correction.cells.items() if k != "case_id"]
                what = ", ".join(cells) or ("put back" if correction.used else "left out")
                name = row_name(table, row) if row else correction.name or key
                why = f"that row is no longer among the {table}"
                stale[table, key] = f"Your change to {name} ({what}) does not apply: {why}."
    return stale


def _summary(before: DayRecord, after: DayRecord, warnings: list[str], has_list: bool) -> Update:
    old, new = in_use(before.rows["cases"]), in_use(after.rows["cases"])
    kinds = [t for t in COLUMNS if t != "cases" and before.rows[t] != after.rows[t]]
    return Update(
        added=tuple(key for key in new if key not in old),
        cancelled=tuple(key for key in old if key not in new),
        timed=tuple(
            key
            for key, actual in after.actuals.items()
            if key not in before.actuals
            or before.actuals[key].measured_times != actual.measured_times
        ),
        changed=tuple(key for key in new if key in old and _plain(new[key]) != _plain(old[key])),
        tables=(*kinds, *["case log"] * (before.log is not after.log)),
        warnings=tuple(warnings),
        has_list=has_list,
    )


def _plain(row: SourceRow) -> dict[str, str]:
    return {column: text for column, text in row.cells.items() if column != "date"}
