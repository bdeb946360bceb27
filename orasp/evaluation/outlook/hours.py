"""The rooms still running at each half hour, against the people on shift."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from orasp.evaluation.outlook.course import Course, latest, spread
from orasp.model.arrays import Floats
from orasp.model.records import Anesthesiologist


@dataclass(frozen=True)
class Hour:
    """`rooms_running` is the mean number of rooms whose last case ends after `time`.

    The people on shift, less those on a post, can staff `rooms_covered` at once. `short_by` is the
    mean number of rooms beyond that, on the days that are short.
    """

    time: int
    rooms_running: float
    rooms_low: int
    rooms_high: int
    people_on_shift: int
    rooms_covered: int
    chance_short: float
    short_by: float


def hours(course: Course) -> tuple[Hour, ...]:
    """A room counts as short only if its work would keep somebody past their shift.

    Within their shifts, people who move between rooms already cover the plan.
    """
    start, end, people = course.days.start, course.days.end, course.day.anesthesiologist_by_id
    staffed = [row for row, booking in enumerate(course.bookings) if booking.anesthesiologist]
    due = {
        row: min(people[name].shift_end for name in (b.anesthesiologist, b.supervisor) if name)
        for row, b in enumerate(course.bookings)
        if b.anesthesiologist
    }
    last = _last_by_room(course, end, range(len(end)))
    begins = -_last_by_room(course, np.where(end > 0, -start, -np.inf), staffed)
    ends = _last_by_room(course, end, staffed)
    rows, past_due, kept = [], set[int](), last[:0]
    for time in course.half_hours(last.max(axis=0)):
        on_shift = [p for p in course.people if p.available and p.shift_start <= time < p.shift_end]
        on_shift = [p for p in on_shift if not course.is_posted(p, time, time + 1)]
        covered = rooms_covered(on_shift, course.day.options.resident_limit)
        running = (last > time).sum(axis=0)
        wanted = ((begins <= time) & (ends > time)).sum(axis=0)
        if (now_due := {row for row in staffed if due[row] <= time}) != past_due:
            past_due, kept = now_due, _last_by_room(course, end, now_due)
        short = np.clip(wanted - covered, 0, (kept > time).sum(axis=0))
        low, _, high = spread(running)
        risk = float((short > 0).mean()), float(short.sum() / max(np.count_nonzero(short), 1))
        rows.append(Hour(time, float(running.mean()), low, high, len(on_shift), covered, *risk))
    return tuple(rows)


def rooms_covered(people: Sequence[Anesthesiologist], resident_limit: int) -> int:
    """The most rooms that these people can staff at once, whatever the specialties and zones."""
    alone = sum(not person.needs_direction for person in people)
    residents = sum(person.role == "resident" for person in people)
    nurses = len(people) - alone - residents
    limits = sorted((person.max_rooms for person in people if person.can_direct), reverse=True)
    places = [0, *accumulate(limits)]
    with_residents = [0, *accumulate(min(limit, resident_limit) for limit in limits)]
    best = 0
    for directing in range(len(limits) + 1):
        for without in range(directing + 1):  # those with the highest limits take no resident
            mixed = with_residents[directing] - with_residents[without]
            directed = min(nurses + residents, min(nurses, places[without]) + mixed)
            best = max(best, alone - directing + directed)
    return best


def _last_by_room(course: Course, times: Floats, rows: Iterable[int]) -> Floats:
    """`[room, day]`: the latest of these cases' times, for the rooms that have any."""
    by_room = defaultdict(list)
    for row in rows:
        by_room[course.bookings[row].room].append(row)
    return np.array([latest(times, own) for own in by_room.values()]).reshape(-1, times.shape[1])
