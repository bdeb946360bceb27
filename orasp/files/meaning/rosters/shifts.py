"""Working hours as rosters write them: 7a-3p, 7-3, 0800-1800, 8h à 18h, 19:00-07:00."""

import re
from typing import NamedTuple

from orasp.files.meaning.dates import split_stamp
from orasp.files.meaning.values import time_of_day
from orasp.model.clock import MINUTES_PER_DAY, clock

_NOON = 12 * 60
_EARLIEST_START = 5 * 60  # a bare 3-11 begins in the afternoon
_ROUND_THE_CLOCK = 22 * 60
_SHORTEST = 2 * 60
_TIME = r"\d{1,4}(?: ?h ?\d\d|[:.]\d\d(?::\d\d)?)?(?: ?(?:[ap]\.? ?m\.?|[ap]|uhr|hrs|h)(?![a-z]))?"
_RANGE = re.compile(
    rf"(?<![\w:./-])({_TIME}) ?(?:[-\u2010-\u2015\u2212~]+>?|to|till?|until|bis|hasta|à|a) ?"
    rf"({_TIME})(?![\w:]|[./-]\d)"
)
_NAMED_TIMES = {"noon": "12pm", "midnight": "12am"}
_ROOM_WORD = re.compile(r"\b(ors?|rooms?|theat(re|er)s?|s[aä]al|säle|salles?|salas?) ?$")


class Hours(NamedTuple):
    """Minutes after the day's midnight. `guessed` if a time was taken to be in the afternoon."""

    start: int
    end: int
    guessed: bool = False

    def __str__(self) -> str:
        return f"{clock(self.start)}-{clock(self.end)}"


def split_hours(text: str) -> tuple[str, Hours | None, str]:
    """The text before a range of times, the range, and the text after it."""
    lower = re.sub("noon|midnight", lambda word: _NAMED_TIMES[word[0]], text.casefold())
    if match := _RANGE.search(lower):
        before, after = lower[: match.start()], lower[match.end() :]
        hours = between(match[1].replace(" ", ""), match[2].replace(" ", ""))
        bare = all(time.isdigit() and len(time) < 3 for time in match.groups())
        if hours and not (bare and (_ROOM_WORD.search(before) or _length(hours) < _SHORTEST)):
            return before, hours, after
    return text, None, ""


def hours_in(text: str) -> Hours | None:
    """The hours, if the text is a range of times and nothing else."""
    before, hours, after = split_hours(text)
    return None if (before + after).strip() else hours


def is_time(text: str) -> bool:
    try:
        time_of_day(text)
    except ValueError:
        return False
    return True


def between(first: str, last: str) -> Hours | None:
    """The shift from one time to another, which ends on the next day if it must."""
    if not (is_time(first) and is_time(last)):
        return None
    start, end = time_of_day(first), time_of_day(last)
    if start >= MINUTES_PER_DAY:
        return Hours(start, end) if end > start else None
    if _is_loose(first) and _has_half(last):
        options = [Hours(at, _after(at, end), at != start) for at in (start, start + _NOON)]
        return min(options, key=_length)
    if _is_loose(first) and _is_loose(last) and start < _EARLIEST_START:
        return Hours(start + _NOON, _after(start + _NOON, end, _NOON), True)
    if _has_half(first) and _is_loose(last):
        return Hours(start, _after(start, end, _NOON), True)
    if end <= start < _NOON + 60 and _ends_in_afternoon(start, last):
        return Hours(start, end + _NOON, True)
    return Hours(start, _after(start, end))


def _ends_in_afternoon(start: int, last: str) -> bool:
    """Nobody works from 08:00 to 04:00, but some do from 08:00 to 08:00."""
    end = time_of_day(last)
    if _has_half(last) or split_stamp(last)[0] or not 60 <= end < _NOON:
        return False
    return _is_loose(last) or 16 * 60 < _after(start, end) - start < _ROUND_THE_CLOCK


def _after(start: int, end: int, step: int = MINUTES_PER_DAY) -> int:
    while end <= start:
        end += step
    return end


def _length(hours: Hours) -> int:
    return hours.end - hours.start


def _has_half(time: str) -> bool:
    return bool(re.search(r"\d ?[ap]\.? ?m?\.?$", time.casefold()))


def _is_loose(time: str) -> bool:
    """Whether a time such as 3 or 3:30 leaves the half of the day open."""
    return bool(re.fullmatch(r"([1-9]|1[01])([:.]?[0-5]\d)?", time)) and not (
        len(time) == 4 and time.isdigit()
    )
