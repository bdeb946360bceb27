"""What the annealer minimises: scenarios, and a way to weigh them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from orasp.model.arrays import Floats
from orasp.solving.search.kernel.state import MEAN, PATTERN_DEPTH, WORST


@dataclass(frozen=True, eq=False)
class Objective:
    """The expected cost over `durations[case, scenario]`, plus a weighted risk.

    `rest` and `rest_moments` describe the costs of the day's other groups, for the day's CVaR.
    With the risk `WORST`, the two columns are each case's low and high, in every combination.
    """

    durations: Floats
    weights: Floats | None = None
    risk: int = MEAN
    risk_weights: tuple[float, float] = (1.0, 0.0)
    rest: Floats | None = None
    rest_moments: tuple[float, float] = (0.0, 0.0)
    merge_weight: float = 0.0
    rebates: Floats | float = 0.0  # on each minute of each case

    def table(self) -> tuple[Floats, Floats, Floats]:
        """Base, scale and values, such that a duration is base + scale * value."""
        count = len(self.durations)
        if self.risk != WORST:
            return np.zeros(count), np.ones(count), self.durations
        low, high = self.durations.T
        depths = np.arange(min(count, PATTERN_DEPTH))
        return low, high - low, (np.arange(2 ** len(depths)) >> depths[:, None] & 1).astype(float)

    @cached_property
    def typical(self) -> Floats:
        return np.average(self.durations, axis=1, weights=self.weights)

    @cached_property
    def spread(self) -> Floats:
        squares = np.square(self.durations - self.typical[:, None])
        return np.sqrt(np.average(squares, axis=1, weights=self.weights))

    def strata(self, count: int) -> Floats:
        """Each case's equally likely durations, in rising order. Under `WORST`, all are high."""
        durations = self.durations[:, 1:] if self.risk == WORST else self.durations
        size = durations.shape[1]
        weights = np.full(size, 1 / size) if self.weights is None else self.weights
        order = np.argsort(durations, axis=1)
        chances = np.cumsum(weights[order], axis=1)
        sums = np.cumsum(weights[order] * np.take_along_axis(durations, order, axis=1), axis=1)
        edges = np.linspace(0, 1, count + 1)
        below = [np.interp(edges, [0, *x], [0, *y]) for x, y in zip(chances, sums, strict=True)]
        return np.diff(below, axis=1) * count
