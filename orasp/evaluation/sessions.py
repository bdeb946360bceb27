"""Whether each session ends in time, over simulated days."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from orasp.evaluation.work import Work
from orasp.model.clock import clock
from orasp.model.day import Day
from orasp.model.records import Block, Case, Room


@dataclass(frozen=True)
class SessionOutlook:
    """A session overruns if its last booked case ends after it `closes`.

    `spare_min` runs from the mean end to `closes`, and is negative if that end is later.
    `chance_back_to_back` is that of an overrun if its cases ran from `opens` without any pause
    but the turnovers. `overrun_min` is the mean overrun on the days that have one.
    """

    room: str
    opens: int
    closes: int
    specialty: str
    surgeon: str
    cases: int
    chance_overrun: float
    spare_min: float
    chance_back_to_back: float
    overrun_min: float

    def as_json(self) -> dict[str, Any]:
        names = "room", "opens", "closes", "specialty", "surgeon", "chance_overrun", "spare_min"
        own = {name: getattr(self, name) for name in names}
        return own | {"opens": clock(self.opens), "closes": clock(self.closes)}


def session_outlooks(day: Day, done: Work) -> tuple[SessionOutlook, ...]:
    """By room, and then by time. An urgent case counts only by the delay that it causes."""
    found = []
    for room in (room for room in day.rooms if room.blocks and room.available):
        sessions = _sessions(room)
        rows: list[list[int]] = [[] for _ in sessions]
        for row, (case, booking) in enumerate(zip(day.cases, done.bookings, strict=False)):
            if sessions and booking.room == room.room_id:
                rows[_home(sessions, case, booking.start)].append(row)
        for blocks, own in zip(sessions, rows, strict=True):
            first, ends = blocks[0], done.end[own].max(axis=0, initial=0)
            ends = np.where(ends > 0, ends, first.opens)  # on days without a case
            lengths = done.end[own] - done.start[own]
            packed = (lengths + room.turnover_min * (lengths > 0)).sum(axis=0) - room.turnover_min
            over = ends[ends > first.closes] - first.closes
            found.append(
                SessionOutlook(
                    room=room.room_id,
                    opens=first.opens,
                    closes=first.closes,
                    specialty="|".join(dict.fromkeys(block.specialty for block in blocks)),
                    surgeon=first.surgeon,
                    cases=len(own),
                    chance_overrun=float((ends > first.closes).mean()),
                    spare_min=float(first.closes - ends.mean()),
                    chance_back_to_back=float((first.opens + packed > first.closes).mean()),
                    overrun_min=float(over.mean()) if len(over) else 0.0,
                )
            )
    return tuple(found)


def _sessions(room: Room) -> list[list[Block]]:
    """A row of several specialties is a block for each, but one session."""
    rows: dict[tuple, list[Block]] = {}
    for block in sorted(room.blocks, key=lambda block: (block.opens, block.closes)):
        if not block.is_exception:
            key = block.opens, block.closes, block.surgeon, block.origin
            rows.setdefault(key, []).append(block)
    return list(rows.values())


def _home(sessions: Sequence[list[Block]], case: Case, start: int) -> int:
    """The session that a case starts in. One that is late stays with the session that it missed."""

    def distance(blocks: list[Block]) -> tuple:
        first = blocks[0]
        is_own = any(block.admits(case) for block in blocks)
        after = max(start + 1 - first.closes, 0)
        return not is_own, max(first.opens - start, 0), after, not first.surgeon

    return min(range(len(sessions)), key=lambda k: distance(sessions[k]))
