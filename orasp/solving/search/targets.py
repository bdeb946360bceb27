"""Each model's objective, in the forms that the annealer can minimise."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from orasp.durations.scenarios import Scenarios
from orasp.evaluation.budget import budget_case
from orasp.evaluation.convex import convex_network
from orasp.evaluation.pruning import pruned
from orasp.evaluation.replay import total_costs
from orasp.evaluation.worst_case import chance_range, comonotone, worst_case
from orasp.model.arrays import Floats
from orasp.model.instance import Instance, Layout
from orasp.solving.search.annealer import cost_unit
from orasp.solving.search.kernel.state import WORST
from orasp.solving.search.objective import Objective
from orasp.solving.search.stages import Terrain
from orasp.solving.search.timetable.facts import LongDay

MAX_CORNERS = 16
DEVIATION_PRICES = (0.0, 0.5, 0.25, 1.0, 0.1, 2.0)  # in what a typical deviation costs
JUDGING_SCENARIOS = 4096


@dataclass(frozen=True)
class Target:
    """`objective(size, run)` is what a run anneals on; `judge` picks among the runs' plans.

    `is_faithful` says whether the objective prices a plan as the judge does. Where a target
    is `rugged`, two runs can agree and both be wrong. `rough` is a quicker stand-in, and
    `long_day` is what a timetable plans for.
    """

    objective: Callable[[int, int, np.random.Generator], Objective]
    judge: Callable[[Layout], float]
    is_faithful: Callable[[Layout], bool] = lambda layout: True
    rugged: bool = False
    terrain: Terrain = "even"
    rough: Objective | None = None
    long_day: LongDay | None = None


def mean_target(group: Instance, rng: np.random.Generator) -> Target:
    """The expected cost."""
    scenarios = Scenarios(group.day)
    judging = scenarios.sample(JUDGING_SCENARIOS, rng)

    def judge(layout: Layout) -> float:
        return float(total_costs(group, layout, judging).mean())

    return Target(lambda size, run, rng: Objective(scenarios.sample(size, rng)), judge)


def sample_target(group: Instance, durations: Floats) -> Target:
    """The mean cost on given scenarios, and on no others."""

    def judge(layout: Layout) -> float:
        return float(total_costs(group, layout, durations).mean())

    return Target(lambda size, run, rng: Objective(durations), judge)


def budget_target(instance: Instance, hurry: Callable[[], bool]) -> Target:
    """The RO model. Its stand-in lets any case run long, for a price that differs by run."""
    extra = instance.high - instance.mean
    typical = extra.mean() * cost_unit(instance) / 10
    box = np.column_stack([instance.mean, instance.high])

    def objective(size: int, run: int, rng: np.random.Generator) -> Objective:
        price = typical * DEVIATION_PRICES[run % len(DEVIATION_PRICES)]
        return Objective(box, risk=WORST, rebates=price / np.maximum(extra, 1))

    def judge(layout: Layout) -> float:
        return instance.fixed_cost(layout) + budget_case(instance, layout, hurry).high

    return Target(objective, judge, lambda layout: False, rugged=True)


def robust_target(group: Instance, gamma: float, hurry: Callable[[], bool]) -> Target:
    """The worst case over all distributions. Runs take turns among its stand-ins."""
    stand_ins = _robust_objectives(group, gamma)

    known: dict[bytes, float] = {}  # the best plan enters every round, and runs often find it too

    def judge(layout: Layout) -> float:
        key = np.concatenate([*layout[:4], layout.supervisors]).tobytes()
        if key not in known:
            worst = worst_case(group, layout, gamma, hurry, prove=False)
            known[key] = group.fixed_cost(layout) + worst.low
        return known[key]

    def is_faithful(layout: Layout) -> bool:
        network = convex_network(group, layout)
        return len(stand_ins) < 3 and not pruned(network, group.low, group.high).merges

    rugged = group.has_idle_costs and gamma > 0
    high = 0.6 if group.lanes.idle_rate.any() else 0.85  # how often that is the worst case
    mostly_high = Objective(np.column_stack([group.low, group.high]), np.array([1 - high, high]))
    return Target(
        lambda size, run, rng: stand_ins[run % len(stand_ins)],
        judge,
        is_faithful,
        rugged,
        terrain="steep",
        rough=mostly_high if [each.risk for each in stand_ins] == [WORST] else None,
        long_day=_long_day(group, gamma),
    )


def _long_day(group: Instance, gamma: float) -> LongDay | None:
    """Unless idle lanes cost something, little but the day with all cases long does."""
    least, most = chance_range(group, gamma)
    if group.lanes.idle_rate.any() or not most.any():
        return None
    return LongDay(float(most.mean()), (1 - least) * (group.high - group.low))


def _robust_objectives(group: Instance, gamma: float) -> list[Objective]:
    least, most = chance_range(group, gamma)
    if not group.has_idle_costs or (least == most).all():
        return [_together(group, most, merge_weight) for merge_weight in (1.0, 0.5)]
    low = np.where(least == 1, group.high, group.low)
    box = Objective(np.column_stack([low, group.high]), risk=WORST)
    if (most - least).mean() > 0.9:
        return [box]
    return [box, _together(group, most, 0.5), _together(group, (least + most) / 2, 0.5)]


def together_objective(group: Instance) -> Objective:
    return _together(group, chance_range(group, group.day.options.tail_level)[1], 1.0)


def _together(group: Instance, chance: Floats, merge_weight: float) -> Objective:
    """Cases run long together, which is the worst that can happen to a chain of cases."""
    corners, weights = comonotone(chance)
    if len(weights) > MAX_CORNERS:
        cuts = np.concatenate([[0], np.quantile(chance, np.linspace(0, 1, MAX_CORNERS - 1)), [1]])
        cuts = np.unique(cuts)
        weights = np.diff(cuts)
        corners = np.clip((chance[:, None] - cuts[:-1]) / weights, 0, 1)
    durations = group.low[:, None] + (group.high - group.low)[:, None] * corners
    return Objective(durations, weights, merge_weight=merge_weight * (len(weights) > 1))
