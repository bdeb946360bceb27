"""A lane's possible loads, with a lower bound on each one's waiting and overtime.

A pattern says how many cases of each class a lane takes. Its bound begins as the overtime of its
cases run back to back, and is raised on demand to the cost of their best order and start times.
"""

from collections.abc import Callable, Iterator
from math import factorial, prod
from typing import NamedTuple

import numpy as np

from orasp.model.arrays import Floats, Ints
from orasp.model.arrays.instance import Instance
from orasp.solving.bounds.appointments import Queue, least_cost
from orasp.solving.bounds.distributions import Distribution
from orasp.solving.bounds.lanes import LaneKind

MAX_ORDERS = 1_500


class Classes(NamedTuple):
    """Cases that are alike once surgeons and windows are forgotten: one of each, and how many."""

    case: Ints
    size: Ints

    @classmethod
    def of(cls, group: Instance, distribution: Distribution) -> "Classes":
        traits = [distribution.values, group.waiting_rate, group.rooms.allowed, group.staff.allowed]
        classes: dict[bytes, list[int]] = {}
        for case, row in enumerate(np.column_stack(traits)):
            classes.setdefault(row.tobytes(), []).append(case)
        return cls(*np.array([(cases[0], len(cases)) for cases in classes.values()]).T)

    def limits(self, lane: LaneKind) -> list[int]:
        """How many different numbers of each class the lane can take."""
        return (self.size * lane.allowed[self.case] + 1).tolist()


class Patterns:
    """`counts[pattern, class]`, with exact `plain` costs and bounds on the `delay` costs."""

    def __init__(
        self,
        lane: LaneKind,
        classes: Classes,
        distribution: Distribution,
        waiting_rates: Floats,
        upper_bound: float,
    ) -> None:
        self.lane, self._classes, self._distribution, self._rates = (
            lane,
            classes,
            distribution,
            waiting_rates,
        )
        limits = classes.limits(lane)
        counts = np.array(np.unravel_index(np.arange(1, prod(limits)), limits)).T
        delay = self._back_to_back(counts)
        self.counts, self.delay = counts[delay <= upper_bound], delay[delay <= upper_bound]
        self.sizes = self.counts.sum(axis=1)
        busy = self.counts @ distribution.means[classes.case] + lane.turnover * (self.sizes - 1)
        self.plain = lane.opening_cost - lane.idle_rate * busy
        self.settled = np.zeros(len(self.counts), bool)

    def _back_to_back(self, counts: Ints) -> Floats:
        lane, distribution, sizes = self.lane, self._distribution, counts.sum(axis=1)[:, None]
        end, slot = lane.first_start + lane.turnover * (sizes - 1), 0
        for case, column in zip(self._classes.case, counts.T, strict=True):
            if most := column.max(initial=0):
                rows = [
                    0 * distribution.weights,
                    *(distribution.durations(case, slot + k) for k in range(most)),
                ]
                end, slot = end + np.cumsum(rows, axis=0)[column], slot + most
        cost = sum(rate * np.maximum(end - time, 0) for rate, time in lane.overtime_terms(sizes))
        return (
            np.einsum("ij,j", cost, distribution.weights) * distribution.discount**5
        )  # its sample is less even

    def orders(self, pattern: int) -> int:
        counts = self.counts[pattern].tolist()
        return factorial(sum(counts)) // prod(map(factorial, counts))

    def settle(self, pattern: int, over: Callable[[], bool]) -> None:
        """Raise a pattern's bound, and the bounds of all that contain it."""
        best = np.inf
        if self.orders(pattern) <= MAX_ORDERS:
            for order in _orders(self.counts[pattern].tolist()):
                if over():
                    return
                best = min(best, least_cost(self._queue(order), enough=best))
            larger = (self.counts >= self.counts[pattern]).all(axis=1)
            self.delay[larger] = np.maximum(self.delay[larger], best * self._distribution.discount)
        self.settled[pattern] = True

    def _queue(self, order: list[int]) -> Queue:
        cases, distribution = self._classes.case[order], self._distribution
        durations = np.array(
            [distribution.durations(case, slot) for slot, case in enumerate(cases)]
        )
        return Queue(self.lane, durations, distribution.weights, self._rates[cases])


def _orders(counts: list[int]) -> Iterator[list[int]]:
    """Every distinct order of a multiset."""
    if not any(counts):
        yield []
    for k in np.flatnonzero(counts):
        for rest in _orders([*counts[:k], counts[k] - 1, *counts[k + 1 :]]):
            yield [int(k), *rest]
