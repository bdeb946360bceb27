"""Compare the plans of the four models on the same simulated days."""

import streamlit as st

from orasp.dashboard.sections import risk_comparison
from orasp.dashboard.widgets import caution, choices, freedom, job_panel
from orasp.dashboard.widgets.page import require_day, set_up
from orasp.model.options import MODELS
from orasp.studies.compare import solve_models

workspace = set_up("risk")
st.title("Risk")
day = require_day(workspace)

with st.container(border=True):
    caution.choice(workspace, day)
    freedom.choice(workspace, day)
    choices.costs(workspace, day)
    simpler = choices.baselines(workspace, day)
    label = "Compare all of these" if simpler else "Compare the four models"
    job_panel.show(workspace, "risk", label, solve_models, day, MODELS + simpler)

plans = workspace.results.get("risk")
if plans is None:
    if "risk" not in workspace.jobs:
        st.info(
            "What does caution cost, and what does it buy? "
            "Press **Compare the four models** to make a plan with each, "
            "and play all four through the same simulated days.",
            icon=":material/lightbulb:",
        )
    st.stop()

risk_comparison.show(workspace, plans, day)
