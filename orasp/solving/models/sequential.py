"""The baseline that gives cases their rooms first, and only then people and starts."""

from orasp.model.arrays.instance import Instance
from orasp.model.errors import InputError
from orasp.model.plan import Plan
from orasp.runtime.progress import Progress, Watch
from orasp.solving.milp.job import Formulation
from orasp.solving.milp.method import MilpOutcome
from orasp.solving.models.altered_days import in_rooms_of, rooms_only
from orasp.solving.models.sp_e import SpE
from orasp.solving.search.construct.greedy import greedy_plan
from orasp.solving.search.naming import named_as_expected
from orasp.solving.search.search import WarmStart, search


class Sequential(SpE):
    def search(self, instance: Instance, watch: Watch, warm: WarmStart | None = None) -> Plan:
        if warm:
            return super().search(instance, watch, warm)
        return named_as_expected(
            instance.day, super().search(self._in_rooms(instance, watch), watch)
        )

    def relaxation(self, group: Instance) -> Formulation | None:
        return None  # it would find SP-E's plan

    def solve_exactly(self, instance: Instance, watch: Watch) -> MilpOutcome:
        outcome = super().solve_exactly(self._in_rooms(instance, watch), watch)
        return outcome._replace(
            notes=(*outcome.notes, "The bound holds for plans with these rooms.")
        )

    def _in_rooms(self, instance: Instance, watch: Watch) -> Instance:
        watch.report(Progress(0, "Choosing the rooms first"))
        groups = self.groups(Instance.of(rooms_only(instance)))
        first = search(groups, self.goal(), Watch(stop=watch.over))
        try:
            return Instance.of(in_rooms_of(instance.day, first))
        except InputError:  # those rooms lie in more zones than the physicians can cover
            return Instance.of(in_rooms_of(instance.day, greedy_plan(instance)))
