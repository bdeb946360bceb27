"""One row's duty, from all of its cells that may hold a code or hours."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from orasp.files.meaning.rosters.codes import (
    BLANK,
    CALL,
    DAY,
    OFF,
    TIMED,
    Meaning,
    code_key,
    usual_meaning,
)
from orasp.files.meaning.rosters.shifts import Hours, between, is_time
from orasp.files.meaning.values import minutes, time_of_day
from orasp.model.clock import MINUTES_PER_DAY

CODE_COLUMNS = ("status", "duty", "shift")
TIME_COLUMNS = ("shift_start", "shift_end")
_LATEST_HANDOVER = 10 * 60
_LENGTH = re.compile(r"([1-9]|1\d|2[0-4])([.,]\d\d?|:[0-5]\d)? ?(h|hrs?|hours)?")


@dataclass
class Duty:
    """`read` has each text that was understood, and `unknown` the others by their column."""

    read: dict[str, Meaning] = field(default_factory=dict)
    unknown: dict[str, str] = field(default_factory=dict)
    hours: Hours | None = None

    def text_for(self, kind: str) -> str | None:
        return next((text for text, meaning in self.read.items() if meaning.kind == kind), None)

    @property
    def says_off(self) -> bool:
        """Whether a word says so, and not just a blank or a dash."""
        text = self.text_for(OFF) or BLANK
        return text != BLANK and any(map(str.isalnum, text))

    @property
    def kind(self) -> str:
        """Leave beats the hours that a system prints beside it."""
        return next((kind for kind in (OFF, CALL) if self.text_for(kind)), DAY)


def duty_of(cells: Mapping[str, str], answers: Mapping[str, Meaning]) -> Duty:
    start, end = (cells.get(column, "") for column in TIME_COLUMNS)
    duty, codes = Duty(hours=between(start, end)), _codes(cells)
    if _LENGTH.fullmatch(length := codes.get("shift", "")) and is_time(start):
        first = time_of_day(start)
        duty.hours = duty.hours or Hours(first, first + round(minutes(length, 60)))
        del codes["shift"]
    found = {c: answers.get(code_key(text)) or usual_meaning(text) for c, text in codes.items()}
    duty.hours = duty.hours or next((m.hours for m in found.values() if m and m.hours), None)
    dashes = {c for c, text in codes.items() if not re.search(r"\w", text) and found[c]}
    for column, meaning in found.items():
        if column in dashes and (duty.hours or len(dashes) < len(found)):
            continue  # beside other entries a dash is only a blank
        if meaning and (meaning.kind != TIMED or duty.hours):
            duty.read[codes[column]] = meaning
        else:
            duty.unknown[column] = codes[column]
    return _with_handover(duty) if cells.get("date") else duty


def _with_handover(duty: Duty) -> Duty:
    """A dated 07:00-07:30 is a whole day and night with its handover, and not half an hour."""
    hours = duty.hours
    if not hours or hours.start >= _LATEST_HANDOVER or hours.end - hours.start >= 60:
        return duty
    whole = hours._replace(end=hours.end + MINUTES_PER_DAY)
    read = {k: m._replace(hours=whole) if m.hours == hours else m for k, m in duty.read.items()}
    return Duty(read, duty.unknown, whole)


def _codes(cells: Mapping[str, str]) -> dict[str, str]:
    """A column of times may hold a code too. A mistyped time is left to be refused as one."""
    codes = {column: cells[column] for column in CODE_COLUMNS if cells.get(column)}
    for column in TIME_COLUMNS:
        text = cells.get(column, "")
        if text and not is_time(text) and (usual_meaning(text) or not re.search(r"\d", text)):
            codes[column] = text
    return codes
