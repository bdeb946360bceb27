"""Parts of a day that share no room, person or equipment, and can be planned apart."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from orasp.model.arrays import Bools, Ints
from orasp.model.arrays.instance import Instance
from orasp.model.linked import linked_sets
from orasp.model.plan import Booking, Plan


def split_day(instance: Instance) -> list[Instance]:
    """The independent groups, largest first. Rooms and people of no use to any case are in none."""
    users = np.hstack([instance.rooms.allowed, _of_use(instance), instance.needs.needed])
    links = {tuple(np.flatnonzero(column).tolist()) for column in users.T}
    groups = sorted(linked_sets(instance.num_cases, links), key=len, reverse=True)
    return [part_of(instance, np.array(cases)) for cases in groups]


def _of_use(instance: Instance) -> Bools:
    """`[case, person]`: who may do or direct each case."""
    return instance.staff.allowed | (instance.teams.may_direct if instance.teams else False)


def part_of(
    instance: Instance, cases: Ints, places: Bools | bool = True, people: Bools | bool = True
) -> Instance:
    """Some cases as a day of their own, with the chosen rooms and people that they can use."""
    day = instance.day
    rooms = np.flatnonzero(instance.rooms.allowed[cases].any(axis=0) & places)
    staff = np.flatnonzero(_of_use(instance)[cases].any(axis=0) & people)
    staff = staff[staff < len(day.anesthesiologists)]
    part = replace(
        day,
        cases=tuple(day.cases[k] for k in cases),
        rooms=tuple(day.rooms[k] for k in rooms),
        anesthesiologists=tuple(day.anesthesiologists[k] for k in staff),
    )
    return Instance.of(part)


def unusable_cost(instance: Instance, groups: list[Instance]) -> float:
    """What the rooms and people that are in no group cost all the same."""
    if groups[0] is instance:
        return 0.0
    return sum(
        float(resources.standing_cost @ (~resources.optional & ~used.any(axis=0)))
        for resources, used in (
            (instance.rooms, instance.rooms.allowed),
            (instance.staff, _of_use(instance)),
        )
    )


def join_plans(plans: Iterable[Plan]) -> Plan:
    """One plan from the groups' plans, in order of start as far as each group's order allows."""
    keyed: list[tuple[int, Booking]] = []
    for plan in plans:
        keys = np.maximum.accumulate([booking.start for booking in plan.bookings])
        keyed += zip(keys, plan.bookings, strict=True)
    return Plan(tuple(booking for _, booking in sorted(keyed, key=lambda pair: pair[0])))
