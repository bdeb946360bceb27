"""Improve a given plan, changing no more of it than pays."""

from dataclasses import replace
from typing import Literal

from orasp.model.instance import Instance
from orasp.model.plan import Plan
from orasp.runtime.progress import Watch
from orasp.solving.search.day_search import FINE_TUNING, SETTLE, model_targets
from orasp.solving.search.greedy import old_layout, repaired
from orasp.solving.search.race import open_race
from orasp.solving.search.runs import COLD, Stage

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
MEND = (Stage(1500, 128, 0.35, 0.01, nudge_share=0.25, cycles=6), replace(SETTLE, trials=0.1))
TAIL_MEND = (Stage(600, 1024, 0.35, 0.01, cycles=3, trials=0.05),)

Scope = Literal["starts", "anything", "few changes"]


def rework(instance: Instance, plan: Plan, watch: Watch, scope: Scope) -> Plan:
    """Adapt a plan to its day and costs. It may be a plan for another version of the day."""
    tail = instance.day.options.model == "sp-cvar"
    retime = TAIL_RETIME if tail else RETIME
    with open_race(instance, watch) as race:
        for g, group in enumerate(race.groups):
            old = old_layout(group, plan)
            race.best[g] = repaired(group, old)
            if scope == "few changes":
                race.anchors[g] = old
        targets = model_targets(race, instance)
        race.round(targets, retime, 0.95 if scope == "starts" else 0.2, FINE_TUNING)
        if scope == "anything":
            stages = TAIL_REARRANGE if tail else REARRANGE
            race.round(targets, stages, 0.8, "Improving the plan", loyalty=LOYALTY)
        elif scope == "few changes":
            for until in (0.5, 0.8):
                race.round(
                    targets, TAIL_MEND if tail else MEND, until, "Looking for the fewest changes"
                )
        if scope != "starts":
            race.round(targets, retime, 0.95, FINE_TUNING, loyalty=LOYALTY / 20)
        return race.plan()
