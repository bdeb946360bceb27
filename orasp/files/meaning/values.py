"""The text of a cell as a value, and back. A parser raises `ValueError(remedy)`."""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import Any

from orasp.files.meaning.dates import split_stamp
from orasp.model.clock import MINUTES_PER_DAY, clock
from orasp.model.words import number_text

_TIME = re.compile(
    r"(?P<hour>\d{1,2})"
    r"(?:[:.h]?(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d)(?:[.,]\d+)?)?|h)?"
    r" ?(?:(?P<half>[ap])\.? ?m?\.?|uhr|h|hrs)?(?:z|[+-]\d\d:?\d\d)?"
)
_END = r"(\d{1,2}[:.h]?\d\d(?: ?[ap]m?)?|\d{1,2} ?[ap]m?)"
_RANGE = re.compile(rf"{_END} ?(?:[-\u2013\u2014]|to|bis) ?{_END}(?: ?uhr)?")
_DATED_RANGE = re.compile(r"(.{6,40}) (\d\d?:\d\d) ?[-\u2013] ?(\d\d?:\d\d)")
_LENGTH = re.compile(
    r"(?:(?P<hours>[\d.,]+) ?(?:h|hrs?|hours?|std)\.? ?)?"
    r"(?:(?P<minutes>-?[\d.,]+) ?(?P<mark>m|mn|min(?:s|ute[ns]?|utos)?)?\.?)?"
)
_YES = ("yes", "y", "true", "1", "1.0", "x", "ja", "wahr", "oui", "vrai", "si", "sí", "verdadero")
_NO = ("no", "n", "false", "0", "0.0", "nein", "falsch", "non", "faux", "falso")


def number(text: str) -> float:
    """A number with a decimal point or comma, and perhaps grouped thousands."""
    text = text.replace("\N{MINUS SIGN}", "-")
    if re.fullmatch(r"[12],\d{3}", text):
        raise ValueError("The comma could mark thousands or decimals: write 1200 or 1.2.")
    if re.fullmatch(r"-?\d{1,3}((,\d{3})+\.\d+|(,\d{3}){2,})", text):
        text = text.replace(",", "")
    elif re.fullmatch(r"-?\d{1,3}((\.\d{3})+,\d+|([ '\u2019]\d{3})+([.,]\d+)?)", text):
        text = re.sub(r"[ '\u2019]|\.(?=.*,)", "", text)
    text = text.replace(",", ".")
    if not re.fullmatch(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,2})?", text):
        raise ValueError("Write a number, such as 90 or 7.5.")
    return float(text)


def whole(text: str) -> int:
    value = number(_ungrouped(text))
    if not value.is_integer():
        raise ValueError("Write a whole number.")
    return int(value)


def money(text: str) -> float:
    text = text.strip("$€£ ")
    if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", text):
        raise ValueError("The point could mark thousands or decimals: write 1200 or 1.20.")
    return number(_ungrouped(text))


def _ungrouped(text: str) -> str:
    """Where three decimals make no sense, 1,200 is twelve hundred."""
    return text.replace(",", "") if re.fullmatch(r"[1-9]\d{0,2},\d{3}", text) else text


def minutes(text: str, unit: float = 1) -> float:
    """A length of time: 90 min, 1.5 h, 1h30 or 1:30. A bare number counts `unit` minutes."""
    text = text.casefold()
    if match := re.fullmatch(r"(\d{1,6}):([0-5]\d)(?::([0-5]\d))? ?h?", text):
        return int(match[1]) * 60 + int(match[2]) + int(match[3] or 0) / 60
    match = _LENGTH.fullmatch(text)
    if match and (match["hours"] or match["mark"]):
        return 60 * number(match["hours"] or "0") + number(match["minutes"] or "0")
    return unit * number(text)


def time_of_day(text: str) -> int:
    """Minutes after midnight, from 7:30, 0730, 7h30, 7:30 AM, a stamp, or Excel's 0.3125."""
    time = split_stamp(text)[1]
    if "-" in time and time_range(text)[1]:  # its end is no offset from UTC
        raise ValueError("Write one clock time, such as 07:30.")
    return clock_time(time)


