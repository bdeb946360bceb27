"""The Risk page's first answer: the four plans if the estimates are right, and if they are off."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from orasp.dashboard.model_names import model_label, with_model_labels
from orasp.dashboard.text import bad_day, plain, price
from orasp.model.day import Day
from orasp.studies.caution import caution_table, caution_verdict
from orasp.studies.compare import NEGLIGIBLE, is_close
from orasp.studies.promises import doubt_words
from orasp.studies.solved import Solved

HEADINGS = {
    "mean": "Estimates right: **average day**",
    "bad_day": "Estimates right: **bad day**",
    "mean_if_off": "Estimates off: **average day**",
    "bad_day_if_off": "Estimates off: **bad day**",
}
PAST_RANGES = (
    " The last two plans count on every case staying within its range, and simulated cases run "
    "past it. To allow for that, widen the ranges or switch them off above."
)


def show(plans: Sequence[Solved], sign: str) -> None:
    if len(table := caution_table(plans)) < 2:
        return
    verdict = caution_verdict(table, doubt_words(plans[0].result.day.options), sign)
    st.info(plain(with_model_labels(verdict)), icon=":material/shield:")
    cells = table.round().apply(_marked, sign=sign).rename(columns=HEADINGS, index=model_label)
    st.table(cells.rename_axis("Cost"), border="horizontal")
    day = plans[0].result.day
    marks = f"The lowest cost is marked, with any within {NEGLIGIBLE:.1%} of it. "
    st.caption(marks + bad_day(day.options.gamma) + _misled(day, table))


def _misled(day: Day, table: pd.DataFrame) -> str:
    """Why the most cautious plan has the dearer bad days, if its ranges are the reason."""
    bad = table["bad_day"]
    may_overrun = day.ambiguity == "range" and day.options.durations != "clipped"
    return PAST_RANGES if may_overrun and bad.get("dro-cvar", 0) > bad.iloc[0] else ""


def _marked(costs: pd.Series, sign: str) -> pd.Series:
    lowest = costs.min()
    return costs.map(
        lambda c: (
            f":green-background[**{price(c, sign)}**]" if is_close(c, lowest) else price(c, sign)
        )
    )
