"""Rooms and blocks that close after midnight."""

from dataclasses import replace

from orasp.files.meaning.rows.clocks import past_midnight
from orasp.files.meaning.tables import DayTables


def with_nights(tables: DayTables) -> tuple[DayTables, list[str]]:
    """The tables with 20:00 to 04:00 as 20:00 to 28:00, and a warning for each such row."""
    warnings: list[str] = []
    for table in ("rooms", "blocks"):
        frame = getattr(tables, table)
        if {"room_id", "opens", "closes"} <= set(frame.columns):
            columns = (frame[name].fillna("") for name in ("room_id", "opens", "closes"))
            closes, notes = past_midnight(*([str(c).strip() for c in cells] for cells in columns))
            if notes:
                tables = replace(tables, **{table: frame.assign(closes=closes)})
                warnings += notes
    return tables, list(dict.fromkeys(warnings))
