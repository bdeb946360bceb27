"""A waiting list's words for priority, fitness and status. A parser raises `ValueError(remedy)`."""

import re

from orasp.files.meaning.cell_words import plain
from orasp.files.meaning.values import number, yes_or_no

_NUMBERED = re.compile(r"(?:p|priority|prio|cat|category|class|level)? ?(\d)(?:[ab]| 0)?\b")
_PRIORITIES = {  # on the scale of P1 to P4, in the order in which they are tried
    r"\b(2 ?ww|(2|two) weeks? wait|usc|cancer|fast ?track|emergency|immediate|very urgent)\b": 1,
    r"\b(routine|non ?urgent|not urgent|low|normal|standard|planned|elective)\b": 4,
    r"\b(soon|semi ?urgent|medium|moderate|expedited?)\b": 3,
    r"\b(urgent|high)\b": 2,
}
_HELD = re.compile(
    r"\b(unfit|not (yet )?(fit|ready|available|done|assessed|cleared)|nrfc|unavailable|suspend\w*|"
    r"on hold|paused|awaiting (pre ?op|pre ?assess\w*|poa|results?|tests?))\b"
)
_OPEN = re.compile(r"pending|await\w*|tb[acd]|fail\w*|expired|outstanding|incomplete|required|no\b")
_FIT = re.compile(r"(fit|ready|rfc|pass(ed)?|clear(ed)?|complete\w*|done|ok|yes|not required)\b")
_TREATED = re.compile(r"(treated|complete\w*|done|performed|operated|deceased|died|discharged)\b")
_WAITING = re.compile(r"wait\w*|on (the )?list|open|ready|fit|tci|dated|undated")


def priority(text: str) -> int | None:
    words = plain(text)
    numbered = _NUMBERED.match(words)
    if numbered and not re.match(r"2 (ww|week)", words):
        return int(numbered[1])
    if lettered := re.fullmatch(r"(?:(?:priority|cat|category) )?([a-d])", words):
        return "abcd".index(lettered[1]) + 1
    return next((rank for p, rank in _PRIORITIES.items() if re.search(p, words)), None)


def is_fit(text: str) -> bool:
    words = plain(text)
    if _HELD.search(words) or _OPEN.match(words):
        return False
    return text in "✓✔" or bool(_FIT.match(words)) or yes_or_no(text)


def is_held(status: str) -> bool:
    return bool(_HELD.search(plain(status)))


def is_treated(status: str) -> bool:
    return bool(_TREATED.match(plain(status)))


def is_waiting(status: str) -> bool:
    return bool(_WAITING.match(plain(status)))


def wait(text: str) -> float:
    """A number of weeks or days, perhaps written as 52+ or 12 wks."""
    length = number(re.sub(r"(?i)^>|\+? ?(w|wks?|weeks?|d|days?)?$", "", text))
    if not 0 <= length <= 10_000:
        raise ValueError("Write how long the patient has waited, such as 12.")
    return length
