"""Baselines with linear decision rules. They never cost less than DRO, whose bounds they use."""

from orasp.evaluation.linear_rules import best_rules
from orasp.evaluation.objective import Value, worst_value
from orasp.evaluation.worst_case import WorstCase
from orasp.model.arrays.instance import Instance, Layout
from orasp.model.day import Day
from orasp.model.errors import InputError, Problem
from orasp.model.plan import Plan
from orasp.runtime.progress import ShouldStop, Watch
from orasp.solving.milp.job import Formulation
from orasp.solving.models.dro import Dro
from orasp.solving.search.search import WarmStart

MAX_CASES = 120


class LinearRules(Dro):
    def instance(self, day: Day) -> Instance:
        if len(day.cases) > MAX_CASES:
            message = f"Linear decision rules are too slow beyond {MAX_CASES} cases."
            raise InputError([Problem(message, "Use dro-e or dro-cvar, which they approximate.")])
        return Instance.of(day)

    def price(self, instance: Instance, layout: Layout, hurry: ShouldStop) -> Value:
        cost = best_rules(instance, layout)[0]
        return worst_value(instance, layout, WorstCase(cost, cost))

    def search(self, instance: Instance, watch: Watch, warm: WarmStart | None = None) -> Plan:
        """The DRO plan, with the starts that suit the rules best."""
        plan = super().search(instance, watch, warm)
        if warm or watch.over():
            return plan
        layout = best_rules(instance, instance.layout(plan), move_starts=True)[1]
        return instance.plan(instance.on_step(layout))

    def formulation(self, instance: Instance) -> Formulation:
        message = "The linear-rule models have no MILP here."
        raise InputError([Problem(message, "Use the method auto or prove.")])

    def relaxation(self, group: Instance) -> Formulation | None:
        return None
