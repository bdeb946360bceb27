"""A day whose estimates are off: every case longer or shorter, and less predictable."""

from dataclasses import replace

import numpy as np

from orasp.model.day import Day
from orasp.model.limits import MAX_MINUTES
from orasp.model.options import DOUBTS
from orasp.model.records import Case

SHORTEST = 0.1


def doubted(day: Day, setting: str) -> Day:
    """The day in one of the `DOUBTS`. What has begun stays as it is."""
    longer, wider = DOUBTS[setting]
    return stretched(day, 1 + longer * day.options.mean_doubt, 1 + wider * day.options.spread_doubt)


def stretched(day: Day, factor: float, widening: float) -> Day:
    """Each spread is widened about its mean, and then all durations take the factor."""
    cases = (
        c if c.is_fixed_in_the_past else _stretched(c, day, factor, widening) for c in day.cases
    )
    return replace(day, cases=tuple(cases))


def _stretched(case: Case, day: Day, factor: float, widening: float) -> Case:
    def moved(minutes: np.ndarray) -> np.ndarray:
        return np.clip(
            factor * (case.mean_min + widening * (minutes - case.mean_min)), SHORTEST, MAX_MINUTES
        )

    low, mean, high = moved(
        np.insert(case.support(day.options.support_percentile), 1, case.mean_min)
    ).tolist()
    sd = min(factor * widening * case.sd_min, MAX_MINUTES)
    samples = tuple(moved(np.array(case.samples)).tolist())
    return replace(case, mean_min=mean, sd_min=sd, low_min=low, high_min=high, samples=samples)
