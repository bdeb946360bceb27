"""The search's course: which rounds are run on a day's groups, and for how long.

Effort is counted in moves, never in seconds, so a seed always gives the same plan.
"""

from collections.abc import Callable, Container

import numpy as np

from orasp.model.instance import Instance
from orasp.model.plan import Plan
from orasp.runtime.progress import Watch
from orasp.solving.search import stages
from orasp.solving.search.districts import districts
from orasp.solving.search.heats import heats
from orasp.solving.search.outline.outliner import can_outline
from orasp.solving.search.polish import polish_starts
from orasp.solving.search.race import Race, open_race
from orasp.solving.search.runs import Start
from orasp.solving.search.stages import sized
from orasp.solving.search.targets import Target, mean_target
from orasp.solving.search.undirected import undirected

AGREEMENT = 0.003  # runs whose costs are this close have settled their group
MAX_SMALL_CASES = 8
FIRST_PLAN = "Making a first plan"
FINE_TUNING = "Fine-tuning start times"

Targets = dict[int, Target]


class Course:
    """The rounds for an objective that each group can minimise alone."""

    reworking, brief_refine = stages.REWORKING, stages.BRIEF_REFINE

    def __init__(self, target: Callable[[Instance, Race], Target], may_deal: bool = True) -> None:
        self._target, self.may_deal = target, may_deal

    def targets(self, race: Race) -> Targets:
        """What each group should end by minimising. It may take the groups to have plans."""
        return {g: self._target(group, race) for g, group in enumerate(race.groups)}

    def targets_and_guides(self, race: Race) -> tuple[Targets, Targets]:
        """The targets, and for outlined groups, forms that can be searched on small samples."""
        targets = self.targets(race)
        return targets, outlined(race, targets)

    def plan_groups(self, race: Race) -> None:
        targets = self.targets(race)
        explore(race, targets, until=0.85)
        finish(race, targets, stages.REFINE)

    def plan_districts(self, race: Race) -> None:
        """Search on from the pilot's plans. Starts are tuned once the districts are joined."""
        explore(race, self.targets(race), until=0.85, sketch=False)

    def break_ties(self, race: Race) -> None:
        """Choose among plans that the objective can hardly tell apart."""


def search(groups: list[Instance], watch: Watch, course: Course) -> Plan:
    """The best plan found. Very large groups and care teams are first planned in simpler form."""
    parts = groups
    if course.may_deal:
        parts = [part for group in groups for part in districts(undirected(group))]
    with open_race(groups, watch) as race:
        if parts == groups:
            course.plan_groups(race)
            course.break_ties(race)
            return race.plan()
        race.regroup(parts)
        pilot(race)
        if not watch.over():
            course.plan_districts(race)
        race.regroup(groups)
        if not watch.over():
            targets = course.targets(race)
            form_teams(race, {g: target for g, target in targets.items() if groups[g].teams})
            finish(race, targets, stages.JOIN)
            course.break_ties(race)
        return race.plan()


def pilot(race: Race) -> None:
    means = {g: mean_target(group, race.rng) for g, group in enumerate(race.groups)}
    race.round(means, stages.PILOT, 0.03, FIRST_PLAN)


def form_teams(race: Race, targets: Targets) -> None:
    """Improve the plans under the real rules of direction. A small day has time for more."""
    for heat in stages.LONG_TEAMING if race.num_cases <= stages.FEW_CASES else stages.TEAMING:
        starts = {g: [Start(race.best[g])] * heat.runs for g in targets}
        race.round(targets, heat.stages, 0.9, "Forming the teams", starts=starts)


def explore(race: Race, targets: Targets, until: float, sketch: bool = True) -> set[int]:
    """Search varied groups from outlines, and return those for which that was enough.

    The others are annealed from hot, unless a quick sketch settles them.
    """
    by_outline = outlined(race, targets)
    targets = without(targets, by_outline)
    if unplanned := without(by_outline, race.best):
        race.round(unplanned, stages.PILOT, 0.03, FIRST_PLAN)
    if sketch:
        scores = race.round(targets, stages.SKETCH, until / 4, FIRST_PLAN, afresh=True)
        targets = {
            g: targets[g] for g in scores if not _is_settled(race.groups[g], targets[g], scores[g])
        }
    large = restart_small(race, targets, until / 3 if sketch else 0.05)
    done = heats(race, by_outline, until / 2 if large else until)
    large |= without(by_outline, done)
    race.round(large, stages.EXPLORE, until * 0.6, "Trying other plans", afresh=True)
    race.round(large, stages.CLOSE_A_ROOM, until * 0.8, "Trying with fewer rooms")
    if race.num_cases <= stages.FEW_CASES:  # there is time for a further round
        race.round(large, stages.REHEAT, until * 0.9, "Improving the best plan")
    race.round(large, stages.REHEAT, until, "Improving the best plan")
    return done


def without(targets: Targets, groups: Container[int]) -> Targets:
    return {g: target for g, target in targets.items() if g not in groups}


def restart_small(race: Race, targets: Targets, until: float) -> Targets:
    """Give small groups many short runs, which beat one long one. Return the other targets."""
    small = {g: t for g, t in targets.items() if race.groups[g].num_cases <= MAX_SMALL_CASES}
    race.round(small, stages.RESTARTS, until, "Trying other plans")
    return without(targets, small)


def outlined(race: Race, targets: Targets) -> Targets:
    """The targets of the groups that are searched from outlines."""
    return {g: target for g, target in targets.items() if is_outlined(race.groups[g])}


def is_outlined(group: Instance) -> bool:
    return group.num_cases > MAX_SMALL_CASES and is_varied(group) and can_outline(group)


def varied(race: Race, targets: Targets) -> Targets:
    """The targets of the groups whose cases mostly differ."""
    return {g: target for g, target in targets.items() if is_varied(race.groups[g])}


def is_varied(group: Instance) -> bool:
    kinds = np.unique(np.column_stack([group.mean, group.needed_lanes, group.earliest]), axis=0)
    return 2 * len(kinds) > group.num_cases


def _is_settled(group: Instance, target: Target, scores: list[float]) -> bool:
    """Agreement counts only among few kinds of case; elsewhere two runs can agree by chance."""
    return not (target.rugged or is_varied(group)) and np.ptp(scores) <= AGREEMENT * max(scores)


def finish(race: Race, targets: Targets, last: stages.Stages) -> None:
    race.round(targets, sized(last, race.options.scenarios), 0.95, FINE_TUNING)
    for g, group in enumerate(race.groups):
        if group.num_cases <= MAX_SMALL_CASES and not targets[g].is_faithful(race.best[g]):
            race.best[g] = polish_starts(group, race.best[g], targets[g].judge, race.watch.over)
