"""A lower bound on a lane's cost that is a sum over its cases, whatever their order and starts.

Price a minute of the lane's hours at some level L, between 0 and its overtime rate. Each case then
faces a newsvendor's problem: time allotted to it costs L, and outlasting that time costs the next
case's waiting and L. This is a feasible dual of the second stage, if durations are independent.

A case after which its surgeon stays in the room also pays the surgeon's idle time. Any other case
of a list pays for a move, and each list gets one move back. It also pays for the idle time of the
next surgeon, who waits to begin. One who comes from another room may not, so that is taken off
the cost of a move.
"""

from typing import NamedTuple

import numpy as np

from orasp.model.arrays import Floats, Ints
from orasp.model.arrays.instance import Instance
from orasp.solving.bounds.lanes import LaneKind
from orasp.solving.bounds.multipliers import Multipliers
from orasp.solving.bounds.staff_prices import StaffPrices, Tariff
from orasp.solving.newsvendor import newsvendor, tail_means

LEVELS = np.array([0, 0.03, 0.07, 0.12, 0.18, 0.25, 0.33, 0.42, 0.52, 0.63, 0.75, 0.88, 1])
WAIT_SHARE = 0.13  # of the cost of a move
LAST_LEVELS = np.linspace(0, 1, 25) ** 1.3


class Lists(NamedTuple):
    """Each case's list, or -1, and the surgeons' rates.

    `wait_cap` is the most that a case pays for the next surgeon's wait.
    """

    of: Ints
    gap_rate: float = 0
    move_cost: float = 0
    wait_cap: float = 0

    @property
    def refund(self) -> float:
        return self.move_cost * len(set(self.of.tolist()) - {-1})


class LaneBound(NamedTuple):
    """`[case, level]`, for the `cases` that a kind of lane may take.

    A lane costs at least its `base` and what its cases add, at any one level. A case adds `stay` if
    its surgeon's next case is in this lane, and otherwise `leave`. The lane's last case leaves,
    and adds `last` as well.
    """

    lane: LaneKind
    cases: Ints
    stay: Floats
    leave: Floats
    last: Floats
    base: Floats


def priced_lists(group: Instance) -> Lists:
    """The lists of several cases whose surgeon is never a second one."""
    needs, count = group.needs, group.needs.num_surgeons
    gap_rate, move_cost = (
        float(rates[:count].max(initial=0)) for rates in (needs.gap_rate, needs.move_cost)
    )
    sizes = needs.needed[:, :count].sum(axis=0)
    whole = np.flatnonzero(
        (sizes > 1) & (sizes == np.bincount(group.lists, minlength=count)[:count])
    )
    is_priced = np.isin(group.lists, whole) & bool(gap_rate or move_cost)
    cap = WAIT_SHARE * move_cost * (needs.needed[:, :count].sum(axis=1) == 1).all()
    return Lists(np.where(is_priced, group.lists, -1), gap_rate, move_cost - cap, cap)


class LanePrices:
    """Makes a kind of lane's bounds. `values[case]` are equally likely durations, sorted."""

    def __init__(
        self, lane: LaneKind, values: Floats, multipliers: Multipliers, lists: Lists
    ) -> None:
        cases, self._level = np.flatnonzero(lane.allowed), LEVELS * lane.overtime_rate
        own, level = values[cases], self._level
        self._grid = LAST_LEVELS * lane.overtime_rate
        self._mixture = multipliers.mixture(self._grid)
        mean, listed = own.mean(axis=1, keepdims=True), (lists.of[cases] >= 0)[:, None]
        plain = level * lane.turnover - lane.idle_rate * (mean + lane.turnover)
        cap = np.minimum(lists.wait_cap, lists.gap_rate * mean)
        self._passed_on = np.minimum(
            multipliers.passed_on(own) + cap, multipliers.passed_on(own, surcharge=lists.gap_rate)
        )
        stay = multipliers.passed_on(own, lists.gap_rate) + lists.gap_rate * lane.turnover
        leave = plain + self._passed_on + lists.move_cost * listed
        last = newsvendor(tail_means(own), lane.overtime_rate + 0 * self._grid, self._grid)
        base = lane.opening_cost + lane.idle_rate * lane.turnover
        base -= level * (lane.end - lane.first_start + lane.turnover)
        stay, last = np.where(listed, plain + stay, leave), last @ self._mixture - self._passed_on
        self.bounds = LaneBound(lane, cases, stay, leave, last, base)

    def with_staff(self, prices: StaffPrices, tariff: Tariff) -> LaneBound:
        """A room's bounds, in which its first and last cases pay for their people as well."""
        bounds = self.bounds
        last = prices.closing(bounds.lane, self._grid, self._mixture, tariff) - self._passed_on
        first = prices.opening(bounds.lane, self._level, tariff)
        return bounds._replace(last=np.maximum(bounds.last, last), base=bounds.base + first)
