"""Plans side by side: rooms, minutes and changed starts first, and then the two kinds of cost."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import stdtrit

from orasp.model.day import Day
from orasp.model.plan import Plan
from orasp.model.words import money

REAL = "What really happened"
LABELS = {
    "rooms": "Rooms used",
    "called_in": "People called in",
    "overtime_min": "Room overtime (min)",
    "staff_overtime_min": "Anesthesiologist overtime (min)",
    "waiting_min": "Waiting, all patients (min)",
    "starts_changed": "Starts changed from the booking",
    "start_change_min": "Average change of those starts (min)",
    "rooms_changed": "Cases in another room",
    "paid_cost": "Paid: rooms, call-ins and overtime",
    "weights_cost": "Weights on waiting and the like",
}
CHANGES = ("starts_changed", "start_change_min", "rooms_changed")  # neither better nor worse
PAID_OVERTIME = ("room", "anesthesiologist")


class Difference(NamedTuple):
    """The mean of one plan's figure less another's on the same days, with its 95% margin.

    The margin of a single day is NaN.
    """

    mean: float
    margin: float

    @classmethod
    def of(cls, ours: ArrayLike, theirs: ArrayLike) -> "Difference":
        gaps = pd.Series(np.asarray(ours, float) - np.asarray(theirs, float))
        margin = stdtrit(len(gaps) - 1, 0.975) * gaps.sem() if len(gaps) > 1 else np.nan
        return cls(float(gaps.mean()), float(margin))

    @classmethod
    def shown(cls, ours: pd.DataFrame, theirs: pd.DataFrame, name: str) -> "Difference":
        """Of one measure, as a reader would work it out from the rounded means on show."""
        own, other = (round(days[name].mean(), _decimals(name)) for days in (ours, theirs))
        return cls(float(own - other), cls.of(ours[name], theirs[name]).margin)

    @property
    def is_noise(self) -> bool:
        return abs(self.mean) < self.margin

    def verdict(self, name: str) -> str:
        """Less is better. A difference too small to be shown is none."""
        if not round(self.mean, _decimals(name)) and not round(self.margin, _decimals(name)) > 0:
            return "the same"
        if self.is_noise:
            return "within noise"
        return "better" if self.mean < 0 else "worse"

    def size(self, name: str, sign: str = "") -> str:
        """As in "23 ± 9", without the direction."""
        doubt = "" if np.isnan(self.margin) else f" ± {figure(name, self.margin, sign)}"
        return figure(name, abs(self.mean), sign) + doubt

    def cell(self, name: str, sign: str = "") -> str:
        """As in "Worse: +23 ± 9"."""
        if (verdict := self.verdict(name)) == "the same":
            return "The same"
        size = self.size(name, sign).removesuffix(f" ± {figure(name, 0, sign)}")
        return f"{verdict.capitalize()}: {'-' if self.mean < 0 else '+'}{size}"

    def amount(self, sign: str) -> str:
        """A cost, as in "$230 ± $90 more"."""
        if self.verdict("cost") == "the same":
            return "the same"
        side = "less" if self.mean < 0 else "more"
        return f"{self.size('cost', sign)} {side}" + " (within noise)" * self.is_noise


def figure(name: str, value: float, sign: str = "") -> str:
    if name.endswith("cost"):
        return money(value, sign)
    return f"{value:,.{_decimals(name)}f}".removesuffix(".0")


def _decimals(name: str) -> int:
    return 0 if name.endswith(("cost", "_min")) else 1


def start_changes(minutes: Iterable[float]) -> dict[str, float]:
    """How many starts lie off their booking, and by how much on average, given each one's gap."""
    gaps = [abs(gap) for gap in minutes if round(gap)]
    average = round(sum(gaps) / len(gaps), 1) if gaps else 0.0
    return {"starts_changed": len(gaps), "start_change_min": average}


def changes(day: Day, plan: Plan, left_out: Iterable[str] = ()) -> dict[str, float]:
    """How far a plan departs from the booking. A case that has begun is nobody's change."""
    skipped = {*left_out, *(case.case_id for case in day.cases if case.is_fixed_in_the_past)}
    pairs = [(day.case_by_id[b.case_id], b) for b in plan.bookings if b.case_id not in skipped]
    moved = sum(case.room not in ("", booking.room) for case, booking in pairs)
    gaps = (booking.start - case.start for case, booking in pairs if case.start is not None)
    return start_changes(gaps) | {"rooms_changed": moved}


