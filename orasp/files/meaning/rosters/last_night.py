"""Shifts of the day before, as far as they run into the planned date."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date

from orasp.files.meaning.extract import Extract
from orasp.files.meaning.import_choices import ImportChoices
from orasp.files.meaning.remarks import Routine
from orasp.files.meaning.rosters import NAME
from orasp.files.meaning.rosters.dates import day_texts, row_labels
from orasp.files.meaning.rosters.shifts import between
from orasp.model.clock import MINUTES_PER_DAY, clock

# Their hours were planned, and any call was paid, with the day before.
_CARRIED = {"shift_start": "00:00", "must_leave": "yes", "idle_cost": "0", "must_call": ""}


def is_carried(cells: Mapping[str, str]) -> bool:
    """Whether a row is the rest of last night's shift."""
    return all(cells.get(column, "") == text for column, text in _CARRIED.items())


def lacks_eve(table: Extract, choices: ImportChoices, day: date) -> bool:
    """On the 1st, the 31st of a roster that names no month is not the day before."""
    if day.day > 1 or table.amends or not any(day_texts(table)):
        return False
    return any(
        label and label.day and not label.month for label in row_labels(table, choices)[1][0]
    )


def with_last_night(today: list[Extract], eve: list[Extract]) -> list[Extract]:
    """Each table of today with those of its twin of the `eve` who are still there.

    Whoever works today keeps today's shift, and whoever has a post takes no case anyway.
    """
    working = {name.casefold() for table in today for name in table.column(NAME)}
    mornings = [_morning(table, working) for table in eve]
    carried = {name.casefold() for table in mornings for name in table.column(NAME)}
    return [_joined(*pair, carried) for pair in zip(today, mornings, strict=True)]


def _morning(eve: Extract, working: set[str]) -> Extract:
    ends = {
        k: clock(hours.end - MINUTES_PER_DAY)
        for k, (_, cells) in enumerate(eve.records())
        if (hours := between(cells["shift_start"], cells["shift_end"]))
        if hours.start < MINUTES_PER_DAY < hours.end
        if cells.get(NAME) and cells[NAME].casefold() not in working and not cells.get("post")
    }
    cells = {column: [text] * len(ends) for column, text in _CARRIED.items()}
    return eve.keeping(list(ends)).with_cells(**cells, shift_end=list(ends.values()))


def _joined(today: Extract, morning: Extract, carried: set[str]) -> Extract:
    left_out = tuple(row for row in today.left_out if row.what.casefold() not in carried)
    table = replace(today, left_out=left_out)
    if not morning.rows:
        return table
    cells = {
        name: today.column(name) + morning.column(name) for name in today.cells | morning.cells
    }
    people = zip(morning.column(NAME), morning.column("shift_end"), strict=True)
    note = Routine(
        "off today, but still on last night's shift: "
        f"{', '.join(f'{name} until {end}' for name, end in people)}. "
        "They must leave then, so they get no case that is planned to end later."
    )
    return replace(table, rows=today.rows + morning.rows, cells=cells).noting(note)
