"""Deal a very large group into districts, each a small likeness of the whole.

Annealed whole, hundreds of cases tangle: each move delays ever more of them, and the plan freezes
with too many rooms open. Districts take time in proportion, and their plans join into a good start.
"""

import numpy as np

from orasp.model.arrays import Bools, Floats, Ints
from orasp.model.errors import InputError
from orasp.model.instance import Instance
from orasp.model.lanes import Resources
from orasp.solving.groups import part_of

DISTRICT_CASES = 80
MAX_WHOLE_CASES = 160
CALL_SHARE = 0.1  # of a called person's hours, which count when work is shared out


def districts(group: Instance) -> list[Instance]:
    """The group, or its districts. Cases that fit none of them are left out."""
    people = len(group.day.anesthesiologists)
    count = min(
        round(group.num_cases / DISTRICT_CASES), len(group.rooms), people or len(group.rooms)
    )
    if group.num_cases <= MAX_WHOLE_CASES:
        return [group]
    rooms, staff = _dealt(group.rooms, count), _dealt(group.staff, count)
    staff[:, people:] = True
    homes = _homes(group, rooms, staff)
    if np.mean(homes < 0) > 0.5:
        return [group]
    try:
        return [
            part_of(group, np.flatnonzero(homes == k), rooms[k], staff[k])
            for k in np.unique(homes[homes >= 0])
        ]
    except InputError:  # a district has too few rooms for the order of its cases
        return [group]


def _dealt(resources: Resources, count: int) -> Bools:
    """`[district, resource]`: those that are alike go round the districts in turn."""
    cover = np.unique(resources.allowed, axis=1, return_inverse=True)[1]
    order = np.lexsort((resources.end, resources.start, cover, resources.optional))
    return np.argsort(order) % count == np.arange(count)[:, None]


def _homes(group: Instance, rooms: Bools, staff: Bools) -> Ints:
    """Each case's district, or -1. Surgeons' lists, longest first, go where there is most time."""
    lists = group.lists
    bundles = [np.flatnonzero(lists == name) for name in np.unique(lists)]
    minutes = group.mean + group.rooms.turnover.mean()
    sides = [_Load(group.rooms, rooms, 1.0), _Load(group.staff, staff, CALL_SHARE)]
    fits, homes = _fits(group, rooms, staff), np.full(group.num_cases, -1)
    for cases in sorted(bundles, key=lambda c: (fits[c].all(axis=0).sum(), -minutes[c].sum())):
        if (possible := fits[cases].all(axis=0)).any():
            strain = sum(side.strain(cases, minutes[cases]) for side in sides)
            homes[cases] = home = int(np.argmin(np.where(possible, strain, np.inf)))
            for side in sides:
                side.add(cases, minutes[cases], home)
    return homes


def _fits(group: Instance, rooms: Bools, staff: Bools) -> Bools:
    """`[case, district]`: whether it has a room and a person who can start the case in time."""
    first, last = group.room_window
    usable = group.rooms.allowed & (first <= last)
    arrives = np.where(group.staff.allowed, group.staff.start, np.inf)
    return np.column_stack(
        [
            arrives[:, people].min(axis=1) <= np.where(usable & places, last, -1).max(axis=1)
            for places, people in zip(rooms, staff, strict=True)
        ]
    )


class _Load:
    """How full each room, or each person, is if cases spread evenly over those they may use."""

    def __init__(self, resources: Resources, members: Bools, optional_share: float) -> None:
        self._allowed, self._members = resources.allowed, members
        self._hours = (resources.end - resources.start) * np.where(
            resources.optional, optional_share, 1
        )
        self._fullness = np.zeros(len(resources))

    def _added(self, cases: Ints, minutes: Floats) -> Floats:
        """What the cases would add to each resource's fullness, if they went to its district."""
        allowed = self._allowed[cases]
        hours = (allowed * self._hours) @ self._members.T
        return (allowed * ((minutes[:, None] / np.maximum(hours, 1)) @ self._members)).sum(axis=0)

    def strain(self, cases: Ints, minutes: Floats) -> Floats:
        """For each district, the rise in the squares of fullness."""
        added = self._added(cases, minutes)
        return self._members @ (self._hours * added * (2 * self._fullness + added))

    def add(self, cases: Ints, minutes: Floats, district: int) -> None:
        self._fullness += self._added(cases, minutes) * self._members[district]
