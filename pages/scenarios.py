"""Are there enough scenarios?"""

import streamlit as st

from orasp.dashboard.sections import scenario_check
from orasp.dashboard.widgets.page import require_day, set_up

workspace = set_up("scenarios")
st.title("Scenarios")
day = require_day(workspace)

st.subheader("Are there enough scenarios?", anchor=False)
st.markdown(
    "Plans are fitted to a sample of possible days, called scenarios. This check, for analysts, "
    "makes several plans from separate samples to see how much a small sample misleads. "
    "It changes none of your plans, which by default use over a thousand."
)
scenario_check.show(workspace, day)
