"""How close the plan is to the best possible, and the button that narrows it down."""

import math

import streamlit as st

from orasp.charts.closing import closing
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import in_currency, price
from orasp.dashboard.widgets import job_panel
from orasp.dashboard.widgets.basics import show_chart
from orasp.model.result import Result
from orasp.solving.holding import needs_holds
from orasp.studies.hold_notes import NO_BOUND
from orasp.studies.solved import Solved, prove_plan

CLOSE_ENOUGH = 0.001
LOOSE = 10  # percent above the best; a wider guarantee mostly measures the bound, not the plan


def show(workspace: Workspace, solved: Solved) -> None:
    result, sign = solved.result, workspace.currency
    if result.gap is None:
        if needs_holds(result.day):
            st.caption(NO_BOUND)
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        if _excess(result) <= LOOSE or solved.trail:
            st.markdown(_verdict(result), help=_basis(result, sign), width="content")
        else:
            with st.popover("How close is this to the best possible?", type="tertiary"):
                st.markdown(_verdict(result))
                st.caption(_basis(result, sign))
        offer = result.gap > CLOSE_ENOUGH and not solved.trail
        if offer and "proof" not in workspace.runs.jobs:
            job_panel.show(workspace, "proof", "Prove it", prove_plan, solved, kind="secondary")
    if "proof" in workspace.runs.jobs:
        job_panel.follow(workspace, "proof")
    elif solved.trail:
        with st.expander("How the proof went", expanded=True):
            show_chart(closing(solved.trail, in_currency("Cost", sign)), "closing")


def _excess(result: Result) -> float:
    """By what percentage the plan may cost more than the best, rounded up."""
    if result.gap is not None and result.gap < 1e-5:
        return 0
    if not result.lower_bound:
        return math.inf
    return math.ceil(1000 * (result.objective / result.lower_bound - 1)) / 10


def _verdict(result: Result) -> str:
    excess = _excess(result)
    if excess == 0:
        return "**This is the best possible plan.**"
    if excess == math.inf:
        return "Nothing is known yet about how close this is to the best possible."
    kind = " (a statistical bound)" if result.bound_statistical else ""
    if excess > LOOSE:
        return (
            f"Only a loose guarantee is known: at most {excess:g}% above the best possible{kind}. "
            "The plan may be much closer."
        )
    return f"At most **{excess:g}%** above the best possible{kind}."


def _basis(result: Result, sign: str) -> str:
    text = f"By this model's measure, the plan costs {price(result.objective, sign)} "
    text += f"and no plan costs less than {price(result.lower_bound or 0, sign)}. "
    if result.bound_statistical:
        text += "That bound rests on sampled durations, so it holds up to a small sampling error. "
    return text + "**Prove it** spends up to a minute raising the bound, and keeps any better plan."
