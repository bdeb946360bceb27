"""Who is likely to have no gap for lunch, and who could cover."""

from dataclasses import dataclass

import numpy as np

from orasp.evaluation.outlook.course import LIKELY, Course
from orasp.evaluation.outlook.cover import are_alike, can_stand_in
from orasp.model.arrays import Floats
from orasp.model.records import Anesthesiologist

LUNCH_MIN = 30
LUNCH_FROM, LUNCH_UNTIL = 11 * 60, 14 * 60
_ROUNDING = 1e-6


@dataclass(frozen=True)
class Lunch:
    """The `chance` of no gap. `cover` is free for a lunch at `cover_time` with `cover_chance`."""

    person: str
    chance: float
    rooms: tuple[str, ...]
    cover: str | None = None
    cover_time: int | None = None
    cover_chance: float | None = None


def lunches(course: Course) -> tuple[Lunch, ...]:
    """Those likely to have no gap, the likeliest first. Nobody, once it is too late for lunch."""
    if not _slots(course):
        return ()
    chances = {p: _chance_of_no_gap(course, p) for p in course.people if _is_due_lunch(p)}
    free = {person: _free_slots(course, person) for person in course.people}
    ranked = sorted(chances.items(), key=lambda item: -item[1])
    return tuple(_covered(course, p, chance, free) for p, chance in ranked if chance >= LIKELY)


def _slots(course: Course) -> list[int]:
    return [time for time in range(LUNCH_FROM, LUNCH_UNTIL, LUNCH_MIN) if time >= course.since]


def _is_due_lunch(person: Anesthesiologist) -> bool:
    return person.available and person.shift_start < LUNCH_FROM and person.shift_end >= LUNCH_UNTIL


def _before_lunch_ends(course: Course, person: Anesthesiologist) -> list[int]:
    """Someone's cases, without those that always start too late to matter."""
    return [row for row in course.work(person) if course.days.start[row].min() < LUNCH_UNTIL]


def _chance_of_no_gap(course: Course, person: Anesthesiologist) -> float:
    if not _before_lunch_ends(course, person):
        return 0.0
    starts, ends = np.clip(_tied_up(course, person), LUNCH_FROM, LUNCH_UNTIL)
    starts, ends = np.sort(starts, axis=0), np.sort(ends, axis=0)
    gaps = np.vstack([starts[:1] - LUNCH_FROM, starts[1:] - ends[:-1], LUNCH_UNTIL - ends[-1:]])
    return float((gaps.max(axis=0) < LUNCH_MIN - _ROUNDING).mean())


def _tied_up(course: Course, person: Anesthesiologist) -> Floats:
    """The starts and the ends of the spans in which someone cannot eat.

    A physician who directs can, between inductions and emergences.
    """
    options, spans = course.day.options, []
    for row in _before_lunch_ends(course, person):
        start, end = course.days.start[row], course.days.end[row]
        if course.bookings[row].supervisor != person.anesthesiologist_id:
            spans.append((start, end))
            continue
        spans.append((start, np.minimum(start + options.induction_min, end)))
        spans.append((np.maximum(end - options.emergence_min, start), end))
    return np.stack(spans, axis=1)


def _free_slots(course: Course, person: Anesthesiologist) -> dict[int, float]:
    """The half hours in which someone is likely to do and direct nothing, with their chances."""
    rows = _before_lunch_ends(course, person)
    start, end = course.days.start[rows], course.days.end[rows]
    chances = {
        time: float(((end <= time) | (start >= time + LUNCH_MIN)).all(axis=0).mean())
        for time in _slots(course)
        if person.shift_start <= time <= person.shift_end - LUNCH_MIN
        and not course.is_posted(person, time, time + LUNCH_MIN)
    }
    return {time: chance for time, chance in chances.items() if chance >= LIKELY}


def _covered(
    course: Course,
    person: Anesthesiologist,
    chance: float,
    free: dict[Anesthesiologist, dict[int, float]],
) -> Lunch:
    """Take a half hour from `free`, leaving each helper one for their own lunch."""
    start, end = course.days.start, course.days.end
    rows = [
        row
        for row in course.work(person)
        if ((start[row] < LUNCH_UNTIL) & (end[row] > LUNCH_FROM)).any()
    ]
    usual = [r for r in rows if ((start[r] < LUNCH_UNTIL) & (end[r] > LUNCH_FROM)).mean() >= LIKELY]
    lunch = person.anesthesiologist_id, chance, course.rooms(usual or rows)
    offers = [
        (helper, time)
        for helper, slots in free.items()
        if len(slots) > _is_due_lunch(helper)
        and can_stand_in(course, helper, person, usual or rows)
        for time in slots
    ]
    if not offers:
        return Lunch(*lunch)
    helper, time = max(
        offers, key=lambda o: (round(free[o[0]][o[1]], 1), are_alike(o[0], person), -o[1])
    )
    return Lunch(*lunch, helper.anesthesiologist_id, time, free[helper].pop(time))
