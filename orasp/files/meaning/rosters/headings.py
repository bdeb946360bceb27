"""Find the row of days above a roster's grid, and complete its days from the titles."""

from collections.abc import Mapping
from itertools import accumulate, pairwise

from orasp.files.meaning.rosters.labels import Label, months_in, read_labels

_MONTH_NAMES = [
    "-",
    "Jan",
    "Feb",
    "Mar",
    "Apr",
    "May",
    "Jun",
    "Jul",
    "Aug",
    "Sep",
    "Oct",
    "Nov",
    "Dec",
]
_LONGEST_GAP = 3  # from a Friday to a Monday


def day_headings(rows: list[list[str]], index: int) -> dict[int, str]:
    """A row's days by their column. Weekdays yield to dates in the row above or below."""
    labels = _labels(rows[index])
    near = (k for k in (index - 1, index + 1) if 0 <= k < len(rows))
    if _only_weekdays(labels) and any(_dates_over(_labels(rows[k]), labels) for k in near):
        return {}
    row, first = rows[index], {label: place for place, label in reversed(labels.items())}
    days = {
        place: row[place - 1 if labels.get(place - 1) == label else place]
        for place, label in labels.items()
    }
    if len(first) > 1 and all(b - a == 2 and not row[a + 1] for a, b in pairwise(labels)):
        days |= {place + 1: text for place, text in days.items() if row[place + 1 :][:1] == [""]}
    return days


def _labels(row: list[str]) -> dict[int, Label]:
    """The labels of a row, if they are written alike and can be a run of days."""
    found = {k: label for k, (a, b) in enumerate(read_labels(row)) if (label := a or b)}
    shapes = [_shape(label) for label in found.values()]
    usual = max(shapes, key=shapes.count, default=None)
    found = {k: label for k, label in found.items() if _shape(label) == usual}
    if len(found) == 1:
        return found if all(label.month for label in found.values()) else {}
    if len(found) == 2 and any(row[min(found) + 1 : max(found)]):  # from one date to another
        return {}
    numbers = [label.day for label in found.values() if label.day and not label.month]
    return found if not numbers or _count_days(numbers) else {}


def _shape(label: Label) -> tuple[bool, bool]:
    return label.day is None, label.month is None


def _count_days(numbers: list[int]) -> bool:
    steps = [(a, b) for a, b in pairwise(numbers) if a != b]
    return len(steps) > 1 and all(
        0 < b - a <= _LONGEST_GAP or (a > 25 and b <= _LONGEST_GAP) for a, b in steps
    )


def _only_weekdays(labels: Mapping[int, Label]) -> bool:
    return bool(labels) and all(label.day is None for label in labels.values())


def _dates_over(labels: Mapping[int, Label], weekdays: Mapping[int, Label]) -> bool:
    return len(labels.keys() & weekdays.keys()) > 1 and not _only_weekdays(labels)


def with_month(days: dict[int, str], above: list[list[str]], title: str) -> dict[int, str]:
    """Day numbers with the month of the nearest title, or else of the file's or sheet's name."""
    places = sorted(days)
    labels = [a or b or Label() for a, b in read_labels([days[place] for place in places])]
    numbers = [label.day for label in labels if label.day and not label.month]
    titles = [" ".join(cell for k, cell in enumerate(above[-1]) if k not in days)]
    titles += [" ".join(row) for row in reversed(above[:-1]) if not _labels(row) or _is_title(row)]
    months = next((found for text in [*titles, title] if (found := _months(text))), None)
    if not months or len(numbers) < len(places):
        return days
    turns = list(accumulate((b < a for a, b in pairwise(numbers)), initial=0))
    titled = 0 if len(months) > 1 else max(turns, key=turns.count)
    return {
        place: _written(number, *months[0], turn - titled)
        for place, number, turn in zip(places, numbers, turns, strict=True)
    }


def _is_title(row: list[str]) -> bool:
    return len(set(row) - {""}) < 3


def _months(text: str) -> list[tuple[int, int | None]]:
    """A month's name without a year counts only in a short title: Dr May is no month."""
    months = months_in(text)
    return months if months and (months[0][1] or len(text.split()) < 5) else []


def _written(day: int, month: int, year: int | None, later: int) -> str:
    years, month = divmod(month - 1 + later, 12)
    return f"{day} {_MONTH_NAMES[month + 1]} {year + years if year else ''}".strip()
