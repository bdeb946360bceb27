"""Cut a very large group into parts, each a small likeness of the whole.

In a group of hundreds of cases each move delays ever more of them, so annealing is slow and stalls
with too many rooms open. Parts take time in proportion, and their plans join into a good start.
"""

import numpy as np

from orasp.model.arrays import Bools, Floats, Ints
from orasp.model.arrays.instance import Instance
from orasp.model.arrays.lanes import Resources
from orasp.model.errors import InputError
from orasp.solving.groups import part_of
from orasp.solving.search import params

CALL_SHARE = 0.1  # of a called person's hours, which count when work is shared out


def decompose(group: Instance) -> list[Instance]:
    """The group, or its parts. Cases that fit none of them are left out."""
    people = len(group.day.anesthesiologists)
    count = min(
        round(group.num_cases / params.PART_CASES), len(group.rooms), people or len(group.rooms)
    )
    if group.num_cases <= 2 * params.PART_CASES:
        return [group]
    rooms, staff = _shared_rooms(group, count), _shared_staff(group, count)
    staff[:, people:] = True
    homes = _homes(group, rooms, staff)
    if np.mean(homes < 0) > 0.5:
        return [group]
    try:
        return [
            part_of(group, np.flatnonzero(homes == k), rooms[k], staff[k])
            for k in np.unique(homes[homes >= 0])
        ]
    except InputError:  # a part lacks the rooms or physicians that its cases need
        return [group]


def _shared_rooms(group: Instance, count: int) -> Bools:
    """`[part, room]`. A physician directs in one zone, so each zone goes to few parts."""
    order, homes = _alike_together(group.rooms), np.zeros(len(group.rooms), int)
    zones = group.teams.zone[order] if group.teams else 0 * order
    shares: list[Ints] = []
    for zone in np.unique(zones):
        own = order[zones == zone]
        pieces = max(round(2 * count * len(own) / len(order)), 1)
        shares += [own[k::pieces] for k in range(pieces)]
    place = np.argsort(order)
    for number, share in enumerate(sorted(shares, key=lambda own: place[own].min(initial=0))):
        homes[share] = number % count
    return homes == np.arange(count)[:, None]


def _shared_staff(group: Instance, count: int) -> Bools:
    """`[part, person]`: those who are alike go round the parts in turn."""
    roles = (group.teams.limit, group.teams.is_directed) if group.teams else ()
    return np.argsort(_alike_together(group.staff, *roles)) % count == np.arange(count)[:, None]


def _alike_together(resources: Resources, *traits: Ints | Bools) -> Ints:
    cover = np.unique(resources.allowed, axis=1, return_inverse=True)[1]
    return np.lexsort((resources.end, resources.start, cover, *traits, resources.optional))


def _homes(group: Instance, rooms: Bools, staff: Bools) -> Ints:
    """Each case's part, or -1. Surgeons' lists, longest first, go where there is most time."""
    lists = group.lists
    bundles = [np.flatnonzero(lists == name) for name in np.unique(lists)]
    minutes = group.mean + group.rooms.turnover.mean()
    sides = [_Load(group.rooms, rooms, 1.0), _Load(group.staff, staff, CALL_SHARE)]
    fits, homes = _fits(group, rooms, staff), np.full(group.num_cases, -1)
    for cases in sorted(bundles, key=lambda c: (fits[c].all(axis=0).sum(), -minutes[c].sum())):
        if (possible := fits[cases].all(axis=0)).any():
            crowding = sum(side.crowding(cases, minutes[cases]) for side in sides)
            homes[cases] = home = int(np.argmin(np.where(possible, crowding, np.inf)))
            for side in sides:
                side.add(cases, minutes[cases], home)
    return homes


def _fits(group: Instance, rooms: Bools, staff: Bools) -> Bools:
    """`[case, part]`: whether it has a room and a person who can start the case in time."""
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
        """What the cases would add to each resource's fullness, if they went to its part."""
        allowed = self._allowed[cases]
        hours = (allowed * self._hours) @ self._members.T
        return (allowed * ((minutes[:, None] / np.maximum(hours, 1)) @ self._members)).sum(axis=0)

    def crowding(self, cases: Ints, minutes: Floats) -> Floats:
        """For each part, the rise in the squares of fullness."""
        added = self._added(cases, minutes)
        return self._members @ (self._hours * added * (2 * self._fullness + added))

    def add(self, cases: Ints, minutes: Floats, part: int) -> None:
        self._fullness += self._added(cases, minutes) * self._members[part]
