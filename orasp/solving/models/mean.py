"""The baseline that takes every case to last exactly its mean."""

from orasp.evaluation.objective import Value
from orasp.evaluation.replay import total_costs
from orasp.model.arrays.instance import Instance, Layout
from orasp.runtime.progress import ShouldStop
from orasp.solving.bounds.distributions import Distribution, certain
from orasp.solving.milp.job import SAMPLED, Formulation
from orasp.solving.models.base import Model
from orasp.solving.search.objectives import sample_target
from orasp.solving.search.search import Goal, each_group


class Mean(Model):
    def price(self, instance: Instance, layout: Layout, hurry: ShouldStop) -> Value:
        return Value(float(total_costs(instance, layout, instance.mean[:, None])[0]), "exact")

    def goal(self) -> Goal:
        return Goal(each_group(lambda group, runs: sample_target(group, group.mean[:, None])))

    def distributions(self, group: Instance) -> list[Distribution]:
        return [certain(group.mean)]

    def formulation(self, instance: Instance) -> Formulation:
        return Formulation(SAMPLED, instance.mean[:, None])
