"""Forecasts for the later cases of a log, each from a fit to earlier days only."""

from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from orasp.durations.fitting import Fit, range_shares
from orasp.durations.history import History

RANGE_PERCENTILE = 10
PERIODS = 4
MIN_PERIOD_CASES = 50
MAX_PERIOD_CASES = 2_500
MAX_FIT_CASES = 20_000  # the latest ones, which keeps a long log quick

_known: WeakKeyDictionary[History, pd.DataFrame | None] = WeakKeyDictionary()


def forecasts(history: History) -> pd.DataFrame | None:
    """The held-out cases, or None for a short or undated log.

    Each has its `period`, the forecast's `mean_min` and `sd_min`, the 80% range from `low_min` to
    `high_min`, and the plain `average_min` of earlier cases like it.
    """
    if history not in _known:
        _known[history] = _forecasts(history)
    return _known[history]


def _forecasts(history: History) -> pd.DataFrame | None:
    if history.date_doubt:
        return None
    cases, dates = history.cases, history.cases["date"].to_numpy()
    order = np.argsort(dates, kind="stable")[: cases["date"].count()]
    periods = []
    for number, (begin, end) in enumerate(_periods(dates[order])):
        past = replace(history, cases=cases.iloc[order[:begin][-MAX_FIT_CASES:]])
        later = cases.iloc[order[begin : end : max((end - begin) // MAX_PERIOD_CASES, 1)]]
        periods.append(_forecast(past, later).assign(period=number))
    return pd.concat(periods, ignore_index=True) if periods else None


def _periods(dates: np.ndarray) -> list[tuple[int, int]]:
    """Runs of whole days that share out the later half of the rows."""
    held = min(len(dates) // 2, PERIODS * MAX_PERIOD_CASES)
    count = min(PERIODS, held // MIN_PERIOD_CASES)
    rows = np.linspace(len(dates) - held, len(dates), count, endpoint=False).astype(int)
    begins = [int(row) for row in np.unique(dates.searchsorted(dates[rows]))]
    begins = [row for row in begins if row >= MIN_PERIOD_CASES]
    return list(zip(begins, [*begins[1:], len(dates)], strict=False))


def _forecast(past: History, cases: pd.DataFrame) -> pd.DataFrame:
    fit = Fit(past)
    kinds = cases[["specialty", "procedure", "surgeon", "booked_min"]].fillna({"booked_min": 0})
    shares: dict[tuple[int, float], tuple[float, float]] = {}
    rows = []
    for specialty, procedure, surgeon, booked in kinds.itertuples(index=False):
        group, mean, _ = fit.basis(specialty, procedure, surgeon, booked, recent=True)
        spread = fit.spread(group, mean, booked)
        key = id(group.shape), round(spread, 2)
        if key not in shares:
            shares[key] = range_shares(group.shape, key[1], RANGE_PERCENTILE)
        rows.append(mean * np.array([1, spread, *shares[key]]))
    figures = dict(
        zip(("mean_min", "sd_min", "low_min", "high_min"), np.array(rows).T, strict=True)
    )
    return cases.assign(**figures, average_min=_plain_averages(past.cases, cases))


def _plain_averages(past: pd.DataFrame, cases: pd.DataFrame) -> np.ndarray:
    """The average of the procedure, or else of the specialty, or else of all."""
    averages = np.full(len(cases), past["actual_min"].mean())
    for names in (["specialty"], ["specialty", "procedure"]):
        known = cases[names].join(past.groupby(names)["actual_min"].mean(), on=names)["actual_min"]
        averages = np.where(known.isna(), averages, known)
    return averages
