"""The order in which people can go home, with likely times."""

from dataclasses import dataclass

import numpy as np

from orasp.evaluation.outlook.course import POSSIBLE, Course, latest, spread
from orasp.evaluation.outlook.cover import are_alike, can_stand_in
from orasp.evaluation.outlook.relief import Leaving
from orasp.model.arrays import Floats
from orasp.model.records import Anesthesiologist


@dataclass(frozen=True)
class Departure:
    """When someone can leave if the advice is followed: on 8 days in 10, from early to late.

    `own_end` is when their own last case is likely to end, if they have one.
    """

    person: str
    role: str
    shift_start: int
    shift_end: int
    leave_order: int | None
    own_end: int | None
    early_time: int
    likely_time: int
    late_time: int
    chance_past_shift: float
    posts: tuple[str, ...] = ()
    must_leave: bool = False
    recent_late_finishes: int | None = None

    @property
    def is_spare(self) -> bool:
        """Whether they have no case, and are not likely to be wanted for cover."""
        return self.own_end is None and self.late_time <= self.shift_start


def going_home(course: Course, leaving: Leaving) -> tuple[Departure, ...]:
    """A row for each person at work: in the department's order, and else by likely time."""
    leaving = {p: _bounded(course, p, times) for p, times in _in_turn(course, leaving).items()}
    rows = {
        person: Departure(
            person.anesthesiologist_id,
            person.role,
            person.shift_start,
            person.shift_end,
            person.leave_order,
            _own_end(course, person),
            *spread(leaving[person]),
            float((leaving[person] > person.shift_end).mean()),
            tuple(post.post_id for post in course.posts(person)),
            person.must_leave,
            person.recent_late_finishes,
        )
        for person in course.people
    }
    soonest = {person: max(row.likely_time, course.since) for person, row in rows.items()}
    return tuple(rows[p] for p in sorted(rows, key=lambda p: (_turn(p), soonest[p], p.shift_end)))


def _bounded(course: Course, person: Anesthesiologist, times: Floats) -> Floats:
    """Not before a post ends, nor after a time of leaving that is fixed and still to come."""
    if person.must_leave and person.shift_end > course.since:
        times = np.minimum(times, person.shift_end)
    return np.maximum(times, course.posted_until(person))


def _own_end(course: Course, person: Anesthesiologist) -> int | None:
    """On the days on which they have a case."""
    ends = latest(course.days.end, course.work(person), 0)
    return spread(course.done(person)[ends > 0])[1] if ends.any() else None


def _turn(person: Anesthesiologist) -> float:
    return np.inf if person.leave_order is None else person.leave_order


def _in_turn(course: Course, leaving: Leaving) -> Leaving:
    """Each numbered person hands their work to the first to come free of those after them."""
    people = sorted(course.people, key=_turn)
    if not people or people[0].leave_order is None:
        return leaving
    times = np.array([leaving[person] for person in people])
    days, may_take = np.arange(times.shape[1]), _may_take(course, people)
    whose = np.repeat(np.arange(len(people))[:, None], len(days), axis=1)  # work each one holds
    for k, person in enumerate(people):
        later = np.flatnonzero([_follows(other, person) for other in people])
        if not len(later):
            continue
        earliest = max(person.shift_start, course.since, course.posted_until(person))
        free = np.array(
            [course.takes_over(people[j], np.maximum(times[j], earliest), times[k]) for j in later]
        )
        on_shift = free < np.array([people[j].shift_end for j in later])[:, None]
        free[~(on_shift & may_take[later][:, whose[k]])] = np.inf
        handover = free.min(axis=0)
        on = days[handover < times[k]]
        takers = later[free.argmin(axis=0)[on]]
        times[takers, on], whose[takers, on] = times[k, on], whose[k, on]
        times[k, on] = handover[on]
    return dict(zip(people, times, strict=True))


def _follows(other: Anesthesiologist, person: Anesthesiologist) -> bool:
    is_later = _turn(other) > _turn(person) and other.shift_end >= person.shift_end
    return is_later and are_alike(other, person)


def _may_take(course: Course, people: list[Anesthesiologist]) -> np.ndarray:
    """`[helper, person]`: whether one could take all that the other has left."""
    is_left = (course.days.end > course.since).mean(axis=1) >= POSSIBLE
    left = {person: [row for row in course.work(person) if is_left[row]] for person in people}
    return np.array([[can_stand_in(course, h, p, left[p]) for p in people] for h in people])
