"""The records that a table's rows stand for, and their ids."""

from collections.abc import Iterator
from itertools import count
from typing import Any

from orasp.files.days.estimates import Estimates, fill_durations
from orasp.files.meaning.dates import readings, split_stamp
from orasp.files.meaning.findings import Findings
from orasp.files.meaning.session_words import half_day_of
from orasp.files.meaning.tables import DayTables
from orasp.model.errors import Origin, Problem
from orasp.model.limits import MAX_CASES
from orasp.model.records import Case
from orasp.model.words import quoted

_IDS = {
    "cases": ("case_id", "C"),
    "rooms": ("room_id", "OR"),
    "anesthesiologists": ("anesthesiologist_id", "A"),
}


def cases_of(
    tables: DayTables, findings: Findings, estimates: Estimates | None = None
) -> tuple[Case, ...]:
    rows = record_fields(tables, "cases", findings)
    dates = list(dict.fromkeys(row.pop("date") for row in rows if "date" in row))
    if len({frozenset(readings(split_stamp(text)[0])) for text in dates}) > 1:
        message = f"The cases are on several dates: {quoted(dates)}."
        origin = Origin(rows[0]["origin"].file)
        findings.problems.append(Problem(message, "Keep the rows of one day.", origin, "date"))
    for row in (row for row in rows if "session" in row):
        half = half_day_of(row["session"])
        row["session"] = row["session"] if half is None else half
    fill_durations(rows, tables, findings, {} if estimates is None else estimates)
    return tuple(Case(**{"specialty": "", **row}) for row in rows)


def record_fields(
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
    records = record_fields(tables, table, Findings(), numbered_rows=True)
    return [(record["row"], record[_IDS[table][0]]) for record in records]


def _fresh_ids(prefix: str, total: int, taken: set[Any]) -> Iterator[str]:
    width = max(2, len(str(total)))
    return (name for number in count(1) if (name := f"{prefix}{number:0{width}}") not in taken)
