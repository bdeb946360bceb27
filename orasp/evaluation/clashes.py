"""How likely a physician is to be wanted at two inductions or emergences at once.

They are wanted for the first `induction_min` and the last `emergence_min` of each case that they
direct. A clash delays nothing and costs nothing: it is only reported.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from orasp.evaluation.work import Work, simulated_work
from orasp.model.arrays import Floats, Ints
from orasp.model.day import Day
from orasp.model.plan import Plan

HALF_HOUR = 30
_TOUCHING = 1e-6  # minutes of overlap that are only rounding


@dataclass(frozen=True)
class PhysicianClashes:
    """`worst_time` begins the half hour in which a clash most often begins, with `worst_chance`.

    `worst_rooms` are the two rooms that most often meet then. All three are empty without clashes.
    """

    physician: str
    chance: float
    mean_count: float
    worst_time: int | None = None
    worst_chance: float = 0
    worst_rooms: tuple[str, ...] = ()


@dataclass(frozen=True)
class Clashes:
    """The `chance` of any clash in the day, and a row for each physician who directs.

    A count is of pairs of calls that overlap.
    """

    chance: float
    mean_count: float
    physicians: tuple[PhysicianClashes, ...]


class _Call(NamedTuple):
    """When a physician is wanted at one end of a case, on each day."""

    case_id: str
    room: str
    start: Floats
    end: Floats


class _Meeting(NamedTuple):
    """The days on which two calls begin to overlap in a half hour."""

    time: int
    rooms: tuple[str, ...]
    days: Ints


def clashes(day: Day, plan: Plan) -> Clashes:
    """The clashes on the simulated days, with the physician most at risk first."""
    return clashes_on(day, simulated_work(day, plan))


def clashes_on(day: Day, days: Work, since: float = 0) -> Clashes:
    """The clashes on given days, leaving out those that were over by a time."""
    count = days.start.shape[1]
    met = {name: list(_meetings(own, since)) for name, own in _calls(day, days).items()}
    rows = [_row(name, meetings, count) for name, meetings in met.items()]
    everyone = [meeting for meetings in met.values() for meeting in meetings]
    return Clashes(
        chance=_chance(everyone, count),
        mean_count=sum(row.mean_count for row in rows),
        physicians=tuple(sorted(rows, key=lambda row: (-row.chance, row.physician))),
    )


def _calls(day: Day, days: Work) -> dict[str, list[_Call]]:
    calls: dict[str, list[_Call]] = defaultdict(list)
    for booking, start, end in zip(*days, strict=True):
        if booking.supervisor:
            induction = start, np.minimum(start + day.options.induction_min, end)
            emergence = np.maximum(end - day.options.emergence_min, start), end
            calls[booking.supervisor] += [
                _Call(booking.case_id, booking.room, *span) for span in (induction, emergence)
            ]
    return calls


def _meetings(calls: list[_Call], since: float) -> Iterator[_Meeting]:
    """In the order of the two calls, and then of time."""
    found = np.hstack([np.empty((4, 0), np.int32), *_overlaps(calls, since)])
    found = found[:, np.lexsort(found[2::-1])]
    firsts = np.flatnonzero(np.diff(found[:3], prepend=-1).any(axis=0))
    kinds, groups = found[:3, firsts].T.tolist(), np.split(found[3], firsts)[1:]
    for (one, other, time), days in zip(kinds, groups, strict=True):
        if calls[one].case_id != calls[other].case_id:
            yield _Meeting(time, tuple(sorted((calls[one].room, calls[other].room))), days)


def _overlaps(calls: list[_Call], since: float) -> Iterator[np.ndarray]:
    """Columns of two calls that overlap, the half hour in which that begins, and the day.

    Each day's calls are sorted by start, so a call is compared only with the next few.
    """
    start, end = np.array([call.start for call in calls]), np.array([call.end for call in calls])
    order = start.argsort(axis=0)
    start, end = (np.take_along_axis(values, order, axis=0) for values in (start, end))
    np.maximum(start, since, out=start)
    for step in range(1, len(calls)):
        places, days = np.nonzero(end[:-step] - start[step:] > _TOUCHING)
        if not len(days):
            return
        later = places + step, days
        pairs = np.sort([order[places, days], order[later]], axis=0)
        rows = np.array([*pairs, start[later] // HALF_HOUR * HALF_HOUR, days], np.int32)
        yield rows[:, end[later] - start[later] > _TOUCHING]


def _chance(meetings: list[_Meeting], count: int) -> float:
    happened = np.zeros(count, bool)
    for meeting in meetings:
        happened[meeting.days] = True
    return float(happened.mean())


def _by_time(meetings: list[_Meeting], count: int) -> dict[int, float]:
    grouped = defaultdict(list)
    for meeting in meetings:
        grouped[meeting.time].append(meeting)
    return {time: _chance(grouped[time], count) for time in sorted(grouped)}


def _row(physician: str, meetings: list[_Meeting], count: int) -> PhysicianClashes:
    if not meetings:
        return PhysicianClashes(physician, 0.0, 0.0)
    time, chance = max(_by_time(meetings, count).items(), key=lambda item: item[1])
    worst = max((m for m in meetings if m.time == time), key=lambda meeting: len(meeting.days))
    mean_count = sum(len(meeting.days) for meeting in meetings) / count
    return PhysicianClashes(
        physician, _chance(meetings, count), mean_count, time, chance, worst.rooms
    )
