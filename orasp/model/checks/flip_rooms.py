"""Surgeons whose booking alternates between two rooms, though the day allows them no overlap."""

import math
from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from orasp.model.checks.double_bookings import OVERLAP_MINUTES
from orasp.model.checks.validation import MAX_OVERLAP
from orasp.model.day import Day, unchecked
from orasp.model.records import Case, Surgeon

STEP_MINUTES = 5


class Flip(NamedTuple):
    """`overlap_min` is enough for all of the booking."""

    surgeon: str
    rooms: tuple[str, ...]
    overlap_min: int

    @property
    def pattern(self) -> str:
        return (
            f"{self.surgeon} is booked to alternate between {' and '.join(self.rooms)}, starting "
            f"a case up to {self.overlap_min} minutes before the last one usually ends."
        )

    @property
    def note(self) -> str:
        return (
            f"{self.pattern} To plan it so, give them an overlap_min of {self.overlap_min} in the "
            "surgeons table. Until then each case waits for the last."
        )


def booked_flips(day: Day) -> list[Flip]:
    lists: dict[str, list[Case]] = {}
    booked = (case for case in day.cases if case.room and case.start is not None)
    for case in sorted(booked, key=lambda case: case.start or 0):
        for name in case.surgeons:
            lists.setdefault(name, []).append(case)
    undecided = (name for name in lists if day.surgeon_by_id[name].overlap_min is None)
    return [flip for name in undecided if (flip := _flip(name, lists[name]))]


def _flip(name: str, cases: list[Case]) -> Flip | None:
    """One overlap may be a slip, and cases that start together are two lists."""
    pairs = [(a, b) for a, b in pairwise(cases) if a.room != b.room]
    pairs = [(a, b) for a, b in pairs if _overlap(a, b) > OVERLAP_MINUTES]
    rooms = tuple(dict.fromkeys(case.room for pair in pairs for case in pair))
    if len(pairs) < 2 or len(rooms) != 2:
        return None
    if any(_overlap(a, b) >= min(a.mean_min, b.mean_min, MAX_OVERLAP) for a, b in pairs):
        return None
    longest = max(_overlap(*pair) for pair in pairs)
    return Flip(name, rooms, STEP_MINUTES * math.ceil(longest / STEP_MINUTES))


def _overlap(first: Case, second: Case) -> float:
    return first.mean_min - ((second.start or 0) - (first.start or 0))


def with_flips(day: Day, flips: list[Flip]) -> Day:
    """The day, if these overlaps were allowed."""
    allowed: Mapping[str, Surgeon] = {
        name: replace(day.surgeon_by_id[name], overlap_min=minutes) for name, _, minutes in flips
    }
    others = (surgeon for surgeon in day.surgeons if surgeon.surgeon not in allowed)
    return unchecked(day, surgeons=(*others, *allowed.values()))
