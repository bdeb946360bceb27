"""The worst expected cost of a plan over all distributions with given means and ranges.

The cost is convex in the durations, so a worst distribution has each case at its low or its
high. What is left to choose is which cases are high together.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from orasp.evaluation.convex import convex_network
from orasp.evaluation.corners import Corners
from orasp.evaluation.network import Network, standing_idle_cost
from orasp.evaluation.pruning import independent_parts
from orasp.evaluation.replay import late_costs
from orasp.model.arrays import Floats
from orasp.model.arrays.instance import Instance, Layout
from orasp.runtime.highs import INFINITY, Program

TOLERANCE = 1e-3
MAX_ROUNDS = 150
MAX_ROUGH_ROUNDS = 25
MAX_PROOFS = 4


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
    instance: Instance,
    layout: Layout,
    gamma: float,
    hurry: Callable[[], bool] = lambda: False,
    prove: bool = True,
) -> WorstCase:
    """The plan's worst operating cost. Once `hurry` is true, quick bounds have to do.

    Without `prove`, large sets get no MILP: `low` is then nearly always right, and `high` loose.
    """
    least, most = chance_range(instance, gamma)
    if not instance.has_idle_costs:
        least = most  # a longer case is never cheaper
    low = np.where(least == 1, instance.high, instance.low)
    high = np.where(most == 0, instance.low, instance.high)
    whole = convex_network(instance, layout)
    parts = [
        _price(network, least[network.cases], most[network.cases], hurry, prove)
        for network in independent_parts(whole, low, high, joins_trees=(least == most).all())
    ]
    if instance.late_rate.any():
        parts.append(_lateness(instance, whole, most))
    return WorstCase(*map(float, standing_idle_cost(instance, whole) + np.sum(parts, axis=0)))


def _lateness(instance: Instance, network: Network, most: Floats) -> WorstCase:
    """Its own worst case, which is the whole's too if cases run long together there."""
    corners, weights = comonotone(most)
    durations = instance.low[:, None] + (instance.high - instance.low)[:, None] * corners
    together = float(late_costs(instance, network, durations) @ weights)
    if not (network.merges or instance.has_idle_costs):
        return WorstCase(together, together)
    return WorstCase(together, float(late_costs(instance, network, instance.high[:, None])[0]))


def _price(
    network: Network, least: Floats, most: Floats, hurry: Callable[[], bool], prove: bool
) -> WorstCase:
    corners, weights = comonotone(most)
    together = float(network.cost_at(corners) @ weights)
    if (least == most).all() and not network.merges:
        return WorstCase(together, together)  # without merges the cost is supermodular
    ceiling = _additive_bound(network, least, most)
    if ceiling - together < TOLERANCE:
        return WorstCase(together, together)
    search = Corners(network)
    if (most - least == 1).all():  # any corner can have all the weight
        free = np.zeros(len(most))
        found = np.vstack([search.good(free, corners.T, tries=200), corners.T])
        if prove and not hurry():
            corner, gain = search.best(free, hurry)
            found, ceiling = np.vstack([found, corner]), min(ceiling, gain)
        low = float(network.cost_at(found.T).max())
        return WorstCase(low, max(low, ceiling))
    mixture = _Mixture(network, least, most)
    for _ in range(MAX_PROOFS):
        low, prices, level = _climb(
            mixture, search, MAX_ROUNDS if prove else MAX_ROUGH_ROUNDS, hurry
        )
        if not prove or hurry():
            break
        corner, gain = search.best(prices, hurry)
        ceiling = min(ceiling, gain + np.maximum(prices * least, prices * most).sum())
        if not mixture.add(corner[None], prices, level):
            break
    return WorstCase(low, max(low, ceiling))


def _additive_bound(network: Network, least: Floats, most: Floats) -> float:
    """The cost if merging delays added up, which is supermodular, or with every case high."""
    corners, weights = comonotone(most)
    span = network.high - network.low
    ends = network.start[:, None] + network.low[:, None] + span[:, None] * corners
    cost = -network.idle_rate @ (network.low + span * least)
    for case, link in enumerate(network.links()):
        delays = (np.maximum(ends[k] + lag - network.start[case], 0) for k, lag in link.items())
        wait = sum(delays, np.zeros(len(weights)))
        ends[case] += wait
        cost += network.waiting_rate[case] * wait @ weights
    for case, deadline, rate in network.dues():
        cost += rate * np.maximum(ends[case] - deadline, 0) @ weights
    idle_saved = network.idle_rate @ (span * (1 - least))
    return float(min(cost, network.cost_at(np.ones((len(span), 1)))[0] + idle_saved))


def _climb(
    mixture: "_Mixture", search: Corners, rounds: int, hurry: Callable[[], bool]
) -> tuple[float, Floats, float]:
    """Column generation: add the corners that the LP's prices call for, while any are found."""
    value, prices, level = mixture.solve()
    for _ in range(rounds):
        if hurry() or not mixture.add(search.good(prices, mixture.support), prices, level):
            break
        value, prices, level = mixture.solve()
    return value, prices, level


class _Mixture:
    """The costliest distribution over the corners found so far."""

    def __init__(self, network: Network, least: Floats, most: Floats) -> None:
        self.network = network
        self.model = Program(presolve="off", simplex_strategy=4)
        for bounds in (*zip(least, most, strict=True), (1, 1)):
            self.model.row({}, *bounds)
        self.corners = self.support = np.empty((0, len(least)))
        first = np.hstack([comonotone(most)[0], comonotone(least)[0]]).T
        self.add(np.unique(first, axis=0), np.zeros(len(least)), -np.inf)

    def add(self, corners: Floats, prices: Floats, level: float) -> bool:
        """Add those corners whose gain is above the level, and say whether there were any."""
        costs = self.network.cost_at(corners.T)
        useful = costs - corners @ prices > level + TOLERANCE
        entries = np.pad(corners[useful], ((0, 0), (0, 1)), constant_values=1)
        self.model.variables(-costs[useful], 0, INFINITY, np.arange(entries.shape[1]), entries)
        self.corners = np.vstack([self.corners, corners[useful]])
        return bool(useful.any())

    def solve(self) -> tuple[float, Floats, float]:
        """The expected cost, each case's price, and the gain of the corners in use."""
        answer = self.model.solve()
        self.support = self.corners[answer.values > 1e-9]
        return -answer.bound, -answer.duals[:-1], -answer.duals[-1]
