"""Change what is remembered, from uploaded files or from tables edited on a page."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from datetime import date
from typing import Any

from orasp.department.master_data import KEPT_TABLES, Batch, MasterData, is_dated
from orasp.durations.unplanned import WEEKDAYS
from orasp.files.days.settings import SETTING_NAMES, build_options
from orasp.files.meaning.extract import MAX_PROBLEMS, Extract, extract_of
from orasp.files.meaning.findings import Findings
from orasp.files.meaning.headings.vocabulary import key
from orasp.files.meaning.import_choices import ImportChoices
from orasp.files.meaning.rosters.amendments import amendment_kind, is_amendment
from orasp.files.meaning.rosters.dates import day_texts
from orasp.files.meaning.rosters.last_night import is_carried
from orasp.files.meaning.rows.case_list import in_minutes
from orasp.files.meaning.tables import COLUMNS, RECENT_COLUMNS, DayTables, Row
from orasp.files.meaning.values import cell_text
from orasp.files.reading import Upload
from orasp.model.errors import refuse
from orasp.model.options import Options, Usual

MAX_BATCHES = 12  # a year of monthly rosters
_TRAITS = ("specialties", "role", "max_rooms", "independent", "call_cost", "overtime_cost")


def with_upload(old: MasterData, upload: Upload, choices: ImportChoices) -> MasterData:
    """Each table in the upload replaces the kept one, except on dates that the upload lacks."""
    wanted = [table for table in upload.tables if table.table in (*KEPT_TABLES, "settings")]
    refuse(problem for table in wanted for problem in table.problems[:MAX_PROBLEMS])
    tables = dict(old.tables)
    for kind in KEPT_TABLES:
        if batch := tuple(_plain(table, choices) for table in upload.of_kind(kind) if table.rows):
            _check_cells(batch)
            tables[kind] = _with_batch(old.tables.get(kind, ()), batch)
    rows = (row for table in upload.of_kind("settings") for row in table.records())
    own = replace(
        choices,
        columns={**upload.columns, **choices.columns},
        codes={**upload.codes, **choices.codes},
        tables={**upload.kinds, **choices.tables},
    )
    return with_choices(with_settings(replace(old, tables=tables), rows, {}), own)


def _with_batch(earlier: tuple[Batch, ...], batch: Batch) -> tuple[Batch, ...]:
    """Leave and changes go with every roster, until a newer list of their kind replaces them."""
    if earlier and all(map(is_amendment, batch)):
        return tuple((*_not_replaced(other, batch), *batch) for other in earlier)
    others = [other for other in earlier if is_dated(batch) and not _days(other) <= _days(batch)]
    batch += _not_replaced(_amendments(earlier), batch)
    return (batch, *others)[:MAX_BATCHES]


def _amendments(batches: tuple[Batch, ...]) -> Batch:
    return tuple(table for batch in batches[:1] for table in batch if table.amends)


def _not_replaced(tables: Batch, new: Batch) -> Batch:
    kinds = {amendment_kind(table) for table in new if is_amendment(table)}
    return tuple(t for t in tables if not (is_amendment(t) and amendment_kind(t) in kinds))


def with_choices(old: MasterData, choices: ImportChoices) -> MasterData:
    chosen = old.choices(choices)
    return replace(
        old,
        columns=chosen.columns,
        codes=chosen.codes,
        date_order=chosen.date_order,
        kinds=chosen.tables,
    )


def with_settings(old: MasterData, rows: Iterable[Row], options: Mapping[str, Any]) -> MasterData:
    """A settings table, then the options, on top of what is kept. `None` forgets an option."""
    rows, findings = [(origin, {"value": "", **cells}) for origin, cells in rows], Findings()
    stated = {k: v for k, v in options.items() if v is not None and not isinstance(v, Usual)}
    build_options(rows, Options(), stated, findings)
    refuse(findings.problems)
    settings = {**old.settings, **{SETTING_NAMES[key(c["name"])]: c["value"] for _, c in rows}}
    settings |= {name: cell_text(name, stated[name]) if name in stated else "" for name in options}
    return replace(old, settings={name: text for name, text in settings.items() if text})


def with_tables(
    old: MasterData, tables: DayTables, kinds: Collection[str], when: date | None = None
) -> MasterData:
    """One day's tables as the usual ones.

    What is kept by date still decides who works and which rooms open on the dates that it covers.
    A dated roster takes over what people are and can do, and surgeons' dated hours their overlaps.
    In a weekly block schedule, the rooms and blocks become those of the weekday of `when`.
    """
    kept = dict(old.tables)
    for kind in (kind for kind in KEPT_TABLES if kind in kinds):
        rows = [_lasting(cells) for _, cells in tables.rows(kind) if not is_carried(cells)]
        dated = tuple(filter(is_dated, old.tables.get(kind, ())))
        if kind == "anesthesiologists":
            dated = tuple(tuple(_with_traits(table, rows) for table in batch) for batch in dated)
        if kind == "surgeons":
            overlaps = {row["surgeon"]: row["overlap_min"] for row in rows if row["overlap_min"]}
            dated = tuple(_with_overlaps(batch, overlaps) for batch in dated)
        if kind == "rooms" and old.has_dates("blocks"):
            rows += _other_rooms(old, rows)
        usual: Batch = (extract_of(kind, rows),) if rows else ()
        _check_cells(usual)
        usual += _amendments(old.tables.get(kind, ())) if usual else ()
        kept[kind] = (*dated, usual) if usual else dated
    weekly = [t for batch in old.tables.get("blocks", ()) for t in batch if is_dated([t])]
    weekly = [] if any(any(table.column("date")) for table in weekly) else weekly
    if when and weekly and {"rooms", "blocks"} & set(kinds):
        kept["blocks"] = _with_batch(kept["blocks"], (_weekday_schedule(tables, when),))
    settings = tables.rows("settings") if "settings" in kinds else ()
    return with_settings(replace(old, tables=kept), settings, {})


def with_overlap(old: MasterData, surgeon: str, minutes: int) -> MasterData:
    """A surgeon's flip-room overlap on all days. Their hours stay as they are."""
    batches = old.tables.get("surgeons", ())
    if all(map(is_dated, batches)):
        batches += ((extract_of("surgeons", []),),)
    kept = tuple(_with_overlaps(batch, {surgeon: str(minutes)}) for batch in batches)
    return replace(old, tables={**old.tables, "surgeons": kept})


