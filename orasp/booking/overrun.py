"""The chance that cases, back to back, overrun a session. It is a convolution, minute by minute."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from orasp.model.arrays import Floats
from orasp.model.options import Options
from orasp.model.records import Case

NEGLIGIBLE = 1e-9


class Load(NamedTuple):
    """The chances of each total of minutes of some cases, from `least` on, as far as they matter.

    It `is_certain` if none of the cases varies.
    """

    chances: Floats
    least: int = 0
    cases: int = 0
    is_certain: bool = True


EMPTY = Load(np.ones(1))


class Durations:
    """The cases' durations to the nearest minute, up to the `longest` session."""

    def __init__(self, cases: Sequence[Case], options: Options, longest: int) -> None:
        keys = [(c.mean_min, c.sd_min, c.low_min, c.high_min, c.samples) for c in cases]
        kinds = dict(zip(keys, cases, strict=True))
        number = {key: k for k, key in enumerate(kinds)}
        self._kind, self._size = np.array([number[key] for key in keys], int), longest + 1
        self._at_most = np.array([_at_most(case, options, self._size) for case in kinds.values()])
        chances = np.diff(self._at_most, axis=1, prepend=0)
        self._loads = [_load(row) for row in chances]
        self._is_certain = np.array([load.is_certain for load in self._loads])
        # Of durations that vary, half of those that round to the last minute are past it.
        self._in_time = (self._at_most - chances / 2).astype(np.float32)

    def with_case(self, load: Load, case: int) -> Load:
        other = self._loads[self._kind[case]]
        least = load.least + other.least
        chances = np.convolve(load.chances, other.chances)[: max(self._size - least, 1)]
        return Load(chances, least, load.cases + 1, load.is_certain and other.is_certain)

    def load_of(self, cases: Sequence[int]) -> Load:
        load = EMPTY
        for case in cases:
            load = self.with_case(load, case)
        return load

    def overruns_with(self, load: Load, minutes: int, turnover: float) -> Floats:
        """For every case, the chance of an overrun if it were added."""
        left = math.floor(minutes - load.cases * turnover) - load.least
        if left < 0:
            return np.ones(len(self._kind))
        weights = load.chances[: left + 1][::-1].astype(np.float32)
        span = slice(left + 1 - len(weights), left + 1)
        in_time = np.einsum("ij,j", self._in_time[:, span], weights).astype(float)
        if load.is_certain:
            in_time = np.where(self._is_certain, self._at_most[:, span] @ weights, in_time)
        return np.clip(1 - in_time, 0, 1)[self._kind]

    def overrun(self, cases: Sequence[int], minutes: int, turnover: float) -> float:
        if not cases:
            return 0.0
        return float(self.overruns_with(self.load_of(cases[:-1]), minutes, turnover)[cases[-1]])


def _at_most(case: Case, options: Options, size: int) -> Floats:
    """For each minute, the chance that the duration rounds to it or less."""
    edges = np.arange(size) + 0.5
    if case.samples and options.durations == "history":
        return np.searchsorted(case.samples, edges) / len(case.samples)
    mu, sigma = case.lognormal()
    if sigma == 0:
        return (edges > math.ceil(case.mean_min)).astype(float)
    chances = ndtr((np.log(edges) - mu) / sigma)
    if options.durations != "clipped":
        return chances
    low, high = case.support(options.support_percentile)
    return np.where(edges > high, 1, chances * (edges > low))


def _load(chances: Floats) -> Load:
    likely = np.flatnonzero(chances > NEGLIGIBLE)
    if not len(likely):
        return Load(np.zeros(1), len(chances), 1, False)
    first, last = int(likely[0]), int(likely[-1])
    return Load(chances[first : last + 1], first, 1, bool(chances[first] == 1))


def minutes_needed(case: Case, options: Options, chance: float) -> int:
    """The shortest session, in steps of five minutes, that the case alone could be booked into."""
    at_most = _at_most(case, options, math.ceil(case.mean_min + 10 * case.sd_min) + 2)
    return 5 * math.ceil(np.searchsorted(at_most, 1 - chance) / 5)
