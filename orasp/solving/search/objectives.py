"""The mean and the worst cases, in forms that the annealer can minimise. `cvar.py` has the CVaR."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from orasp.durations.scenarios import Scenarios
from orasp.evaluation.budget import budget_case
from orasp.evaluation.convex import convex_network
from orasp.evaluation.pruning import pruned
from orasp.evaluation.replay import total_costs
from orasp.evaluation.worst_case import chance_range, comonotone, worst_case
from orasp.model.arrays import Floats
from orasp.model.arrays.instance import Instance, Layout
from orasp.solving.search.kernel.annealer import cost_unit
from orasp.solving.search.kernel.objective import Objective
from orasp.solving.search.kernel.state import WORST

MAX_CORNERS = 16
LONG_DAY_SHARE = 0.6  # how often the day on which all cases run long is the worst
MERGE_WEIGHTS = (1.0, 0.5, 0.0)  # how far two lanes' delays add up: the truth lies among these
DEVIATION_PRICES = (0.0, 0.5, 0.25, 1.0, 0.1, 2.0)  # in what a typical deviation costs
JUDGING_SCENARIOS = 4096


TIE = 0.0024  # of the worst case, which a plan may give up for better ordinary days
ORDINARY_WEIGHTS = (0.04, 0.2)  # of ordinary days beside the worst case, one for each run

# Makes what one run anneals, from a number of scenarios, the run's number and its generator.
Form = Callable[[int, int, np.random.Generator], Objective]


@dataclass(frozen=True)
class Target:
    """One group's objective under one model.

    `judge` is the model's own value of a plan, and picks among the runs' plans. `objective` is
    as near to it as the kernel can price, and `guide` is a quicker form for the early stages.
    """

    judge: Callable[[Layout], float]
    objective: Form
    guide: Form
    sample_factor: int = 1  # how many times the usual scenarios `objective` needs
    is_bounded: bool = False  # whether durations lie at the ends of known ranges
    is_faithful: Callable[[Layout], bool] = lambda layout: True  # `objective` agrees with `judge`
    tie_break: Callable[[Layout], "Target"] | None = None  # among plans as good as the given one


def mean_target(group: Instance, rng: np.random.Generator) -> Target:
    """The expected cost."""
    scenarios = Scenarios(group.day)
    judging = scenarios.sample(JUDGING_SCENARIOS, rng)

    def judge(layout: Layout) -> float:
        return float(total_costs(group, layout, judging).mean())

    def sampled(size: int, run: int, rng: np.random.Generator) -> Objective:
        return Objective(scenarios.sample(size, rng))

    return Target(judge, sampled, sampled)


def sample_target(group: Instance, durations: Floats) -> Target:
    """The mean cost on given scenarios, and on no others."""

    def judge(layout: Layout) -> float:
        return float(total_costs(group, layout, durations).mean())

    given = _in_turn([Objective(durations)])
    return Target(judge, given, given)


def budget_target(instance: Instance, hurry: Callable[[], bool]) -> Target:
    """The RO model. Its approximation lets any case run long, for a price that differs by run."""
    extra = instance.high - instance.mean
    typical = extra.mean() * cost_unit(instance) / 10
    box = np.column_stack([instance.mean, instance.high])

    rebates = [typical * price / np.maximum(extra, 1) for price in DEVIATION_PRICES]
    priced = _in_turn([Objective(box, risk=WORST, rebates=own) for own in rebates])

    def judge(layout: Layout) -> float:
        return instance.fixed_cost(layout) + budget_case(instance, layout, hurry).high

    return Target(judge, priced, priced, is_faithful=lambda layout: False)


def robust_target(
    group: Instance, gamma: float, rng: np.random.Generator, hurry: Callable[[], bool]
) -> Target:
    """The worst case over all distributions. Runs take turns among its approximations."""
    approximations = _robust_objectives(group, gamma)

    known: dict[bytes, float] = {}  # the best plan enters every round, and runs often find it too

    def judge(layout: Layout) -> float:
        key = np.concatenate([*layout[:4], layout.supervisors]).tobytes()
        if key not in known:
            worst = worst_case(group, layout, gamma, hurry, prove=False)
            known[key] = group.fixed_cost(layout) + worst.low
        return known[key]

    def is_faithful(layout: Layout) -> bool:
        network = convex_network(group, layout)
        is_one_kind = len({objective.risk for objective in approximations}) == 1
        return is_one_kind and not pruned(network, group.low, group.high).merges

    def tie_break(best: Layout) -> Target:
        return _ordinary_target(group, judge, best, rng)

    guides = approximations
    if group.lanes.idle_rate.any() and [own.risk for own in approximations] == [WORST]:
        # Where idle lanes cost, short days are often the worst. Two days show that more smoothly.
        ends = np.column_stack([group.low, group.high])
        guides = [Objective(ends, np.array([1 - LONG_DAY_SHARE, LONG_DAY_SHARE]))]
    return Target(
        judge,
        _in_turn(approximations),
        _in_turn(guides),
        is_bounded=True,
        is_faithful=is_faithful,
        # Clipped durations stay in their ranges, so plans that tie hardly differ on them.
        tie_break=None if group.day.options.durations == "clipped" else tie_break,
    )


def _ordinary_target(
    group: Instance, worst_cost: Callable[[Layout], float], best: Layout, rng: np.random.Generator
) -> Target:
    """The mean on ordinary days, among plans whose worst case ties with the best one's."""
    mean, limit = mean_target(group, rng), (1 + TIE) * worst_cost(best)
    worst = _together(group, chance_range(group, group.day.options.tail_level)[1], 1.0)

    def blended(size: int, run: int, rng: np.random.Generator) -> Objective:
        weight, weights = ORDINARY_WEIGHTS[run % 2], np.asarray(worst.weights)
        durations = np.hstack([worst.durations, mean.objective(size, run, rng).durations])
        weights = np.append((1 - weight) * weights, np.full(size, weight / size))
        return replace(worst, durations=durations, weights=weights)

    def judge(layout: Layout) -> float:
        return mean.judge(layout) if layout is best or worst_cost(layout) <= limit else np.inf

    return Target(judge, blended, blended)


def _in_turn(objectives: list[Objective]) -> Form:
    return lambda size, run, rng: objectives[run % len(objectives)]


def _robust_objectives(group: Instance, gamma: float) -> list[Objective]:
    least, most = chance_range(group, gamma)
    if not group.has_idle_costs or (least == most).all():
        return [_together(group, most, merge_weight) for merge_weight in MERGE_WEIGHTS]
    low = np.where(least == 1, group.high, group.low)
    box = Objective(np.column_stack([low, group.high]), risk=WORST)
    if (most - least).mean() > 0.9:
        return [box]
    return [box, _together(group, most, 0.5), _together(group, (least + most) / 2, 0.5)]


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
