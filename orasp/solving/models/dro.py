"""DRO-E and DRO-CVaR: the worst mean or CVaR of any distribution with given means and ranges."""

from functools import cache

from orasp.evaluation.objective import Value, worst_value
from orasp.evaluation.worst_case import chance_range, worst_case
from orasp.model.arrays import Floats
from orasp.model.instance import Instance, Layout
from orasp.runtime.progress import ShouldStop
from orasp.solving.bounds.laws import Law, low_or_high, together
from orasp.solving.milp.job import ROBUST, Formulation
from orasp.solving.models.base import Model
from orasp.solving.search.course import Course
from orasp.solving.search.race import Race
from orasp.solving.search.robust_course import RobustCourse
from orasp.solving.search.targets import Target, robust_target


class Dro(Model):
    def price(self, instance: Instance, layout: Layout, hurry: ShouldStop) -> Value:
        worst = worst_case(instance, layout, self.options.tail_level, hurry)
        return worst_value(instance, layout, worst)

    def course(self) -> Course:
        @cache  # a target remembers the plans that it has judged
        def target(group: Instance, race: Race) -> Target:
            return robust_target(group, self.options.tail_level, race.watch.over)

        return RobustCourse(target)

    def laws(self, group: Instance) -> list[Law]:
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
