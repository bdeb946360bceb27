"""A hospital's log of past cases."""

from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property

import pandas as pd

# Times are minutes after midnight. What a log does not say is "" or missing.
TEXT_COLUMNS = ("specialty", "procedure", "surgeon", "room", "anesthesiologist")
NUMBER_COLUMNS = ("actual_min", "booked_min", "actual_start", "booked_start")
# `urgent` and `cancelled` are 1 or 0. An urgent case was due `within_min` after its call.
EVENT_COLUMNS = ("urgent", "within_min", "cancelled")
MAX_TURNOVER = 90  # a longer gap between two cases is a break, not a turnover
MIN_TURNOVERS = 5


@dataclass(frozen=True, eq=False)
class History:
    """The usable `cases`, with the columns above and `date`, and how many were `dropped` for what.

    `date_doubt` says why the dates cannot be relied on, if they cannot.
    `others` are the urgent and cancelled rows that teach no durations. A cancelled one lasts 0.
    """

    cases: pd.DataFrame
    dropped: dict[str, int] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    date_doubt: str = ""
    others: pd.DataFrame | None = None

    @cached_property
    def rows(self) -> pd.DataFrame:
        """The cases and then the others, with every column, and whether each `teaches`."""
        parts = [self.cases.assign(teaches=True)]
        if self.others is not None and len(self.others):
            parts.append(self.others.assign(teaches=False))
        names = ["date", *TEXT_COLUMNS, *NUMBER_COLUMNS, *EVENT_COLUMNS, "teaches"]
        return pd.concat(parts, ignore_index=True).reindex(columns=names)

    def before(self, day: date) -> "History":
        end, others = pd.Timestamp(day), self.others
        others = None if others is None else others[others["date"] < end]
        return replace(self, cases=self.cases[self.cases["date"] < end], others=others)

    def dates(self) -> list[date]:
        return sorted(stamp.date() for stamp in self.cases["date"].dropna().unique())

    def turnovers(self) -> dict[str, float]:
        """Median minutes between two cases in a room: for all (""), and by specialty."""
        cases = self.cases[self.cases["room"] != ""].dropna(subset=["date", "actual_start"])
        cases = cases.sort_values(["date", "room", "actual_start"])
        ends = (cases["actual_start"] + cases["actual_min"]).groupby([cases["date"], cases["room"]])
        gaps = cases["actual_start"] - ends.shift()
        gaps = gaps[gaps.between(0, MAX_TURNOVER)]
        groups = [("", gaps), *gaps.groupby(cases["specialty"])]
        return {str(name): float(g.median()) for name, g in groups if len(g) >= MIN_TURNOVERS}

    def summary(self) -> str:
        text = f"{len(self.cases):,} past cases are used"
        reasons = ", ".join(f"{count:,} {reason}" for reason, count in self.dropped.items())
        return f"{text}; left out: {reasons}." if reasons else f"{text}, and none is left out."


def parted(rows: pd.DataFrame) -> History:
    """The history that has these `rows`."""
    teaches, rows = rows["teaches"].astype(bool), rows.drop(columns="teaches")
    cases, others = (rows[own].reset_index(drop=True) for own in (teaches, ~teaches))
    return History(cases, others=others)
