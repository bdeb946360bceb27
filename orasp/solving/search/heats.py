"""Rounds for varied cases: outlines choose rooms and calls, and the best of them become plans."""

from collections.abc import Collection, Mapping
from functools import partial
from itertools import chain, cycle, islice
from typing import NamedTuple

import numpy as np

from orasp.evaluation.replay import total_costs
from orasp.model.instance import Instance, Layout
from orasp.solving.search import stages
from orasp.solving.search.annealer import cost_unit
from orasp.solving.search.objective import Objective
from orasp.solving.search.outline.outliner import Draft, Outliner
from orasp.solving.search.outline.prices import BOUNDED, OPEN_ENDED
from orasp.solving.search.outline.survey import first_draft, outfit, survey
from orasp.solving.search.race import RUNS, Race
from orasp.solving.search.runs import Start
from orasp.solving.search.stages import Origin, Terrain
from orasp.solving.search.targets import Target

STRATA = 128
MAX_MISS, MAX_STEEP_MISS = 0.3, 0.7  # in cost units a room, by which a plan may pass its forecast
MAX_ROOMS_EACH = 1.1


class Field(NamedTuple):
    """A group's drafts, and what they were priced on."""

    outliner: Outliner
    objective: Objective
    drafts: list[Draft]


def heats(
    race: Race, targets: Mapping[int, Target], until: float, origin: Origin = "afresh"
) -> set[int]:
    """Return the groups that are done. Outlines misjudged the others, which need a wider search.

    The groups must have plans, from whose rooms and calls the outlines set out. Unless the
    search is afresh, those plans are good already, and have a run of their own.
    """
    if not targets or race.watch.over():
        return set()
    programme = stages.PROGRAMMES[_terrain(targets.values()), origin]
    first, *later = programme.heats_for(sum(race.groups[g].num_cases for g in targets))
    warm = origin != "afresh"
    fields = _fields(race, targets, programme)
    doubts = {g: programme.doubt * _scale(race.groups[g]) for g in targets}
    starts = {
        g: [Start(race.best[g])] * warm + _entrants(field, first.runs - warm, doubts[g])
        for g, field in fields.items()
    }
    race.round(targets, first.stages, until / 2, "Trying other plans", starts=starts)
    trusted = {g: t for g, t in targets.items() if _is_trusted(fields[g], t, race.best[g])}
    going_on = trusted if programme.needs_trust else targets
    for done, heat in enumerate(later if not race.watch.over() else (), start=1):
        starts = {g: _leaders(race, g, heat, doubts[g] / 2 / done) for g in going_on}
        starts = {g: _with_fresh(own, fields[g], heat.fresh) for g, own in starts.items()}
        share = (1 + done / len(later) * (len(trusted) == len(targets))) / 2
        race.round(going_on, heat.stages, until * share, "Improving the best plan", starts=starts)
    return set(trusted)


def _terrain(targets: Collection[Target]) -> Terrain:
    return "long" if all(target.long_day for target in targets) else next(iter(targets)).terrain


def _scale(group: Instance) -> float:
    return cost_unit(group) * group.num_cases**0.5


def _fields(
    race: Race, targets: Mapping[int, Target], programme: stages.Programme
) -> dict[int, Field]:
    """Survey each group on all threads, which share their drafts after every phase."""
    crews = {g: _crew(race, g, target) for g, target in targets.items()}
    fields = {g: Field(outliners[0], objective, []) for g, (objective, outliners) in crews.items()}

    def surveyed(g: int, run: int, phase: tuple[int, int]) -> list[Draft]:
        outliner, known = crews[g][1][run], fields[g].drafts
        first = [] if known else [first_draft(outliner, race.best[g])]
        return first + survey(outliner, known or first, *phase, race.watch.over)

    for phase in programme.phases:
        runs = {g: [race.pool.submit(surveyed, g, k, phase) for k in range(RUNS)] for g in targets}
        for g, own in runs.items():
            drafts = chain(fields[g].drafts, *(run.result() for run in own))
            fields[g] = fields[g]._replace(drafts=sorted(drafts, key=lambda draft: draft.cost))
    return fields


def _crew(race: Race, g: int, target: Target) -> tuple[Objective, list[Outliner]]:
    """An outliner for each thread. They price alike, so that they can share drafts."""
    rngs = [np.random.default_rng([race.options.seed, g, run]) for run in range(RUNS)]
    objective = target.rough or target.objective(STRATA, 0, rngs[0])
    values, friction = (
        objective.strata(STRATA),
        BOUNDED if target.terrain == "steep" else OPEN_ENDED,
    )
    return objective, list(race.pool.map(partial(Outliner, race.groups[g], values, friction), rngs))


def _is_trusted(field: Field, target: Target, layout: Layout) -> bool:
    """Outlines do not see equipment, clashes, the order of blocks, or people who run two rooms."""
    outliner, objective, (best, *_) = field
    group, rooms = outliner.group, best.size[0]
    costs = total_costs(group, layout, objective.durations)
    missed = np.average(costs, weights=objective.weights) - outliner.forecast(best)
    return bool(
        missed
        <= (MAX_STEEP_MISS if target.terrain == "steep" else MAX_MISS) * outliner.unit * rooms
        and len(np.unique(layout.room)) <= MAX_ROOMS_EACH * len(np.unique(layout.person)) + 1
        and sum(len({block.opens for block in room.blocks}) > 1 for room in group.day.rooms)
        <= rooms / 2
    )


def _entrants(field: Field, runs: int, doubt: float) -> list[Start]:
    """The best draft of each size that could win, and then other drafts of the best sizes."""
    outliner, _, drafts = field
    sizes = [draft.size for draft in drafts]
    handicaps = [d.cost + doubt * sizes[:k].count(d.size) ** 0.5 for k, d in enumerate(drafts)]
    return [_start(outliner, drafts[k]) for k in np.argsort(handicaps)[:runs]]


def _leaders(race: Race, g: int, heat: stages.Heat, margin: float) -> list[Start]:
    """The plans that could still overtake the best, in turn."""
    credit, standings = heat.credit * cost_unit(race.groups[g]), race.standings[g]
    hopes = [score - credit * _shortage(layout) for score, layout in standings]
    near = [k for k in np.argsort(hopes, kind="stable") if hopes[k] <= min(hopes) + margin]
    return [Start(standings[k][1]) for k in islice(cycle(near), heat.runs)]


def _with_fresh(leaders: list[Start], field: Field, count: int) -> list[Start]:
    """The last leaders give way to drafts of the first one's size that open other kinds of room."""
    if not count:
        return leaders
    outliner, _, drafts = field
    best = outliner.draft(leaders[0].layout)
    others = {outfit(outliner, d): d for d in reversed(drafts) if d.size == best.size}
    others.pop(outfit(outliner, best), None)
    fresh = [_start(outliner, d) for d in sorted(others.values(), key=lambda d: d.cost)[:count]]
    return leaders[: len(leaders) - len(fresh)] + fresh


def _start(outliner: Outliner, draft: Draft) -> Start:
    return Start(outliner.layout(draft), outliner.tolls(draft))


def _shortage(layout: Layout) -> int:
    """By how many the rooms outnumber the people, who must then move between them."""
    return max(len(np.unique(layout.room)) - len(np.unique(layout.person)), 0)
