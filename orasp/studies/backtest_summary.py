"""A back-test's rows in a table and in words, each figure over the days that it is from."""

import pandas as pd

from orasp.model.words import counted
from orasp.studies.side_by_side import (
    LABELS,
    REAL,
    Difference,
    cost_sentence,
    figure,
    mean_of,
    outcome_sentences,
    side_by_side,
)

OURS = "orasp"
RIVALS = {"booked": "the booked plan", "mean": "planning on averages"}
TITLES = {"booked": "As booked", "mean": "Planned on averages"}
PREFIXES = {REAL: "real_", TITLES["booked"]: "booked_", TITLES["mean"]: "mean_plan_", OURS: ""}
FREEDOMS = {
    "all": "were free to change rooms, order and start times",
    "times": "kept the booked rooms and order, and changed only start times",
    "staff": "kept the booked rooms and starts",
}
NO_FREEDOM = (
    "Only the staff could change, and they are assumed, so there is next to nothing to gain. "
    "Let start times change to see what planning does."
)


def compared(table: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """The figures of the real days, the rival and our plans, by title, all on the same days.

    The rival is the booking, on the days that have a whole one, or else planning on averages.
    """
    rival = _rival(table)
    days, plans = table.dropna(subset=f"{rival}_plan_cost"), {}
    for title in (REAL, TITLES[rival], OURS):
        columns = {PREFIXES[title] + name: name for name in LABELS}
        own = days.set_index("date").filter(items=list(columns)).rename(columns=columns)
        if own.notna().any(axis=None):
            plans[title] = own
    return plans


def sides(table: pd.DataFrame, sign: str) -> pd.DataFrame:
    if table.empty:
        return pd.DataFrame()
    plans = compared(table)
    heading = f"A day, over {counted(len(plans[OURS]), 'day')}"
    return side_by_side(plans, OURS, TITLES[_rival(table)], sign, heading)


def outcome(table: pd.DataFrame, freedom: str) -> str:
    """The days, the freedom that the plans had, and the rooms, minutes and starts."""
    if table.empty:
        return "No day is ready yet."
    rival, plans = _rival(table), compared(table)
    ours, theirs = plans[OURS], plans[TITLES[rival]]
    days = counted(len(ours), "day")
    if len(ours) < len(table):
        days = f"the {days} of {len(table):,} on which every case has a booked room and start"
    text = f"Over {days}, orasp's plans are set against {RIVALS[rival]}"
    if rival == "booked":
        text += f". They {FREEDOMS[freedom]}." + f" {NO_FREEDOM}" * (freedom == "staff")
    else:
        text += ", since no day has a booked room and start for every case."
        text += f" Where a case has them, both {FREEDOMS[freedom]}." * (freedom != "all")
    text += f" {outcome_sentences(ours, theirs, ' a day')}"
    if rival == "booked" and (changed := ours["starts_changed"].sum()):
        cases = table.set_index("date")["cases"][ours.index].sum()
        minutes = figure("start_change_min", mean_of(ours, "start_change_min"))
        text += (
            f" {changed:,.0f} of {counted(cases, 'start')} change, by {minutes} minutes on "
            "average, and waiting counts from the new times."
        )
    return text + " One day cannot tell a difference from noise." * (len(ours) == 1)


def costs(table: pd.DataFrame, sign: str) -> str:
    """What is paid and what is a weight, and then their sum against each rival."""
    if table.empty:
        return ""
    plans, totals = compared(table), []
    for row in savings(table).to_dict("records"):
        gap = Difference(-row["saving"], row["margin_95"])
        side = "less" if row["saving"] >= 0 else "more"
        size = f"{gap.size('cost', sign)} a day ({abs(row['share']):.1%}) {side} than"
        size = "the same as" if gap.verdict("cost") == "the same" else size
        days = counted(row["days"], "day") + " (within noise)" * gap.is_noise
        totals.append(f"{size} {RIVALS[row['against']]} over {days}")
    split = cost_sentence(plans[OURS], plans[TITLES[_rival(table)]], sign, " a day")
    text = f"{split} Their sum, which is not money either, is {', and '.join(totals)}."
    return text + " The ± is a 95% confidence interval." * (len(table) > 1)


def savings(table: pd.DataFrame) -> pd.DataFrame:
    """A row a rival: the mean saving in the model's whole cost, weights included."""
    rows = []
    for rival in (rival for rival in RIVALS if f"{rival}_plan_cost" in table):
        theirs = table[f"{rival}_plan_cost"].dropna()
        saved = Difference.of(theirs, table["cost"][theirs.index])
        figures = {"days": len(theirs), "saving": saved.mean, "margin_95": saved.margin}
        share = saved.mean / theirs.mean() if theirs.sum() else 0.0
        rows.append({"against": rival, **figures, "share": share})
    return pd.DataFrame(rows)


def _rival(table: pd.DataFrame) -> str:
    return "booked" if "booked_plan_cost" in table else "mean"
