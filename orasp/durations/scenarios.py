"""Small, even samples of durations to plan on."""

from collections.abc import Callable
from copy import copy

import numpy as np
from scipy.special import ndtri

from orasp.durations.sampling import from_normal
from orasp.model.arrays import Floats
from orasp.model.day import Day

_GRID = 2**13
_MAX_DECORRELATED = 256


class Scenarios:
    """Latin hypercube samples: each case takes the mean of each of its equally likely strata.

    Such a sample has the exact means, and by Jensen's inequality never overstates a convex cost
    of one duration.
    """

    def __init__(self, day: Day) -> None:
        options = day.options
        scores = ndtri((np.arange(_GRID) + 0.5) / _GRID)
        quantiles = [
            from_normal(case, case.support(options.support_percentile), options.setting, scores)
            for case in day.cases
        ]
        self._cumulative = np.cumsum(np.pad(quantiles, ((0, 0), (1, 0))), axis=1)

    def tilted(self, odds: Callable[[Floats], Floats]) -> "Scenarios":
        """With each duration's chance multiplied by the `odds` of its excess over the mean."""
        values, even = np.diff(self._cumulative, axis=1), np.linspace(0, 1, _GRID + 1)
        weights = odds(values - values.mean(axis=1, keepdims=True))
        weights /= weights.sum(axis=1, keepdims=True)
        chances, sums = (
            np.cumsum(np.pad(x, ((0, 0), (1, 0))), axis=1) for x in (weights, weights * values)
        )
        other = copy(self)
        other._cumulative = _GRID * np.array(
            [np.interp(even, *pair) for pair in zip(chances, sums, strict=True)]
        )
        return other

    def strata(self, count: int) -> Floats:
        """Each case's sorted durations."""
        edges = np.linspace(0, _GRID, count + 1)
        below = np.minimum(edges.astype(int), _GRID - 1)
        low, high = (self._cumulative.take(at, axis=1) for at in (below, below + 1))
        sums = low + (edges - below) * (high - low)
        return np.diff(sums, axis=1) * (count / _GRID)

    def sample(self, count: int, rng: np.random.Generator) -> Floats:
        """The strata in random order, with chance correlations between cases taken out."""
        strata = self.strata(count)
        if count > _MAX_DECORRELATED:
            return rng.permuted(strata, axis=1)
        ranks = np.argsort(np.argsort(_orthogonal_scores(len(strata), count, rng)))
        return np.take_along_axis(strata, ranks, axis=1)


def _orthogonal_scores(rows: int, count: int, rng: np.random.Generator) -> Floats:
    """Random normal rows, each orthogonal to as many of its neighbours as fit (Gram-Schmidt)."""
    scores = rng.standard_normal((rows, count))
    scores -= scores.mean(axis=1, keepdims=True)
    block = max(count // 2, 1)
    for row in range(rows):
        earlier = scores[max(row - block, 0) : row]
        scores[row] -= np.einsum("i,ij", np.einsum("ij,j", earlier, scores[row]), earlier)
        scores[row] /= np.sqrt(np.square(scores[row]).sum()) or 1
    return scores
