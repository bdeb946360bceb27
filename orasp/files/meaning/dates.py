"""Dates and time stamps, whose order of day and month only a whole column can tell."""

import re
from collections.abc import Iterable
from datetime import date, timedelta
from functools import lru_cache

from orasp.files.meaning.headings.words import plain_words

# English, German, French and Spanish beginnings.
_MONTHS = (
    "jan|ene", "feb|fev", "mar|mrz", "apr|avr|abr", "may|mai", "jun|juin",
    "jul|juil", "aug|aou|ago", "sep", "oct|okt", "nov", "dec|dez|dic",
)  # fmt: skip
_WEEKDAYS = (
    "mo|lun",
    "tu|die|di$|mar",
    "we|mi|mer",
    "th|don|do$|jeu|jue",
    "fr|ven|vie",
    "sa",
    "su|so|dim|dom",
)
_COMPACT = re.compile(  # a date, and a time without a colon
    r"(?:(?P<day>.{6,40}?)[ T,_:-]+(?=\d{3})|(?P<digits>(?:19|20)\d{6})-?(?=\d{4}))"
    r"(?P<hour>[01]\d|2[0-4]|\d(?=\d\d(?!\d)))(?P<minute>[0-5]\d)(?:[0-5]\d)?"
    r"(?P<half> ?[ap]m?)?(?: ?(?:h|hrs|uhr)|z|[+-]\d\d:?\d\d)?",
    re.IGNORECASE,
)
_CLOCK = re.compile(
    r"([ T,]+|(?<=\d{4}):)(?=\d{1,2}(?::\d\d|h\d\d|\.\d\d$| ?[ap]m))", re.IGNORECASE
)
_SERIAL = re.compile(r"([3-6]\d{4})(?:[.,](\d+))?")
_SPREADSHEET_EPOCH = date(1899, 12, 30)
DATE_REMEDY = "Write a date, such as 2026-01-31."


def split_stamp(text: str) -> tuple[str, str]:
    """The date and the time in a cell, as texts. Either may be empty."""
    if serial := _SERIAL.fullmatch(text):
        return serial[1], f"0.{serial[2]}" if serial[2] else ""
    if (gap := _CLOCK.search(text)) and readings(text[: gap.start()]) != (None, None):
        return text[: gap.start()], text[gap.end() :]
    if (stamp := _COMPACT.fullmatch(text)) and any(
        readings(day := stamp["day"] or stamp["digits"])
    ):
        return day, f"{stamp['hour']}:{stamp['minute']}{stamp['half'] or ''}"
    return (text, "") if len(text) > 5 and readings(text) != (None, None) else ("", text)


@lru_cache(maxsize=20_000)
def readings(text: str) -> tuple[date | None, date | None]:
    """The date if the day comes first, and if the month does. They are equal where it is plain."""
    if _SERIAL.fullmatch(text):
        return (_SPREADSHEET_EPOCH + timedelta(int(text[:5])),) * 2
    if compact := re.fullmatch(r"((?:19|20)\d\d)([01]\d)([0-3]\d)", text):
        return (_date(*compact.groups()),) * 2
    if ":" in text or len(text) > 40:
        return None, None
    numbers = re.findall(r"[0-9]+", text)
    words = re.findall(r"[a-z]{3,}", plain_words(text))
    months = [k for word in words for k, name in enumerate(_MONTHS, 1) if re.match(name, word)]
    if len(numbers) == 2 and months:
        day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
        return (_date(year, str(months[-1]), day),) * 2
    if len(numbers) != 3:
        return None, None
    first, second, third = numbers
    if len(first) == 4:
        return (_date(first, second, third),) * 2
    day_first, month_first = _date(third, second, first), _date(third, first, second)
    if re.search(r"\d\. ?\d+\.", text):  # where points are the custom, so is the day first
        return (day_first or month_first,) * 2
    return day_first, month_first


def _date(year: str, month: str, day: str) -> date | None:
    if len(year) not in (2, 4) or len(month) > 2 or len(day) > 2:
        return None
    try:
        return date(int(year) + 2000 * (len(year) == 2), int(month), int(day))
    except ValueError:
        return None


def possible_orders(texts: Iterable[str]) -> list[int]:
    """Of day first (0) and month first (1), those that read all dates. One, if both read alike.

    Raises `ValueError` with two of the dates if each order fails on some.
    """
    pairs = {text: readings(text) for text in set(texts)}
    misfits = [
        sorted(t for t, pair in pairs.items() if pair[1 - k] and not pair[k]) for k in (0, 1)
    ]
    if all(misfits):
        raise ValueError(f"'{misfits[1][0]}' has the day first and '{misfits[0][0]}' the month.")
    orders = [k for k in (0, 1) if not misfits[k]]
    return orders if any(a != b for a, b in pairs.values()) else orders[:1]


def weekday_of(text: str) -> int | None:
    """0 for Monday, from a name, or from a number where Monday is 1."""
    word = plain_words(text).rstrip(".")
    if word in list("1234567"):
        return int(word) - 1
    named = (k for k, names in enumerate(_WEEKDAYS) if word.isalpha() and re.match(names, word))
    return next(named, None)
