"""Distributions under which the expected cost is a lower bound for the model's objective."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from orasp.durations.sampling import BOUNDING
from orasp.durations.scenarios import Scenarios
from orasp.evaluation.worst_case import comonotone
from orasp.model.arrays import Floats, Ints
from orasp.model.arrays.instance import Instance

POINTS = 1021  # a prime
DIMENSIONS = 48
STRATA = 256
SAMPLING_MARGIN = 0.01  # taken off costs that come from a sample


@dataclass(frozen=True, eq=False)
class Distribution:
    """`values[case]` are its durations, one a scenario; `shuffles` make cases independent."""

    values: Floats
    weights: Floats
    shuffles: Ints | None = None

    @property
    def sampled(self) -> bool:
        return self.shuffles is not None

    @property
    def means(self) -> Floats:
        return self.values @ self.weights

    @property
    def discount(self) -> float:
        return 1 - SAMPLING_MARGIN * self.sampled

    def durations(self, case: int, slot: int) -> Floats:
        """The case's durations. Cases in one lane take different slots."""
        values = self.values[case]
        return values if self.shuffles is None else values[self.shuffles[slot % DIMENSIONS]]


def certain(durations: Floats) -> Distribution:
    return Distribution(durations[:, None], np.ones(1))


def together(group: Instance, chance: Floats) -> Distribution:
    corners, weights = comonotone(chance)
    return Distribution(group.low[:, None] + (group.high - group.low)[:, None] * corners, weights)


def independent(group: Instance) -> Distribution:
    """A randomly shifted lattice, folded so that it suits costs that are not periodic."""
    rng = np.random.default_rng([group.day.options.seed, BOUNDING])
    shifts = rng.integers(POINTS, size=(DIMENSIONS, 1))
    points = (_lattice()[:, None] * np.arange(POINTS) + shifts) % POINTS
    shuffles = np.minimum(2 * points, 2 * (POINTS - points) - 1)
    return Distribution(Scenarios(group.day).strata(POINTS), np.full(POINTS, 1 / POINTS), shuffles)


@cache
def _lattice() -> Ints:
    """A generating vector, built component by component for the least worst-case error."""
    x = np.outer(np.arange(1, POINTS // 2), np.arange(POINTS)) % POINTS / POINTS
    factors = 1 + 4 * (x * x - x + 1 / 6)
    product = np.ones(POINTS)
    chosen: list[int] = []
    for _ in range(DIMENSIONS):
        errors = np.einsum("ij,j", factors, product)
        errors[chosen] = np.inf
        chosen.append(int(errors.argmin()))
        product *= factors[chosen[-1]]
    return np.array(chosen) + 1


def low_or_high(group: Instance, chance: Floats) -> Floats:
    """Sorted, equally likely durations of cases that are high with these chances."""
    share = np.clip(STRATA * chance[:, None] - np.arange(STRATA)[::-1], 0, 1)
    return group.low[:, None] + (group.high - group.low)[:, None] * share
