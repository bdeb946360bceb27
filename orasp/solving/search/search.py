"""The search, from a day's independent groups to its plan. `search` shows every step in order."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Literal, NamedTuple

from orasp.model.arrays.instance import Instance, Layout
from orasp.model.plan import Plan
from orasp.runtime.progress import Watch
from orasp.solving.search import params
from orasp.solving.search.construct.candidates import call_candidates, room_candidates
from orasp.solving.search.construct.surrogate.surrogate import has_surrogate
from orasp.solving.search.construct.team_relaxation import relax_teams
from orasp.solving.search.decompose import decompose
from orasp.solving.search.kernel.annealer import preferences
from orasp.solving.search.multistart import MultiStart, Targets, multi_start
from orasp.solving.search.objectives import Target, mean_target
from orasp.solving.search.polish import polish_starts

Scope = Literal["anything", "few changes", "starts"]
MakeTargets = Callable[[MultiStart], Targets]


class Goal(NamedTuple):
    """What a model asks of the search. `targets` may read each group's best plan so far."""

    targets: MakeTargets
    effort: params.Effort = params.FOR_MEAN
    may_decompose: bool = True


class WarmStart(NamedTuple):
    """A plan to improve, perhaps for another version of the day, and how much of it may change."""

    plan: Plan
    scope: Scope = "anything"


def each_group(target: Callable[[Instance, MultiStart], Target]) -> MakeTargets:
    """The targets of a model whose objective is a sum over the groups."""
    return lambda runs: {g: target(group, runs) for g, group in enumerate(runs.groups)}


MEAN_COST = Goal(each_group(lambda group, runs: mean_target(group, runs.rng)))


def search(groups: list[Instance], goal: Goal, watch: Watch, warm: WarmStart | None = None) -> Plan:
    """The best plan found for the groups, afresh or from a warm start."""
    effort = params.WARM[warm.scope] if warm else goal.effort
    # 1. Decompose: cut very large groups into parts, and leave the rules of direction for later.
    parts = relaxed = groups
    if goal.may_decompose and not warm:
        parts = [part for group in groups for part in decompose(group)]
        relaxed = [piece for part in parts for piece in decompose(relax_teams(part))]
    with multi_start(relaxed, watch) as runs:
        # 2. Construct a first plan, unless one is given.
        if warm:
            runs.begin_from(warm.plan, charge_changes=warm.scope == "few changes")
        else:
            runs.round(MEAN_COST.targets(runs), params.FIRST_PLAN, until=0.03)
        # 3. Choose rooms and calls, and anneal whole plans from the best choices.
        targets = goal.targets(runs)
        _anneal(runs, targets, effort)
        # 4. Form the care teams, and join the parts.
        if relaxed != parts:
            runs.regroup(parts)
            targets = goal.targets(runs)
            _form_teams(runs, {g: targets[g] for g in targets if parts[g].teams})
        if parts != groups:
            runs.regroup(groups)
            targets = goal.targets(runs)
        # 5. Tune the starts on a large sample, and choose among plans that tie.
        _tune_starts(runs, targets, effort.tuning)
        if effort.count_phases:
            _break_ties(runs, targets)
        return runs.plan()


def suits_a_warm_start(group: Instance) -> bool:
    """Whether a warm start comes near a fresh search. It skips the decomposition."""
    return has_surrogate(group) and decompose(group) == [group]


def _anneal(runs: MultiStart, targets: Targets, effort: params.Effort) -> None:
    starts = None
    if effort.count_phases:
        small = {g: t for g, t in targets.items() if runs.groups[g].num_cases <= params.SMALL_GROUP}
        targets = {g: target for g, target in targets.items() if g not in small}
        runs.round(small, params.RESTARTS, until=0.1 if targets else 0.7)
        starts = room_candidates(runs, targets, effort)
    runs.halve(targets, effort.rounds, until=0.7, starts=starts)


def _form_teams(runs: MultiStart, targets: Targets) -> None:
    """The relaxation can make calls that the real rules do not need, so each round drops one."""
    for number, own in enumerate(params.TEAMS, start=1):
        starts = {g: call_candidates(runs.groups[g], runs.best[g]) for g in targets}
        runs.round(targets, own, 0.7 + 0.2 * number / len(params.TEAMS), starts)


def _tune_starts(runs: MultiStart, targets: Targets, tuning: params.Round) -> None:
    """The user's number of scenarios, if any, is that of the last stage."""
    if scenarios := runs.options.scenarios:
        factor = max(target.sample_factor for target in targets.values())
        last = replace(tuning.stages[-1], scenarios=-(-scenarios // factor))
        tuning = tuning._replace(stages=(*tuning.stages[:-1], last))
    runs.min_gain /= 20  # shifting starts upsets nobody
    runs.round(targets, tuning, until=0.95)
    for g, group in enumerate(runs.groups):
        is_small = group.num_cases <= params.SMALL_GROUP and g not in runs.anchors
        if is_small and not targets[g].is_faithful(runs.best[g]):
            judge = partial(_with_preferences, group, targets[g])
            runs.best[g] = polish_starts(group, runs.best[g], judge, runs.watch.over)


def _with_preferences(group: Instance, target: Target, layout: Layout) -> float:
    return target.judge(layout) + preferences(group).fees(group, layout)


def _break_ties(runs: MultiStart, targets: Targets) -> None:
    if not runs.watch.over():
        seconds = {g: t.tie_break(runs.best[g]) for g, t in targets.items() if t.tie_break}
        runs.round(seconds, params.BREAK_TIES, until=0.96)
