"""DRO-E and DRO-CVaR where the estimates themselves may be off.

The cost is convex in the durations. So the worst of the family has the widest spread, and has the
whole day either as long or as short as it may be. Short days cost more only by idle time.
"""

from orasp.durations.doubts import doubted, stretched
from orasp.durations.events import draw_events
from orasp.durations.sampling import BOUNDING, draw
from orasp.evaluation.objective import Value, contenders, fresh_costs
from orasp.evaluation.replay import total_costs
from orasp.evaluation.risk import cvar
from orasp.model.arrays.instance import Instance, Layout
from orasp.model.plan import Plan
from orasp.runtime.progress import ShouldStop, Watch
from orasp.solving.groups import split_day
from orasp.solving.milp.method import MilpOutcome
from orasp.solving.models.sp_cvar import SpCvar
from orasp.solving.models.sp_e import SpE
from orasp.solving.search.search import WarmStart, search

LONG, SHORT = "longer-wider", "shorter-wider"
ROUGH_DAYS = 4_000


class DoubtedMean(SpE):
    """It is searched and bounded as the SP model of the long day."""

    def groups(self, instance: Instance) -> list[Instance]:
        return split_day(Instance.of(doubted(instance.day, LONG)))

    def price(self, instance: Instance, layout: Layout, hurry: ShouldStop) -> Value:
        long, short = self._roughly(instance, layout)
        rivals = [
            name
            for name, rough in ((LONG, long), (SHORT, short))
            if rough > 0.97 * max(long, short)
        ]
        level = self.options.tail_level
        return Value(
            max(cvar(fresh_costs(instance, layout, name), level) for name in rivals), "sampled"
        )

    def shortlist(self, instance: Instance, layouts: list[Layout]) -> list[int]:
        if instance.has_idle_costs:
            return list(range(len(layouts)))
        return contenders(instance, layouts, LONG)

    def _roughly(self, instance: Instance, layout: Layout) -> tuple[float, float]:
        """The objective on long days, and on short ones."""
        if not instance.has_idle_costs:
            return 1, 0
        long, short = (
            cvar(
                total_costs(
                    instance,
                    layout,
                    draw(instance.day, name, ROUGH_DAYS, BOUNDING),
                    draw_events(instance.day, name, ROUGH_DAYS, BOUNDING),
                ),
                self.options.tail_level,
            )
            for name in (LONG, SHORT)
        )
        return long, short

    def search(self, instance: Instance, watch: Watch, warm: WarmStart | None = None) -> Plan:
        plan = super().search(instance, watch, warm)
        may_change = warm is None or warm.scope == "anything"
        return self._for_short_days(instance, plan, watch) if may_change else plan

    def _for_short_days(self, instance: Instance, plan: Plan, watch: Watch) -> Plan:
        """Where short days turn out the worse, plans for them and for usual days compete."""
        plans = [plan]
        long, short = self._roughly(instance, instance.layout(plans[0]))
        if short <= long:
            return plans[0]
        for factor in (1, 1 - self.options.mean_doubt):
            day = stretched(instance.day, factor, 1 + self.options.spread_doubt)
            groups, quiet = split_day(Instance.of(day)), Watch(stop=watch.over)
            plans.append(search(groups, self.goal(), quiet, WarmStart(plans[-1])))
        return min(plans, key=lambda plan: max(self._roughly(instance, instance.layout(plan))))

    def solve_exactly(self, instance: Instance, watch: Watch) -> MilpOutcome:
        outcome = super().solve_exactly(Instance.of(doubted(instance.day, LONG)), watch)
        note = ("The MILP plans for long days alone.",) * instance.has_idle_costs
        return outcome._replace(notes=(*outcome.notes, *note))


class DoubtedTail(DoubtedMean, SpCvar):
    pass
