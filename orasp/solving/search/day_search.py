"""The search's course: which rounds are run on a day's groups, and for how long.

Effort is counted in moves, never in seconds, so a seed always gives the same plan.
"""

from dataclasses import replace

import numpy as np

from orasp.model.arrays import Floats
from orasp.model.instance import Instance
from orasp.model.plan import Plan
from orasp.runtime.progress import Watch
from orasp.solving.search.districts import districts
from orasp.solving.search.polish import polish_starts
from orasp.solving.search.race import Race, open_race
from orasp.solving.search.runs import COLD, Stage
from orasp.solving.search.tail import DayTail
from orasp.solving.search.targets import (
    Target,
    budget_target,
    mean_target,
    robust_target,
    sample_target,
)

AGREEMENT = 0.003  # runs whose costs are this close have settled their group
SPARE_CASES = 50  # a day with at most this many cases has time for a further round
MAX_SMALL_CASES = 8
MAX_TAIL_SEARCH_CASES = 40  # up to here, there is time to search on the CVaR itself
MAX_TAIL_CASES = 150  # in a larger day, three moments tell the tail better than a sample does

SETTLE = Stage(300, 128, 0.05, COLD, nudge_share=0.5, trials=0.25)
PILOT = (Stage(300, 64, 1.0, 0.02),)
SKETCH = (Stage(800, 32, 3.0, 0.6, samples=2, thrifty=True), Stage(800, 64, 0.6, 0.05), SETTLE)
EXPLORE = (
    Stage(3000, 32, 3.0, 0.8, nudge_share=0.15, samples=4, thrifty=True),
    Stage(1200, 32, 0.8, 0.35, nudge_share=0.2, samples=2, thrifty=True),
    Stage(1600, 64, 0.35, 0.06, nudge_share=0.2, samples=2),
    SETTLE,
)
RESTARTS = (Stage(12_000, 256, 2.0, 0.01, cycles=40), SETTLE)
REHEAT = (Stage(1000, 32, 0.8, 0.35, nudge_share=0.2, samples=2, thrifty=True), *EXPLORE[2:])
CLOSE_A_ROOM = (replace(REHEAT[0], moves=2000, hot=1.5, fewer_rooms=True), *REHEAT[1:])
REFINE = (
    Stage(600, 256, 0.06, 0.005, nudge_share=0.4, samples=2),
    Stage(150, 1024, 0.005, COLD / 2, nudge_share=0.8),
)
JOIN = (replace(SETTLE, trials=0.1), *REFINE)
TAIL_REHEAT = (Stage(800, 128, 0.35, 0.06, nudge_share=0.2, samples=4), SETTLE)
TAIL_SEARCH = (
    Stage(1200, 512, 2.5, 0.6, nudge_share=0.15, samples=4, thrifty=True),
    Stage(1200, 1024, 0.6, 0.08, samples=4, thrifty=True),
    Stage(300, 2048, 0.1, 0.02, nudge_share=0.5, trials=0.05),
)
TAIL_REFINE = (
    Stage(250, 2048, 0.08, 0.01, nudge_share=0.5, samples=2),
    Stage(80, 8192, 0.01, COLD, nudge_share=0.85),
)
GUARDING = "Guarding against bad days"
FINE_TUNING = "Fine-tuning start times"


def search(instance: Instance, watch: Watch, sample: Floats | None = None) -> Plan:
    """The best plan found for the day under its model, or for the mean cost on a sample."""
    options = instance.day.options
    with open_race(instance, watch) as race:
        parts = [part for group in race.groups for part in districts(group)]
        if len(parts) > len(race.groups):
            _by_districts(race, parts, instance, sample)
        elif options.model == "sp-cvar":
            _minimise_tail(race)
        else:
            targets = model_targets(race, instance, sample)
            _explore(race, targets, until=0.85)
            race.round(targets, _sized(REFINE, options.scenarios), 0.95, FINE_TUNING)
            _polish(race, targets)
        return race.plan()


def model_targets(race: Race, day: Instance, sample: Floats | None = None) -> dict[int, Target]:
    """Each group's target. For SP-CVaR they need a plan for every group."""
    options, groups = day.day.options, dict(enumerate(race.groups))
    if options.model == "sp-cvar":
        tail = DayTail(race.groups, race.best, race.rng)
        return tail.exact_targets() if race.num_cases <= MAX_TAIL_CASES else tail.smooth_targets()
    if options.family == "ro":
        return {0: budget_target(day, race.watch.over)}
    if options.family in ("dro", "ldr"):
        level = options.tail_level
        return {g: robust_target(group, level, race.watch.over) for g, group in groups.items()}
    if options.family == "sp" and sample is None:
        return {g: mean_target(group, race.rng) for g, group in groups.items()}
    rows = dict(
        zip(day.day.case_by_id, day.mean[:, None] if sample is None else sample, strict=True)
    )
    return {
        g: sample_target(group, np.array([rows[name] for name in group.day.case_by_id]))
        for g, group in groups.items()
    }


