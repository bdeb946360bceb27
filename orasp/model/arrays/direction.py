"""Give a supervisor to each case that needs one, keeping teams together and within their zones."""

from collections import defaultdict

import numpy as np

from orasp.model.arrays import Bools, Floats, Ints
from orasp.model.arrays.instance import Instance, Layout
from orasp.model.arrays.lanes import Teams
from orasp.model.checks.team_cover import workable_zones
from orasp.model.limits import MAX_MINUTES

SLOT = 10  # minutes
CLASH_RATE = 6.0  # about what a minute costs in which a physician has too many cases
RESERVE_FEE = 150.0  # for taking a physician whom another zone may need
IN_PERSON = 100


def with_supervisors(
    instance: Instance,
    layout: Layout,
    old: Ints | None = None,
    keep_starts: bool = False,
    barred: Bools | None = None,
) -> Layout:
    """Supervisors for a plan's rooms, people and starts. `old` ones stay where they may.

    A case that nobody can direct goes to somebody who works alone. A supervisor may come
    after the case's start, which must then move, unless starts are to be kept.
    `barred[case, person]` rules people out.
    """
    if instance.teams is None:
        return layout
    board = _Board(instance, instance.teams, layout, keep_starts)
    if barred is not None:
        board.free[:, : barred.shape[1]] = ~barred
    board.reserve(np.full(instance.num_cases, -1) if old is None else old)
    for case in layout.order[instance.teams.is_directed[layout.person[layout.order]]]:
        if old is not None and old[case] >= 0 and board.able([case])[old[case]]:
            board.give([case], old[case])
    bundles = board.bundles()
    for cases in bundles:
        board.place(cases, RESERVE_FEE)
    for cases in bundles:  # now that every zone has its share, the rest even out the loads
        if (board.supervisor[cases] >= 0).all() and board.able(cases).any():
            board.take_back(cases)
            board.place(cases, 0)
    return layout._replace(person=board.person, supervisor=board.supervisor)


