"""What a plan's objective is made of, worked out apart from whatever made the plan."""

from typing import NamedTuple

import numpy as np

from orasp.durations.sampling import PRICING, draw
from orasp.evaluation.convex import is_convex
from orasp.evaluation.replay import total_costs
from orasp.evaluation.worst_case import WorstCase
from orasp.model.arrays import Floats
from orasp.model.instance import Instance, Layout
from orasp.model.result import ObjectiveKind

PRICING_DAYS = 60_000
MAX_CELLS = 2_500_000  # cases times days in memory at once
MAX_BATCHES = 4


class Value(NamedTuple):
    objective: float
    kind: ObjectiveKind


def worst_value(instance: Instance, layout: Layout, worst: WorstCase) -> Value:
    exact = worst.exact and is_convex(instance, layout)
    return Value(instance.fixed_cost(layout) + worst.high, "exact" if exact else "upper bound")


def fresh_costs(instance: Instance, layout: Layout, setting: str | None = None) -> Floats:
    """Costs on days that no solver has seen: fewer days where many cases average out."""
    day, size = instance.day, min(PRICING_DAYS, MAX_CELLS // instance.num_cases)
    batches = min(round(PRICING_DAYS / size), MAX_BATCHES)
    samples = (
        draw(day, setting or day.options.setting, size, PRICING, batch) for batch in range(batches)
    )
    return np.concatenate([total_costs(instance, layout, sample) for sample in samples])