def _explore(race: Race, targets: dict[int, Target], until: float) -> None:
    """Sketch every group, and search on in those that the sketches have not settled."""
    scores = race.round(targets, SKETCH, until / 4, "Making a first plan", afresh=True)
    hard = {g: targets[g] for g in scores if not _is_settled(race.groups[g], scores[g])}
    large = _restart_small(race, hard, until / 3)
    race.round(large, EXPLORE, until * 0.75, "Trying other plans", afresh=True)
    race.round(large, CLOSE_A_ROOM, until * 0.85, "Trying with fewer rooms")
    if race.num_cases <= SPARE_CASES:
        race.round(large, REHEAT, until * 0.9, "Improving the best plan")
    race.round(large, REHEAT, until, "Improving the best plan")


def _by_districts(race: Race, parts: list[Instance], day: Instance, sample: Floats | None) -> None:
    """Plan the districts apart, then let them lend each other rooms and people."""
    groups = race.groups
    race.regroup(parts)
    _pilot(race)
    if not race.watch.over():
        large = _restart_small(race, model_targets(race, day, sample), until=0.05)
        race.round(large, EXPLORE, 0.42, "Trying other plans", afresh=True)
        race.round(large, CLOSE_A_ROOM, 0.65, "Trying with fewer rooms")
        race.round(large, REHEAT, 0.85, "Improving the best plan")
    race.regroup(groups)
    if not race.watch.over():
        targets = model_targets(race, day, sample)
        race.round(targets, _sized(JOIN, day.day.options.scenarios), 0.95, FINE_TUNING)
        _polish(race, targets)


def _pilot(race: Race) -> None:
    means = {g: mean_target(group, race.rng) for g, group in enumerate(race.groups)}
    race.round(means, PILOT, 0.03, "Making a first plan")


def _restart_small(race: Race, targets: dict[int, Target], until: float) -> dict[int, Target]:
    """Give small groups many short runs, which beat one long one. Return the other targets."""
    small = {g: t for g, t in targets.items() if race.groups[g].num_cases <= MAX_SMALL_CASES}
    race.round(small, RESTARTS, until, "Trying other plans")
    return {g: target for g, target in targets.items() if g not in small}


def _is_settled(group: Instance, scores: list[float]) -> bool:
    """Agreement counts only among few kinds of case; elsewhere two runs can agree by chance."""
    options = group.day.options
    rugged = options.family == "ro" or (group.has_idle_costs and options.model == "dro-cvar")
    return not (rugged or _is_varied(group)) and np.ptp(scores) <= AGREEMENT * max(scores)


def _is_varied(group: Instance) -> bool:
    kinds = np.unique(np.column_stack([group.mean, group.needed_lanes, group.earliest]), axis=0)
    return 2 * len(kinds) > group.num_cases


def _varied(race: Race, targets: dict[int, Target]) -> dict[int, Target]:
    return {g: target for g, target in targets.items() if _is_varied(race.groups[g])}


def _polish(race: Race, targets: dict[int, Target]) -> None:
    for g, group in enumerate(race.groups):
        if group.num_cases <= MAX_SMALL_CASES and not targets[g].is_faithful(race.best[g]):
            race.best[g] = polish_starts(group, race.best[g], targets[g].judge, race.watch.over)


def _minimise_tail(race: Race) -> None:
    """Begin with the mean, go on with a smooth form of the CVaR, and end with the CVaR itself."""
    _pilot(race)
    if race.watch.over():
        return
    tail = DayTail(race.groups, race.best, race.rng)
    cases, scenarios = race.num_cases, race.groups[0].day.options.scenarios
    if cases <= MAX_TAIL_SEARCH_CASES:
        _search_tail(race, tail)
    else:
        _explore(race, tail.smooth_targets() | _varied(race, tail.mean_targets()), until=0.5)
        race.round(_varied(race, tail.smooth_targets()), TAIL_REHEAT, 0.65, GUARDING)
        race.round(tail.smooth_targets(), REFINE[:1], 0.75, GUARDING)
    if cases <= MAX_TAIL_CASES:
        race.round(tail.exact_targets(), _sized(TAIL_REFINE, scenarios), 0.95, FINE_TUNING)
    else:
        race.round(tail.smooth_targets(), _sized(REFINE[1:], scenarios), 0.95, FINE_TUNING)


def _search_tail(race: Race, tail: DayTail) -> None:
    """Groups of varied cases need the smooth form's longer search, and a second exact one."""
    race.round(tail.smooth_targets(), SKETCH, 0.1, "Making a first plan")
    race.round(
        _varied(race, tail.smooth_targets()), EXPLORE, 0.2, "Trying other plans", afresh=True
    )
    race.round(_varied(race, tail.smooth_targets()), CLOSE_A_ROOM, 0.3, "Trying with fewer rooms")
    race.round(tail.exact_targets(), TAIL_SEARCH, 0.65, GUARDING)
    if race.num_cases <= MAX_SMALL_CASES:
        _restart_small(race, tail.exact_targets(), until=0.75)
    else:
        race.round(_varied(race, tail.exact_targets()), TAIL_SEARCH[1:], 0.75, GUARDING)


def _sized(stages: tuple[Stage, ...], scenarios: int | None) -> tuple[Stage, ...]:
    """The stages, with the user's number of scenarios for the last."""
    return (*stages[:-1], replace(stages[-1], size=scenarios or stages[-1].size))
