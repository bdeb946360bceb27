"""Forecasts for the later cases of a log, each from a fit to earlier days only."""

from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from orasp.durations.fitting import Fit
from orasp.durations.history import History

PERIODS = 4
MIN_PERIOD_CASES = 50
MAX_PERIOD_CASES = 2_500
MAX_FIT_CASES = 20_000  # the latest ones, which keeps a long log quick

_known: WeakKeyDictionary[History, pd.DataFrame | None] = WeakKeyDictionary()


def forecasts(history: History) -> pd.DataFrame | None:
    """The held-out cases, with `period`, `mean_min` and `sd_min`; None for a short or undated log."""
    if history not in _known:
        _known[history] = _forecasts(history)
    return _known[history]


def _forecasts(history: History) -> pd.DataFrame | None:
    if history.date_doubt:
        return None
    cases = history.cases.dropna(subset="date").sort_values("date", kind="stable")
    periods = [
        _forecast(
            replace(history, cases=cases.iloc[max(begin - MAX_FIT_CASES, 0) : begin]),
            cases.iloc[begin:end],
        ).assign(period=number)
        for number, (begin, end) in enumerate(_periods(cases["date"].to_numpy()))
    ]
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
    bases = [fit.basis(*kind) for kind in kinds.itertuples(index=False)]
    return cases.assign(
        mean_min=[mean for _, mean, _ in bases],
        sd_min=[mean * group.spread for group, mean, _ in bases],
    )