def _with_overlaps(batch: Batch, overlaps: Mapping[str, str]) -> Batch:
    """A surgeon who has no row gets one, without hours or a date."""
    by_name = {name.casefold(): text for name, text in overlaps.items()}
    listed = {name.casefold() for table in batch for name in table.column("surgeon")}
    new = [name for name in overlaps if name.casefold() not in listed]
    last = batch[-1]
    cells = {
        c: texts + (new if c == "surgeon" else [""] * len(new)) for c, texts in last.cells.items()
    }
    rows = last.rows + [max(last.rows, default=1) + k for k in range(1, len(new) + 1)]

    def filled(table: Extract) -> Extract:
        pairs = zip(table.column("surgeon"), table.column("overlap_min"), strict=True)
        return table.with_cells(overlap_min=[by_name.get(n.casefold(), own) for n, own in pairs])

    return tuple(map(filled, (*batch[:-1], replace(last, rows=rows, cells=cells))))


def _lasting(cells: Mapping[str, str]) -> Mapping[str, str]:
    return {column: "" if column in RECENT_COLUMNS else text for column, text in cells.items()}


def _other_rooms(old: MasterData, rooms: list[Mapping[str, str]]) -> list[Mapping[str, str]]:
    """The kept rooms that the schedule opens only on other days."""
    names = {room["room_id"].casefold() for room in rooms}
    kept = (c for batch in old.tables.get("rooms", ()) for t in batch for _, c in t.records())
    blank = dict.fromkeys(COLUMNS["rooms"], "")
    return [{**blank, **c} for c in kept if c.get("room_id", "").casefold() not in names]


def _weekday_schedule(tables: DayTables, when: date) -> Extract:
    """The day's blocks, and a block without hours for each specialty of any other room."""
    rows = [cells for _, cells in tables.rows("blocks")]
    divided = {cells["room_id"] for cells in rows}
    rows += [
        {"room_id": room["room_id"], "specialty": specialty, "opens": "", "closes": ""}
        for _, room in tables.rows("rooms")
        if room["room_id"] not in divided
        for specialty in room["specialties"].split("|")
    ]
    return extract_of("blocks", rows).with_cells(weekday=[WEEKDAYS[when.weekday()]] * len(rows))


def without(old: MasterData, part: str) -> MasterData:
    if part == "matchings":
        return replace(old, columns={}, codes={}, kinds={}, date_order=None)
    if part == "settings":
        return replace(old, settings={})
    return replace(old, tables={kind: kept for kind, kept in old.tables.items() if kind != part})


def _with_traits(roster: Extract, people: list[Mapping[str, str]]) -> Extract:
    by_name = {cells["anesthesiologist_id"].casefold(): cells for cells in people}
    found = [by_name.get(name.casefold()) for name in roster.column("anesthesiologist_id")]
    columns = {
        trait: [p[trait] if p else old for p, old in zip(found, roster.column(trait), strict=True)]
        for trait in _TRAITS
    }
    return roster.with_cells(**{k: v for k, v in columns.items() if any(v) or k in roster.cells})


def _plain(table: Extract, choices: ImportChoices) -> Extract:
    """Durations in minutes, so that the unit of a later list does not apply to them.

    A roster loses its figures of recent work, which hold for one day.
    """
    if table.table != "durations":
        return replace(
            table, cells={k: v for k, v in table.cells.items() if k not in RECENT_COLUMNS}
        )
    return replace(in_minutes(table, choices), matching=())


def _days(batch: Batch) -> set[str]:
    return {text for table in batch if not table.amends for text in day_texts(table) or [""]}


def _check_cells(batch: Batch) -> None:
    """The cells of a roster, of surgeons and of posts hold codes, which are read for each date."""
    findings = Findings()
    for table in (t for t in batch if t.table not in ("anesthesiologists", "surgeons", "posts")):
        for origin, cells in table.records():
            findings.values((origin, {k: v for k, v in cells.items() if k in COLUMNS[table.table]}))
    refuse(findings.problems[:MAX_PROBLEMS])
