"""Compare the plans of the four models on the same simulated days."""

import streamlit as st

from orasp.dashboard.sections import risk_comparison
from orasp.dashboard.widgets import caution, choices, freedom, job_panel
from orasp.dashboard.widgets.page import require_day, set_up
from orasp.dashboard.widgets.settings import Settings, trial_notice
from orasp.model.options import MODELS
from orasp.studies.compare import solve_models

workspace = set_up("risk")
st.title("Risk")
require_day(workspace)
trial = Settings(workspace, "risk")
day = trial.day

with st.container(border=True):
    caution.choice(trial, day)
    freedom.choice(trial, day)
    choices.costs(trial, day)
    simpler = choices.baselines(trial, day)
    trial_notice(trial)
    label = "Compare all of these" if simpler else "Compare the four models"
    args = day.with_options(model=MODELS[0]), MODELS + simpler
    job_panel.show(workspace, "risk", label, solve_models, *args)

found = workspace.runs.found("risk", args)
if found is None:
    if "risk" not in workspace.runs.jobs:
        st.info(
            "What does caution cost, and what does it buy? "
            "Press **Compare the four models** to make a plan with each, "
            "and play all four through the same simulated days.",
            icon=":material/lightbulb:",
        )
    st.stop()

with st.container():
    if not found.is_current:
        job_panel.outdated("comparison", label)
risk_comparison.show(trial, *found)
