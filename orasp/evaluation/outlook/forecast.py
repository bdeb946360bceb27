"""The whole outlook of a plan."""

from dataclasses import dataclass

import numpy as np

from orasp.evaluation.clashes import HALF_HOUR, Clashes, clashes_on
from orasp.evaluation.outlook.course import POSSIBLE, course
from orasp.evaluation.outlook.going_home import Departure, going_home
from orasp.evaluation.outlook.hours import Hour, hours
from orasp.evaluation.outlook.lunch import LUNCH_MIN, Lunch, lunches
from orasp.evaluation.outlook.recovery import Recovery, recovery
from orasp.evaluation.outlook.relief import Relief, reliefs
from orasp.model.day import Day
from orasp.model.plan import Plan


@dataclass(frozen=True, kw_only=True)
class Outlook:
    """Times are minutes after midnight. `on_call` are those on call who are not called in.

    `urgent_cases` is the mean number still to be called.
    """

    now: int | None
    has_teams: bool
    urgent_cases: float
    hours: tuple[Hour, ...]
    relief: tuple[Relief, ...]
    going_home: tuple[Departure, ...]
    lunch: tuple[Lunch, ...]
    recovery: Recovery
    clashes: Clashes
    on_call: tuple[str, ...]
    notes: tuple[str, ...]


def outlook(day: Day, plan: Plan, now: int | None = None, is_underway: bool = False) -> Outlook:
    """The outlook for the day, or for what is left of it at `now`.

    `is_underway` if the day and the plan already stand at `now`.
    Raises `InputError` if the plan breaks a rule.
    """
    run = course(day, plan, now, is_underway)
    people, lunch = run.day.anesthesiologist_by_id, lunches(run)
    leaving = {person: run.free(person) for person in run.people}
    for row in lunch:
        if row.cover and row.cover_time is not None:
            helper = people[row.cover]
            leaving[helper] = np.maximum(leaving[helper], row.cover_time + LUNCH_MIN)
    clashes = clashes_on(run.day, run.plan, run.days, run.since)
    for moment in clashes.moments:
        if moment.helper and moment.chance >= POSSIBLE:
            helper = people[moment.helper]
            until = min(moment.time + HALF_HOUR, helper.shift_end)
            leaving[helper] = np.maximum(leaving[helper], until)
    relief, leaving = reliefs(run, leaving)
    return Outlook(
        now=now,
        has_teams=day.has_teams,
        urgent_cases=sum(kind.per_day for kind in run.day.expected_urgent),
        hours=hours(run),
        relief=relief,
        going_home=going_home(run, leaving),
        lunch=lunch,
        recovery=recovery(run),
        clashes=clashes,
        on_call=tuple(name for name, p in people.items() if p.available and p not in leaving),
        notes=run.notes,
    )
