"""The search's course: which rounds are run on a day's groups, and for how long.

Effort is counted in moves, never in seconds, so a seed always gives the same plan.
"""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from orasp.durations.sampling import PLANNING
from orasp.groups import join_plans, split_day
from orasp.instance import Instance
from orasp.plan import Plan
from orasp.progress import Watch
from orasp.search.race import RUNS, Race
from orasp.search.runs import COLD, Stage
from orasp.search.tail import DayTail
from orasp.search.targets import Target, mean_target, robust_target

AGREEMENT = 0.001  # runs whose costs are this close have settled their group
FULL_EFFORT_CASES = 50  # a smaller group that is not settled gets as many moves as this one
MAX_TAIL_CASES = 150  # in a larger day, three moments tell the tail better than a sample does

SETTLE = Stage(300, 128, 0.05, COLD, nudge_share=0.5, trials=0.25)
PILOT = (Stage(300, 64, 1.0, 0.02),)
SKETCH = (Stage(1000, 64, 3.0, 0.6, samples=2, call_toll=0.25), Stage(800, 64, 0.6, 0.05), SETTLE)
EXPLORE = (
    Stage(6000, 64, 3.5, 0.8, nudge_share=0.15, samples=4, call_toll=0.25),
    Stage(4000, 64, 0.8, 0.08, nudge_share=0.2, samples=4),
    SETTLE,
)
REHEAT = (Stage(4000, 64, 0.9, 0.06, nudge_share=0.2, samples=4), SETTLE)
REFINE = (
    Stage(600, 256, 0.06, 0.005, nudge_share=0.4, samples=2),
    Stage(150, 1024, 0.005, COLD / 2, nudge_share=0.8),
)
TAIL_SEARCH = Stage(48_000, 1024, 0.6, 0.02, nudge_share=0.4, samples=5, trials=0.05)  # a day
TAIL_REFINE = (
    Stage(150, 4096, 0.03, COLD, nudge_share=0.7),
    Stage(50, 8192, 0.005, COLD, nudge_share=0.9),
)


def search(instance: Instance, watch: Watch) -> Plan:
    """The best plan found for the day under its model."""
    options, groups = instance.day.options, split_day(instance)
    rng = np.random.default_rng([options.seed, PLANNING])
    with ThreadPoolExecutor(RUNS) as pool:
        race = Race(groups, watch, pool)
        if options.model == "sp-cvar":
            _minimise_tail(race, rng)
        else:
            targets = {g: _target(group, rng, watch) for g, group in enumerate(groups)}
            _explore(race, targets, until=0.85)
            race.round(targets, _sized(REFINE, options.scenarios), 0.95, "Fine-tuning start times")
    return join_plans(group.plan(race.best[g]) for g, group in enumerate(groups))


def _target(group: Instance, rng: np.random.Generator, watch: Watch) -> Target:
    options = group.day.options
    if options.model.startswith("dro"):
        return robust_target(group, options.tail_level, watch.over)
    return mean_target(group, rng)


def _explore(race: Race, targets: dict[int, Target], until: float) -> None:
    """Sketch every group, and search on where the two sketches disagree."""
    scores = race.round(targets, SKETCH, until / 4, "Making a first plan", afresh=True)
    hard = {g: targets[g] for g, s in scores.items() if np.ptp(s) > AGREEMENT * max(s)}
    effort = float(np.clip(FULL_EFFORT_CASES / sum(g.num_cases for g in race.groups), 1, 1.5))
    race.round(hard, _scaled(EXPLORE, effort), until * 0.75, "Trying other plans", afresh=True)
    race.round(hard, _scaled(REHEAT, effort), until, "Improving the best plan")


def _minimise_tail(race: Race, rng: np.random.Generator) -> None:
    """Begin with the mean, go on with a smooth form of the CVaR, and end with the CVaR itself."""
    means = {g: mean_target(group, rng) for g, group in enumerate(race.groups)}
    race.round(means, PILOT, 0.03, "Making a first plan")
    if race.watch.over():
        return
    tail = DayTail(race.groups, race.best, rng)
    _explore(race, tail.smooth_targets(), until=0.5)
    cases, scenarios = tail.num_cases, race.groups[0].day.options.scenarios
    if cases > MAX_TAIL_CASES:
        race.round(
            tail.smooth_targets(), _sized(REFINE, scenarios), 0.95, "Fine-tuning start times"
        )
        return
    stages = (replace(TAIL_SEARCH, moves=TAIL_SEARCH.moves / max(cases, 10)),)
    race.round(tail.exact_targets(), stages, 0.7, "Guarding against bad days")
    race.round(
        tail.exact_targets(), _sized(TAIL_REFINE, scenarios), 0.95, "Fine-tuning start times"
    )


def _scaled(stages: tuple[Stage, ...], effort: float) -> tuple[Stage, ...]:
    return tuple(replace(stage, moves=stage.moves * effort) for stage in stages)


def _sized(stages: tuple[Stage, ...], scenarios: int | None) -> tuple[Stage, ...]:
    """The stages, with the user's number of scenarios for the last."""
    return (*stages[:-1], replace(stages[-1], size=scenarios or stages[-1].size))
