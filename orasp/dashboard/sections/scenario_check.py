"""The Scenarios page: are there enough sampled days to plan on?"""

from functools import partial

import streamlit as st

from orasp.charts.studies import lines
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import in_currency
from orasp.dashboard.widgets import study_panel
from orasp.dashboard.widgets.basics import remembered, show_chart
from orasp.model.day import Day
from orasp.studies.finding import Finding
from orasp.studies.monte_carlo import LEFT_OUT, PAPER_SCENARIOS, PROOF_SECONDS, sample_size

COSTS = {"in_sample_cost": "On its own scenarios", "fresh_cost": "On fresh days"}


def show(workspace: Workspace, day: Day) -> None:
    if day.expects_unplanned:
        st.info(LEFT_OUT)
    first, second, third = st.columns(3, gap="large", vertical_alignment="bottom")
    sizes = (10, 25, 50, 100, 250, 500, 1000)
    size = first.select_slider(
        "Scenarios for each plan", sizes, **remembered(workspace, "size", PAPER_SCENARIOS)
    )
    plans = second.slider("Plans to make", 2, 50, **remembered(workspace, "replications", 10))
    exact = third.toggle(
        "Try to prove each plan",
        help=f"Gives the exact solver up to {PROOF_SECONDS} seconds a plan.",
        **remembered(workspace, "exact", False),
    )
    asked = day.with_options(model="sp-e", scenarios=size, method="prove" if exact else "auto")
    chart = partial(_chart, in_currency("Cost", workspace.currency))
    study_panel.show(workspace, "scenarios", "Check", sample_size, (asked, plans), chart)


def _chart(title: str, finding: Finding) -> None:
    table = finding.table.rename(columns=COSTS).melt(
        "sample", list(COSTS.values()), "measured", "cost"
    )
    show_chart(lines(table, {"sample": "Plan", "cost": title}, "measured", joined=False), "samples")
    st.caption(
        "A plan looks cheaper on the scenarios it was fitted to than on fresh days. The averages "
        "of the two estimate a lower and an upper bound on the best possible cost."
    )
