"""A quick bound for any day: pour the cases' mean minutes into rooms, and into shifts.

It is Denton's room assignment with cases allowed to split, for rooms and for people alike.
"""

import numpy as np

from orasp.model.arrays import Floats
from orasp.model.arrays.instance import Instance
from orasp.runtime.highs import INFINITY, Program
from orasp.solving.bounds.lanes import LaneKind, lane_kinds, standing_cost

MAX_NODES = 500


def capacity_bound(group: Instance, means: Floats) -> float:
    """A lower bound wherever durations have these means, by Jensen's inequality."""
    model = Program(mip_max_nodes=MAX_NODES)
    for kinds in lane_kinds(group, with_calls=True):
        _pour(model, kinds, means)
    return max(standing_cost(group) + model.solve().bound, 0.0)


def _pour(model: Program, kinds: list[LaneKind], means: Floats) -> None:
    """Share out each set of cases with the same choices among the kinds of lane."""
    choices, members = np.unique([kind.allowed for kind in kinds], axis=1, return_inverse=True)
    sizes, minutes = np.bincount(members), np.bincount(members, means)
    shares: list[dict[int, float]] = [{} for _ in sizes]
    for kind, takes in zip(kinds, choices, strict=True):
        # Each lane in use has one turnover fewer than it has cases.
        cost = kind.opening_cost + kind.idle_rate * kind.turnover
        used = model.variable(cost, 0, kind.copies, whole=True)
        overtime = model.variable(kind.overtime_rate, 0, INFINITY)
        load = {overtime: -1.0, used: kind.first_start - kind.end - kind.turnover}
        for k in np.flatnonzero(takes):
            busy = minutes[k] + sizes[k] * kind.turnover
            share = model.variable(-kind.idle_rate * busy, 0, 1)
            model.row({share: 1, used: -1}, high=0)
            load[share], shares[k][share] = busy, 1
        model.row(load, high=0)
    for terms in shares:
        model.row(terms, 1, 1)
