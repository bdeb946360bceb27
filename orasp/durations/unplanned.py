"""What a log says about urgent cases and cancellations."""

import math
from collections.abc import Callable, Sequence
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from orasp.durations.drift import HALF_LIVES, find_drift
from orasp.durations.events import Events
from orasp.durations.history import History
from orasp.model.clock import MINUTES_PER_DAY, clock
from orasp.model.options import MAX_URGENT, RANGES
from orasp.model.records import DAY_END, DAY_START, Urgent
from orasp.model.urgent import mean_length

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
WEEKDAY_PRIOR = 4  # the rate of the other working days, or of the weekend, counts as so many days
LENGTH_PRIOR = 5  # all urgent cases' lengths count as so many cases of one kind
RATE_HALF_LIVES = (*HALF_LIVES, 6)  # weeks; demand changes faster than durations do
Hours = tuple[int, int]


class Call(NamedTuple):
    """An urgent case that really came."""

    called: float
    minutes: float
    within_min: float


def real_events(cancelled: Sequence[bool], calls: Sequence[Call]) -> Events | None:
    """One day's events, if it had any. Its urgent cases may use any room and person."""
    if not (any(cancelled) or calls):
        return None
    spans = sorted({call.within_min for call in calls})
    called = np.full((1, len(spans), len(calls) + 1), np.inf)
    minutes = np.zeros(called.shape)
    for kind, span in enumerate(spans):
        for k, call in enumerate(sorted(call for call in calls if call.within_min == span)):
            called[0, kind, k], minutes[0, kind, k] = call.called, call.minutes
    kinds = tuple(Urgent(per_day=1, within_min=span) for span in spans)
    return Events(np.array([cancelled], bool), kinds, called, minutes)


def urgent_within(rows: pd.DataFrame, hours: Hours) -> pd.DataFrame:
    """The urgent cases that were done, and `called` in these hours or at an unknown time.

    A log does not hold the call, so the earlier of the booked and the real start stands for it.
    """
    done = rows[(rows["urgent"] == 1) & (rows["cancelled"] != 1)]
    done = done.assign(called=done[["booked_start", "actual_start"]].min(axis=1))
    return done[done["called"].isna() | done["called"].between(*hours, inclusive="left")]


