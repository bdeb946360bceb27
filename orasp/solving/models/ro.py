"""The robust baselines: the worst cost when only a budget of cases may leave their mean."""

from orasp.evaluation.budget import budget_case
from orasp.evaluation.objective import Value, worst_value
from orasp.evaluation.worst_case import WorstCase
from orasp.model.day import Day
from orasp.model.instance import Instance, Layout
from orasp.runtime.progress import ShouldStop
from orasp.solving.bounds.laws import Law, certain
from orasp.solving.milp.job import BUDGETED, Formulation
from orasp.solving.models.altered_days import overtime_only
from orasp.solving.models.base import Model
from orasp.solving.search.course import Course
from orasp.solving.search.targets import budget_target


class Budgeted(Model):
    """One budget links all cases, so the day is never split."""

    def groups(self, instance: Instance) -> list[Instance]:
        return [instance]

    def price(self, instance: Instance, layout: Layout, hurry: ShouldStop) -> Value:
        worst = budget_case(instance, layout, hurry)
        return worst_value(instance, layout, WorstCase(worst.low, worst.high))

    def course(self) -> Course:
        return Course(lambda group, race: budget_target(group, race.watch.over), may_deal=False)

    def laws(self, group: Instance) -> list[Law]:
        """The budget spread evenly over the cases."""
        return [certain(group.mean + self.options.budget * (group.high - group.mean))]

    def formulation(self, instance: Instance) -> Formulation:
        return Formulation(BUDGETED, may_split=False)


class Rath(Budgeted):
    def instance(self, day: Day) -> Instance:
        return Instance.of(overtime_only(day))