def by_the_clock(cases: pd.DataFrame) -> dict[str, float]:
    """What really happened, as far as the real times tell.

    The columns are `room`, its `closes`, `start`, `end`, and whether a case `is_booked`, and if so
    its `booked_start`.
    """
    real, booked = dict[str, float](), cases[cases["is_booked"]]
    if (cases["room"] != "").all():
        real["rooms"] = cases["room"].nunique()
        if (past := cases["end"] - cases["closes"]).notna().all():
            overtime = past.groupby(cases["room"]).max().clip(lower=0)
            real["overtime_min"] = round(float(overtime.sum()), 1)
    if (late := booked["start"] - booked["booked_start"]).notna().all():
        real |= {"waiting_min": round(float(late.clip(lower=0).sum()), 1), **start_changes(late)}
    return real


def opening_cost(day: Day, fixed_cost: float, surgeon_moves: int) -> float:
    """What rooms and call-ins cost: the fixed cost without the weight on surgeons' moves."""
    return fixed_cost - surgeon_moves * day.options.surgeon_move_cost


def rooms_used(plan: Plan) -> int:
    return len({row.room for row in plan.rows} - {""})


def outcome_sentences(ours: pd.DataFrame, theirs: pd.DataFrame, per: str = "") -> str:
    """Rooms, people and minutes. Each table has a row a day, and columns from `LABELS`."""
    subjects = {
        "rooms": ("Rooms used", ""),
        "called_in": ("People called in", ""),
        "overtime_min": ("Room overtime", " minutes"),
        "waiting_min": ("Waiting", " minutes"),
    }
    sentences = []
    for name, (subject, unit) in subjects.items():
        if name not in ours or (name == "called_in" and not (ours[name] + theirs[name]).any()):
            continue
        own, other = (figure(name, days[name].mean()) for days in (ours, theirs))
        verdict = Difference.shown(ours, theirs, name).verdict(name)
        against = "in both" if own == other else f"against {other}, which is {verdict}"
        sentences.append(f"{subject}: {own}{unit}{per} {against}.")
    return " ".join(sentences)


def cost_sentence(ours: pd.DataFrame, theirs: pd.DataFrame, sign: str, per: str = "") -> str:
    paid, weights = (
        Difference.shown(ours, theirs, name).amount(sign) for name in ("paid_cost", "weights_cost")
    )
    return (
        f"What the hospital pays{per} for rooms, call-ins and overtime is {paid}. "
        f"The weights on waiting and the like, which are not money, are {weights}."
    )


def mean_of(days: pd.DataFrame, name: str) -> float:
    """Over the days that have the figure. A change of start counts once for each case."""
    if name != "start_change_min":
        return float(days[name].mean())
    count = days["starts_changed"].sum()
    return float((days[name] * days["starts_changed"]).sum() / count) if count else 0.0


def side_by_side(
    plans: Mapping[str, pd.DataFrame], ours: str, theirs: str, sign: str, heading: str
) -> pd.DataFrame:
    """A table of texts: a row a measure, a column a plan, and then `ours` against `theirs`.

    Each plan has a row a day, and those two have the same days. A measure that is 0 throughout
    is left out, except for rooms, overtime and waiting.
    """
    rows = []
    for name in (name for name in LABELS if name in plans[ours]):
        is_used = any(days[name].any() for days in plans.values() if name in days)
        if is_used or name in ("rooms", "overtime_min", "waiting_min"):
            row = {title: _cell(days, name, sign) for title, days in plans.items()}
            gap = Difference.shown(plans[ours], plans[theirs], name)
            last = "" if name in CHANGES else gap.cell(name, sign)
            rows.append({heading: LABELS[name], **row, f"{ours} against {theirs.lower()}": last})
    return pd.DataFrame(rows)


def _cell(days: pd.DataFrame, name: str, sign: str) -> str:
    if not (known := days[name].count() if name in days else 0):
        return "not known"
    text = figure(name, mean_of(days, name), sign)
    return text if known == len(days) else f"{text} ({known} of {len(days)} days)"