class _Board:
    """How many cases each physician has in each slot of the day."""

    def __init__(self, instance: Instance, teams: Teams, layout: Layout, keep_starts: bool) -> None:
        self.instance, self.teams, self.layout = instance, teams, layout
        self.person, self.supervisor = layout.person.copy(), np.full(instance.num_cases, -1)
        self.zone, self.end = teams.zone[layout.room], layout.start + instance.mean
        self.last_start = instance.room_window[1][np.arange(instance.num_cases), layout.room]
        self.last_start = layout.start if keep_starts else self.last_start
        self.kept_for, self.free = teams.kept_for, np.ones_like(teams.may_direct)
        times = np.arange(layout.start.min(), min(self.end.max(), MAX_MINUTES) + SLOT, SLOT)
        self.busy = ((layout.start[:, None] <= times) & (times < self.end[:, None])).astype(int)
        self.load = np.zeros((len(instance.staff), len(times)), int)
        np.add.at(self.load, self.person, IN_PERSON * self.busy)

    def reserve(self, old: Ints) -> None:
        """Keep physicians for zones so that every case can be directed, as before if possible."""
        teams, staff = self.teams, self.instance.staff
        cases = np.flatnonzero(teams.is_directed[self.person] & teams.binds_zone)
        had, known = np.full(len(staff), -1), cases[old[cases] >= 0]
        had[old[known]] = self.zone[known]
        able = (
            teams.may_direct[cases]
            & self.free[cases]
            & (staff.start <= self.last_start[cases, None])
        )
        wanted = []
        for zone, *own in np.unique(np.column_stack([self.zone[cases], able]), axis=0).tolist():
            turns = np.lexsort((self.load.sum(axis=1), staff.optional, had >= 0, had != zone))
            wanted.append(
                tuple((physician, zone) for physician in turns.tolist() if own[physician])
            )
        if (zones := workable_zones(wanted)) is not None:
            self.kept_for = np.array([zones.get(physician, -1) for physician in range(len(staff))])

    def bundles(self) -> list[list[int]]:
        """Each person's open cases in a zone. The hardest to place come first."""
        found: dict[tuple, list[int]] = defaultdict(list)
        for case in np.flatnonzero(self.teams.is_directed[self.person] & (self.supervisor < 0)):
            found[self.person[case], self.zone[case]].append(int(case))
        return sorted(
            found.values(),
            key=lambda cases: (
                self.able(cases).sum() > 1,
                not self.teams.is_resident[self.person[cases[0]]],
                -self.busy[cases].sum(),
            ),
        )

    def able(self, cases: list[int]) -> Bools:
        zones = self.kept_for.copy()
        directed = (self.supervisor >= 0) & (zones[self.supervisor] < 0) & self.teams.binds_zone
        zones[self.supervisor[directed]] = self.zone[directed]
        in_zone = (zones < 0) | (zones == self.zone[cases[0]]) | ~self.teams.binds_zone[cases].any()
        in_time = self.instance.staff.start <= self.last_start[cases].min()
        return (self.teams.may_direct[cases] & self.free[cases]).all(axis=0) & in_zone & in_time

    def give(self, cases: list[int], physician: int) -> None:
        self.supervisor[cases] = physician
        self.load[physician] += self.busy[cases].sum(axis=0)

    def take_back(self, cases: list[int]) -> None:
        np.subtract.at(self.load, self.supervisor[cases], self.busy[cases])
        self.supervisor[cases] = -1

    def place(self, cases: list[int], reserve_fee: float) -> None:
        if (able := self.able(cases)).any():
            costs = self._costs(cases, reserve_fee)
            self.give(cases, int(np.argmin(np.where(able, costs, np.inf))))
        elif len(cases) > 1:
            for case in cases:
                self.place([case], reserve_fee)
        else:
            self._do_alone(cases[0])

    def _costs(self, cases: list[int], reserve_fee: float) -> Floats:
        teams, staff, directed = self.teams, self.instance.staff, self.supervisor >= 0
        directs = np.bincount(self.supervisor[directed], minlength=len(staff)) > 0
        teaches = (
            np.bincount(
                self.supervisor[directed], teams.is_resident[self.person[directed]], len(staff)
            )
            > 0
        )
        own = self.busy[cases].sum(axis=0)
        before = self._excess(self.load, teaches)
        after = self._excess(self.load + own, teaches | teams.is_resident[self.person[cases[0]]])
        late = np.maximum(staff.start - self.layout.start[cases].min(), 0)
        leaves = staff.end.copy()
        np.maximum.at(leaves, self.supervisor[directed], self.end[directed])
        cost = CLASH_RATE * (SLOT * (after - before) + late) + reserve_fee * ~directs
        cost += staff.overtime_rate * np.maximum(self.end[cases].max() - leaves, 0)
        cost += staff.fixed_cost * (staff.optional & ~self.load.any(axis=1))
        return cost + 0.1 * (self.load % IN_PERSON) @ own * (1 if reserve_fee == 0 else -1)

    def _excess(self, load: Ints, teaches: Bools) -> Ints:
        own = self.teams.limit
        limit = np.where(teaches, np.minimum(own, self.teams.resident_limit), own)
        return np.maximum(load % IN_PERSON - limit[:, None] * (load < IN_PERSON), 0).sum(axis=1)

    def _do_alone(self, case: int) -> None:
        staff = self.instance.staff
        able = (
            staff.allowed[case]
            & self.free[case]
            & ~self.teams.is_directed
            & (staff.start <= self.last_start[case])
        )
        if able.any():
            costs = self.load @ self.busy[case] + staff.fixed_cost
            self.person[case] = int(np.argmin(np.where(able, costs, np.inf)))
            self.load[self.person[case]] += IN_PERSON * self.busy[case]
