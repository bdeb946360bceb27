"""How many cases to book, and what a room or an anesthesiologist is worth."""

import streamlit as st

from orasp.dashboard.sections import capacity, ratios
from orasp.dashboard.widgets.page import require_day, set_up

workspace = set_up("capacity")
st.title("Capacity")
day = require_day(workspace)

if day.has_teams:
    st.subheader("How many rooms should a physician direct?", anchor=False)
    ratios.show(workspace, day)
st.subheader("How many cases should we book?", anchor=False)
capacity.volume(workspace, day)
st.subheader("What is a room or an anesthesiologist worth today?", anchor=False)
capacity.worth(workspace, day)
