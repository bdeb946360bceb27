"""Words and numbers for the pages."""

import re
import string
from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import date

from orasp.model.day import Day
from orasp.model.records import ROLES, Anesthesiologist, Case
from orasp.model.words import counted, money, shown_excess

_PUNCTUATION = re.compile(f"[{re.escape(string.punctuation)}]")
# Streamlit finds links, emoji and arrows even in escaped text; an invisible joiner hides them.
_SHORTHAND = re.compile(r"(?<!\d):(?=\S)|@|www(?=\.)|[-<>](?=[-=>])", re.IGNORECASE)
_JOINER = "\u2060"
# An option of the command line: in brackets, or else with the sentence that it is in.
_FLAG = re.compile(r" ?\((?:[a-z ]+ )?--[a-z][^()]*\)|(?<=[.?] )[^.?']* --[a-z].*?(?:\.(?: |$)|$)")
_COLUMN = re.compile(r" \([a-z]+_min\)")
_READ_AS = re.compile(r"(?<=' as )[a-z]+_[a-z_]+")
_WORD = re.compile(r"('?)(\w+(?:-\w+)*)\1")
_PLAINLY_AN_ID = re.compile(r"[A-Za-z]-?\d|\d{5}")

_HEADINGS = {
    "case_id": "Case",
    "room_id": "Room",
    "anesthesiologist_id": "Anesthesiologist",
    "mean_min": "Average (min)",
    "sd_min": "Spread (SD, min)",
    "low_min": "Shortest (min)",
    "high_min": "Longest (min)",
    "turnover_min": "Turnover (min)",
    "supervisor": "Booked supervisor",
    "max_rooms": "Most rooms at once",
    "independent": "Needs no direction",
    "room": "Booked room",
    "anesthesiologist": "Booked anesthesiologist",
    "start": "Booked start",
    "end": "Booked end",
    "actual_min": "Real duration",
    "actual_start": "Real start",
    "actual_end": "Real end",
    "booked_min": "Booked duration",
    "block_id": "Block",
    "position": "First or last",
    "list_order": "Order in list",
    "equipment_id": "Equipment",
    "units": "How many",
    "start_by": "Must start by",
    "cancel_chance": "Chance of cancellation",
    "urgent": "Urgent cases",
    "per_day": "Cases a day",
    "within_min": "Due within (min)",
    "must_leave": "Must leave on time",
    "post_id": "Post",
    "overlap_min": "Flip-room overlap (min)",
    "from": "Called from",
    "until": "Called until",
}
COST_PARTS = {
    "waiting": "Patients waiting",
    "late": "Urgent cases past due",
    "room_overtime": "Room overtime",
    "room_idle": "Idle rooms",
    "anesthesiologist_overtime": "Anesthesiologist overtime",
    "anesthesiologist_idle": "Idle anesthesiologists",
    "surgeon_idle": "Surgeons between cases",
    "surgeon_overtime": "Surgeon overtime",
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


def price(cost: float, sign: str) -> str:
    """An amount with its currency, as Markdown."""
    return money(cost, plain(sign))


def difference(value: float, before: float, sign: str = "") -> str:
    """The rise or fall between two figures on show, as in +$120 and -35. Blank if there is none."""
    if not (change := shown_excess(value, before)):
        return ""
    return ("+" if change > 0 else "") + money(change, sign)


def in_currency(title: str, sign: str) -> str:
    """The title of an axis, a row or a control whose figures are costs."""
    return f"{title} ({sign})" if sign else title


def long_date(when: date) -> str:
    return f"{when:%A %d %B %Y}"


def case_name(case: Case) -> str:
    return f"{case.procedure or case.specialty} ({case.case_id})"


def with_procedures(text: str, day: Day) -> str:
    """A sentence with each case's procedure after its id, since the timeline shows no ids.

    An id that might be a word, a figure or part of another name is left as it is.
    """
    others = " ".join([*day.room_by_id, *day.anesthesiologist_by_id, *day.surgeon_by_id])

    def named(word: re.Match[str]) -> str:
        case = day.case_by_id.get(name := word[2])
        is_id = _PLAINLY_AN_ID.search(name) and name not in others
        return f"{word[0]} ({case.procedure})" if case and is_id and case.procedure else word[0]

    return _WORD.sub(named, text)


def day_size(day: Day) -> str:
    people = head_count(day, [person for person in day.anesthesiologists if person.available])
    return f"{counted(len(day.cases), 'case')}, {counted(len(day.rooms), 'room')}, {people}"


def head_count(day: Day, people: Sequence[Anesthesiologist]) -> str:
    """By role, if the day has teams."""
    roles = Counter(person.role for person in people)
    by_role = [counted(roles[role], role) for role in ROLES if roles[role] and day.has_teams]
    return ", ".join(by_role) or counted(len(people), "anesthesiologist")


def bad_day(gamma: float) -> str:
    return f"A bad day is the average of the costliest {100 * (1 - gamma):.3g}% of days."
