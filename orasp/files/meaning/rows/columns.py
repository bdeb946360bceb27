"""Values that take a whole column to read: the unit of durations, and the order of dates."""

from collections.abc import Callable
from datetime import date
from statistics import median
from typing import TypeVar

from orasp.files.meaning import values
from orasp.files.meaning.dates import possible_orders, readings, split_stamp
from orasp.files.meaning.extract import Extract
from orasp.files.meaning.headings.contents import are_codes
from orasp.files.meaning.headings.headers import SAMPLE_ROWS
from orasp.files.meaning.headings.vocabulary import key, qualifier_of, unit_of
from orasp.files.meaning.import_choices import DATE_ORDERS, ImportChoices
from orasp.files.meaning.rows.needs import durations_doubted
from orasp.model.clock import MINUTES_PER_DAY
from orasp.model.errors import InputError, Origin, Problem

Value = TypeVar("Value")
DATED_COLUMNS = ("date", "start", "booked_start", "actual_start", "end", "actual_end")
LONGEST_HOURS, TYPICAL_HOURS = 18, 6  # no list of minutes stays below these


class DateOrderUnknown(InputError):
    """The dates read both ways, and it matters which is meant."""


def parsed(texts: list[str], parser: Callable[[str], Value]) -> list[Value | None]:
    """Each text's value, or None where it is blank or cannot be read."""
    known: dict[str, Value | None] = {"": None}
    for text in set(texts) - {""}:
        try:
            known[text] = parser(text)
        except ValueError:
            known[text] = None
    return [known[text] for text in texts]


def minutes_per_unit(
    table: Extract, column: str, choices: ImportChoices
) -> tuple[float, list[str]]:
    """What a bare number in a column of durations stands for, and a warning if that is a guess.

    Raises a `Question` if the numbers look like codes, and another column like the durations.
    """
    heading = table.heading(column)
    unit = unit_of(heading) or choices.duration_unit
    is_open = column in ("mean_min", "actual_min") and key(heading) not in choices.matched()
    cells = [text for text in table.column(column)[:SAMPLE_ROWS] if text]
    if table.likely and is_open and unit != "hours" and are_codes(cells):
        raise durations_doubted(table, column)
    if unit:
        return (60 if unit == "hours" else 1), []
    numbers = [n for n in parsed(list(set(table.column(column))), values.number) if n and n > 0]
    if not numbers or max(numbers) > LONGEST_HOURS or median(numbers) > TYPICAL_HOURS:
        return 1, []
    in_days = median(numbers) < 0.2 and max(numbers) < 0.75
    unit = "a spreadsheet's fractions of a day" if in_days else "hours"
    warning = f"{table.label}: '{heading}' is read as {unit}, since its numbers are so small."
    return (MINUTES_PER_DAY if in_days else 60), [f"{warning} If not, choose its unit."]


def prefers_stamps(table: Extract) -> bool:
    """Whether the real times are in the room, and the real duration is of a part of that."""
    length, *edges = (
        qualifier_of(table.heading(name)) for name in ("actual_min", "actual_start", "actual_end")
    )
    return edges == ["room", "room"] and length in ("cutting", "anesthesia")


def elapsed(start: str, end: str, order: int) -> float | None:
    """Minutes from one time or stamp to another. Without dates, an earlier end is past midnight."""
    (first_day, first), (last_day, last) = split_stamp(start), split_stamp(end)
    try:
        minutes = values.clock_time(last) - values.clock_time(first)
    except ValueError:
        return None
    if not (first_day and last_day):
        return minutes % MINUTES_PER_DAY
    if first_day == last_day:
        return minutes
    pairs = list(zip(readings(first_day), readings(last_day), strict=True))
    days = [(b - a).days for a, b in (pairs[order], pairs[1 - order]) if a and b]
    return minutes + MINUTES_PER_DAY * min(days, key=abs) if days else None


class Dates:
    """Each row's date: from the date column, or else from the row's first time stamp."""

    def __init__(self, table: Extract, choices: ImportChoices) -> None:
        self.texts, self._label = [""] * len(table.rows), table.label
        for name in (name for name in DATED_COLUMNS if name in table.cells):
            if all(self.texts):
                break
            days = parsed(table.cells[name], lambda text: split_stamp(text)[0])
            raw = table.cells[name] if name == "date" else [""] * len(days)
            self.texts = [
                old or new or text for old, new, text in zip(self.texts, days, raw, strict=True)
            ]
        try:
            self.orders = possible_orders(self.texts)
        except ValueError as clash:
            problem = Problem(str(clash), "Write all dates one way.", Origin(table.label), "date")
            raise InputError([problem]) from None
        if choices.date_order and len(self.orders) > 1:
            self.orders = [DATE_ORDERS.index(choices.date_order)]

    def read(self, order: int) -> list[date | None]:
        return [readings(text)[order] for text in self.texts]

    def certain(self) -> list[date | None]:
        """Raises `DateOrderUnknown` unless the order is known."""
        if len(self.orders) > 1:
            raise self.doubt()
        return self.read(self.orders[0])

    def doubt(self) -> DateOrderUnknown:
        example = next(text for text in self.texts if len(set(readings(text))) > 1)
        first, second = (f"{day:%d %B %Y}" for day in readings(example))
        message = f"'{example}' could be {first} or {second}, and no date in the file tells which."
        remedy = "Say whether the day or the month comes first (--date-order)."
        return DateOrderUnknown([Problem(message, remedy, Origin(self._label), "date")])
