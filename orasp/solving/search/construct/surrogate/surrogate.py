"""Python's handle on the compiled surrogate: one group's assignments, and plans made from them."""

from typing import NamedTuple

import numpy as np

from orasp.model.arrays import Bools, Floats, Ints
from orasp.model.arrays.instance import Instance, Layout
from orasp.solving.search.construct.greedy import greedy_layout
from orasp.solving.search.construct.surrogate import state
from orasp.solving.search.construct.surrogate.kernel import anneal_rooms
from orasp.solving.search.construct.surrogate.prices import (
    FLOAT_DELAY,
    Corrections,
    describe,
    running_order,
)
from orasp.solving.search.kernel.annealer import cost_unit

PENALTY = 30.0  # in cost units
FLOAT_FEE = 40.0  # in cost units, so that a room has a float only where people have run out


class Assignment(NamedTuple):
    """Open rooms, calls, and each case's room in running order. People are given by slot."""

    cost: float
    is_open: Bools
    is_called: Bools
    room: Ints
    opener: Ints
    closer: Ints

    @property
    def size(self) -> tuple[int, int]:
        """The numbers of open rooms and of calls."""
        return int(np.count_nonzero(self.is_open)), int(np.count_nonzero(self.is_called))


def _people(group: Instance) -> Ints:
    """Those who can do some case, and as many floats as the rooms could need."""
    staff = group.staff
    useful = np.flatnonzero(staff.allowed[:, : len(group.day.anesthesiologists)].any(axis=0))
    floats = max(len(group.rooms) - int(np.sum(~staff.optional[useful])), 0)
    return np.append(useful, np.full(floats, -1))


def has_surrogate(group: Instance) -> bool:
    """Whether the surrogate can describe the group: it has people, no teams, and fits in memory."""
    people = _people(group)
    return (
        group.teams is None
        and group.num_cases <= state.MAX_CASES
        and len(group.rooms) <= state.MAX_ROOMS
        and people.max() >= 0
        and len(people) <= state.MAX_SLOTS
    )


class Surrogate:
    """`values[case]` are equally likely durations, in rising order."""

    def __init__(
        self, group: Instance, values: Floats, corrections: Corrections, rng: np.random.Generator
    ) -> None:
        self.group, self.rng, self.unit = group, rng, cost_unit(group)
        self._corrections = corrections
        self.order, self.people = running_order(group, values), _people(group)
        self.allowed = group.rooms.allowed[self.order]
        self.on_call = (self.people >= 0) & group.staff.optional[self.people]
        self._tables = np.zeros(1, state.TABLES)
        self._o = o = self._tables[0]
        o["random"] = rng.integers(2**63)
        describe(o, group, values, self.order, self.people, corrections)
        self._cases, self._loads = o["cases"][: group.num_cases], o["loads"][: len(self.people)]
        self.minutes = self._cases["length"] + group.rooms.turnover.mean()

    def assignment(self, layout: Layout) -> Assignment:
        """A plan's rooms and calls, as yet unpriced."""
        slots, is_open = np.arange(len(self.people)), self.group.rooms.in_use(layout.room)
        is_called = self.on_call & np.isin(self.people, layout.person)
        return Assignment(np.inf, is_open, is_called, layout.room[self.order], slots, slots)

    def improve(self, assignment: Assignment, moves: float, hot: float, cold: float) -> Assignment:
        """Anneal for some moves a case, with temperatures in cost units."""
        if np.bincount(assignment.room).max() > state.MAX_LOAD:
            return assignment._replace(cost=np.inf)
        fees, loads = self._staff(assignment), self._loads
        self._load(assignment)
        count = int(moves * self.group.num_cases)
        anneal_rooms(self._tables, count, hot * self.unit, cold * self.unit)
        return Assignment(
            float(loads["cost"].sum(dtype=float)) + fees,
            loads["is_open"][: len(assignment.is_open)] > 0,
            assignment.is_called,
            *(own.astype(int) for own in (self._cases["room"], loads["opener"], loads["closer"])),
        )

    def _staff(self, assignment: Assignment) -> float:
        """Write who is at work, and the time that rooms lose if people are too few.

        Return the cost of the calls, less the float fees that no assignment could avoid.
        """
        group, o, fee = self.group, self._o, FLOAT_FEE * self.unit
        is_there = (self.people >= 0) & (assignment.is_called | ~self.on_call)
        o["person_fees"][: len(is_there)] = fee * np.where(self.people < 0, 1, 3 * ~is_there)
        rooms, minutes = assignment.size[0], self._cases["length"]
        attended = minutes[group.stand_ins[self.order] < 0].sum() / minutes.sum()
        floats, short = (max(count - is_there.sum(), 0) for count in (rooms, rooms * attended))
        lost = self._corrections.hopping * minutes.sum() / rooms * short
        o["lost_minutes"] = (lost - floats * (FLOAT_DELAY - self._corrections.borrowed)) / rooms
        return float(
            group.staff.standing_cost[self.people] @ assignment.is_called - 2 * fee * floats
        )

    def _load(self, assignment: Assignment) -> None:
        loads, cases = self._loads, np.argsort(assignment.room, kind="stable")
        rooms = assignment.room[cases]
        self._cases["room"] = assignment.room
        loads["opener"], loads["closer"] = (
            self._seated(own, assignment.is_open) for own in assignment[4:]
        )
        loads["count"] = np.bincount(rooms, minlength=len(loads))
        loads["is_open"][: len(assignment.is_open)] = assignment.is_open
        loads["cases"][rooms, np.arange(len(rooms)) - np.searchsorted(rooms, rooms)] = cases

    def _seated(self, people: Ints, is_open: Bools) -> Ints:
        """Give open rooms to people who are at work, before floats and people not called in.

        Annealing alone can leave someone without a room while a dearer person has one.
        """
        fees, people = self._o["person_fees"][people], people.copy()
        has_room = np.append(is_open, np.zeros(len(people) - len(is_open), bool))
        by_fee = np.argsort(fees, kind="stable")
        dearest, cheapest = by_fee[has_room[by_fee]][::-1], by_fee[~has_room[by_fee]]
        for inside, outside in zip(dearest, cheapest, strict=False):
            if fees[inside] > fees[outside]:
                people[[inside, outside]] = people[[outside, inside]]
        return people

    def layout(self, assignment: Assignment) -> Layout:
        """A plan with the assignment's rooms, in which people are given out by list scheduling."""
        group, begins = self.group, np.zeros(len(self.order))
        free = self._o["starts"][
            np.arange(len(assignment.is_open)), assignment.opener[: len(assignment.is_open)]
        ]
        for case, room in enumerate(assignment.room):
            begins[case] = max(free[room], self._o["windows"][room, case, 0])
            free[room] = begins[case] + self._cases["length"][case] + group.rooms.turnover[room]
        opener, closer = (
            self.people[slot[assignment.room]] for slot in (assignment.opener, assignment.closer)
        )
        person = np.where(begins >= group.staff.start[closer], closer, opener)
        place, order = np.argsort(self.order), self.order[np.argsort(begins, kind="stable")]
        wanted = Layout(order, assignment.room[place], person[place], begins[place])
        return greedy_layout(group, self._cases["length"][place], self.rng, wanted)

    def penalties(self, assignment: Assignment) -> Floats:
        """For each room and then each person, a charge that keeps cases from those left out."""
        uncalled = np.zeros(len(self.group.staff), bool)
        uncalled[self.people[self.on_call & ~assignment.is_called]] = True
        return np.where(np.append(~assignment.is_open, uncalled), PENALTY * self.unit, 0.0)
