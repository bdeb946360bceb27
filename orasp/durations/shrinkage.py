"""Means and spreads of nested groups, each drawn toward its siblings as far as it is thin.

Groups differ in length by factors, so they lend each other ratios, never minutes.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from orasp.model.arrays import Floats

ASSUMED_SPREAD = 0.4  # standard deviation as a share of the mean, before any data
LEAST_SPREAD = 0.01
LEAST_POOLED = 0.05  # the least spread that weighs a group's own mean against a borrowed one
SPREAD_PRIORS = (4, 2, 1, 0.5)  # a borrowed spread counts as one of these numbers of cases
MEAN_PRIOR = (0.1, 50)  # and a borrowed mean as somewhere between these many
LOUDEST = 30  # cases that one group counts for in a pool, so that common ones do not drown the rest
SLOPE_PRIOR = 20  # pulls toward the same relative spread at every length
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


def fit_groups(
    values: Floats, minutes: Floats, levels: pd.DataFrame, alike: bool
) -> dict[Key, Group]:
    """The root `()`, and a group for each path of names down the levels. A blank ends a path.

    `values` are the `minutes`, perhaps over a baseline. The top groups lend each other their means
    only if their values are `alike` in scale.
    """
    count, mean = len(values), float(values.mean())
    variance = blend(count * values.var() / mean**2, count - 1, ASSUMED_SPREAD**2)
    groups: dict[Key, Group] = {(): Group(values, mean, float(_spread(variance, 1 / count)))}
    for depth in range(1, levels.shape[1] + 1):
        members = {
            tuple(map(str, name)) if isinstance(name, tuple) else (str(name),): np.asarray(rows)
            for name, rows in levels.groupby(list(levels.columns[:depth])).indices.items()
        }
        members = {key: rows for key, rows in members.items() if key[:-1] in groups}
        if not any(key[-1] for key in members):
            break
        level = _level(members, values, minutes, lend_means=alike or depth > 1)
        groups |= {
            key: Group(values[rows], float(mean), float(spread), groups[key[:-1]])
            for (key, rows), mean, spread in zip(members.items(), *level, strict=True)
            if key[-1]
        }
    return groups


def mean_prior(ratios: list[Floats]) -> float:
    """How many cases a parent's mean is worth: variance within its groups over that between."""
    sizes = np.array([len(sample) for sample in ratios])
    if len(sizes) < 2 or sizes.sum() <= len(sizes):
        return 1.0
    squares = sum(len(sample) * sample.var() for sample in ratios)
    within = max(squares / (sizes - 1).sum(), LEAST_POOLED**2)
    between = np.mean([(sample.mean() - 1) ** 2 for sample in ratios]) - np.mean(within / sizes)
    return float(np.clip(within / max(between, 1e-9), *MEAN_PRIOR))


def _level(
    members: dict[Key, np.ndarray], values: Floats, minutes: Floats, lend_means: bool
) -> tuple[Floats, Floats]:
    """The mean and the spread of each group of rows."""
    counts = np.array([len(rows) for rows in members.values()])
    order, group = np.concatenate(list(members.values())), np.arange(len(counts)).repeat(counts)
    means = np.bincount(group, values[order]) / counts
    lengths = np.log(np.bincount(group, minutes[order]) / counts)
    squares = np.bincount(group, (values[order] / means[group] - 1) ** 2)
    family = pd.factorize(pd.Series([key[:-1] for key in members]))[0]
    named = np.array([bool(key[-1]) for key in members])  # the rest are a mixture

    own = squares / np.maximum(counts - 1, 1)
    weights = named * np.minimum(counts - 1, LOUDEST)
    usual = _usual_variance(own, weights, lengths, family)
    variance = blend(squares, counts - 1, usual, _spread_prior(own, weights, usual))
    doubt = 1 / counts
    if lend_means:
        means, kept = _drawn_together(means, np.log1p(variance) / counts, family)
        doubt = doubt * kept
    return means, _spread(variance, doubt)


def _usual_variance(own: Floats, weights: Floats, lengths: Floats, family: np.ndarray) -> Floats:
    """The relative variance within a group of this family and this logarithm of length."""
    if not weights.any():
        return np.full(len(own), ASSUMED_SPREAD**2)
    offsets = lengths - np.average(lengths, weights=weights)
    shares = own / max(np.average(own, weights=weights), 1e-9) - 1
    slope = (weights * offsets) @ shares / (weights @ offsets**2 + SLOPE_PRIOR)
    trend = np.exp(np.clip(slope, -1, 0) * offsets)  # long operations vary by a smaller share
    squares = weights * own / trend
    overall = blend(squares.sum(), weights.sum(), ASSUMED_SPREAD**2)
    pooled = np.bincount(family, squares), np.bincount(family, weights)
    return trend * blend(*pooled, overall, LOUDEST)[family]


def _spread_prior(own: Floats, weights: Floats, usual: Floats) -> float:
    """How many cases the usual variance is worth: fewer, the more the groups' own ones differ.

    It is the likeliest number, if the groups' true variances are inverse gamma about the usual.
    """
    shares = np.maximum(own, LEAST_SPREAD**2) / np.maximum(usual, LEAST_SPREAD**2)

    def log_likelihood(prior: float) -> float:
        halves = (prior + weights) / 2
        fit = sum(map(math.lgamma, halves)) - halves @ np.log(prior + weights * shares)
        return float(fit + len(own) * (prior / 2 * math.log(prior) - math.lgamma(prior / 2)))

    return max(SPREAD_PRIORS, key=log_likelihood) if weights.any() else SPREAD_PRIORS[0]


def _drawn_together(means: Floats, noise: Floats, family: np.ndarray) -> tuple[Floats, Floats]:
    """Expected means, if their logarithms are normal within a family; and each one's own share.

    `noise` is the sampling variance of each logarithm.
    """
    noise = np.maximum(noise, 1e-9)
    logs, sizes = np.log(means) + noise / 2, np.bincount(family)
    if len(sizes) == len(means):
        return means, np.ones(len(means))

    def centres(weights: Floats) -> Floats:
        return (np.bincount(family, weights * logs) / np.bincount(family, weights))[family]

    excess = (logs - centres(np.ones(len(logs)))) ** 2 - noise * (1 - 1 / sizes[family])
    between = max(excess.sum() / (len(means) - len(sizes)), LEAST_POOLED**2)
    kept = between / (between + noise)
    drawn = np.exp(kept * (logs + noise / 2) + (1 - kept) * centres(kept))
    alone = sizes[family] == 1
    return np.where(alone, means, drawn), np.where(alone, 1, kept)


def blend(
    squares: np.ndarray | float,
    count: np.ndarray | int,
    usual: Floats | float,
    prior: float = SPREAD_PRIORS[0],
) -> Floats:
    """The variance from `count` squares, and `prior` more of the usual size."""
    return np.asarray((squares + prior * usual) / (count + prior))


def _spread(variance: Floats, doubt: Floats | float) -> Floats:
    return np.maximum(np.sqrt(variance * (1 + doubt)), LEAST_SPREAD)
