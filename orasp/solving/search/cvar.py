"""The whole day's CVaR, as each group sees it while the other groups keep their plans."""

from collections.abc import Callable, Mapping
from functools import partial
from statistics import NormalDist

import numpy as np

from orasp.durations.scenarios import Scenarios
from orasp.evaluation.replay import total_costs
from orasp.evaluation.risk import cvar
from orasp.model.arrays import Floats
from orasp.model.arrays.instance import Instance, Layout
from orasp.solving.search import params
from orasp.solving.search.kernel.objective import Objective
from orasp.solving.search.kernel.state import MOMENTS, TAIL
from orasp.solving.search.objectives import Target

TAIL_WEIGHT = 0.98  # the rest goes to the mean, which orders plans that are alike on bad days
EXCESS_BINS = np.arange(-4, 16, 0.5)  # in spreads
SAMPLE_FACTOR = 8  # since only the few worst scenarios count
MAX_JUDGING_DAYS = 32_768
MAX_JUDGING_CELLS = 1_400_000


class DayTail:
    """Makes targets from the groups' best plans, which the caller keeps up to date."""

    def __init__(
        self, groups: list[Instance], best: Mapping[int, Layout], rng: np.random.Generator
    ) -> None:
        self.groups, self._best = groups, best
        self.gamma = groups[0].day.options.gamma
        self._num_cases = cases = sum(group.num_cases for group in groups)
        self._scenarios = [Scenarios(group.day) for group in groups]
        size = max(min(MAX_JUDGING_DAYS, MAX_JUDGING_CELLS // cases), 4096)
        self._judging = [scenarios.sample(size, rng) for scenarios in self._scenarios]
        self._known: dict[int, tuple[Layout, Floats]] = {}

    def targets(self) -> dict[int, Target]:
        excess, odds = self._odds_of_a_bad_day()
        return {g: self._target(g, excess, odds) for g in range(len(self.groups))}

    def _target(self, g: int, excess: Floats, odds: Floats) -> Target:
        """The guide is the mean, with each case's durations as they are on bad days."""
        tilted = self._scenarios[g].tilted(lambda minutes: np.interp(minutes, excess, odds))
        is_sampled = self._num_cases <= params.MAX_SAMPLED_CVAR_CASES
        form = self._sampled if is_sampled else self._by_moments

        def objective(size: int, run: int, rng: np.random.Generator) -> Objective:
            return form(self._scenarios[g].sample(size, rng), rest, rng)

        def guide(size: int, run: int, rng: np.random.Generator) -> Objective:
            return Objective(tilted.sample(size, rng))

        rest = np.sort(self._rest(g) - self._rest(g).mean())
        return Target(self._judge(g), objective, guide, SAMPLE_FACTOR if is_sampled else 2)

    def _odds_of_a_bad_day(self) -> tuple[Floats, Floats]:
        """The chance of a bad day, by how many minutes longer than its mean some case runs."""
        costs = self._rest(-1)
        is_bad = costs >= np.quantile(costs, self.gamma)
        excess = np.vstack(self._judging)
        excess -= excess.mean(axis=1, keepdims=True)
        bins = np.digitize(excess / (excess.std() or 1), EXCESS_BINS)
        count = partial(np.bincount, minlength=len(EXCESS_BINS) + 1)
        seen, bad = count(bins.ravel()), count(bins[:, is_bad].ravel())
        odds = (bad + 1 - self.gamma) / (seen + 1)
        return count(bins.ravel(), excess.ravel())[seen > 0] / seen[seen > 0], odds[seen > 0]

    def _judge(self, g: int) -> Callable[[Layout], float]:
        def judge(layout: Layout) -> float:
            others = self._rest(g)
            return cvar(others - others.mean() + self._costs(g, layout), self.gamma)

        return judge

    def _by_moments(self, sample: Floats, rest: Floats, rng: np.random.Generator) -> Objective:
        """The CVaR by way of three moments. All scenarios count, so that a few are enough."""
        z = NormalDist().inv_cdf(max(self.gamma, 1e-9))
        weights = NormalDist().pdf(z) / (1 - self.gamma), max(z, 0) / 6
        moments = float(np.mean(rest * rest)), float(np.mean(rest * rest * rest))
        return Objective(sample, risk=MOMENTS, risk_weights=weights, rest_moments=moments)

    def _sampled(self, sample: Floats, rest: Floats, rng: np.random.Generator) -> Objective:
        """The sample's own CVaR, with the other groups' costs spread evenly over it."""
        size = sample.shape[1]
        others = rng.permutation(rest[((np.arange(size) + 0.5) * len(rest) / size).astype(int)])
        return Objective(sample, risk=TAIL, risk_weights=(TAIL_WEIGHT, 0.0), rest=others)

    def _rest(self, g: int) -> Floats:
        """What the other groups' best plans cost on each judging day."""
        rest = np.zeros(self._judging[g].shape[1])
        for other, layout in self._best.items():
            if other != g:
                if other not in self._known or self._known[other][0] is not layout:
                    self._known[other] = layout, self._costs(other, layout)
                rest += self._known[other][1]
        return rest

    def _costs(self, g: int, layout: Layout) -> Floats:
        return total_costs(self.groups[g], layout, self._judging[g])
