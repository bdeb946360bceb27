"""Pick a roster's rows of the planned date."""

from collections import Counter
from dataclasses import replace
from datetime import date
from itertools import pairwise

from orasp.files.meaning.columns import DateOrderUnknown
from orasp.files.meaning.dates import DATE_REMEDY, split_stamp, weekday_of
from orasp.files.meaning.extract import MAX_PROBLEMS, Extract
from orasp.files.meaning.import_choices import DATE_ORDERS, ImportChoices
from orasp.files.meaning.one_day import DateNeeded
from orasp.files.meaning.remarks import Routine
from orasp.files.meaning.roster_labels import NO_DAY, Label, Readings, read_labels
from orasp.model.errors import InputError, Origin, Problem, refuse

_SHORTEST_MONTH = 28


def day_texts(table: Extract) -> list[str]:
    """What each row says of its day. All are blank in a roster that holds for any day."""
    stamps = [split_stamp(text)[0] for text in table.column("shift_start")]
    found = (table.column("date"), stamps, table.column("weekday"))
    return next((texts for texts in found if any(texts)), stamps)


def on_the_day(tables: list[Extract], choices: ImportChoices, days: set[date]) -> list[Extract]:
    """Each roster's rows of the day. Of several, as of a sheet a week, one must cover it."""
    dated = [table for table in tables if any(day_texts(table))]
    if not days and len({text for table in dated for text in day_texts(table)}) > 1:
        raise _date_needed(dated, choices)
    picked = {table: _picked(table, choices, days) for table in dated}
    if dated and not any(table.rows for table in picked.values()):
        raise InputError(_not_covered(table, days) for table in dated)
    return [picked.get(table, table) for table in tables]


def _picked(table: Extract, choices: ImportChoices, days: set[date]) -> Extract:
    if not days:
        return table
    texts, orders = _readings(table, choices)
    options = {
        tuple(k for k, label in enumerate(labels) if label and label.fits(day)): (day, labels)
        for labels in orders
        for day in sorted(days)
    }
    options.pop((), None)
    if len(options) > 1:
        message = "The dates can be read in two ways, which give different people."
        remedy = "Say whether the day or the month comes first (--date-order)."
        raise DateOrderUnknown([Problem(message, remedy, Origin(table.label), "date")])
    if not options:
        return replace(table.keeping([]), warnings=())
    ((rows, (day, labels)),) = options.items()
    label = labels[rows[0]] or Label()
    refuse(_several_days(table.keeping(list(rows)), label, texts[rows[0]]))
    note = f"{table.label}: took the roster of '{texts[rows[0]]}' for {day:%A %d %B %Y}."
    unsure = label.day and not label.month
    note = f"{note} It names no month: check that it is the right one." if unsure else Routine(note)
    return replace(table.keeping(list(rows)), warnings=(*table.warnings, note))


def _several_days(table: Extract, label: Label, text: str) -> list[Problem]:
    """A roster of several weeks or months may have more than one Tuesday, or 3rd."""
    names = table.column("anesthesiologist_id")
    if len(set(table.rows)) == len(names) and (label.month or len(set(names)) == len(names)):
        return []
    message = f"The roster has more than one '{text}' for a person."
    return [Problem(message, "Write the dates in full.", Origin(table.label), "date")]


def _readings(table: Extract, choices: ImportChoices) -> tuple[list[str], list[list[Label | None]]]:
    """Each row's text, and its label in each order of day and month that is possible."""
    texts = day_texts(table)
    by_weekday = texts == table.column("weekday")
    pairs = read_labels(texts)
    if by_weekday:
        pairs = [_weekday(text, pair) for text, pair in zip(texts, pairs, strict=True)]
    refuse(_unreadable(table, texts, pairs, "weekday" if by_weekday else "date"))
    orders = [[pair[k] for pair in pairs] for k in (0, 1)]
    possible = [labels for labels in orders if all(labels)]
    if not possible:
        message = "Some dates have the day first, and some the month."
        raise InputError([Problem(message, "Write all one way.", Origin(table.label), "date")])
    if len(possible) > 1 and choices.date_order:
        return texts, [orders[DATE_ORDERS.index(choices.date_order)]]
    return texts, [labels for labels in possible if _has_near_days(labels)] or possible


def _weekday(text: str, pair: Readings) -> Readings:
    """In a column of weekdays, 2 is Tuesday."""
    if text.isdigit() and (number := weekday_of(text)) is not None:
        return Label(weekday=number), Label(weekday=number)
    return pair


def _has_near_days(labels: list[Label | None]) -> bool:
    """A roster runs from day to day, and not from 3 February to 3 March to 3 April."""
    days = sorted({day for label in set(labels) if label and (day := label.in_year(2000))})
    return any((b - a).days < _SHORTEST_MONTH for a, b in pairwise(days))


def _unreadable(
    table: Extract, texts: list[str], pairs: list[Readings], column: str
) -> list[Problem]:
    remedy = DATE_REMEDY if column == "date" else "Write its name, such as Monday."
    return [
        Problem(
            f"'{text[:60]}' is not a {column}." if text else f"The {column} is blank.",
            remedy,
            table.origin(k),
            column,
        )
        for k, text in enumerate(texts)
        if pairs[k] == NO_DAY
    ][:MAX_PROBLEMS]


def _date_needed(tables: list[Extract], choices: ImportChoices) -> DateNeeded:
    labels = [label for table in tables for label in _readings(table, choices)[1][0]]
    counts = Counter(d for label in labels if label and label.year and (d := label.in_year(0)))
    message = "The roster covers several days, and the cases have no date."
    remedy = f"Choose the date to plan (--date {min(counts, default=date(2026, 1, 31))})."
    error = DateNeeded([Problem(message, remedy, Origin(tables[0].label), "date")])
    error.dates = dict(sorted(counts.items()))
    return error


def _not_covered(table: Extract, days: set[date]) -> Problem:
    texts = day_texts(table)
    wanted = " or ".join(f"{day:%A %d %B %Y}" for day in sorted(days))
    message = f"The roster has nobody on {wanted}: it runs from '{texts[0]}' to '{texts[-1]}'."
    return Problem(message, "Give the roster that covers this date.", Origin(table.label), "date")
