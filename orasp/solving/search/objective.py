"""What the annealer minimises: scenarios, and a way to weigh them."""

from dataclasses import dataclass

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

    @property
    def typical(self) -> Floats:
        return np.average(self.durations, axis=1, weights=self.weights)
