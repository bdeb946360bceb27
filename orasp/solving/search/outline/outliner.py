"""Python's handle on the compiled outline: one group's rooms and calls, changed in place."""

from typing import NamedTuple

import numpy as np

from orasp.model.arrays import Bools, Floats, Ints
from orasp.model.instance import Instance, Layout
from orasp.solving.search.annealer import cost_unit
from orasp.solving.search.greedy import greedy_layout
from orasp.solving.search.outline import state
from orasp.solving.search.outline.kernel import anneal_outline
from orasp.solving.search.outline.prices import (
    FLOAT_DELAY,
    Friction,
    describe,
    running_order,
)

TOLL = 30.0  # in cost units
FLOAT_FEE = 40.0  # in cost units, so that a room has a float only where people have run out


class Draft(NamedTuple):
    """An outline's cost, open rooms and calls. Cases are in running order, and people by slot."""

    cost: float
    is_open: Bools
    is_called: Bools
    room: Ints
    opener: Ints
    closer: Ints

    @property
    def size(self) -> tuple[int, int]:
        return int(np.count_nonzero(self.is_open)), int(np.count_nonzero(self.is_called))


def _people(group: Instance) -> Ints:
    """Those who can do some case, and as many floats as the rooms could need."""
    staff = group.staff
    useful = np.flatnonzero(staff.allowed[:, : len(group.day.anesthesiologists)].any(axis=0))
    floats = max(len(group.rooms) - int(np.sum(~staff.optional[useful])), 0)
    return np.append(useful, np.full(floats, -1))


def can_outline(group: Instance) -> bool:
    people = _people(group)
    return (
        group.teams is None
        and group.num_cases <= state.MAX_CASES
        and len(group.rooms) <= state.MAX_ROOMS
        and people.max() >= 0
        and len(people) <= state.MAX_SLOTS
    )


class Outliner:
    """`values[case]` are equally likely durations, in rising order."""

    def __init__(
        self, group: Instance, values: Floats, friction: Friction, rng: np.random.Generator
    ) -> None:
        self.group, self.rng, self.unit = group, rng, cost_unit(group)
        self._friction = friction
        self.order, self.people = running_order(group, values), _people(group)
        self.allowed = group.rooms.allowed[self.order]
        self.on_call = (self.people >= 0) & group.staff.optional[self.people]
        self._outlines = np.zeros(1, state.OUTLINE)
        self._o = o = self._outlines[0]
        o["random"] = rng.integers(2**63)
        describe(o, group, values, self.order, self.people, friction)
        self._cases, self._loads = o["cases"][: group.num_cases], o["loads"][: len(self.people)]
        self.minutes = self._cases["length"] + group.rooms.turnover.mean()

    def draft(self, layout: Layout) -> Draft:
        """A plan's rooms and calls, as yet unpriced."""
        slots, is_open = np.arange(len(self.people)), self.group.rooms.in_use(layout.room)
        is_called = self.on_call & np.isin(self.people, layout.person)
        return Draft(np.inf, is_open, is_called, layout.room[self.order], slots, slots)

    def improve(self, draft: Draft, moves: float, hot: float, cold: float) -> Draft:
        """Anneal for some moves a case, with temperatures in cost units."""
        if np.bincount(draft.room).max() > state.MAX_LOAD:
            return draft._replace(cost=np.inf)
        fees, loads = self._staff(draft), self._loads
        self._load(draft)
        count = int(moves * self.group.num_cases)
        anneal_outline(self._outlines, count, hot * self.unit, cold * self.unit)
        return Draft(
            float(loads["cost"].sum(dtype=float)) + fees,
            loads["is_open"][: len(draft.is_open)] > 0,
            draft.is_called,
            *(own.astype(int) for own in (self._cases["room"], loads["opener"], loads["closer"])),
        )

    def _staff(self, draft: Draft) -> float:
        """Say who is there. Return the call fees, less the fees for floats that are needed."""
        group, o, fee = self.group, self._o, FLOAT_FEE * self.unit
        is_there = (self.people >= 0) & (draft.is_called | ~self.on_call)
        o["person_fees"][: len(is_there)] = fee * np.where(self.people < 0, 1, 3 * ~is_there)
        rooms, minutes = draft.size[0], self._cases["length"]
        attended = minutes[group.stand_ins[self.order] < 0].sum() / minutes.sum()
        floats, short = (max(count - is_there.sum(), 0) for count in (rooms, rooms * attended))
        lost = self._friction.hopping * minutes.sum() / rooms * short
        o["lost_minutes"] = (lost - floats * (FLOAT_DELAY - self._friction.borrowed)) / rooms
        return float(group.staff.standing_cost[self.people] @ draft.is_called - 2 * fee * floats)

    def forecast(self, draft: Draft) -> float:
        """What a plan made from the draft should cost."""
        staff, cases = self.group.staff, self._cases
        first_runs = cases["run_fee"][np.unique(cases["list"], return_index=True)[1]].sum()
        filled = (staff.allowed * staff.idle_rate).max(axis=1)[self.order] @ cases["length"]
        return float(draft.cost - first_runs + staff.standing_cost @ ~staff.optional - filled)

    def _load(self, draft: Draft) -> None:
        loads, cases = self._loads, np.argsort(draft.room, kind="stable")
        rooms = draft.room[cases]
        self._cases["room"] = draft.room
        loads["opener"], loads["closer"] = (self._seated(own, draft.is_open) for own in draft[4:])
        loads["count"] = np.bincount(rooms, minlength=len(loads))
        loads["is_open"][: len(draft.is_open)] = draft.is_open
        loads["cases"][rooms, np.arange(len(rooms)) - np.searchsorted(rooms, rooms)] = cases

    def _seated(self, people: Ints, is_open: Bools) -> Ints:
        """Those who are there take over from floats and the uncalled, whom annealing can miss."""
        fees, people = self._o["person_fees"][people], people.copy()
        has_room = np.append(is_open, np.zeros(len(people) - len(is_open), bool))
        by_fee = np.argsort(fees, kind="stable")
        dearest, cheapest = by_fee[has_room[by_fee]][::-1], by_fee[~has_room[by_fee]]
        for inside, outside in zip(dearest, cheapest, strict=False):
            if fees[inside] > fees[outside]:
                people[[inside, outside]] = people[[outside, inside]]
        return people

    def layout(self, draft: Draft) -> Layout:
        """A plan with the draft's rooms, in which people are given out by list scheduling."""
        group, begins = self.group, np.zeros(len(self.order))
        free = self._o["starts"][np.arange(len(draft.is_open)), draft.opener[: len(draft.is_open)]]
        for case, room in enumerate(draft.room):
            begins[case] = max(free[room], self._o["windows"][room, case, 0])
            free[room] = begins[case] + self._cases["length"][case] + group.rooms.turnover[room]
        opener, closer = (self.people[slot[draft.room]] for slot in (draft.opener, draft.closer))
        person = np.where(begins >= group.staff.start[closer], closer, opener)
        place, order = np.argsort(self.order), self.order[np.argsort(begins, kind="stable")]
        wanted = Layout(order, draft.room[place], person[place], begins[place])
        return greedy_layout(group, self._cases["length"][place], self.rng, wanted)

    def tolls(self, draft: Draft) -> Floats:
        """For each room and then each person, a charge that keeps cases from those left out."""
        uncalled = np.zeros(len(self.group.staff), bool)
        uncalled[self.people[self.on_call & ~draft.is_called]] = True
        return np.where(np.append(~draft.is_open, uncalled), TOLL * self.unit, 0.0)
