"""Add a case to a day's tables, or take one out. The other cases keep their ids."""

from itertools import count

from orasp.files.days.pins import with_cells
from orasp.files.meaning.tables import DayTables, Row
from orasp.model.errors import Origin


def with_case(tables: DayTables, **cells: str) -> tuple[DayTables, str]:
    """The tables with one more case, and the id that it was given."""
    rows = _rows(tables)
    taken = {row["case_id"].casefold() for _, row in rows}
    name = next(f"ADD{number}" for number in count(1) if f"add{number}" not in taken)
    origin = Origin("cases", max((origin.row or 1 for origin, _ in rows), default=1) + 1)
    return _with_rows(tables, [*rows, (origin, cells | {"case_id": name})]), name


def without_case(tables: DayTables, name: str) -> DayTables:
    return _with_rows(tables, [row for row in _rows(tables) if row[1]["case_id"] != name])


def _rows(tables: DayTables) -> list[Row]:
    """One row a case, each with its id written out."""
    return list(with_cells(tables, "cases", "").rows("cases"))


def _with_rows(tables: DayTables, rows: list[Row]) -> DayTables:
    return tables.with_table("cases", DayTables.of({"cases": rows}).cases)
