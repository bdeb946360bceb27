"""Means and spreads of nested groups, each drawn toward its parent as far as it is thin."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from orasp.model.arrays import Floats

ASSUMED_SPREAD = 0.4  # standard deviation as a share of the mean, before any data
LEAST_SPREAD = 0.05
SPREAD_PRIOR = 4  # the parent's spread counts as this many cases
MEAN_PRIOR = (0.1, 50)  # and its mean as somewhere between these many
MIN_SHAPE_CASES = 30
SHAPE_POINTS = 256

Key = tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Group:
    """`spread` is a share of the mean, and includes the doubt about the mean itself."""

    values: Floats
    mean: float
    spread: float
    parent: "Group | None" = None

    @cached_property
    def shape(self) -> Floats | None:
        """Equally likely logarithms of duration, from the nearest group with enough cases."""
        if len(self.values) < MIN_SHAPE_CASES or np.ptp(self.values) == 0:
            return self.parent.shape if self.parent else None
        return np.log(np.quantile(self.values, (np.arange(SHAPE_POINTS) + 0.5) / SHAPE_POINTS))


def fit_groups(values: Floats, levels: pd.DataFrame, alike: bool) -> dict[Key, Group]:
    """The root `()`, and a group for each path of names down the levels. A blank ends a path.

    The top groups lend each other their means only if their values are `alike` in scale.
    """
    root = _group(values, None, 0)
    groups: dict[Key, Group] = {(): root}
    for depth in range(1, levels.shape[1] + 1):
        names = list(levels.columns[:depth])
        members = {
            key: values[rows]
            for name, rows in levels.groupby(names, observed=True).indices.items()
            if all(key := tuple(map(str, name)) if isinstance(name, tuple) else (str(name),))
        }
        prior = mean_prior([sample / groups[key[:-1]].mean for key, sample in members.items()])
        prior *= alike or depth > 1
        groups |= {key: _group(sample, groups[key[:-1]], prior) for key, sample in members.items()}
    return groups


def mean_prior(ratios: list[Floats]) -> float:
    """How many cases a parent's mean is worth: variance within its groups over that between."""
    sizes = np.array([len(sample) for sample in ratios])
    if len(sizes) < 2 or sizes.sum() <= len(sizes):
        return 1.0
    squares = sum(len(sample) * sample.var() for sample in ratios)
    within = max(squares / (sizes - 1).sum(), LEAST_SPREAD**2)
    between = np.mean([(sample.mean() - 1) ** 2 for sample in ratios]) - np.mean(within / sizes)
    return float(np.clip(within / max(between, 1e-9), *MEAN_PRIOR))


def _group(values: Floats, parent: Group | None, prior: float) -> Group:
    count, own = len(values), float(values.mean())
    mean = (count * own + prior * (parent.mean if parent else own)) / (count + prior)
    squares = count * float(values.var()) / own**2
    expected = parent.spread if parent else ASSUMED_SPREAD
    variance = (squares + SPREAD_PRIOR * expected**2) / (count - 1 + SPREAD_PRIOR)
    spread = max(np.sqrt(variance * (1 + 1 / (count + prior))), LEAST_SPREAD)
    return Group(values, mean, float(spread), parent)
