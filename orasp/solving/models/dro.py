"""DRO-E and DRO-CVaR: the worst mean or CVaR of any distribution with given means and ranges."""

from orasp.evaluation.objective import Value, worst_value
from orasp.evaluation.worst_case import chance_range, worst_case
from orasp.model.arrays import Floats
from orasp.model.arrays.instance import Instance, Layout
from orasp.runtime.progress import ShouldStop
from orasp.solving.bounds.distributions import Distribution, low_or_high, together
from orasp.solving.milp.job import ROBUST, Formulation
from orasp.solving.models.base import Model
from orasp.solving.search.objectives import robust_target
from orasp.solving.search.params import FOR_WORST_CASE
from orasp.solving.search.search import Goal, each_group


class Dro(Model):
    def price(self, instance: Instance, layout: Layout, hurry: ShouldStop) -> Value:
        worst = worst_case(instance, layout, self.options.tail_level, hurry)
        return worst_value(instance, layout, worst)

    def goal(self) -> Goal:
        level = self.options.tail_level
        targets = each_group(
            lambda group, runs: robust_target(group, level, runs.rng, runs.watch.over)
        )
        return Goal(targets, FOR_WORST_CASE)

    def distributions(self, group: Instance) -> list[Distribution]:
        """Members of the ambiguity set in which cases run long together."""
        least, most = chance_range(group, self.options.tail_level)
        chances = [most]
        if group.has_idle_costs and (least < most).any():
            chances += [(least + most) / 2, least]
        return [together(group, chance) for chance in chances]

    def marginals(self, group: Instance) -> Floats | None:
        return low_or_high(group, chance_range(group, self.options.tail_level)[1])

    def formulation(self, instance: Instance) -> Formulation:
        return Formulation(ROBUST, gamma=self.options.tail_level)
