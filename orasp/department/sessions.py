"""The kept blocks as the sessions of a span of dates."""

from datetime import date

from orasp.department.master_data import Batch, MasterData, is_dated
from orasp.files.meaning.dates import weekday_of
from orasp.files.meaning.extract import Extract
from orasp.files.meaning.import_choices import ImportChoices
from orasp.files.meaning.remarks import REMEMBERED
from orasp.files.meaning.rows.columns import Dates
from orasp.files.waiting.sessions import days_between


def kept_sessions(
    master_data: MasterData, choices: ImportChoices, first: date | None, last: date | None
) -> list[Extract]:
    """Each date has the blocks of the first batch that covers it. Raises `DatesNeeded`."""
    batches = [_days(b, choices) for b in master_data.tables.get("blocks", ()) if is_dated(b)]
    if not batches:
        return []
    label, rows = f"blocks{REMEMBERED}", list[dict[str, str]]()
    for day in days_between(first, last, label):
        found = ([cells for when, cells in b if when in (day, day.weekday())] for b in batches)
        rows += ({**cells, "date": str(day)} for cells in next(filter(None, found), []))
    names = dict.fromkeys(name for row in rows for name in row)
    cells = {name: [row.get(name, "") for row in rows] for name in names}
    return [Extract(label, "blocks", (), list(range(2, len(rows) + 2)), cells)]


def _days(batch: Batch, choices: ImportChoices) -> list[tuple[date | int | None, dict[str, str]]]:
    """Each row's date, or else its weekday, and its cells."""
    return [
        (day or weekday_of(cells.get("weekday", "")), dict(cells))
        for table in batch
        for day, (_, cells) in zip(Dates(table, choices).certain(), table.records(), strict=True)
    ]
