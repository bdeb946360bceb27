"""What the MILP cannot state: pools of units, care teams, flip rooms and leaving times."""

from collections.abc import Iterator
from dataclasses import replace

from orasp.model.day import Day
from orasp.model.eligibility import may_direct, may_use_person, needs_of
from orasp.model.errors import Problem
from orasp.model.records import Anesthesiologist, Equipment
from orasp.model.words import quoted


def beyond_the_milp(day: Day) -> Iterator[Problem]:
    for kind in _pools(day):
        message = (
            f"The method milp cannot share out the {kind.units} units of '{kind.equipment_id}', "
            "which more cases need."
        )
        yield Problem(message, "Use the method auto or prove.", kind.origin, "units")
    remedy = "Use the method auto or prove."
    for hours in (hours for hours in day.surgeon_by_id.values() if hours.overlap_min):
        message = f"The method milp cannot plan the flip rooms (overlap_min) of '{hours.surgeon}'."
        yield Problem(message, remedy, hours.origin, "overlap_min")
    for person in (person for person in day.anesthesiologists if person.must_leave):
        message = "The method milp cannot state must_leave, or a post that follows cases, "
        yield Problem(
            f"{message}for '{person.anesthesiologist_id}'.", remedy, person.origin, "must_leave"
        )
    if directed := _directed(day):
        names = quoted([person.anesthesiologist_id for person in directed])
        message = f"The method milp cannot plan care teams, and {names} would have to be directed."
        yield Problem(message, "Use the method auto or prove.", directed[0].origin, "role")


def within_the_milp(day: Day) -> Day:
    """The day without those rules, but for flip rooms. It has every plan at no more cost."""
    if any(person.must_leave for person in day.anesthesiologists):
        people = (replace(person, must_leave=False) for person in day.anesthesiologists)
        day = replace(day, anesthesiologists=tuple(people))
    if pools := _pools(day):
        day = replace(day, equipment=tuple(kind for kind in day.equipment if kind not in pools))
    if not _directed(day):
        return day
    cases = tuple(replace(case, pin_supervisor="") for case in day.cases)
    return replace(day, cases=cases, anesthesiologists=tuple(map(_alone, day.anesthesiologists)))


def _alone(person: Anesthesiologist) -> Anesthesiologist:
    """Nobody needs direction, and whoever might have given it has no idle time."""
    if person.needs_direction:
        return replace(person, role="nurse", independent=True)
    return replace(person, idle_cost=0) if person.can_direct else person


def _directed(day: Day) -> list[Anesthesiologist]:
    """Those who may be directed in some case."""
    staff, kinds = day.anesthesiologists, {needs_of(case): case for case in day.cases}
    cases = [case for case in kinds.values() if any(may_direct(case, p) for p in staff)]
    return [p for p in staff if p.needs_direction and any(may_use_person(c, p) for c in cases)]


def _pools(day: Day) -> list[Equipment]:
    return [
        kind
        for kind in day.equipment
        if 1 < kind.units < sum(kind.equipment_id in case.equipment for case in day.cases)
    ]
