"""How far a log's estimates may be off, judged by how far earlier fits were off later."""

import numpy as np

from orasp.durations.held_out import forecasts
from orasp.durations.history import History

MEAN_DOUBTS = (0.02, 0.5)  # a few good periods do not prove that the next will be
SPREAD_DOUBTS = (0.1, 2)


def suggested_doubts(history: History) -> tuple[float, float] | None:
    """`mean_doubt` and `spread_doubt` that cover the worst held-out period, in steps of 1% and 5%.

    None if the log is too short or has no reliable dates. Asking again about a log costs nothing.
    """
    cases = forecasts(history)
    if cases is None:
        return None
    biases, widenings = [], []
    for _, period in cases.groupby("period"):
        factor = period["actual_min"].sum() / period["mean_min"].sum()
        errors = period["actual_min"] / factor - period["mean_min"]
        biases.append(abs(factor - 1))
        widenings.append(np.sqrt((errors**2).sum() / (period["sd_min"] ** 2).sum()) - 1)
    return _step_up(max(biases), 0.01, MEAN_DOUBTS), _step_up(max(widenings), 0.05, SPREAD_DOUBTS)


def _step_up(value: float, step: float, limits: tuple[float, float]) -> float:
    return round(float(np.clip(np.ceil(value / step) * step, *limits)), 2)
