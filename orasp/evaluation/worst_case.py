"""The worst expected cost of a plan over all distributions with given means and ranges.

The cost is convex in the durations, so a worst distribution has each case at its low or its
high. What is left to choose is which cases are high together.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from orasp.evaluation.corners import Corners
from orasp.evaluation.network import Network, networks, standing_idle_cost
from orasp.highs import INFINITY, new_model
from orasp.instance import Floats, Instance, Layout

TOLERANCE = 1e-3
MAX_ROUNDS = 150
MAX_PROOFS = 6


class WorstCase(NamedTuple):
    """The worst operating cost lies from `low` to `high`; the two meet unless a limit was hit."""

    low: float
    high: float

    @property
    def exact(self) -> bool:
        return self.high - self.low <= 0.01 + 1e-6 * abs(self.high)


def chance_range(instance: Instance, gamma: float) -> tuple[Floats, Floats]:
    """The least and most often that each case can be high among the worst `1 - gamma` of days.

    The worst CVaR is the worst expectation with these chances; gamma 0 gives the plain mean.
    """
    span = instance.high - instance.low
    chance = np.divide(instance.mean - instance.low, span, out=np.ones(len(span)), where=span > 0)
    most = np.minimum(chance / (1 - gamma), 1)
    return np.clip((chance - gamma) / (1 - gamma), 0, most), most


def comonotone(chance: Floats) -> tuple[Floats, Floats]:
    """The distribution in which cases are high together: corners (columns) and their weights."""
    cuts = np.unique(np.concatenate([[0, 1], chance]))
    return (chance[:, None] >= cuts[1:]).astype(float), np.diff(cuts)


def worst_case(
    instance: Instance, layout: Layout, gamma: float, hurry: Callable[[], bool] = lambda: False
) -> WorstCase:
    """The plan's worst operating cost. Once `hurry` is true, quick bounds have to do."""
    least, most = chance_range(instance, gamma)
    if not instance.has_idle_costs:
        least = most  # a longer case is never cheaper
    low = np.where(least == 1, instance.high, instance.low)
    high = np.where(most == 0, instance.low, instance.high)
    parts = [
        _price(network, least[network.cases], most[network.cases], hurry)
        for network in networks(instance, layout, low, high)
    ]
    return WorstCase(*map(float, standing_idle_cost(instance, layout) + np.sum(parts, axis=0)))


def _price(network: Network, least: Floats, most: Floats, hurry: Callable[[], bool]) -> WorstCase:
    corners, weights = comonotone(most)
    together = float(network.cost_at(corners) @ weights)
    if (least == most).all() and not network.merges:
        return WorstCase(together, together)  # without merges the cost is supermodular
    ceiling = _additive_bound(network, least, most)
    if ceiling - together < TOLERANCE:
        return WorstCase(together, together)
    return _generate_columns(network, least, most, WorstCase(together, ceiling), hurry)


def _additive_bound(network: Network, least: Floats, most: Floats) -> float:
    """The cost if merging delays added up, which is supermodular, or with every case high."""
    corners, weights = comonotone(most)
    span = network.high - network.low
    ends = network.start[:, None] + network.low[:, None] + span[:, None] * corners
    cost = -network.idle_rate @ (network.low + span * least)
    for case, before in enumerate(network.before):
        live = np.flatnonzero(before >= 0)
        pauses = np.where(live == 0, network.turnover[case], 0)
        delays = np.maximum(ends[before[live]] + pauses[:, None] - network.start[case], 0)
        wait = delays.sum(axis=0)
        ends[case] += wait
        late = np.maximum(ends[case] - network.deadline[case][:, None], 0)
        cost += (network.waiting_rate[case] * wait + network.overtime_rate[case] @ late) @ weights
    idle_saved = network.idle_rate @ (span * (1 - least))
    return float(min(cost, network.cost_at(np.ones((len(span), 1)))[0] + idle_saved))


def _generate_columns(
    network: Network, least: Floats, most: Floats, known: WorstCase, hurry: Callable[[], bool]
) -> WorstCase:
    """Mix corners by an LP, adding those that its prices call for, until there are none."""
    search, mixture = Corners(network), _Mixture(network, least, most)
    low, high = known
    proofs = 0
    for round_ in range(MAX_ROUNDS):
        if hurry() and round_ > 0:
            break
        low, prices, level = mixture.solve()
        last = round_ == MAX_ROUNDS - 1
        if not last and mixture.add(search.good(prices, mixture.support()), prices, level):
            continue
        corner, gain = search.best(prices)
        high = min(high, gain + np.maximum(prices * least, prices * most).sum())
        proofs += 1
        if proofs == MAX_PROOFS or not mixture.add(corner[None], prices, level):
            break
    return WorstCase(low, max(low, high))


class _Mixture:
    """The costliest distribution over the corners found so far."""

    def __init__(self, network: Network, least: Floats, most: Floats) -> None:
        self.network = network
        self.model = new_model(presolve="off", simplex_strategy=4)
        for bounds in (*zip(least, most, strict=True), (1, 1)):
            self.model.addRow(*bounds, 0, [], [])
        self.corners = np.empty((0, len(least)))
        first = np.hstack([comonotone(most)[0], comonotone(least)[0]]).T
        self.add(np.unique(first, axis=0), np.zeros(len(least)), -np.inf)

    def add(self, corners: Floats, prices: Floats, level: float) -> bool:
        """Add those corners whose gain is above the level, and say whether there were any."""
        costs = self.network.cost_at(corners.T)
        useful = costs - corners @ prices > level + TOLERANCE
        for corner, cost in zip(corners[useful], costs[useful], strict=True):
            rows = np.append(np.flatnonzero(corner), len(corner)).astype(np.int32)
            self.model.addCol(-cost, 0, INFINITY, len(rows), rows, np.ones(len(rows)))
        self.corners = np.vstack([self.corners, corners[useful]])
        return bool(useful.any())

    def solve(self) -> tuple[float, Floats, float]:
        """The expected cost, each case's price, and the gain of the corners in use."""
        self.model.run()
        duals = -np.array(self.model.getSolution().row_dual)
        return -self.model.getObjectiveValue(), duals[:-1], duals[-1]

    def support(self) -> Floats:
        return self.corners[np.array(self.model.getSolution().col_value) > 1e-9]
