"""The additive bound with whole cases in each room, by column generation.

It branches on how many rooms open. The bound is valid after every step.
"""

import heapq
from collections.abc import Callable
from itertools import count

import numpy as np

from orasp.model.arrays import Bools, Floats, Ints
from orasp.runtime.highs import INFINITY, Program
from orasp.solving.bounds.additive import LaneBound, Lists
from orasp.solving.bounds.best_load import Pricing, best_loads

QUICK_STEPS, MAX_STEPS = 30_000, 60_000_000
LOADS_KEPT = 6
SMOOTHING = 0.7  # the weight of the best prices so far, which keeps the others from swinging
TOLERANCE = 3e-4


class Packing:
    """`value` is a lower bound on what the rooms cost. `upper_bound` is that of a known plan."""

    def __init__(
        self, rooms: list[LaneBound], lists: Lists, lower: float, upper_bound: float
    ) -> None:
        self._kinds = [_Kind(bounds, lists.of) for bounds in rooms]
        self._refund, self._upper_bound, self._size = (
            lists.refund,
            upper_bound + lists.refund,
            len(lists.of),
        )
        self._model = model = Program(presolve="off", simplex_strategy=4)
        copies = np.array([bounds.lane.copies for bounds in rooms], float)
        self._counts = np.array(model.variables(np.zeros(len(rooms) + 1), 0, INFINITY), np.int32)
        penalty = abs(self._upper_bound) + max(np.abs(bounds.base).max() for bounds in rooms)
        for _ in lists.of:
            model.row({model.variable(penalty, 0, INFINITY): 1}, 1, 1)
        for used in self._counts[:-1]:
            model.row({used: -1, model.variable(penalty, 0, INFINITY): 1}, 0, 0)
        model.row({**dict.fromkeys(self._counts[:-1], 1), self._counts[-1]: -1}, 0, 0)
        self._order = count()
        limits = np.array([np.zeros(len(rooms) + 1), [*copies, copies.sum()]])
        self._open = [(lower + self._refund, next(self._order), limits)]
        self.is_done = False

    @property
    def value(self) -> float:
        return min(self._open[0][0] if self._open else np.inf, self._upper_bound) - self._refund

    def step(self, over: Callable[[], bool]) -> None:
        """Work out the weakest branch, and split it if it opens part of a room."""
        lower, _, limits = heapq.heappop(self._open)
        lower, counts = self._generate(lower, limits, over)
        parts = np.abs(counts - np.round(counts))
        if over() or parts.max() < 1e-4 or lower >= self._upper_bound:
            self.is_done = not self._open or lower <= self._open[0][0] or over()
            heapq.heappush(self._open, (lower, next(self._order), limits))
            return
        which = len(parts) - 1 if parts[-1] > 1e-4 else parts.argmax()
        for side, whole in enumerate((np.ceil, np.floor)):
            branch = limits.copy()
            branch[side, which] = whole(counts[which])
            if branch[0, :-1].sum() <= branch[1, -1] and branch[1, :-1].sum() >= branch[0, -1]:
                heapq.heappush(self._open, (lower, next(self._order), branch))

    def _generate(
        self, lower: float, limits: Floats, over: Callable[[], bool]
    ) -> tuple[float, Floats]:
        self._model.limit(self._counts, *limits)
        centre, best, steps = None, -np.inf, QUICK_STEPS
        while True:
            answer = self._model.solve()
            counts, duals = answer.values[self._counts], answer.duals
            if over() or lower >= min(
                answer.bound - TOLERANCE * abs(answer.bound), self._upper_bound
            ):
                return lower, counts
            for weight in (0,) if centre is None else (SMOOTHING, 0):
                prices = duals if centre is None else weight * centre + (1 - weight) * duals
                value, is_proven, added = self._price(prices, duals, limits, steps, over)
                lower = max(lower, value) if is_proven else lower
                if value > best:
                    centre, best = prices, value
                if added:
                    break
            else:
                if is_proven or steps == MAX_STEPS or over():
                    return lower, counts
                steps, best = min(30 * steps, MAX_STEPS), -np.inf

    def _price(
        self, prices: Floats, duals: Floats, limits: Floats, steps: int, over: Callable[[], bool]
    ) -> tuple[float, bool, int]:
        """Lagrange's bound at these prices, whether it is proven, and how many loads were added."""
        least, proofs, added = [], [], 0
        for k, kind in enumerate(self._kinds):
            own = prices[self._size + k]
            gain, is_proven, loads = kind.best(prices[: self._size], own, 1 if over() else steps)
            least.append(gain + own)
            proofs.append(is_proven)
            costs = kind.costs(loads)
            useful = costs - loads @ duals[kind.cases] - duals[self._size + k] < -1e-4
            entries = np.pad(loads[useful], ((0, 0), (0, 1)), constant_values=1).astype(float)
            rows = np.append(kind.cases, self._size + k)
            added += len(self._model.variables(costs[useful], 0, INFINITY, rows, entries))
        return prices[: self._size].sum() + _cheapest(np.array(least), limits), all(proofs), added


