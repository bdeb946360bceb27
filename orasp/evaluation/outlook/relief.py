"""Who is likely to be in a case at the end of their shift, and who could take over."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from orasp.evaluation.outlook.course import LIKELY, POSSIBLE, Course, spread
from orasp.evaluation.outlook.cover import are_alike, can_stand_in
from orasp.model.arrays import Bools, Floats
from orasp.model.records import Anesthesiologist

WORTH_STAYING = 0.01  # the chance of being needed

Leaving = dict[Anesthesiologist, Floats]  # when each person can leave, on each day


@dataclass(frozen=True)
class Relief:
    """The `chance` of work past `shift_end`, and by how long, on the days that it happens.

    On `relief_chance` of those days `relief` can take over, usually at `relief_time`.
    """

    person: str
    shift_end: int
    chance: float
    over_min: float
    rooms: tuple[str, ...]
    relief: str | None = None
    relief_time: int | None = None
    relief_chance: float | None = None
    must_leave: bool = False


class _Offer(NamedTuple):
    """When a helper is free on each day, and the days on which they take over."""

    helper: Anesthesiologist
    handover: Floats
    takes: Bools
    chance: float
    merit: tuple[int, bool]  # the minutes saved, and then a like role


def reliefs(course: Course, leaving: Leaving) -> tuple[tuple[Relief, ...], Leaving]:
    """The relief list, by the end of the shift and then by need, and the times that it leaves.

    A helper stays until it is clear that they are not needed, even for a risk too small to list.
    """
    leaving, rows = dict(leaving), []
    over = {p: course.done(p) > _due(course, p) for p in course.people if course.work(p)}
    late = [person for person, days in over.items() if days.mean() >= WORTH_STAYING]
    late.sort(
        key=lambda p: (
            p.shift_end,
            not p.must_leave,
            -np.maximum(course.done(p) - p.shift_end, 0).mean(),
        )
    )
    for person in late:
        days, done = over[person], course.done(person)
        cases = _cases_left(course, person, days)
        offer = max(_offers(course, person, cases, leaving), key=lambda o: o.merit, default=None)
        if offer:
            known = np.minimum(done, _due(course, person))
            leaving[offer.helper] = np.maximum(leaving[offer.helper], known)
        if days.mean() >= POSSIBLE:
            need = float(days.mean()), float(done[days].mean() - person.shift_end)
            row = Relief(
                person.anesthesiologist_id,
                person.shift_end,
                *need,
                course.rooms(cases),
                must_leave=person.must_leave,
            )
            rows.append(_handed_over(row, person, offer, leaving) if offer else row)
    return tuple(rows), leaving


def _due(course: Course, person: Anesthesiologist) -> int:
    return max(person.shift_end, course.since)


def _cases_left(course: Course, person: Anesthesiologist, days: Bools) -> list[int]:
    """The cases that are apt to keep someone on these days."""
    due = _due(course, person)
    shares = {row: (course.days.end[row, days] > due).mean() for row in course.work(person)}
    return [row for row, share in shares.items() if share >= min(POSSIBLE, max(shares.values()))]


def _offers(
    course: Course, person: Anesthesiologist, cases: list[int], leaving: Leaving
) -> Iterator[_Offer]:
    """Those on a later shift who are likely to be free before the work is done."""
    due, done = _due(course, person), course.done(person)
    needed = np.count_nonzero(done > due)
    for helper in course.people:
        if helper.shift_end > due and can_stand_in(course, helper, person, cases):
            handover = course.takes_over(helper, np.maximum(leaving[helper], due), leaving[person])
            saved = np.maximum(np.minimum(done, helper.shift_end) - handover, 0)
            if (chance := np.count_nonzero(saved) / needed) >= LIKELY:
                merit = round(saved.sum() / needed), are_alike(helper, person)
                yield _Offer(helper, handover, saved > 0, float(chance), merit)


def _handed_over(row: Relief, person: Anesthesiologist, offer: _Offer, leaving: Leaving) -> Relief:
    """Move the work to the helper in `leaving`, and name them in the row."""
    helper, handover, takes, chance, _ = offer
    leaving[helper] = np.where(takes, leaving[person], leaving[helper])
    leaving[person] = np.where(takes, handover, leaving[person])
    time = spread(handover[takes])[1]
    return replace(row, relief=helper.anesthesiologist_id, relief_time=time, relief_chance=chance)
