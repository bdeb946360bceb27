"""Pick a roster's rows of the planned date."""

from collections import Counter
from dataclasses import replace
from datetime import date

from orasp.files.meaning.extract import Extract
from orasp.files.meaning.import_choices import ImportChoices
from orasp.files.meaning.remarks import LeftOut, Routine
from orasp.files.meaning.rosters.amendments import has_spans
from orasp.files.meaning.rosters.dates import day_texts, row_labels
from orasp.files.meaning.rosters.labels import Label
from orasp.files.meaning.rows.columns import DateOrderUnknown
from orasp.files.meaning.rows.one_day import DateNeeded, date_needed
from orasp.model.errors import InputError, Origin, Problem, refuse
from orasp.model.words import quoted

_WHEN = ("date", "weekday", "shift_start", "shift_end")


def on_the_day(tables: list[Extract], choices: ImportChoices, days: set[date]) -> list[Extract]:
    """Each roster's rows of the day. Of several, as of a sheet a week, one must cover it."""
    spans = {table: _within_spans(table, choices, days) for table in tables if has_spans(table)}
    dated = [table for table in tables if table not in spans and any(day_texts(table))]
    texts = {text for table in dated for text in day_texts(table) if text}
    if not days and (len(texts) > 1 or any(table.amends for table in dated)):
        raise _date_needed(dated, choices)
    picked = {table: _picked(table, choices, days) for table in dated}
    rosters = [table for table in dated if not table.amends]
    if rosters and not any(picked[table].rows for table in rosters):
        raise InputError(_not_covered(table, days) for table in rosters)
    return [(picked | spans).get(table, table) for table in tables]


def rostered_dates(tables: list[Extract], choices: ImportChoices, days: set[date]) -> set[date]:
    """Of a date's two readings, the one that the rosters name by day and month, or else both."""
    if len(days) < 2:
        return days
    dated = [t for t in tables if not (t.amends or has_spans(t)) and any(day_texts(t))]
    orders = (order for table in dated for order in row_labels(_without_undated(table), choices)[1])
    labels = {label for order in orders for label in order if label and label.month}
    return {day for day in days if any(label.fits(day) for label in labels)} or days


def _within_spans(table: Extract, choices: ImportChoices, days: set[date]) -> Extract:
    firsts, count = table.column("shift_start"), len(table.rows)
    lasts = [last or first for first, last in zip(firsts, table.column("shift_end"), strict=True)]
    ends = replace(table, rows=table.rows * 2, cells={"date": firsts + lasts})
    if not days:
        raise _date_needed([ends], choices)
    options = {
        tuple(k for k in range(count) if _spans(labels[k], labels[count + k], day))
        for labels in row_labels(ends, choices)[1]
        for day in days
    }
    if len(options) > 1:
        raise _order_unknown(table)
    cells = {name: texts for name, texts in table.cells.items() if name not in _WHEN}
    return replace(table, cells=cells).keeping(list(options.pop()))


def _spans(first: Label | None, last: Label | None, day: date) -> bool:
    start, end = (label and label.in_year(day.year) for label in (first, last))
    return bool(start and end and start <= day <= end)


def _order_unknown(table: Extract) -> DateOrderUnknown:
    message = "The dates can be read in two ways, which give different people."
    remedy = "Say whether the day or the month comes first (--date-order)."
    return DateOrderUnknown([Problem(message, remedy, Origin(table.label), "date")])


def _picked(table: Extract, choices: ImportChoices, days: set[date]) -> Extract:
    if not days:
        return table
    table = _without_undated(table)
    texts, orders = row_labels(table, choices)
    options = {
        tuple(k for k, label in enumerate(labels) if label and label.fits(day)): (day, labels)
        for labels in orders
        for day in sorted(days)
    }
    options.pop((), None)
    if len(options) > 1:
        raise _order_unknown(table)
    if not options:
        return replace(table.keeping([]), warnings=(), left_out=())
    ((rows, (day, labels)),) = options.items()
    label = labels[rows[0]] or Label()
    refuse(_several_days(table.keeping(list(rows)), label, texts[rows[0]]))
    note = f"{table.label}: took the roster of '{texts[rows[0]]}' for {day:%A %d %B %Y}."
    unsure = label.day and not label.month
    note = f"{note} It names no month: check that it is the right one." if unsure else Routine(note)
    kept = table.keeping(list(rows))
    cells = kept.cells | {"date": [day.isoformat()] * len(rows)}
    return replace(kept, cells=cells, warnings=(*table.warnings, note))


def _without_undated(table: Extract) -> Extract:
    """A row with no day does not hold up the others."""
    texts, names = day_texts(table), table.column("anesthesiologist_id")
    if not (blank := [k for k, text in enumerate(texts) if not text]):
        return table
    rows = quoted([str(table.rows[k]) for k in blank], 10).replace("'", "")
    note = f"{table.label}: left out for having no date: row {rows}. Fill it in to use them."
    left_out = [LeftOut(table.origin(k), "No date", names[k], can_be_kept=False) for k in blank]
    return replace(
        table, warnings=(*table.warnings, note), left_out=(*table.left_out, *left_out)
    ).keeping([k for k, text in enumerate(texts) if text])


def _several_days(table: Extract, label: Label, text: str) -> list[Problem]:
    """A roster of several weeks or months may have more than one Tuesday, or 3rd."""
    names = table.column("anesthesiologist_id")
    is_once = len(set(table.rows)) == len(names) and (label.month or len(set(names)) == len(names))
    if is_once or table.amends:
        return []
    message = f"The roster has more than one '{text}' for a person."
    return [Problem(message, "Write the dates in full.", Origin(table.label), "date")]


def _date_needed(tables: list[Extract], choices: ImportChoices) -> DateNeeded:
    labels = [
        label for table in tables for label in row_labels(_without_undated(table), choices)[1][0]
    ]
    counts = Counter(d for label in labels if label and label.year and (d := label.in_year(0)))
    message = "The roster covers several days, and the cases have no date."
    return date_needed(tables[0].label, message, counts)


def _not_covered(table: Extract, days: set[date]) -> Problem:
    texts = list(filter(None, day_texts(table)))
    wanted = " or ".join(f"{day:%A %d %B %Y}" for day in sorted(days))
    message = f"The roster has nobody on {wanted}: it runs from '{texts[0]}' to '{texts[-1]}'."
    return Problem(message, "Give the roster that covers this date.", Origin(table.label), "date")
