"""Improve a given plan, changing no more of it than pays."""

from typing import Literal

from orasp.model.instance import Instance
from orasp.model.plan import Plan
from orasp.runtime.progress import Watch
from orasp.solving.search.course import FINE_TUNING, Course
from orasp.solving.search.greedy import old_layout, repaired
from orasp.solving.search.race import open_race

LOYALTY = 0.0015  # a smaller gain is noise, and no reason to move cases about

Scope = Literal["starts", "anything", "few changes", "resources"]


def rework(groups: list[Instance], plan: Plan, watch: Watch, course: Course, scope: Scope) -> Plan:
    """Adapt a plan to its day and costs. It may be a plan for another version of the day."""
    retime, rearrange, mend, refit = course.reworking
    with open_race(groups, watch) as race:
        for g, group in enumerate(race.groups):
            old = old_layout(group, plan)
            race.best[g] = repaired(group, old)
            if scope == "few changes":
                race.anchors[g] = old
        targets = course.targets(race)
        if scope != "resources":  # there the plan is tuned already, or else broken
            race.round(targets, retime, 0.95 if scope == "starts" else 0.2, FINE_TUNING)
        if scope in ("anything", "resources"):
            stages = rearrange if scope == "anything" else refit
            race.round(targets, stages, 0.8, "Improving the plan", loyalty=LOYALTY)
        elif scope == "few changes":
            for until in (0.5, 0.8):
                race.round(targets, mend, until, "Looking for the fewest changes")
        if scope != "starts":
            race.round(targets, retime, 0.95, FINE_TUNING, loyalty=LOYALTY / 20)
        return race.plan()
