"""Plans side by side, with their costs in words below."""

import pandas as pd
import streamlit as st

from orasp.dashboard.text import plain
from orasp.studies.side_by_side import REAL

REAL_NOTE = (
    "What really happened is by the clock, where a start counts as changed if it was early or "
    "late. The plans are all played by the same rules, so compare them with each other."
)
WAITING_NOTE = (
    "Waiting counts from each plan's own start times: less of it means truer appointments, "
    "not earlier surgery."
)
COST_NOTE = (
    "Both costs are at the rates that you set. The weights say how much waiting, idle time and "
    "surgeons' time matter to you, and are not money spent."
)


def show(sides: pd.DataFrame, costs: str) -> None:
    st.table(sides.map(plain).set_index(sides.columns[0]))  # unlike a dataframe, it wraps
    st.caption(f"{REAL_NOTE * (REAL in sides)} {WAITING_NOTE} {COST_NOTE}")
    st.markdown(plain(costs))
