"""How close the plan is to the best possible, and the button that narrows it down."""

import math

import streamlit as st

from orasp.charts.closing import closing
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.widgets import job_panel
from orasp.dashboard.widgets.basics import show_chart
from orasp.model.result import Result
from orasp.studies.solved import Solved, prove_plan

CLOSE_ENOUGH = 0.001
LOOSE = 0.1


def adopt(workspace: Workspace) -> None:
    """Let a finished proof replace the plan that it was about, unless that plan is gone."""
    if proof := workspace.results.pop("proof", None):
        about, proved = proof
        if (current := workspace.results.get("plan")) and current.result == about:
            workspace.adopt(proved)


def show(workspace: Workspace, solved: Solved) -> None:
    result = solved.result
    if result.gap is None:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(_verdict(result), help=_basis(result), width="content")
        offer = result.gap > CLOSE_ENOUGH and not solved.trail
        if offer and "proof" not in workspace.jobs:
            job_panel.show(workspace, "proof", "Prove it", prove_plan, solved, kind="secondary")
    if "proof" in workspace.jobs:
        job_panel.follow(workspace, "proof")
    elif solved.trail:
        with st.expander("How the proof went", expanded=True):
            show_chart(closing(solved.trail), "closing")


def _verdict(result: Result) -> str:
    if result.gap is not None and result.gap < 1e-5:
        return "**This is the best possible plan.**"
    if not result.lower_bound:
        return "Nothing is known yet about how close this is to the best possible."
    excess = math.ceil(1000 * (result.objective / result.lower_bound - 1)) / 10
    text = f"At most **{excess:g}%** above the best possible"
    text += " (a statistical bound)." if result.bound_statistical else "."
    if excess > 100 * LOOSE:
        text += " For this kind of day or model the guarantee is loose."
    return text


def _basis(result: Result) -> str:
    text = f"By this model's measure, the plan costs {result.objective:,.0f} and no plan costs "
    text += f"less than {result.lower_bound:,.0f}. "
    if result.bound_statistical:
        text += "That floor rests on sampled durations, so it holds up to a small sampling error. "
    return text + "**Prove it** spends up to a minute raising the floor, and keeps any better plan."
