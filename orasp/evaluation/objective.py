"""What a plan's objective is made of, worked out apart from whatever made the plan."""

import hashlib
import pickle
from typing import NamedTuple

import numpy as np

from orasp.durations.events import draw_events
from orasp.durations.sampling import PRICING, draw
from orasp.evaluation.convex import is_convex
from orasp.evaluation.replay import total_costs
from orasp.evaluation.worst_case import WorstCase
from orasp.model.arrays import Floats
from orasp.model.arrays.instance import Instance, Layout
from orasp.model.day import Day
from orasp.model.result import ObjectiveKind

PRICING_DAYS = 60_000
MAX_CELLS = 2_500_000  # cases times days in a batch
MAX_BATCHES = 4
SCREENING_DAYS = 6_000
SCREENING_ERRORS = 4  # a plan this many standard errors behind the leader is out

_latest: dict[bytes, list[Floats]] = {}  # the last samples: a study prices many plans on them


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
    setting = setting or day.options.setting
    if day.expects_unplanned:  # such a day takes longer to play
        size, batches = size // 3, 1
    return np.concatenate(
        [
            total_costs(instance, layout, sample, draw_events(day, setting, size, PRICING, k))
            for k, sample in enumerate(_pricing_days(day, setting, size, batches))
        ]
    )


def _pricing_days(day: Day, setting: str, size: int, batches: int) -> list[Floats]:
    options = day.options
    terms = options.seed, options.setting, options.support_percentile
    doubts = options.mean_doubt, options.spread_doubt
    key = hashlib.sha256(pickle.dumps((day.cases, terms, doubts, setting, size, batches))).digest()
    if (samples := _latest.get(key)) is None:
        _latest.clear()
        samples = _latest[key] = [draw(day, setting, size, PRICING, k) for k in range(batches)]
    return samples


def contenders(instance: Instance, layouts: list[Layout], setting: str) -> list[int]:
    """The plans that are not clearly beaten, in mean or CVaR, on one small sample."""
    level, days = (
        instance.day.options.tail_level,
        draw(instance.day, setting, SCREENING_DAYS, PRICING),
    )
    events = draw_events(instance.day, setting, SCREENING_DAYS, PRICING)
    costs = np.array([total_costs(instance, layout, days, events) for layout in layouts])
    edge = np.quantile(costs, level, axis=1, keepdims=True)
    terms = edge + np.maximum(costs - edge, 0) / (1 - level)  # their mean is the CVaR
    behind = terms - terms[terms.mean(axis=1).argmin()]
    margin = SCREENING_ERRORS * behind.std(axis=1) / np.sqrt(SCREENING_DAYS)
    return np.flatnonzero(behind.mean(axis=1) <= margin).tolist()
