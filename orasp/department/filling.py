"""Fill in what a day's files lack, for the date of its cases."""

from contextlib import suppress
from dataclasses import replace
from datetime import date, timedelta

from orasp.department.master_data import KEPT_TABLES, Batch, MasterData, is_dated
from orasp.files.meaning.dates import weekday_of
from orasp.files.meaning.extract import Extract, extract_of
from orasp.files.meaning.headings.vocabulary import key
from orasp.files.meaning.import_choices import ImportChoices
from orasp.files.meaning.remarks import REMEMBERED, Routine
from orasp.files.meaning.rosters.amendments import is_amendment
from orasp.files.meaning.rosters.day import on_the_day
from orasp.files.meaning.rows.columns import DateOrderUnknown, Dates
from orasp.files.meaning.rows.one_day import chosen_dates, one_date
from orasp.files.reading import Upload
from orasp.model.errors import InputError
from orasp.model.words import listed


def planned_dates(upload: Upload, choices: ImportChoices) -> set[date]:
    """What the date of the cases can be: nothing, or up to two readings."""
    days = chosen_dates(choices, [0, 1])
    for table in upload.of_kind("cases"):
        with suppress(InputError):
            days = one_date(table, choices)[1]
    return days


def completed(upload: Upload, master_data: MasterData, choices: ImportChoices) -> Upload:
    """The upload with the kept tables that it lacks. Its own rooms are not given kept blocks."""
    days = planned_dates(upload, choices)
    own = {table.table for table in upload.tables if table.rows and not is_amendment(table)}
    own |= {"blocks"} if "rooms" in own else set()
    added = [
        table
        for kind in KEPT_TABLES
        if kind not in own and (batches := master_data.tables.get(kind))
        for table in _for_the_day(batches, choices, days)
    ]
    stated = {key(name) for table in upload.of_kind("settings") for name in table.column("name")}
    if lacking := [pair for pair in master_data.settings.items() if key(pair[0]) not in stated]:
        added.append(extract_of("settings", [{"name": k, "value": v} for k, v in lacking]))
    if not added:
        return upload
    kinds = listed(list(dict.fromkeys(table.table for table in added)))
    note = Routine(f"Taken from the remembered department: {kinds}.")
    tables = [*upload.tables, *(replace(t, label=t.label + REMEMBERED) for t in added)]
    return replace(upload, tables=_one_settings_table(tables), warnings=(*upload.warnings, note))


def _one_settings_table(tables: list[Extract]) -> tuple[Extract, ...]:
    """One settings table, the day's rows and then the kept ones: two would draw a warning."""
    settings = [table for table in tables if table.table == "settings"]
    if len(settings) != 2:
        return tuple(tables)
    own, kept = settings
    cells = {name: own.column(name) + kept.column(name) for name in kept.cells}
    rows = own.rows + [row + max(own.rows, default=0) for row in kept.rows]
    return (*(t for t in tables if t not in settings), replace(own, rows=rows, cells=cells))


def _for_the_day(batches: tuple[Batch, ...], choices: ImportChoices, days: set[date]) -> Batch:
    """If none covers the date, reading the newest says so."""
    batch = next((batch for batch in batches if _covers(batch, choices, days)), batches[0])
    is_roster = batch[0].table == "anesthesiologists" and is_dated(batch)
    return (*batch, *_last_nights(batches, choices, days)) if is_roster else batch


def _last_nights(batches: tuple[Batch, ...], choices: ImportChoices, days: set[date]) -> Batch:
    """The roster that ends on the day before, whose night shift runs into this one."""
    eves = {day - timedelta(1) for day in days}
    batch = next((batch for batch in batches if _covers(batch, choices, eves)), ())
    if _covers(batch, choices, days) or not any(_covers(b, choices, days) for b in batches):
        return ()
    return tuple(table for table in batch if is_dated([table]))


def _covers(batch: Batch, choices: ImportChoices, days: set[date]) -> bool:
    if not (days and is_dated(batch)):
        return True
    try:
        if batch[0].table == "anesthesiologists":
            on_the_day(list(batch), choices, days)
            return True
        return any(_names_day(table, choices, day) for table in batch for day in days)
    except InputError as error:
        return isinstance(error, DateOrderUnknown)


def _names_day(table: Extract, choices: ImportChoices, day: date) -> bool:
    if not any(table.column("date")):
        return day.weekday() in map(weekday_of, table.column("weekday"))
    dates = Dates(table, choices)
    return any(day in dates.read(order) for order in dates.orders)
