"""What every model must say, and what most of them say alike."""

from abc import ABC, abstractmethod

from orasp.evaluation.objective import Value
from orasp.model.arrays import Floats
from orasp.model.arrays.instance import Instance, Layout
from orasp.model.day import Day
from orasp.model.options import Options
from orasp.model.plan import Plan
from orasp.runtime.progress import ShouldStop, Watch
from orasp.solving.bounds.distributions import Distribution
from orasp.solving.groups import split_day
from orasp.solving.milp.job import Formulation
from orasp.solving.milp.method import MilpOutcome, solve_milp
from orasp.solving.search.naming import named_as_expected
from orasp.solving.search.search import Goal, WarmStart, search


class Model(ABC):
    def __init__(self, options: Options) -> None:
        self.options = options

    def instance(self, day: Day) -> Instance:
        """The day as the model sees it."""
        return Instance.of(day)

    def groups(self, instance: Instance) -> list[Instance]:
        """The parts of the day that can be planned and bounded apart."""
        return split_day(instance)

    def bounded_groups(self, instance: Instance) -> list[Instance]:
        """The groups, with the durations under which they are bounded."""
        return self.groups(instance)

    @abstractmethod
    def price(self, instance: Instance, layout: Layout, hurry: ShouldStop) -> Value:
        """A plan's objective, worked out apart from whatever made it."""

    def shortlist(self, instance: Instance, layouts: list[Layout]) -> list[int]:
        """Which of these plans could be the best, as far as a quick look tells."""
        return list(range(len(layouts)))

    @abstractmethod
    def goal(self) -> Goal:
        """What the search minimises."""

    def search(self, instance: Instance, watch: Watch, warm: WarmStart | None = None) -> Plan:
        plan = search(self.groups(instance), self.goal(), watch, warm)
        if warm and warm.scope != "anything":
            return plan
        return named_as_expected(instance.day, plan, warm and warm.plan)

    @abstractmethod
    def distributions(self, group: Instance) -> list[Distribution]:
        """Distributions under which every plan's expected cost is at most its objective."""

    def marginals(self, group: Instance) -> Floats | None:
        """Each case's sorted durations in such a distribution, if one has independent cases."""
        return None

    def upper_bound(
        self, group: Instance, layout: Layout, whole: float | None, hurry: ShouldStop
    ) -> float:
        """No less than a plan's share of the bound. `whole` is its objective, where known."""
        return self.price(group, layout, hurry).objective if whole is None else whole

    @abstractmethod
    def formulation(self, instance: Instance) -> Formulation:
        """The model as a MILP. Raises `InputError` if it has none."""

    def relaxation(self, group: Instance) -> Formulation | None:
        """A MILP, if any, whose bound holds for a group and whose plans are worth trying."""
        return self.formulation(group)

    def solve_exactly(self, instance: Instance, watch: Watch) -> MilpOutcome:
        return solve_milp(instance, watch, self.formulation(instance))
