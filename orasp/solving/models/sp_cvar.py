"""SP-CVaR: the mean cost of the worst days."""

from orasp.durations.tilting import long_days
from orasp.model.arrays.instance import Instance
from orasp.solving.milp.job import Formulation
from orasp.solving.models.sp_e import SpE
from orasp.solving.search.cvar import DayTail
from orasp.solving.search.params import FOR_CVAR
from orasp.solving.search.search import Goal


class SpCvar(SpE):
    def goal(self) -> Goal:
        return Goal(lambda runs: DayTail(runs.groups, runs.best, runs.rng).targets(), FOR_CVAR)

    def bounded_groups(self, instance: Instance) -> list[Instance]:
        """A CVaR is no less than the mean over any `1 - gamma` of days: take long ones."""
        groups = self.groups(instance)
        if instance.lanes.idle_rate.any() or self.options.gamma == 0:
            return groups
        days = long_days([group.day for group in groups], 1 - self.options.gamma)
        return [Instance.of(day) for day in days]

    def formulation(self, instance: Instance) -> Formulation:
        gamma = self.options.gamma
        return super().formulation(instance)._replace(gamma=gamma, adds_up=gamma == 0)
