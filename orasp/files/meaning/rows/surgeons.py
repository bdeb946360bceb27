"""The hours of surgeons, or of posts, on the planned date."""

from datetime import date

from orasp.files.meaning.cell_words import is_placeholder
from orasp.files.meaning.dates import weekday_of
from orasp.files.meaning.extract import Extract
from orasp.files.meaning.import_choices import ImportChoices
from orasp.files.meaning.rows.clocks import split_ranges
from orasp.files.meaning.rows.columns import Dates
from orasp.files.meaning.rows.one_day import only_day


def hours_on(table: Extract, choices: ImportChoices, days: set[date]) -> Extract:
    """The rows of the date or its weekday, and those that name no day."""
    table = split_ranges(table, "starts", "ends") if "starts" in table.cells else table
    hours = {name: table.cells[name] for name in ("starts", "ends") if name in table.cells}
    table = table.with_cells(
        **{name: ["" if is_placeholder(t) else t for t in texts] for name, texts in hours.items()}
    )
    if not days or not any(table.column("date") + table.column("weekday")):
        return table
    day, dates = only_day(days, table.label), Dates(table, choices)
    assert day is not None
    orders = [found for order in dates.orders if day in (found := dates.read(order))]
    own = orders[0] if orders else dates.read(dates.orders[0])
    weekdays = map(weekday_of, table.column("weekday"))
    return table.keeping(
        [
            k
            for k, (dated, weekday) in enumerate(zip(own, weekdays, strict=True))
            if dated in (day, None) and weekday in (day.weekday(), None)
        ]
    )
