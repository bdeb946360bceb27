"""How good a log's estimates were on cases held out from the fit."""

from typing import NamedTuple

import pandas as pd

from orasp.durations.held_out import forecasts
from orasp.durations.history import History
from orasp.model.words import counted


class Accuracy(NamedTuple):
    """Errors are mean absolute minutes. `bias` is the forecast total over the real one, less 1.

    `booked_error_min` and `error_where_booked_min` are both over the cases that had a booked time.
    """

    cases: int
    since: str
    error_min: float
    average_error_min: float
    booked_error_min: float | None
    error_where_booked_min: float | None
    bias: float
    range_held: float

    def summary(self) -> str:
        text = (
            f"On {counted(self.cases, 'case')} from {self.since} on, each estimated from earlier "
            f"days only, the estimates were off by {self.error_min:.1f} minutes on average, and "
            f"plain averages by {self.average_error_min:.1f}."
        )
        if self.booked_error_min is not None:
            text += f" Booked times were off by {self.booked_error_min:.1f}"
            same = self.error_where_booked_min == self.error_min
            text += "." if same else f", where the estimates were by {self.error_where_booked_min}."
        return (
            f"{text} In total the estimates were {high_or_low(self.bias)}. "
            f"The 80% range held {self.range_held:.0%} of the cases."
        )


def accuracy(history: History) -> Accuracy | None:
    """None if the log is too short, or has no reliable dates."""
    cases = forecasts(history)
    if cases is None:
        return None
    actual, booked = cases["actual_min"], cases[cases["booked_min"] > 0]
    return Accuracy(
        cases=len(cases),
        since=cases["date"].min().date().isoformat(),
        error_min=_error(cases, "mean_min"),
        average_error_min=_error(cases, "average_min"),
        booked_error_min=_error(booked, "booked_min") if len(booked) else None,
        error_where_booked_min=_error(booked, "mean_min") if len(booked) else None,
        bias=round(float(cases["mean_min"].sum() / actual.sum() - 1), 4),
        range_held=round(float(actual.between(cases["low_min"], cases["high_min"]).mean()), 4),
    )


def high_or_low(bias: float) -> str:
    return f"{abs(bias):.1%} too {'high' if bias > 0 else 'low'}" if round(bias, 3) else "right"


def _error(cases: pd.DataFrame, column: str) -> float:
    return round(float((cases[column] - cases["actual_min"]).abs().mean()), 1)
