"""How likely a physician is to be wanted at two inductions or emergences at once.

They are wanted for the first `induction_min` and the last `emergence_min` of each case that they
direct. A clash delays nothing and costs nothing: it is only reported.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from orasp.evaluation.clash_advice import TOUCHING, Adviser, Call, Moment
from orasp.evaluation.work import Work, simulated_work
from orasp.model.arrays import Ints
from orasp.model.day import Day
from orasp.model.plan import Plan

HALF_HOUR = 30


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

    A count is of pairs of calls that overlap. `moments` are each physician's likeliest pair, the
    worst first.
    """

    chance: float
    mean_count: float
    physicians: tuple[PhysicianClashes, ...]
    moments: tuple[Moment, ...] = ()


class _Meeting(NamedTuple):
    """The days on which two calls begin to overlap in a half hour."""

    time: int
    rooms: tuple[str, ...]
    days: Ints
    pair: tuple[int, int]


def clashes(day: Day, plan: Plan) -> Clashes:
    """The clashes to come on the simulated days, with the physician most at risk first."""
    past = (
        (c.actual_start or 0) + (c.elapsed_min or 0) for c in day.cases if c.is_fixed_in_the_past
    )
    return clashes_on(day, plan, simulated_work(day, plan), max(past, default=0))


def clashes_on(day: Day, plan: Plan, days: Work, since: float = 0) -> Clashes:
    """The clashes on given days, leaving out those that were over by a time."""
    count = days.start.shape[1]
    calls = _calls(day, days)
    met = {name: list(_meetings(own, since)) for name, own in calls.items()}
    adviser = Adviser(day, plan, days, calls)
    moments = [_worst_moment(adviser, name, meetings) for name, meetings in met.items() if meetings]
    rows = [_row(name, meetings, count) for name, meetings in met.items()]
    everyone = [meeting for meetings in met.values() for meeting in meetings]
    return Clashes(
        chance=_chance(everyone, count),
        mean_count=sum(row.mean_count for row in rows),
        physicians=tuple(sorted(rows, key=lambda row: (-row.chance, row.physician))),
        moments=tuple(sorted(moments, key=lambda moment: (-moment.chance, moment.time))),
    )


def _worst_moment(adviser: Adviser, physician: str, meetings: list[_Meeting]) -> Moment:
    counts = Counter[tuple[int, int]]()
    for meeting in meetings:
        counts[meeting.pair] += len(meeting.days)
    pair = max(counts, key=counts.__getitem__)
    days = np.sort(np.concatenate([m.days for m in meetings if m.pair == pair]))
    return adviser.moment(physician, [adviser.calls[physician][k] for k in pair], days)


def _calls(day: Day, days: Work) -> dict[str, list[Call]]:
    calls: dict[str, list[Call]] = defaultdict(list)
    for booking, start, end in zip(*days, strict=True):
        if booking.supervisor:
            induction = start, np.minimum(start + day.options.induction_min, end)
            emergence = np.maximum(end - day.options.emergence_min, start), end
            calls[booking.supervisor] += [
                Call(booking, "induction", *induction),
                Call(booking, "emergence", *emergence),
            ]
    return calls


def _meetings(calls: list[Call], since: float) -> Iterator[_Meeting]:
    """In the order of the two calls, and then of time."""
    found = np.hstack([np.empty((4, 0), np.int32), *_overlaps(calls, since)])
    found = found[:, np.lexsort(found[2::-1])]
    firsts = np.flatnonzero(np.diff(found[:3], prepend=-1).any(axis=0))
    kinds, groups = found[:3, firsts].T.tolist(), np.split(found[3], firsts)[1:]
    for (one, other, time), days in zip(kinds, groups, strict=True):
        first, second = calls[one].booking, calls[other].booking
        if first.case_id != second.case_id:
            yield _Meeting(time, tuple(sorted((first.room, second.room))), days, (one, other))


def _overlaps(calls: list[Call], since: float) -> Iterator[np.ndarray]:
    """Columns of two calls that overlap, the half hour in which that begins, and the day.

    Each day's calls are sorted by start, so a call is compared only with the next few.
    """
    start, end = np.array([call.start for call in calls]), np.array([call.end for call in calls])
    order = start.argsort(axis=0)
    start, end = (np.take_along_axis(values, order, axis=0) for values in (start, end))
    np.maximum(start, since, out=start)
    for step in range(1, len(calls)):
        places, days = np.nonzero(end[:-step] - start[step:] > TOUCHING)
        if not len(days):
            return
        later = places + step, days
        pairs = np.sort([order[places, days], order[later]], axis=0)
        rows = np.array([*pairs, start[later] // HALF_HOUR * HALF_HOUR, days], np.int32)
        yield rows[:, end[later] - start[later] > TOUCHING]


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
