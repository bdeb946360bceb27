"""Change one record's cells in a day's tables."""

from orasp.files.days.records import record_ids
from orasp.files.meaning.tables import COLUMNS, DayTables, Row


def with_cells(tables: DayTables, table: str, name: str, **cells: str) -> DayTables:
    """The tables with the record of this id changed. Rows with a count are written out first."""
    id_column, rows = COLUMNS[table][0], list(tables.rows(table))
    written: list[Row] = [
        (
            rows[k][0],
            {**rows[k][1], id_column: record_id, "count": ""}
            | (cells if record_id == name else {}),
        )
        for k, record_id in record_ids(tables, table)
    ]
    return tables.with_table(table, getattr(DayTables.of({table: written}), table))
