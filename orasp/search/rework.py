"""Improve a given plan, changing no more of it than pays."""

from orasp.instance import Instance
from orasp.plan import Plan
from orasp.progress import Watch
from orasp.search.day_search import FINE_TUNING, SETTLE, model_targets
from orasp.search.greedy import old_layout, repaired
from orasp.search.race import open_race
from orasp.search.runs import COLD, Stage

LOYALTY = 0.0015  # a smaller gain is noise, and no reason to move cases about

RETIME = (Stage(250, 1024, 0.02, COLD / 2, nudge_share=1.0),)
TAIL_RETIME = (Stage(150, 4096, 0.02, COLD / 2, nudge_share=1.0),)
REARRANGE = (
    Stage(700, 64, 1.5, 0.4, nudge_share=0.2, thrifty=True),
    Stage(900, 64, 0.4, 0.05, samples=2),
    SETTLE,
    Stage(200, 512, 0.02, COLD, nudge_share=0.7),
)
TAIL_REARRANGE = (
    Stage(500, 1024, 0.6, 0.05, samples=2, thrifty=True),
    Stage(150, 2048, 0.05, COLD, nudge_share=0.6, trials=0.1),
)


def rework(instance: Instance, plan: Plan, watch: Watch, starts_only: bool = False) -> Plan:
    """Adapt a plan to its day's costs. It may be a plan for another version of the day."""
    tail = instance.day.options.model == "sp-cvar"
    retime, rearrange = (TAIL_RETIME, TAIL_REARRANGE) if tail else (RETIME, REARRANGE)
    with open_race(instance, watch) as race:
        for g, group in enumerate(race.groups):
            race.best[g] = repaired(group, old_layout(group, plan))
        targets = model_targets(race, instance)
        race.round(targets, retime, 0.95 if starts_only else 0.2, FINE_TUNING)
        if not starts_only:
            race.round(targets, rearrange, 0.8, "Improving the plan", loyalty=LOYALTY)
            race.round(targets, retime, 0.95, FINE_TUNING, loyalty=LOYALTY / 20)
        return race.plan()
