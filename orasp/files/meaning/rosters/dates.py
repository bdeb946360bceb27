"""The day of each row of a roster, in each order of day and month that is possible."""

from collections.abc import Iterable
from itertools import accumulate, pairwise

from orasp.files.meaning.dates import DATE_REMEDY, split_stamp, weekday_of
from orasp.files.meaning.extract import MAX_PROBLEMS, Extract
from orasp.files.meaning.import_choices import DATE_ORDERS, ImportChoices
from orasp.files.meaning.rosters.labels import NO_DAY, Label, Readings, read_labels
from orasp.model.errors import InputError, Origin, Problem, refuse

_SHORTEST_MONTH = 28


def day_texts(table: Extract) -> list[str]:
    """What each row says of its day. All are blank in a roster that holds for any day."""
    stamps = [split_stamp(text)[0] for text in table.column("shift_start")]
    found = (table.column("date"), stamps, table.column("weekday"))
    return _filled_down(next((texts for texts in found if any(texts)), stamps))


def _filled_down(texts: list[str]) -> list[str]:
    """A day may be written once for its group."""
    written = [text for text in texts if text]
    if len(written) != len(set(written)):
        return texts
    filled: Iterable[str] = accumulate(texts, lambda above, text: text or above)
    return list(filled)


def row_labels(
    table: Extract, choices: ImportChoices
) -> tuple[list[str], list[list[Label | None]]]:
    """Each row's text, and its label in each order of day and month that is possible."""
    texts = day_texts(table)
    by_weekday = texts == _filled_down(table.column("weekday"))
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
