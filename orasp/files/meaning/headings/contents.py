"""Whether a column's cells look like the thing that its heading suggests."""

import re
from collections.abc import Callable
from statistics import median

from orasp.files.meaning import values
from orasp.files.meaning.cell_words import (
    is_going_ahead,
    is_placeholder,
    is_to_follow,
    is_urgency,
    says_only_called_off,
)
from orasp.files.meaning.dates import split_stamp, weekday_of
from orasp.files.meaning.rule_words import anesthesia_of, is_posture, number_of, place_of

EARLIEST_CLOCK = 6 * 60  # most cases last less than this, and most start later


def holds(thing: str, cells: list[str]) -> bool:
    """True of no cells at all, and of a thing that may look like anything."""
    cells = [cell for cell in cells if not (is_placeholder(cell) or is_to_follow(cell))]
    return not cells or _TESTS.get(thing, bool)(cells)


def holds_rule(column: str, cells: list[str], is_own: bool) -> bool:
    """Whether a column that a list can do without holds our kind of value.

    Position may be how the patient lies, and Anesthesia a name. Under a heading that `is_own`,
    letter for letter, a stray word is more likely a slip.
    """
    cells = [cell for cell in cells if not is_placeholder(cell)]
    slips = is_own and all(cell.isalpha() and not is_posture(cell) for cell in cells)
    if column == "recovery_min":
        return is_own or holds("duration", cells)
    if not cells or slips:
        return True
    if column == "position":
        return any(map(place_of, cells))
    if column == "list_order":
        return is_own or _most(cells, lambda cell: number_of(cell) or place_of(cell))
    if column == "anesthesia":
        return any(anesthesia_of(cell) is not None for cell in cells)
    return _names([cell for cell in cells if not values.means_no(cell)])


def read_all(cells: list[str], parser: Callable[[str], float]) -> list[float]:
    """The values of those cells that can be read."""
    numbers = []
    for cell in cells:
        try:
            numbers.append(parser(cell))
        except ValueError:
            continue
    return numbers


def _most(cells: list[str], test: Callable[[str], object]) -> bool:
    return 2 * sum(map(bool, map(test, cells))) > len(cells)


def _clocks(cells: list[str]) -> bool:
    times = read_all([values.time_range(cell)[0] for cell in cells], values.time_of_day)
    if 2 * len(times) <= len(cells) or not any(times):
        return False
    lengths = read_all(cells, values.minutes)
    if 2 * len(lengths) <= len(cells):
        return True
    whole = _most(cells, str.isdigit)
    return median(times) >= EARLIEST_CLOCK and (not whole or median(lengths) >= 600)


def _lengths(cells: list[str]) -> bool:
    return 2 * len(read_all(cells, values.minutes)) > len(cells) and not _clocks(cells)


def _names(cells: list[str]) -> bool:
    """Not times, dates or ticks."""
    return not _most(
        cells,
        lambda cell: (
            re.fullmatch(r"\d+:\d\d.*|yes|no|true|false", cell, re.IGNORECASE)
            or (not cell.isdigit() and re.match(r"\d", cell) and split_stamp(cell)[0])
        ),
    )


def _statuses(cells: list[str]) -> bool:
    words = [cell for cell in cells if says_only_called_off(cell) or is_going_ahead(cell)]
    return len(words) == len(cells) and 0 < sum(map(says_only_called_off, words)) < len(words)


_TESTS: dict[str, Callable[[list[str]], bool]] = {
    "start": _clocks,
    "end": _clocks,
    "duration": _lengths,
    "date": lambda cells: _most(cells, lambda cell: split_stamp(cell)[0]),
    "weekday": lambda cells: _most(cells, lambda cell: weekday_of(cell) is not None),
    "case": lambda cells: len(set(cells)) == len(cells),
    "specialty": lambda cells: _names(cells) and not _most(cells, is_urgency),
    "urgency": lambda cells: _most(cells, is_urgency),
    "statuses": _statuses,
    **dict.fromkeys(("room", "surgeon", "doctor", "anesthetist", "procedure"), _names),
}
