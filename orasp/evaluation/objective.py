"""A plan's value under its day's model, independent of whatever made the plan."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from orasp.durations.sampling import PRICING, draw
from orasp.evaluation.budget import budget_case
from orasp.evaluation.linear_rules import best_rules
from orasp.evaluation.replay import total_costs
from orasp.evaluation.risk import cvar
from orasp.evaluation.worst_case import WorstCase, worst_case
from orasp.model.arrays import Floats
from orasp.model.instance import Instance, Layout
from orasp.model.result import ObjectiveKind

PRICING_DAYS = 60_000
MAX_CELLS = 2_500_000  # cases times days in memory at once
MAX_BATCHES = 4


class Value(NamedTuple):
    objective: float
    kind: ObjectiveKind


def price(instance: Instance, layout: Layout, hurry: Callable[[], bool] = lambda: False) -> Value:
    """Fixed cost plus the model's risk measure of the operating cost."""
    options, fixed = instance.day.options, instance.fixed_cost(layout)
    gamma = options.tail_level
    if options.family == "sp":
        return Value(cvar(fresh_costs(instance, layout), gamma), "sampled")
    if options.family == "mean":
        cost = total_costs(instance, layout, instance.mean[:, None])[0]
        return Value(float(cost), "exact")
    if options.family == "ldr":
        return Value(fixed + best_rules(instance, layout)[0], "exact")
    if options.family == "ro":
        worst = WorstCase(*budget_case(instance, layout, hurry)[1:])
    else:
        worst = worst_case(instance, layout, gamma, hurry)
    return Value(fixed + worst.high, "exact" if worst.exact else "upper bound")


def fresh_costs(instance: Instance, layout: Layout) -> Floats:
    """Costs on days that no solver has seen: fewer days where many cases average out."""
    day, size = instance.day, min(PRICING_DAYS, MAX_CELLS // instance.num_cases)
    batches = min(round(PRICING_DAYS / size), MAX_BATCHES)
    samples = (draw(day, day.options.setting, size, PRICING, batch) for batch in range(batches))
    return np.concatenate([total_costs(instance, layout, sample) for sample in samples])
