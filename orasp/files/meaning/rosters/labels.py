"""The days that a roster names, which are often only part of a date: Tue, 3, 3 March, Tue 3/3."""

import re
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from orasp.files.meaning.dates import readings, split_stamp
from orasp.files.meaning.headings.vocabulary import plain_words

_WEEKS = (
    "monday tuesday wednesday thursday friday saturday sunday",
    "montag dienstag mittwoch donnerstag freitag samstag sonntag",
    "lundi mardi mercredi jeudi vendredi samedi dimanche",
    "lunes martes miercoles jueves viernes sabado domingo",
)
_YEARS = (
    "january february march april may june july august september october november december",
    "januar februar marz april mai juni juli august september oktober november dezember",
    "janvier fevrier mars avril mai juin juillet aout septembre octobre novembre decembre",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
)
_WEEKDAYS = [
    {name[:n]: k for k, name in enumerate(week.split()) for n in range(2, len(name) + 1)}
    for week in _WEEKS
]
_WEEKDAYS[0] |= {"weds": 2}
_MONTHS = {"mrz": 3, "maerz": 3} | {
    name[:n]: k
    for year in _YEARS
    for k, name in enumerate(year.split(), 1)
    for n in range(3, len(name) + 1)
}
_NOISE = {"st", "nd", "rd", "er", "de", "of", "start", "end", "in", "out", "von", "bis", "am", "pm"}


class Label(NamedTuple):
    """As much of a date as is written."""

    year: int | None = None
    month: int | None = None
    day: int | None = None
    weekday: int | None = None

    def fits(self, day: date) -> bool:
        whole = (day.year, day.month, day.day, day.weekday())
        return all(part in (None, other) for part, other in zip(self, whole, strict=True))

    def in_year(self, year: int) -> date | None:
        try:
            return date(self.year or year, self.month or 0, self.day or 0)
        except ValueError:
            return None


# A label if the day comes first, and if the month does.
Readings = tuple[Label | None, Label | None]
NO_DAY: Readings = (None, None)


def read_labels(texts: Sequence[str]) -> list[Readings]:
    """Each text as a day. They share a language, which tells Di or Mar from its namesake."""
    words = {word for text in set(texts) if len(text) < 50 for word in _words(text)}
    weekdays = max(_WEEKDAYS, key=lambda week: len({week[w] for w in words - {"mar"} if w in week}))
    known = {text: _label(text, weekdays) if len(text) < 50 else NO_DAY for text in set(texts)}
    return [known[text] for text in texts]


def months_in(title: str) -> list[tuple[int, int | None]]:
    """The months that a title names, each with its year if there is one."""
    years = [int(year) for year in re.findall(r"(?<!\d)20\d\d(?!\d)", title)]
    months = [_MONTHS[word] for word in _words(title) if word in _MONTHS]
    if not months and (found := re.search(r"20\d\d[-_/](\d\d)(?!\d)|(\d\d?)[-_/.]20\d\d", title)):
        months = [month for month in [int(found[1] or found[2])] if 1 <= month <= 12]
    year = years[0] if len(set(years)) == 1 else None
    return [(month, year) for month in dict.fromkeys(months)]


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", re.sub(r"(?<=\d)th\b", "", plain_words(text.casefold())))


def _label(text: str, weekdays: dict[str, int]) -> Readings:
    text = split_stamp(text)[0] or text
    words = [word for word in _words(text) if word not in _NOISE]
    weekday = next((word for word in words if word in weekdays), None)
    if weekday:
        words.remove(weekday)
    if len(words) > 1 or (words and words[0] not in _MONTHS) or ":" in text:
        return NO_DAY
    named = Label(month=_MONTHS[words[0]] if words else None, weekday=weekdays.get(weekday or ""))
    numbers = re.findall(r"[0-9]+", text)
    if not numbers:
        return (named, named) if weekday and not words else NO_DAY
    if len(numbers) == 2 and not words:
        return _day_and_month(text, int(numbers[0]), int(numbers[1]), named)
    if len(numbers) == 1 and len(numbers[0]) < 3:
        label = named._replace(day=int(numbers[0]))
        return (label, label) if 1 <= int(numbers[0]) <= 31 else NO_DAY
    if words and len(numbers) == 2 and len(numbers[0]) == 4:
        numbers.reverse()
    plain = re.sub(r"^\D+|\D+$", "", text)
    days = readings(f"{numbers[0]} {words[0]} {numbers[-1]}" if words else plain)
    first, second = (Label(d.year, d.month, d.day) if d else None for d in days)
    return first, second


def _day_and_month(text: str, one: int, other: int, named: Label) -> Readings:
    if "/" not in text and "." not in text and named.weekday is None:  # 7-3 is a shift
        return NO_DAY
    labels = [named._replace(day=d, month=m) for d, m in ((one, other), (other, one))]
    first, second = (label if label.in_year(2000) else None for label in labels)
    return (first, first) if re.search(r"\d\.\d", text) else (first, second)
