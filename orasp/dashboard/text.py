"""Words and numbers for the pages."""

import re
import string
from collections.abc import Iterable

from orasp.model.day import Day
from orasp.model.words import counted

_PUNCTUATION = re.compile(f"[{re.escape(string.punctuation)}]")
# Streamlit finds links, emoji and arrows even in escaped text; an invisible joiner hides them.
_SHORTHAND = re.compile(r"(?<!\d):(?=\S)|@|www(?=\.)|[-<>](?=[-=>])", re.IGNORECASE)
_JOINER = "\u2060"
# An option of the command line: in brackets, or else with the sentence that it is in.
_FLAG = re.compile(r" ?\((?:[a-z ]+ )?--[a-z][^()]*\)|(?<=[.?] )[^.?']* --[a-z].*?(?:\.(?: |$)|$)")
_COLUMN = re.compile(r" \([a-z]+_min\)")
_READ_AS = re.compile(r"(?<=' as )[a-z]+_[a-z_]+")

_HEADINGS = {
    "case_id": "Case",
    "room_id": "Room",
    "anesthesiologist_id": "Anesthesiologist",
    "mean_min": "Average (min)",
    "sd_min": "Spread (SD, min)",
    "low_min": "Shortest (min)",
    "high_min": "Longest (min)",
    "turnover_min": "Turnover (min)",
    "room": "Booked room",
    "anesthesiologist": "Booked anesthesiologist",
    "start": "Booked start",
    "end": "Booked end",
    "actual_min": "Real duration",
    "actual_start": "Real start",
    "actual_end": "Real end",
    "booked_min": "Booked duration",
    "block_id": "Block",
    "objective": "Cost by the model",
}


def plain(text: object) -> str:
    """A user's text, made safe for anything that Streamlit reads as Markdown."""
    line = _SHORTHAND.sub(rf"\g<0>{_JOINER}", " ".join(str(text).split()))
    return _PUNCTUATION.sub(r"\\\g<0>", line)


def without_flags(message: object) -> str:
    """A message without its advice for the command line, or a file's name for a column."""
    text = _COLUMN.sub("", _FLAG.sub("", str(message))).strip()
    return _READ_AS.sub(lambda name: heading(name[0]).lower(), text)


def bullets(items: Iterable[object]) -> str:
    """A Markdown list of plain texts."""
    return "\n".join(f"- {plain(item)}" for item in items)


def heading(column: str) -> str:
    """What a column of the day's tables is called on screen."""
    return _HEADINGS.get(column, column.replace("_min", " (min)").replace("_", " ").capitalize())


def money(cost: float) -> str:
    return f"{cost:,.0f}"


def day_size(day: Day) -> str:
    people = sum(person.available for person in day.anesthesiologists)
    return (
        f"{counted(len(day.cases), 'case')}, {counted(len(day.rooms), 'room')}, "
        f"{counted(people, 'anesthesiologist')}"
    )


def bad_day(gamma: float) -> str:
    return f"A bad day is the average of the costliest {100 * (1 - gamma):.3g}% of days."
