"""The baseline that takes every case to last exactly its mean."""

from orasp.evaluation.objective import Value
from orasp.evaluation.replay import total_costs
from orasp.model.instance import Instance, Layout
from orasp.runtime.progress import ShouldStop
from orasp.solving.bounds.laws import Law, certain
from orasp.solving.milp.job import SAMPLED, Formulation
from orasp.solving.models.base import Model
from orasp.solving.search.course import Course
from orasp.solving.search.targets import sample_target


class Mean(Model):
    def price(self, instance: Instance, layout: Layout, hurry: ShouldStop) -> Value:
        return Value(float(total_costs(instance, layout, instance.mean[:, None])[0]), "exact")

    def course(self) -> Course:
        return Course(lambda group, race: sample_target(group, group.mean[:, None]))

    def laws(self, group: Instance) -> list[Law]:
        return [certain(group.mean)]

    def formulation(self, instance: Instance) -> Formulation:
        return Formulation(SAMPLED, instance.mean[:, None])
