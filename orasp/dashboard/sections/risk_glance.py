"""The Risk page's first answer: the four plans if the estimates are right, and if they are off."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from orasp.dashboard.text import bad_day, money, plain
from orasp.dashboard.widgets.choices import model_label
from orasp.studies.caution import caution_table, caution_verdict
from orasp.studies.promises import doubt_words
from orasp.studies.solved import Solved

HEADINGS = {
    "mean": "Estimates right: **average day**",
    "bad_day": "Estimates right: **bad day**",
    "mean_if_off": "Estimates off: **average day**",
    "bad_day_if_off": "Estimates off: **bad day**",
}


def show(plans: Sequence[Solved]) -> None:
    if len(table := caution_table(plans)) < 2:
        return
    verdict = caution_verdict(table, doubt_words(plans[0].asked.options))
    st.info(plain(verdict), icon=":material/shield:")
    cells = table.round().apply(_marked).rename(columns=HEADINGS, index=model_label)
    st.table(cells.rename_axis("Cost (the lowest is marked)"), border="horizontal")
    st.caption(bad_day(plans[0].asked.options.gamma))


def _marked(costs: pd.Series) -> pd.Series:
    lowest = costs.min()
    return costs.map(lambda c: f":green-background[**{money(c)}**]" if c == lowest else money(c))
