"""From tables of text to a `Day`, and back."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import asdict, replace
from itertools import count
from typing import Any

from orasp.files.days.estimates import fill_durations, usual_durations
from orasp.files.days.rules import (
    equipment_of,
    rooms_with_blocks,
    surgeons_of,
    unlisted_equipment,
    with_single_kinds,
)
from orasp.files.days.settings import build_options
from orasp.files.days.spelling import near_misses, unified
from orasp.files.meaning.dates import readings, split_stamp
from orasp.files.meaning.findings import Findings
from orasp.files.meaning.remarks import Routine
from orasp.files.meaning.tables import COLUMNS, MAIN_TABLES, RECORD_TABLES, DayTables, Row
from orasp.files.meaning.values import cell_text
from orasp.model.day import Day
from orasp.model.errors import InputError, Origin, Problem
from orasp.model.limits import MAX_CASES
from orasp.model.options import Options
from orasp.model.proposals import describe_rooms, describe_staff, propose_rooms, propose_staff
from orasp.model.records import Anesthesiologist, Case, Room
from orasp.model.strains import strains
from orasp.model.validation import Record, day_problems
from orasp.model.words import quoted

_ONE_SPELLING = "If so, spell it one way in every table."
_IDS = {
    "cases": ("case_id", "C"),
    "rooms": ("room_id", "OR"),
    "anesthesiologists": ("anesthesiologist_id", "A"),
}


def build_day(tables: DayTables, **options: Any) -> Day:
    """The day in these tables. Keyword arguments override its settings table.

    Raises one `InputError` that lists both unreadable cells and reasons why no plan can exist.
    """
    tables, spellings = unified(with_single_kinds(tables))
    findings = Findings(warnings=[*tables.assumed.values(), *tables.warnings, *spellings])
    usual = Options(durations="history") if tables.fit else Options()
    chosen = build_options(tables.rows("settings"), usual, options, findings)
    cases = _cases(tables, findings)
    rooms = tuple(Room(**row) for row in _expand(tables, "rooms", findings))
    staff = tuple(Anesthesiologist(**row) for row in _expand(tables, "anesthesiologists", findings))
    rooms = rooms_with_blocks(rooms, tables, findings)
    surgeons, equipment = surgeons_of(tables, cases, findings), equipment_of(tables, findings)
    findings.warnings += unlisted_equipment(cases, equipment)
    if tables.fit:
        findings.warnings += [
            Routine(f"Case log: {tables.fit.history.summary()}"),
            *tables.fit.history.warnings,
        ]
    elif chosen.durations == "history":
        remedy = "Give one (--history), or choose other durations."
        findings.problems.append(Problem("There is no case log to resample.", remedy))
    offers = [f"Is the specialty '{old}' the same as '{new}'?" for old, new in near_misses(tables)]
    if problems := [*findings.problems, *day_problems(cases, rooms, staff, surgeons, equipment)]:
        raise InputError([*problems, *(Problem(offer, _ONE_SPELLING) for offer in offers)])
    findings.warnings += [f"{offer} {_ONE_SPELLING}" for offer in offers]
    dates = tables.dates()
    day = Day(
        cases=cases,
        rooms=rooms,
        anesthesiologists=staff,
        surgeons=surgeons,
        equipment=equipment,
        options=chosen,
        date=min(dates) if len(dates) == 1 else None,
        assumed=tuple(tables.assumed),
    )
    return replace(day, warnings=(*findings.warnings, *strains(day)))


def with_proposals(tables: DayTables, roles: Mapping[str, str] | None = None) -> DayTables:
    """The tables with rooms and a roster proposed anew, where they are missing or assumed.

    People have the `roles` that the case list gave them, or else keep those assumed before.
    """
    wanted = {t for t in MAIN_TABLES[1:] if t in tables.assumed or getattr(tables, t).empty}
    if not wanted:
        return tables
    plain, ignored = unified(tables)[0], Findings()
    cases = [case for case in _cases(plain, ignored) if case.specialty and 0 < case.mean_min < 1e5]
    if not 0 < len(cases) <= MAX_CASES:
        return tables
    rooms = tuple(Room(**row) for row in _expand(plain, "rooms", ignored))
    if "rooms" in wanted or not rooms:
        rooms = propose_rooms(cases, tables.fit.history.turnovers() if tables.fit else {})
    if roles is None:
        before = (cells for _, cells in plain.rows("anesthesiologists"))
        roles = {c["anesthesiologist_id"]: c["role"] or Anesthesiologist.role for c in before}
    staff = propose_staff(cases, rooms, roles=roles)
    records: dict[str, Iterable[Record]] = {"rooms": rooms, "anesthesiologists": staff}
    notes = {"rooms": describe_rooms(rooms), "anesthesiologists": describe_staff(staff)}
    proposed = DayTables.of({table: _record_rows(table, records[table]) for table in wanted})
    for table in wanted:
        tables = tables.with_table(table, getattr(proposed, table))
    return replace(
        tables, assumed={table: note for table, note in notes.items() if table in wanted}
    )


def _cases(tables: DayTables, findings: Findings) -> tuple[Case, ...]:
    rows = _expand(tables, "cases", findings)
    dates = list(dict.fromkeys(row.pop("date") for row in rows if "date" in row))
    if len({frozenset(readings(split_stamp(text)[0])) for text in dates}) > 1:
        message = f"The cases are on several dates: {quoted(dates)}."
        origin = Origin(rows[0]["origin"].file)
        findings.problems.append(Problem(message, "Keep the rows of one day.", origin, "date"))
    fill_durations(rows, usual_durations(tables.rows("durations"), findings), tables.fit, findings)
    return tuple(Case(**{"specialty": "", **row}) for row in rows)


def _expand(
    tables: DayTables, table: str, findings: Findings, numbered_rows: bool = False
) -> list[dict[str, Any]]:
    """The fields of each record: rows are repeated by their count, and given ids."""
    column, prefix = _IDS[table]
    records: list[dict[str, Any]] = []
    for row, (origin, cells) in enumerate(tables.rows(table)):
        values: dict[str, Any] = findings.values((origin, cells)) | {"origin": origin}
        values |= {"row": row} if numbered_rows else {}
        copies = values.pop("count", 1)
        if not 0 <= copies <= MAX_CASES or (copies > 1 and len(records) > MAX_CASES):
            remedy = f"Give a count from 0, and at most {MAX_CASES:,} in all."
            findings.problems.append(Problem(f"The count is {copies}.", remedy, origin, "count"))
            copies = 1
        if table == "cases" and column not in values and not cells["count"]:
            values["has_own_id"] = False
        if table != "cases" and not cells["count"]:
            values.setdefault(column, "")  # a forgotten id is a fault, not one to make up
        for copy in range(1, copies + 1):
            numbered = copies > 1 and column in values
            records.append(values | ({column: f"{values[column]}-{copy}"} if numbered else {}))
    fresh = _fresh_ids(prefix, len(records), {record.get(column) for record in records})
    return [record if column in record else record | {column: next(fresh)} for record in records]


def record_ids(tables: DayTables, table: str) -> list[tuple[int, str]]:
    """Each record's place among the table's rows, and its id."""
    records = _expand(tables, table, Findings(), numbered_rows=True)
    return [(record["row"], record[_IDS[table][0]]) for record in records]


def _fresh_ids(prefix: str, total: int, taken: set[Any]) -> Iterator[str]:
    width = max(2, len(str(total)))
    return (name for number in count(1) if (name := f"{prefix}{number:0{width}}") not in taken)


def day_tables(day: Day) -> DayTables:
    """The tables from which `build_day` makes this day again."""
    defaults = asdict(Options(preset=day.options.preset)) | {"preset": Options.preset}
    rows = {table: list(_record_rows(table, getattr(day, table))) for table in RECORD_TABLES}
    blocks = _record_rows("blocks", (block for room in day.rooms for block in room.blocks))
    owners = (room.room_id for room in day.rooms for _ in room.blocks)
    rows["blocks"] = [
        (origin, {**cells, "room_id": name})
        for (origin, cells), name in zip(blocks, owners, strict=True)
    ]
    changed = [item for item in asdict(day.options).items() if item[1] != defaults[item[0]]]
    rows["settings"] = [
        (Origin("settings", number), {"name": name, "value": cell_text(name, value)})
        for number, (name, value) in enumerate(changed, start=2)
    ]
    return replace(DayTables.of(rows), date=day.date)


def _record_rows(table: str, records: Iterable[Record]) -> Iterator[Row]:
    """Roles are blank where all are physicians, and so is the usual limit of rooms."""
    rows = [
        {name: cell_text(name, getattr(record, name, None)) for name in COLUMNS[table]}
        for record in records
    ]
    usual = {"max_rooms": str(Anesthesiologist.max_rooms)}
    if all(cells.get("role") == Anesthesiologist.role for cells in rows):
        usual["role"] = Anesthesiologist.role
    for number, cells in enumerate(rows, start=2):
        yield Origin(table, number), {k: "" if usual.get(k) == v else v for k, v in cells.items()}
