"""The team relaxation: a day with care teams as one without, which the surrogate can describe.

Some physicians are set aside to direct, and as many nurses as they can direct work alone.
Its plan is then given supervisors, and improved under the real rules.
"""

from dataclasses import replace

import numpy as np

from orasp.model.arrays.instance import Instance
from orasp.model.arrays.lanes import Teams
from orasp.model.errors import InputError
from orasp.solving.search import params

MINUTES_IN_PERSON = 420  # of cases that one physician can do in a day


def relax_teams(group: Instance) -> Instance:
    teams, day = group.teams, group.day
    if teams is None or group.num_cases <= params.SMALL_GROUP:
        return group
    directors, spare = _division(group, teams)
    fee = min(group.staff.fixed_cost[group.staff.optional & (teams.limit > 0)], default=None)
    staff = []
    for k, person in enumerate(day.anesthesiologists):
        alone = replace(
            person, role="physician" if teams.is_physician[k] else "nurse", independent=True
        )
        if k in spare and fee is not None:  # they need a physician who is called in
            staff.append(
                replace(alone, duty="on-call", call_cost=fee / 2 + group.staff.fixed_cost[k])
            )
        elif k not in directors and k not in spare:
            staff.append(alone)
    cases = tuple(replace(case, pin_supervisor="") for case in day.cases)
    try:
        return Instance.of(replace(day, cases=cases, anesthesiologists=tuple(staff)))
    except InputError:
        return group


def _division(group: Instance, teams: Teams) -> tuple[list[int], list[int]]:
    """The physicians who direct, such that most rooms can run, and the nurses who are left over."""
    staff = group.staff
    indispensable = staff.allowed[staff.allowed.sum(axis=1) == 1].any(axis=0)
    able = np.flatnonzero(
        (teams.limit > 0) & ~staff.optional & teams.may_direct.any(axis=0) & ~indispensable
    )
    in_person = ~(staff.allowed & ~teams.is_physician).any(axis=1) & (group.stand_ins < 0)
    breadth = teams.may_direct[:, able].sum(axis=0)
    able = able[np.lexsort((staff.start[able], -breadth, -teams.limit[able]))]
    nurses = np.flatnonzero(teams.is_directed & staff.allowed.any(axis=0))
    nurses = nurses[
        np.lexsort((teams.is_resident[nurses], staff.optional[nurses], ~indispensable[nurses]))
    ]
    outcomes = []
    for count in range(len(able) + 1):
        alone = ~teams.is_directed & ~staff.optional & ~np.isin(np.arange(len(staff)), able[:count])
        if count and not _suffice(group, alone & teams.is_physician, in_person):
            break
        used = _directed_by(group, teams, teams.limit[able[:count]], nurses)
        rooms = min(
            _peak(group, [k for k in used if not staff.optional[k]]) + alone.sum(), len(group.rooms)
        )
        outcomes.append((rooms, len(used), -count, used))
    *_, minus_count, used = max(outcomes)
    spare = [k for k in nurses.tolist() if k not in used and not indispensable[k]]
    return able[:-minus_count].tolist(), spare


def _suffice(group: Instance, physicians: np.ndarray, in_person: np.ndarray) -> bool:
    """Whether these physicians can do the cases that need one in the room."""
    enough = group.mean[in_person].sum() <= MINUTES_IN_PERSON * physicians.sum()
    return bool(enough and group.staff.allowed[in_person][:, physicians].any(axis=1).all())


def _directed_by(
    group: Instance, teams: Teams, limits: np.ndarray, nurses: np.ndarray
) -> list[int]:
    """As many of the nurses, in their order, as physicians with these limits can direct."""
    used: list[int] = []
    limit = teams.resident_limit
    for nurse in nurses.tolist():
        teaching = -(-int(teams.is_resident[[*used, nurse]].sum()) // limit)
        lowest = np.sort(limits)
        places = lowest[teaching:].sum() + np.minimum(lowest[:teaching], limit).sum()
        if min(_peak(group, [*used, nurse]), len(group.rooms)) <= places:
            used.append(nurse)
    return used


def _peak(group: Instance, people: list[int]) -> int:
    """The most of these people who are on shift at once."""
    starts, ends = group.staff.start[people], group.staff.end[people]
    return int(((starts <= starts[:, None]) & (starts[:, None] < ends)).sum(axis=1).max(initial=0))
