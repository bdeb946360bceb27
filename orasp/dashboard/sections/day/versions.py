"""Two versions of one day's tables: telling that they are, and carrying work across."""

from collections import Counter
from dataclasses import replace
from datetime import date

import pandas as pd

from orasp.files.days.continuing import continued
from orasp.files.days.proposing import with_proposals
from orasp.files.days.records import record_ids
from orasp.files.meaning.dates import readings, split_stamp
from orasp.files.meaning.tables import COLUMNS, MAIN_TABLES, DayTables
from orasp.model.plan import Plan
from orasp.model.words import listed

Cells = tuple[str, ...]


def _date_text(tables: DayTables) -> str:
    text = next((cells["date"] for _, cells in tables.rows("cases") if cells["date"]), "")
    return split_stamp(text)[0]


def date_in_words(tables: DayTables, chosen: str | None) -> str:
    """The chosen date, or else the cases' own: as the file writes it if it reads two ways."""
    dates = {date.fromisoformat(chosen)} if chosen else _dates_of(tables)
    return f"{min(dates):%A %d %B %Y}" if len(dates) == 1 else _date_text(tables)


def _dates_of(tables: DayTables) -> set[date]:
    """What the cases' date can be: nothing, or up to two readings."""
    return {day for day in readings(_date_text(tables)) if day}


def next_version(new: DayTables, old: DayTables, plan: Plan) -> DayTables | None:
    """The new tables as a change to the planned day, or `None` if they look like another day."""
    dates = _dates_of(new), _dates_of(old)
    if all(dates) and not dates[0] & dates[1]:
        return None
    staying = [t for t in COLUMNS if t != "cases" and _is_given(old, t) and not _is_given(new, t)]
    for table in staying:
        new = new.with_table(table, getattr(old, table))
    if staying:
        note = f"The new files have no {listed(staying)}, so these stay as they were."
        new = replace(new, warnings=(*new.warnings, note))
    new = continued(with_proposals(new), plan)
    planned = {booking.case_id for booking in plan.bookings}
    present = {name for _, name in record_ids(new, "cases")}
    return new if 2 * len(planned & present) >= min(len(planned), len(present)) else None


def _is_given(tables: DayTables, table: str) -> bool:
    return table not in tables.assumed and not getattr(tables, table).empty


def with_difference(edited: DayTables, before: DayTables, after: DayTables) -> DayTables:
    """The edited tables, with the rows that a second reading of their files added or dropped."""
    for table in MAIN_TABLES:
        if table in after.assumed:
            continue
        old, new = _rows(before, table), _rows(after, table)
        if table in edited.assumed:
            edited = edited.with_table(table, getattr(after, table))
        elif old != new:
            rows = [tuple(cells.values()) for _, cells in edited.rows(table)]
            for gone in (old - new).elements():
                if same := [row for row in rows if _is_version(row, gone)]:
                    rows.remove(same[0])
            rows += (new - old).elements()
            frame = pd.DataFrame(rows, range(2, len(rows) + 2), list(COLUMNS[table]), str)
            edited = edited.with_table(table, frame)
    return replace(edited, warnings=after.warnings, left_out=after.left_out)


def _rows(tables: DayTables, table: str) -> Counter[Cells]:
    return Counter(tuple(cells.values()) for _, cells in tables.rows(table))


def _is_version(row: Cells, read: Cells) -> bool:
    """The same id, which is the first column, or without one all the cells that were read."""
    if read[0]:
        return row[0] == read[0]
    return all(cell == other for cell, other in zip(read, row, strict=True) if cell)
