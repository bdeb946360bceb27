"""Warn of a room or a patient that a day's lists have in two cases at once."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations, islice
from typing import NamedTuple

from orasp.files.cells.places import row_list
from orasp.files.meaning import values
from orasp.files.meaning.rows.patients import SAME_PATIENT
from orasp.files.meaning.tables import Row
from orasp.model.clock import MINUTES_PER_DAY, clock
from orasp.model.errors import Origin
from orasp.model.words import listed

LONG_OVERLAP = 90  # minutes; less comes of tight booking, which the review of a booking reports
_MOST_WARNINGS = 10


class Slot(NamedTuple):
    start: int
    end: int
    origin: Origin
    cells: Mapping[str, str]


def slots_of(rows: Iterable[Row]) -> Iterator[Slot]:
    """The cases that have a start. One without a duration takes a minute."""
    for origin, cells in rows:
        try:
            start = values.time_of_day(cells.get("start", ""))
            length = values.number(cells.get("mean_min") or "1")
        except ValueError:
            continue
        if 0 < length < MINUTES_PER_DAY:
            yield Slot(start, start + round(length), origin, cells)


def clashing(slots: Iterable[Slot]) -> Iterator[tuple[Slot, Slot]]:
    """The pairs that share at least half of the shorter case, the earlier one first."""
    running: list[Slot] = []
    for slot in sorted(slots, key=lambda slot: slot.start):
        running = [other for other in running if other.end > slot.start]
        for other in running:
            shorter = min(slot.end - slot.start, other.end - other.start)
            if 2 * (min(slot.end, other.end) - slot.start) >= shorter:
                yield other, slot
        running.append(slot)


def shared_minutes(pairs: Iterable[tuple[Slot, Slot]]) -> set[int]:
    spans = {(later.start, min(earlier.end, later.end)) for earlier, later in pairs}
    return {minute for start, end in spans for minute in range(start, end)}


def booked_twice(cases: Sequence[Row]) -> list[str]:
    return [*islice(_rooms(cases), _MOST_WARNINGS), *_patients(cases)]


def _rooms(cases: Sequence[Row]) -> Iterator[str]:
    for rows in _by("room", cases):
        pairs = list(clashing(slots_of(rows)))
        minutes = shared_minutes(pairs)
        if len(minutes) >= LONG_OVERLAP or any(a.start == b.start for a, b in pairs):
            involved = {slot.origin for pair in pairs for slot in pair}
            yield (
                f"{_places(origin for origin, _ in rows if origin in involved)}: the room "
                f"'{rows[0][1]['room']}' is booked twice for {len(minutes)} minutes between "
                f"{clock(min(minutes))} and {clock(max(minutes) + 1)}. Check the starts and "
                "durations. If these are two rooms, give each a name of its own, or add a "
                "column Site."
            )


def _patients(cases: Sequence[Row]) -> Iterator[str]:
    for rows in _by(SAME_PATIENT, cases):
        slots = list(slots_of(rows))
        pairs = ((a, b) for a, b in combinations(slots, 2) if a.start < b.end and b.start < a.end)
        at_once = {slot.origin for pair in pairs for slot in pair}
        rooms = {cells.get("room", "").casefold() or origin for origin, cells in rows}
        if at_once:
            yield (
                f"{_places(origin for origin, _ in rows if origin in at_once)}: these seem to be "
                "for the same patient, and are booked at the same time. Check the list."
            )
        elif len(slots) < len(rows) and len(rooms) > 1:
            yield (
                f"{_places(origin for origin, _ in rows)}: these seem to be for the same patient, "
                "and may be planned in two rooms at once. Check the plan."
            )


def _by(column: str, cases: Sequence[Row]) -> list[list[Row]]:
    groups: dict[str, list[Row]] = {}
    for row in cases:
        if name := row[1].get(column):
            groups.setdefault(name.casefold(), []).append(row)
    return list(groups.values())


def _places(origins: Iterable[Origin]) -> str:
    rows: dict[str, list[int]] = {}
    for origin in origins:
        rows.setdefault(origin.file, []).append(origin.row or 0)
    return listed([f"{file}: {row_list(numbers)}" for file, numbers in rows.items()])