@lru_cache(maxsize=10_000)
def clock_time(text: str) -> int:
    """As `time_of_day`, for a text without a date."""
    if re.fullmatch(r"0[.,]\d+", text):
        return round(number(text) * MINUTES_PER_DAY)
    match = _TIME.fullmatch(text.casefold())
    if not match or int(match["hour"]) > (12 if match["half"] else 48):
        raise ValueError("Write a clock time, such as 07:30.")
    hour = int(match["hour"])
    if match["half"]:
        hour = hour % 12 + (12 if match["half"] == "p" else 0)
    return hour * 60 + int(match["minute"] or 0) + round(int(match["second"] or 0) / 60)


def time_range(text: str) -> tuple[str, str]:
    """The two ends of a cell such as 08:00 - 09:30. Any other cell is its own first end.

    After a date, it is a range only if it runs forward: 08:00-05:00 has an offset from UTC.
    """
    if match := _RANGE.fullmatch(text.casefold()):
        return match[1], match[2]
    match = _DATED_RANGE.fullmatch(text)
    if match and match[2].zfill(5) < match[3].zfill(5) and split_stamp(match[1])[0]:
        return f"{match[1]} {match[2]}", f"{match[1]} {match[3]}"
    return text, ""


def yes_or_no(text: str) -> bool:
    if text.casefold() not in _YES + _NO:
        raise ValueError("Write yes or no.")
    return text.casefold() in _YES


def means_no(text: str) -> bool:
    return text.casefold() in _NO


def names(text: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(name.strip() for name in re.split(r"[|;]", text) if name.strip()))


def fraction(text: str) -> float:
    """0.05, or 5%."""
    return number(text.removesuffix("%").strip()) / (100 if text.endswith("%") else 1)


def urgent_use(text: str) -> str:
    """A room that merely takes urgent cases is like any other."""
    return "no" if means_no(text) else "" if text.casefold() in _YES else text.casefold()


def duty(text: str) -> str:
    spellings = {"oncall": "on-call", "regular": "regular"}
    return spellings.get(re.sub(r"[\W_]", "", text.casefold()), text)


TIME_COLUMNS = (
    "opens", "closes", "shift_start", "shift_end", "earliest_start", "latest_start", "start",
    "actual_start", "actual_end", "starts", "ends", "start_by", "from", "until",
)  # fmt: skip
NAME_LISTS = ("specialties", "equipment")
PARSERS: dict[str, Callable[[str], Any]] = {
    **dict.fromkeys(TIME_COLUMNS, time_of_day),
    **dict.fromkeys(("mean_min", "sd_min", "low_min", "high_min", "turnover_min"), minutes),
    **dict.fromkeys(
        ("waiting_cost", "fixed_cost", "overtime_cost", "idle_cost", "call_cost"), money
    ),
    **dict.fromkeys(("recovery_min", "within_min", "overlap_min", "recent_work_min"), minutes),
    "per_day": number,
    "cancel_chance": fraction,
    "urgent": urgent_use,
    **dict.fromkeys(
        ("must_open", "must_call", "available", "independent", "must_leave"), yes_or_no
    ),
    **dict.fromkeys(("max_rooms", "leave_order", "recent_late_finishes"), whole),
    **dict.fromkeys(("count", "observations", "sequence", "list_order", "units"), whole),
    **dict.fromkeys(NAME_LISTS, names),
    **dict.fromkeys(("position", "anesthesia", "role"), str.lower),
    "duty": duty,
}


def cell_text(column: str, value: Any) -> str:
    """The text that the column's parser reads as this value."""
    if value is None:
        return ""
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return "" if value == (column == "available") else "yes" if value else "no"
    if isinstance(value, tuple):
        return "|".join(value)
    return clock(value) if column in TIME_COLUMNS else number_text(value)
