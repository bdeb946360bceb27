"""The robust baselines: the worst cost when only a budget of cases may leave their mean."""

from orasp.evaluation.budget import budget_case
from orasp.evaluation.objective import Value, worst_value
from orasp.evaluation.worst_case import WorstCase
from orasp.model.arrays.instance import Instance, Layout
from orasp.model.day import Day
from orasp.runtime.progress import ShouldStop
from orasp.solving.bounds.distributions import Distribution, certain
from orasp.solving.milp.job import BUDGETED, Formulation
from orasp.solving.models.altered_days import overtime_only
from orasp.solving.models.base import Model
from orasp.solving.search.objectives import budget_target
from orasp.solving.search.params import FOR_WORST_CASE
from orasp.solving.search.search import Goal, each_group


class Budgeted(Model):
    """One budget links all cases, so the day is never split."""

    def groups(self, instance: Instance) -> list[Instance]:
        return [instance]

    def price(self, instance: Instance, layout: Layout, hurry: ShouldStop) -> Value:
        worst = budget_case(instance, layout, hurry)
        return worst_value(instance, layout, WorstCase(worst.low, worst.high))

    def goal(self) -> Goal:
        targets = each_group(lambda group, runs: budget_target(group, runs.watch.over))
        return Goal(targets, FOR_WORST_CASE, may_decompose=False)

    def distributions(self, group: Instance) -> list[Distribution]:
        """The budget spread evenly over the cases."""
        return [certain(group.mean + self.options.budget * (group.high - group.mean))]

    def formulation(self, instance: Instance) -> Formulation:
        return Formulation(BUDGETED, may_split=False)


class Rath(Budgeted):
    def instance(self, day: Day) -> Instance:
        return Instance.of(overtime_only(day))
