"""What if the costs were different?"""

import streamlit as st

from orasp.dashboard.sections.sensitivity import cost_sliders, cost_sweep
from orasp.dashboard.widgets.page import require_day, set_up
from orasp.dashboard.widgets.settings import Settings

workspace = set_up("sensitivity")
st.title("Sensitivity")
require_day(workspace)
trial = Settings(workspace, "sensitivity")

st.subheader("What if the costs were different?", anchor=False)
cost_sliders.show(trial)
st.subheader("One cost, from low to high", anchor=False)
cost_sweep.show(workspace, trial.day)
