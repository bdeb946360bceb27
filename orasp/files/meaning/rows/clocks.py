"""Times that take a whole table to read: ranges, afternoons without "pm", and mere offsets."""

import re
from collections.abc import Iterable
from statistics import median

from orasp.files.meaning import values
from orasp.files.meaning.dates import split_stamp
from orasp.files.meaning.extract import Extract
from orasp.files.meaning.remarks import Routine
from orasp.files.meaning.rows.columns import parsed
from orasp.model.clock import MINUTES_PER_DAY, clock
from orasp.model.errors import InputError, Origin, Problem
from orasp.model.words import counted, number_text

NOON, DAWN = 12 * 60, 6 * 60
_BARE = re.compile(r"\d{1,2}([:.]\d\d(:00)?)?|\d{3}")
_NUMBER = re.compile(r"-?\d+(\.0+)?")
_PAIRS = {
    "cases": (("start", "end", "mean_min"), ("actual_start", "actual_end", "actual_min")),
    "history": (("actual_start", "actual_end", "actual_min"), ("booked_start", "", "booked_min")),
}


def with_plain_clocks(table: Extract) -> Extract:
    """The table with every start and end on the 24-hour clock."""
    for start, end, length in _PAIRS[table.table]:
        if start in table.cells:
            table = _without_offsets(split_ranges(table, start, end), start, end, length)
            table = with_afternoons(table, start, end)
    return table


def past_midnight(
    rooms: list[str], opens: list[str], closes: list[str]
) -> tuple[list[str], list[str]]:
    """The closing times, with those of the next morning counted on past 24:00, and their notes.

    8:00 to 4:00 may end in the afternoon, so it is a night only among times on the 24-hour clock.
    """
    firsts, lasts = parsed(opens, values.time_of_day), parsed(closes, values.time_of_day)
    has_24_hours = any(time and time >= NOON + 60 for time in firsts + lasts)
    closes, notes = list(closes), []
    for k, (first, last) in enumerate(zip(firsts, lasts, strict=True)):
        if first is None or last is None or last >= min(first, NOON):
            continue
        text = closes[k].casefold()
        is_night = last < 60 or "a" in text or (has_24_hours and not re.match(r"[1-9]\b", text))
        if first >= NOON + 60 or (last < DAWN and is_night):
            closes[k] = clock(last + MINUTES_PER_DAY)
            notes.append(
                f"In room '{rooms[k]}', {clock(first)} to {clock(last)} is read as ending the next "
                f"morning, and shown as {closes[k]}."
            )
    return closes, notes


def split_ranges(table: Extract, start: str, end: str) -> Extract:
    texts = table.cells[start]
    if not any(values.time_range(text)[1] for text in texts[:100]):
        return table
    ends = [values.time_range(text) for text in texts]
    cells = {start: [first for first, _ in ends]}
    if end:
        cells[end] = [own or last for own, (_, last) in zip(table.column(end), ends, strict=True)]
    return table.noting(Routine(f"'{table.heading(start)}' holds a start and an end."), **cells)


def _without_offsets(table: Extract, start: str, end: str, length: str) -> Extract:
    """Numbers such as 560 are no clock times. They count minutes, from midnight or whenever."""
    firsts, lasts = table.cells[start], table.column(end)
    texts = [text for text in firsts[:1000] + lasts[:1000] if text]
    if not texts or not all(map(_NUMBER.fullmatch, texts)):
        return table
    if all(all(split_stamp(text)) for text in texts):  # as 202601310745
        return table
    numbers = [int(float(text)) for text in texts]
    if sum(not (0 <= n <= 2400 and n % 100 < 60) for n in numbers) < max(2, 0.1 * len(numbers)):
        return table
    begun, ended = parsed(firsts, values.number), parsed(lasts, values.number)
    spans = [None if a is None or b is None else b - a for a, b in zip(begun, ended, strict=True)]
    known = [span for span in spans if span is not None]
    in_one_day = 0 <= min(numbers) <= max(numbers) <= 1.25 * MINUTES_PER_DAY
    in_one_day &= median(numbers) >= DAWN
    what = f"'{table.heading(start)}' holds numbers that cannot be clock times"
    if not (10 <= median(known) <= 600 if known else in_one_day):
        remedy = "Write clock times, such as 07:30, or give the durations in minutes."
        raise InputError([Problem(f"{what}.", remedy, Origin(table.label), start)])
    cells = {
        name: ["" if n is None or not in_one_day else clock(n) for n in column]
        for name, column in ((start, begun), (end, ended))
        if name in table.cells
    }
    if known and length not in table.cells:
        cells[length] = ["" if span is None else f"{number_text(span)} min" for span in spans]
    meaning = "minutes after midnight" if in_one_day else "offsets in minutes, for durations alone"
    return table.noting(f"{what}. They are read as {meaning}.", **cells)


def with_afternoons(table: Extract, start: str, end: str) -> Extract:
    """On a list with no time past 12:59, 1:30 is in the afternoon."""
    firsts, lasts = list(table.cells[start]), list(table.column(end))
    if not any(_BARE.fullmatch(text) for text in firsts[:100] + lasts[:100]):
        return table
    begun, ended = parsed(firsts, _bare_time), parsed(lasts, _bare_time)
    twelve_hours = _has_twelve_hours(firsts + lasts, begun + ended)
    latest: dict[str, int] = {}
    changed = 0
    for k, (room, first, last) in enumerate(zip(table.column("room"), begun, ended, strict=True)):
        before = firsts[k], lasts[k]
        if first is None:
            continue
        if twelve_hours and _starts_after_noon(first, firsts[k], latest.get(room, 0)):
            firsts[k] = clock(first := first + NOON)
        latest[room] = first
        loose = twelve_hours or (first < NOON + 60 and not lasts[k].startswith("0"))
        if loose and last and max(last, DAWN - 1) < first < last + NOON < MINUTES_PER_DAY:
            lasts[k] = clock(last + NOON)
        changed += before != (firsts[k], lasts[k])
    if not changed:
        return table
    cells = {name: texts for name, texts in ((start, firsts), (end, lasts)) if name in table.cells}
    note = f"in {counted(changed, 'row')}, a time such as 1:30 is read as afternoon."
    return table.noting(f"{note} If it is not, write 1:30 am.", **cells)


def _bare_time(text: str) -> int:
    if not _BARE.fullmatch(text):
        raise ValueError(text)
    return values.time_of_day(text)


def _has_twelve_hours(texts: list[str], times: Iterable[int | None]) -> bool:
    bare = {time for time in times if time is not None}
    others = {text for text in set(texts) if not _BARE.fullmatch(text)}
    if not bare or any(re.search(r"\d", text) for text in others):
        return False
    return min(bare) >= 60 and DAWN <= max(bare) < NOON + 60


def _starts_after_noon(time: int, text: str, previous: int) -> bool:
    """A spreadsheet shows a typed 1:30 as 01:30, so that alone does not make it night."""
    if time < DAWN:
        return text[0] != "0" or previous > time
    return time < DAWN + 60 and previous > NOON + 60 and time + NOON > previous