def _cheapest(costs: Floats, limits: Floats) -> float:
    """The least that rooms of these costs add up to, within the limits on each kind and on all."""
    low, high = limits[:, :-1]
    spare = np.sort(np.repeat(costs, (high - low).astype(int)))
    fewest, most = np.clip(limits[:, -1] - low.sum(), 0, len(spare)).astype(int)
    return float(costs @ low + spare[: np.clip((spare < 0).sum(), fewest, most)].sum())


class _Kind:
    """A kind of room's bounds, with the cases of each list side by side."""

    def __init__(self, bounds: LaneBound, lists: Ints) -> None:
        own = np.where(lists[bounds.cases] < 0, -1 - bounds.cases, lists[bounds.cases])
        order = np.argsort(own, kind="stable")
        self.cases, self._lists, self._base = bounds.cases[order], own[order], bounds.base
        self._add = np.minimum(bounds.stay, bounds.leave)[order]
        self._leave, self._last = bounds.leave[order] - self._add, bounds.last[order]
        self._firsts = np.flatnonzero(np.diff(self._lists, prepend=np.inf))
        self._later_leave, self._later_last = np.full((2, *self._add.shape), 1e30)
        for k in range(len(order) - 2, -1, -1):
            self._later_last[k] = np.minimum(self._later_last[k + 1], self._last[k + 1])
            if self._lists[k] == self._lists[k + 1]:
                self._later_leave[k] = np.minimum(self._later_leave[k + 1], self._leave[k + 1])

    def costs(self, loads: Bools) -> Floats:
        taken = loads[:, :, None]
        leave = np.minimum.reduceat(np.where(taken, self._leave, np.inf), self._firsts, axis=1)
        total = self._base + loads @ self._add + np.where(taken, self._last, np.inf).min(axis=1)
        return (total + np.where(np.isinf(leave), 0, leave).sum(axis=1)).max(axis=1)

    def best(self, prices: Floats, own: float, steps: int) -> tuple[float, bool, Bools]:
        """The least cost less prices (at most 0), whether it is proven, and the best loads."""
        add, size = self._add - prices[self.cases, None], len(self.cases)
        later = self._later_gains(np.minimum(add, 0))
        limits = later, self._later_leave, self._later_last
        pricing = Pricing(self._lists, self._base - own, add, self._leave, self._last, *limits)
        found, sums = np.zeros((LOADS_KEPT, size), bool), np.zeros((size + 1, 3, add.shape[1]))
        gain, is_proven = best_loads(pricing, np.zeros(size + 1, np.int64), sums, found, steps)
        return gain, is_proven, found[found.any(axis=1)]

    def _later_gains(self, gains: Floats) -> Floats:
        """After each case, the rest of its list, and each later list that is worth its `leave`."""
        firsts, totals = self._firsts, np.cumsum(gains, axis=0)
        whole = np.add.reduceat(gains, firsts) + np.minimum.reduceat(self._leave, firsts)
        lists = np.cumsum(np.minimum(whole, 0), axis=0)
        own = np.searchsorted(firsts, np.arange(len(gains)), side="right") - 1
        ends = np.append(firsts[1:], len(gains))[own] - 1
        return totals[ends] - totals + lists[-1] - lists[own]
