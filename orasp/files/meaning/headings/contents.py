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
from orasp.files.meaning.headings.words import plain_words
from orasp.files.meaning.role_words import is_doctor, role_in_name
from orasp.files.meaning.rule_words import anesthesia_of, is_posture, number_of, place_of

EARLIEST_CLOCK = 6 * 60  # most cases last less than this, and most start later
USUAL_MINUTES = 15, 600
_FULL_NAME = re.compile(r"[^\W\d_]{2,}, ?[^\W\d_]+\.?|([^\W\d_]\. ?)+[^\W\d_]{2,}")
_TECHNIQUE = re.compile(
    r"an(a?e|a)st|allgemein|dural|raqui|bloq|intub|mas[kq]|laryn|inhal|intraven|combin|kombin|"
    r"balanc|topi|tumesc|bulbar|tenon|caudal|axill|scalen|nerve|loc[ao]|lokal|conscious|moderate|"
    r"awake|other|standard|required"
)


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


def are_clock_times(cells: list[str]) -> bool:
    """Stricter than `holds`, for cells with no heading to vouch for them: 1234 may be a code."""
    numbers = [cell for cell in cells if re.fullmatch(r"[\d.,]{1,7}", cell)]
    is_round = all(re.fullmatch(r"\d\d?\.?[0-5][05]", cell) for cell in numbers)
    return is_round and any(map(str.isdigit, "".join(cells))) and holds("start", cells)


def are_usual_lengths(cells: list[str], unit: str | None = None) -> bool:
    low, high = USUAL_MINUTES
    lengths = read_all(cells, lambda cell: values.minutes(cell, 60 if unit == "hours" else 1))
    return bool(lengths) and holds("duration", cells) and low <= median(lengths) <= high


def are_codes(cells: list[str]) -> bool:
    """Whole numbers that are too small to be a case's minutes, such as 1, 2 and 3."""
    numbers = read_all(cells, values.number)
    is_whole = 2 * len(numbers) > len(cells) and all(n.is_integer() for n in numbers)
    return is_whole and median(numbers) < 10


def are_staff(cells: list[str]) -> bool:
    """Names with a title or a credential, or full names that recur as no patient's does."""
    names = [cell for cell in cells if not is_placeholder(cell)]
    recur = 3 * len(set(names)) <= 2 * len(names)

    def is_staff(name: str) -> bool:
        is_full = recur and _FULL_NAME.fullmatch(name) and not _is_technique(name)
        return bool(is_full or role_in_name(name) or (is_doctor(name) and not name.isalpha()))

    return _most(names, is_staff)


def could_be_surnames(cells: list[str]) -> bool:
    """Words of which none is a kind of anesthesia, or short enough to be the code of one."""
    return (
        bool(cells)
        and _names(cells)
        and not any(_is_technique(cell) or re.search(r"\d", cell) for cell in cells)
        and _most(cells, lambda cell: len(cell) > (4 if cell.isupper() else 2))
    )


def _is_technique(cell: str) -> bool:
    return anesthesia_of(cell) is not None or bool(_TECHNIQUE.search(plain_words(cell)))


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
