"""SP-CVaR: the mean cost of the worst days. It is bounded as SP-E is, since it is never lower."""

from orasp.model.instance import Instance
from orasp.solving.milp.job import Formulation
from orasp.solving.models.sp_e import SpE
from orasp.solving.search.course import Course
from orasp.solving.search.tail_course import TailCourse


class SpCvar(SpE):
    def course(self) -> Course:
        return TailCourse()

    def formulation(self, instance: Instance) -> Formulation:
        gamma = self.options.gamma
        return super().formulation(instance)._replace(gamma=gamma, adds_up=gamma == 0)
