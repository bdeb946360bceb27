"""SP-E: the expected cost."""

import numpy as np

from orasp.durations.sampling import BOUNDING, draw
from orasp.durations.scenarios import Scenarios
from orasp.evaluation.objective import Value, contenders, fresh_costs
from orasp.evaluation.replay import total_costs
from orasp.evaluation.risk import cvar
from orasp.model.arrays import Floats
from orasp.model.arrays.instance import Instance, Layout
from orasp.runtime.progress import ShouldStop
from orasp.solving.bounds.distributions import STRATA, Distribution, independent
from orasp.solving.milp.job import SAMPLED, Formulation
from orasp.solving.models.base import Model
from orasp.solving.search.search import MEAN_COST, Goal

CEILING_DAYS = 4_000
MILP_SCENARIOS = 100


class SpE(Model):
    def price(self, instance: Instance, layout: Layout, hurry: ShouldStop) -> Value:
        return Value(cvar(fresh_costs(instance, layout), self.options.tail_level), "sampled")

    def shortlist(self, instance: Instance, layouts: list[Layout]) -> list[int]:
        return contenders(instance, layouts, self.options.setting)

    def goal(self) -> Goal:
        return MEAN_COST

    def distributions(self, group: Instance) -> list[Distribution]:
        return [independent(group)]

    def marginals(self, group: Instance) -> Floats | None:
        return Scenarios(group.day).strata(STRATA)

    def upper_bound(
        self, group: Instance, layout: Layout, whole: float | None, hurry: ShouldStop
    ) -> float:
        if whole is not None:
            return whole
        days = draw(group.day, self.options.setting, CEILING_DAYS, BOUNDING)
        costs = total_costs(group, layout, days)
        return float(costs.mean() + 3 * costs.std() / np.sqrt(CEILING_DAYS))

    def formulation(self, instance: Instance) -> Formulation:
        count = self.options.scenarios or MILP_SCENARIOS
        days = draw(instance.day, self.options.setting, count, BOUNDING)
        return Formulation(SAMPLED, days, statistical=True)

    def relaxation(self, group: Instance) -> Formulation | None:
        """The mean, on an even sample."""
        rng = np.random.default_rng([self.options.seed, BOUNDING])
        days = Scenarios(group.day).sample(self.options.scenarios or MILP_SCENARIOS, rng)
        return Formulation(SAMPLED, days, statistical=True)
