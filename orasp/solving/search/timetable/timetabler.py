"""Python's handle on the compiled timetable: a plan's rooms, times and people, made anew."""

from collections.abc import Iterator

import numpy as np

from orasp.model.arrays import Bools, Floats, Ints
from orasp.model.instance import Instance, Layout
from orasp.solving.search.annealer import cost_unit
from orasp.solving.search.greedy import repaired
from orasp.solving.search.outline.state import MAX_LOAD, MAX_SLOTS
from orasp.solving.search.timetable.anneal import anneal_rooms
from orasp.solving.search.timetable.facts import LongDay, describe
from orasp.solving.search.timetable.staffing import anneal_people
from orasp.solving.search.timetable.state import TIMETABLE

STEPS = 8
CLASH_RATES = (0.03, 0.15)  # cheap clashes let cases pass each other while the timetable is hot
STAFFING_MOVES, STAFFING_HOT, STAFFING_COLD = 3000, 0.7, 0.02


def _choices(allowed: Bools, chosen: Ints, is_there: Bools) -> Bools:
    """`[case, lane]`: the lanes that are there, and the case's own if it has no other."""
    stuck = ~(allowed & is_there).any(axis=1)
    return allowed & (is_there | np.isin(np.arange(len(is_there)), chosen[stuck]))


def _kept(choices: Bools, chosen: Ints) -> Ints:
    """Each case's lane if it is among its choices, or else the first of them."""
    return np.argmax(choices * (1 + (np.arange(choices.shape[1]) == chosen[:, None])), axis=1)


class Timetabler:
    """Keeps to the rooms and people of a plan or, given `tolls`, to those that are free of them.

    The group must be one that can be outlined, and nothing may be asked unless the plan `fits`.
    """

    def __init__(
        self,
        group: Instance,
        day: LongDay,
        layout: Layout,
        tolls: Floats | None,
        rng: np.random.Generator,
    ) -> None:
        self.group, self.unit = group, cost_unit(group) * day.chance
        self._timetables = np.zeros(1, TIMETABLE)
        self._t = t = self._timetables[0]
        self._cases, t["random"] = t["cases"][: group.num_cases], rng.integers(2**63)
        in_use = np.append(group.rooms.in_use(layout.room), group.staff.in_use(layout.person))
        is_open, is_there = np.split(in_use if tolls is None else tolls == 0, [len(group.rooms)])
        rooms = _choices(group.rooms.allowed, layout.room, is_open)
        people = _choices(group.staff.allowed, layout.person, is_there)
        room, self._person = _kept(rooms, layout.room), _kept(people, layout.person)
        most = max(np.bincount(lanes).max() for lanes in (room, self._person))
        count = len(group.day.anesthesiologists)
        self.fits = bool(most <= MAX_LOAD and count <= MAX_SLOTS)
        if self.fits:
            describe(t, group, day, rooms, people[:, :count])
            self._fill(0, layout.order, room)

    def _fill(self, kind: int, order: Ints, lanes: Ints) -> None:
        rows, self._cases["lane"][:, kind] = self._t["rows"], lanes
        for lane in np.unique(lanes[order]):
            own = order[lanes[order] == lane]
            rows["count"][lane], rows["places"]["case"][lane, : len(own)] = len(own), own

    def steps(self, moves: float, hot: float, cold: float) -> Iterator[int]:
        """Anneal the rooms, with temperatures in cost units. Yield the moves of each step."""
        heat, each = np.geomspace(hot, cold, STEPS + 1) * self.unit, int(moves / STEPS)
        for k, rate in enumerate(np.geomspace(*CLASH_RATES, STEPS)):
            self._t["clash_rate"] = rate * self.unit
            anneal_rooms(self._timetables, each, heat[k], heat[k + 1])
            yield each

    @property
    def total(self) -> float:
        return float(self._t["total"])

    def layout(self) -> Layout:
        """Give out the people, and return a plan that keeps every rule."""
        group, cases, first = self.group, self._cases, len(self.group.rooms)
        order = np.argsort(cases["begin"], kind="stable")
        self._fill(1, order[group.stand_ins[order] < 0], first + self._person)
        hot, cold = STAFFING_HOT * self.unit, STAFFING_COLD * self.unit
        anneal_people(self._timetables, STAFFING_MOVES * len(order), hot, cold)
        room, person = cases["lane"].astype(int).T
        step = group.day.options.start_step
        starts = (cases["staffed_from"] // step * step).astype(float)
        return repaired(group, Layout(order, room, person - first, starts))
