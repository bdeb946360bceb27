"""How a back-test's forecasts and promises stood up to the real days."""

import numpy as np
import pandas as pd
from scipy.special import bdtr

from orasp.durations.accuracy import high_or_low
from orasp.model.arrays import Floats
from orasp.model.words import counted, money
from orasp.studies.measures import NAMES
from orasp.studies.side_by_side import Difference

MODELS = {model: model.replace("-", "_") for model in ("sp-e", "sp-cvar", "dro-e", "dro-cvar")}
CENT = 0.011  # costs and promises are rounded apart
RANGE = (0.1, 0.9)


def share_in_range(simulated: Floats, real: float) -> float:
    """1 if a real cost ranks within the `RANGE` of the simulated ones, and 0 if not.

    A quiet day often costs exactly its least, as do many of its simulated days. It then has all
    their ranks at once, and counts for the share that is in range. So a sound forecast scores 0.8.
    """
    first, last = np.mean(simulated < real - CENT), np.mean(simulated <= real + CENT)
    if first == last:
        return float(RANGE[0] <= first <= RANGE[1])
    return float(np.ptp(np.clip([first, last], *RANGE)) / (last - first))


def track_record(days: pd.DataFrame) -> str:
    minutes, cost = _bias(days, "forecast_min", "actual_min"), _bias(days, "forecast_cost", "cost")
    return (
        f"{_range_record(days)} In total, the "
        f"forecast of the cost was {high_or_low(cost)}, and of the minutes {high_or_low(minutes)}. "
        f"{_broken(days['cost'], days['promise']):.0%} of the days cost more than promised; "
        "where the promise is an average, many should."
        f"{_unplanned_record(days)}"
    )


def _unplanned_record(days: pd.DataFrame) -> str:
    """Nothing if no day had an urgent or a cancelled case."""
    urgent, cancelled = (int(np.sum(days.get(f"{k}_cases", 0))) for k in ("urgent", "cancelled"))
    if not (urgent or cancelled):
        return ""
    return (
        f" The days had {counted(cancelled, 'cancellation')} and {counted(urgent, 'urgent case')}, "
        f"for a forecast of {days['forecast_urgent_cases'].sum():,.0f}. Room overtime was "
        f"{days['overtime_min'].mean():,.0f} minutes a day, for a forecast of "
        f"{days['forecast_overtime_min'].mean():,.0f}."
    )


def _range_record(days: pd.DataFrame) -> str:
    held = f"{days['cost'].between(days['forecast_low'], days['forecast_high']).mean():.0%}"
    text = f"Over {counted(len(days), 'day')}, the forecast's 80% range held the replayed cost "
    text += f"on {held} of the days"
    if (fair := f"{days['in_range'].mean():.0%}") != held:
        text += f", or {fair} if days on its very edge count in part"
    low, high = (count / len(days) for count in sound_counts(len(days)))
    return f"{text}. By chance, a sound range would score {low:.0%} to {high:.0%}."


def sound_counts(days: int) -> tuple[int, int]:
    """The fewest and most of so many days that a sound 80% range holds, 19 times in 20."""
    chances = bdtr(np.arange(days + 1), days, RANGE[1] - RANGE[0])
    low, high = chances.searchsorted([0.025, 0.975])
    return int(low), int(high)


def model_records(days: pd.DataFrame, sign: str = "") -> list[str]:
    return [
        f"{NAMES[row['model']]} cost {money(row['real_cost'], sign)} a day with the weights, "
        f"and more than it promised on {row['broken']:.0%} of the days."
        for row in by_model(days).to_dict("records")
    ]


def by_model(days: pd.DataFrame) -> pd.DataFrame:
    """A row a model, if all were replayed: means a day, and the share of `broken` promises.

    `excess` is the cost over that of SP-E.
    """
    rows = []
    for model, name in MODELS.items():
        if f"{name}_cost" in days:
            cost, promise = days[f"{name}_cost"], days[f"{name}_promise"]
            figures = {"real_cost": cost.mean(), "worst_day": cost.max(), "promise": promise.mean()}
            excess = Difference.of(cost, days["sp_e_cost"])
            figures |= {"excess": excess.mean, "margin_95": excess.margin}
            rows.append({"model": model, **figures, "broken": _broken(cost, promise)})
    return pd.DataFrame(rows)


def _broken(cost: pd.Series, promise: pd.Series) -> float:
    return float((cost > promise + CENT).mean())


def _bias(days: pd.DataFrame, forecast: str, real: str) -> float:
    return float(days[forecast].sum() / days[real].sum() - 1) if days[real].any() else 0.0