class Unplanned:
    """A log's rates. Only days whose rows say whether they were urgent, or cancelled, count."""

    def __init__(self, history: History) -> None:
        self._rows = history.rows
        self._booked = self._rows[self._rows["urgent"] != 1]
        dates = self._booked["date"][self._booked["urgent"].notna()].dropna().unique()
        self._dates = pd.DatetimeIndex([] if history.date_doubt else dates)

    @cached_property
    def cancel_chance(self) -> float:
        """The share of booked cases that were called off, as it has lately been."""
        known = self._booked[self._booked["cancelled"].notna()]
        if not known["cancelled"].any():
            return 0.0
        share = known["cancelled"].mean()
        share *= _recent(known["date"], known["cancelled"] / share)
        return round(min(float(share), RANGES["cancel_chance"][1]), 3)

    @cached_property
    def hours(self) -> Hours:
        """From a usual day's first booked case until its last ends, and at least eight hours."""
        timed = self._booked.dropna(subset=["date", "actual_start"])
        if timed.empty:
            return DAY_START, DAY_END
        opens = int(timed.groupby("date")["actual_start"].min().median()) // 30 * 30
        ends = (timed["actual_start"] + timed["actual_min"]).groupby(timed["date"]).max()
        closes = max(opens + DAY_END - DAY_START, math.ceil(ends.median() / 30) * 30)
        return opens, min(closes, MINUTES_PER_DAY)

    def urgent(
        self,
        weekday: int | None = None,
        hours: Hours | None = None,
        counted_as: Callable[[str], str] = lambda specialty: "",
    ) -> tuple[Urgent, ...]:
        """The kinds on this weekday, or else on a usual one from Monday to Friday.

        There is one for each urgency and each specialty that the log's are `counted_as`.
        """
        since, until = hours = hours or self.hours
        cases = urgent_within(self._rows, hours)
        cases = cases[cases["date"].isin(self._dates)]
        if cases.empty:
            return ()
        if cases["called"].notna().all():
            since = max(since, int(cases["called"].min()) // 60 * 60)
            until = min(until, int(cases["called"].max()) // 60 * 60 + 60)
        per_day = min(self._per_day(cases["date"], weekday), MAX_URGENT) / len(cases)
        lengths = cases["actual_min"]
        variance = lengths.var() if len(cases) > 1 else Urgent.sd_min**2
        keys = list(
            zip(cases["within_min"], map(cache(counted_as), cases["specialty"]), strict=True)
        )
        groups = {key: lengths[[own == key for own in keys]] for key in sorted(set(keys))}
        kinds = (
            Urgent(
                specialty=specialty,
                per_day=round(per_day * len(own), 3),
                mean_min=max(round(_shrunk(own, lengths.mean(), LENGTH_PRIOR)), 1),
                sd_min=round(math.sqrt(_shrunk(_squares(own, variance), variance, LENGTH_PRIOR))),
                within_min=float(within),
                since=since,
                until=until,
            )
            for (within, specialty), own in groups.items()
        )
        return tuple(kind for kind in kinds if kind.per_day)

    def by_weekday(self) -> dict[str, float]:
        """Urgent cases a day, on the weekdays that have booked cases."""
        days = sorted(set(self._dates.day_of_week))
        return {WEEKDAYS[k]: round(sum(own.per_day for own in self.urgent(k)), 2) for k in days}

    def summary(self) -> str:
        """Empty if the log has neither."""
        parts = []
        if kinds := self.urgent():
            days = ", ".join(f"{day[:3]} {rate:.1f}" for day, rate in self.by_weekday().items())
            parts.append(f"A usual day has {described(kinds)} ({days}).")
        if self.cancel_chance:
            parts.append(f"{self.cancel_chance:.1%} of booked cases are cancelled.")
        return " ".join(parts)

    def _per_day(self, dates: pd.Series, weekday: int | None) -> float:
        counts = dates.value_counts().reindex(self._dates, fill_value=0)
        days = self._dates.day_of_week.to_numpy()

        def rate(day: int | None) -> float:
            alike = counts[(days < 5) == ((day or 0) < 5)]
            return _shrunk(
                counts[days == day], (alike if len(alike) else counts).mean(), WEEKDAY_PRIOR
            )

        usual = np.array([rate(day) for day in range(7)])[days]
        ratios = counts[usual > 0] / usual[usual > 0]
        return rate(weekday) * _recent(ratios.index.to_series(), ratios)


def described(kinds: Sequence[Urgent]) -> str:
    """Kinds that share their hours, in a phrase."""
    per_day = sum(kind.per_day for kind in kinds)
    minutes = mean_length(kinds)
    hours = f"between {clock(kinds[0].since)} and {clock(kinds[0].until)}"
    count = f"{per_day:.1f}" if per_day >= 0.1 else "under 0.1"
    return f"{count} urgent cases {hours}, of about {minutes:.0f} minutes"


def _shrunk(values: pd.Series, usual: float, prior: float) -> float:
    return float((values.sum() + prior * usual) / (len(values) + prior))


def _squares(values: pd.Series, otherwise: float) -> pd.Series:
    """Terms whose mean is the variance, which one value alone does not have."""
    if len(values) < 2:
        return pd.Series([otherwise])
    return (values - values.mean()) ** 2 * len(values) / (len(values) - 1)


def _recent(dates: pd.Series, ratios: pd.Series) -> float:
    """How a rate has lately stood to its average, if it clearly drifts."""
    drift = find_drift(dates, pd.Series("", dates.index), ratios.to_numpy(float), RATE_HALF_LIVES)
    return drift.factors[""] if drift else 1.0
