"""A floor on a lane's cost that is a sum over its cases, whatever their order and starts.

Price a minute of the lane's hours at some level L, between 0 and its overtime rate. Each case then
faces a newsvendor's problem: time allotted to it costs L, and outlasting that time costs the next
case's waiting and L. This is a feasible dual of the second stage, if durations are independent.

A case after which its surgeon stays in the room also pays the surgeon's idle time. Any other case
of a list pays for a move, and each list gets one move back.
"""

from typing import NamedTuple

import numpy as np

from orasp.model.arrays import Floats, Ints
from orasp.model.instance import Instance
from orasp.solving.bounds.lanes import LaneKind

LEVELS = np.array([0, 0.03, 0.07, 0.12, 0.18, 0.25, 0.33, 0.42, 0.52, 0.63, 0.75, 0.88, 1])


class Lists(NamedTuple):
    """Each case's list, or -1, and the rates of the lists' surgeons."""

    of: Ints
    gap_rate: float = 0
    move_cost: float = 0

    @property
    def refund(self) -> float:
        return self.move_cost * len(set(self.of.tolist()) - {-1})


class Floors(NamedTuple):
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
    return Lists(np.where(is_priced, group.lists, -1), gap_rate, move_cost)


def lane_floors(lane: LaneKind, values: Floats, waiting_rate: float, lists: Lists) -> Floors:
    """`values[case]` are equally likely durations, in rising order."""
    cases, level = np.flatnonzero(lane.allowed), LEVELS * lane.overtime_rate
    tails = np.cumsum(np.pad(values[cases, ::-1], ((0, 0), (1, 0))), axis=1) / values.shape[1]
    mean, listed = tails[:, -1:], (lists.of[cases] >= 0)[:, None]
    plain = level * lane.turnover - lane.idle_rate * (mean + lane.turnover)
    passed_on = _newsvendor(tails, waiting_rate + level, level)
    gap = min(lists.gap_rate, waiting_rate)  # more would make the dual infeasible
    stay = _newsvendor(tails, waiting_rate + level + gap, level + gap) - gap * mean
    stay += lists.gap_rate * lane.turnover
    leave = plain + passed_on + lists.move_cost * listed
    last = _newsvendor(tails, lane.overtime_rate + 0 * level, level) - passed_on
    base = lane.opening_cost + lane.idle_rate * lane.turnover
    base -= level * (lane.end - lane.first_start + lane.turnover)
    return Floors(lane, cases, np.where(listed, plain + stay, leave), leave, last, base)


def _newsvendor(tails: Floats, late_rate: Floats, time_rate: Floats) -> Floats:
    """The least of `late_rate * E(d - x)+ + time_rate * x` over x.

    That is `late_rate` times the part of the mean that the longest durations make up, as far as
    their chance is `time_rate / late_rate`.
    """
    chance = np.divide(time_rate, late_rate, out=0 * late_rate, where=late_rate > 0)
    place = chance * (tails.shape[1] - 1)
    below = np.minimum(place.astype(int), tails.shape[1] - 2)
    return late_rate * (tails[:, below] + (place - below) * (tails[:, below + 1] - tails[:, below]))
