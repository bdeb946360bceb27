"""Prices on people's time, which let a room's bound pay for their overtime and their scarcity.

A person does one case at a time. So a case may be charged for each minute that it runs, if the
person gets back what a day of nothing but cases would pay. Minutes past a shift's end need no
rebate: they are overtime. Only a room's first and last cases are charged.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from orasp.model.arrays import Bools, Floats
from orasp.model.arrays.instance import Instance
from orasp.solving.bounds.lanes import LaneKind
from orasp.solving.newsvendor import tail_means

STEP = 3  # minutes between the begins that are tried
MORNING_MINUTES = 45
HANDOVER_MINUTES = 30  # before most shifts end; each who stays longer can then relieve one room
CALL_MINUTES = 120  # after the last room closes, up to which a called person's time has a price
USUAL_OVERRUN = 0.35  # of a room, in spreads of a case

Curve = tuple[tuple[float, float], ...]  # times, and by how much the price of a minute then rises
Due = tuple[float, float]  # a room's closing time and overtime rate


class Tariff(NamedTuple):
    """What it costs to hold a person through the day's first minutes, and through the handover."""

    morning: float = 0
    handover: float = 0


class StaffPrices:
    """`values[case]` are equally likely durations, in rising order."""

    def __init__(self, group: Instance, values: Floats) -> None:
        self._group, self._values, staff, rooms = group, values, group.staff, group.rooms
        self._rates, ends = staff.overtime_rate + staff.idle_rate, staff.end[staff.timed]
        self._handover = float(np.median(ends) if len(ends) else rooms.end.min())
        self._horizon = max(rooms.end.max(), ends.max(initial=0)) + CALL_MINUTES
        self._dawn = max(rooms.start.min(), staff.start.min())
        self._is_real = np.arange(len(staff)) < len(group.day.anesthesiologists)
        self._stays = self._is_real & ~(staff.timed & (staff.end <= self._handover))
        last = max(self._horizon, self._dawn + MORNING_MINUTES, staff.start.max())
        self._begins = np.arange(self._dawn - STEP, last + 3 * STEP, STEP)
        self._overrun, self._least = cache(self._overrun_of), cache(self._least_of)
        self._price = cache(self._price_of)
        self._fair = USUAL_OVERRUN * self._rates.max() * values.std(axis=1).mean()

    def variations(self, tariff: Tariff, name: str) -> list[Tariff]:
        """The tariff with other prices for the `morning` or the `handover`."""
        morning = MORNING_MINUTES * self._group.rooms.overtime_rate.mean() / 5
        usual = morning if name == "morning" else self._fair
        return [tariff._replace(**{name: usual * share}) for share in (0, 0.5, 1, 1.5)]

    def rebate(self, tariff: Tariff) -> float:
        """What people get back, beyond any call fee, and the idle time that cases can fill."""
        staff = self._group.staff
        total = float((staff.allowed * staff.idle_rate).max(axis=1) @ self._values.mean(axis=1))
        for person in range(len(staff)):
            curve = (*self._morning(person, tariff), *self._evening(person, tariff))
            earned = -sum(rise * max(time, staff.start[person]) for time, rise in curve)
            total += max(earned - staff.standing_cost[person] * staff.optional[person], 0)
        return total

    def opening(self, lane: LaneKind, level: Floats, tariff: Tariff) -> Floats:
        """At each level, the least that the first case pays, for its person or a late begin."""
        if not tariff.morning:
            return 0 * level
        curves = [self._morning(person, tariff) for person in range(len(self._rates))]
        least = np.full(len(level), np.inf)
        for (curve, start), able in self._kinds(lane, curves).items():
            costs = self._price(curve, (0, 0))[able].min(axis=0, initial=np.inf)
            costs = costs + level[:, None] * (self._begins - lane.first_start)
            least = np.minimum(least, costs[:, self._begins > start - STEP].min(axis=1))
        return np.maximum(least, 0)

    def closing(self, lane: LaneKind, grid: Floats, mixture: Floats, tariff: Tariff) -> Floats:
        """`[case, level]`: the least that a last case pays, less the worth of beginning later.

        That is worked out for each multiplier of the `grid`, and then mixed.
        """
        dues = zip(self._group.staff.end.tolist(), self._rates.tolist(), strict=True)
        curves = [(*self._evening(person, tariff), due) for person, due in enumerate(dues)]
        least = np.full((len(self._values), mixture.shape[1]), np.inf)
        for (curve, start), able in self._kinds(lane, curves).items():
            costs = self._least(curve, start, (lane.end, lane.overtime_rate), tuple(grid)) @ mixture
            least[able] = np.minimum(least, costs)[able]
        return least[lane.allowed]

    def _morning(self, person: int, tariff: Tariff) -> Curve:
        price = self._is_real[person] * tariff.morning / MORNING_MINUTES
        return (self._dawn, price), (self._dawn + MORNING_MINUTES, -price)

    def _evening(self, person: int, tariff: Tariff) -> Curve:
        """Those who stay on are scarce at the handover. A call is paid off from then on."""
        staff, time = self._group.staff, self._handover
        price = self._stays[person] * tariff.handover / HANDOVER_MINUTES
        fee = self._is_real[person] * staff.optional[person] * staff.standing_cost[person]
        rate = min(self._rates.max(), max(fee - sum(tariff), 0) / (self._horizon - time))
        return (time - HANDOVER_MINUTES, price), (time, rate - price), (self._horizon, -rate)

    def _kinds(self, lane: LaneKind, curves: list[Curve]) -> dict[tuple[Curve, float], Bools]:
        """For each curve and first start, the lane's cases that somebody with them may do."""
        staff = self._group.staff
        kinds: dict[tuple[Curve, float], Bools] = {}
        for person, curve in enumerate(curves):
            kind = (
                tuple(step for step in curve if step[1]),
                max(staff.start[person], lane.first_start),
            )
            kinds[kind] = kinds.get(kind, False) | (staff.allowed[:, person] & lane.allowed)
        return kinds

    def _least_of(self, curve: Curve, start: float, due: Due, grid: tuple[float, ...]) -> Floats:
        usable = self._begins > start - STEP
        costs, late = self._price(curve, due)[:, usable], self._begins[usable] - due[0]
        return np.column_stack([(costs - pressure * late).min(axis=1) for pressure in grid])

    def _price_of(self, curve: Curve, due: Due) -> Floats:
        """`[case, begin]`: the expected price, less what the grid and the strata could hide."""
        convex, concave = np.zeros((2, len(self._values), len(self._begins)))
        convex += due[1] * self._overrun(due[0]) if due[1] else 0
        blur = np.diff(self._values, axis=1).max(axis=1, initial=0) / self._values.shape[1]
        for time, rise in curve:
            overrun, ahead = self._overrun(time), np.maximum(self._begins - time, 0)
            convex += abs(rise) * (overrun if rise > 0 else ahead)
            concave -= abs(rise) * (ahead if rise > 0 else overrun + blur[:, None])
        bends = np.pad(np.diff(convex, 2, axis=1), ((0, 0), (2, 2)))
        sag = (bends[:, 1:-1] + np.maximum(bends[:, :-2], bends[:, 2:])) / 4
        return convex + concave - sag

    def _overrun_of(self, time: float) -> Floats:
        """`[case, begin]`: by how much the case is expected to outlast a time."""
        left, size = time - self._begins, self._values.shape[1]
        shorter = np.array([np.searchsorted(row, left) for row in self._values])
        longest = np.take_along_axis(tail_means(self._values), size - shorter, axis=1)
        return longest - left * (1 - shorter / size)
