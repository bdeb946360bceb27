"""How close the plan is to the best possible, folded away with the ways to improve on it."""

import math

import streamlit as st

from orasp.charts.closing import closing
from orasp.dashboard.sections.plan.shown import change_since
from orasp.dashboard.serving.runs import PLANNING
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import in_currency, price
from orasp.dashboard.widgets import job_panel
from orasp.dashboard.widgets.basics import show_chart
from orasp.model.result import Result
from orasp.solving.reserves import needs_holds
from orasp.studies.hold_notes import NO_BOUND
from orasp.studies.solved import LONGER, Solved, prove_plan, search_longer

LONGER_HELP = f"Search {LONGER} times as long. The plan changes only if a cheaper one is found."
CLOSE_ENOUGH = 0.001
LOOSE = 10  # percent above the best; a wider guarantee mostly measures the bound, not the plan


def show(workspace: Workspace, solved: Solved) -> None:
    result, jobs = solved.result, workspace.runs.jobs
    if result.gap is None and not needs_holds(result.day):
        return
    was_asked = bool(solved.trail or jobs.keys() & PLANNING) or solved.longer_saving is not None
    with st.expander("Could a cheaper plan be found?", expanded=was_asked):
        _bound(workspace, solved)
        _longer_search(workspace, solved)


def _bound(workspace: Workspace, solved: Solved) -> None:
    result, sign = solved.result, workspace.currency
    if result.gap is None:
        st.caption(NO_BOUND)
        return
    st.markdown(_verdict(result))
    st.caption(_basis(result, sign))
    if "proof" in workspace.runs.jobs:
        job_panel.follow(workspace, "proof")
    elif solved.trail:
        with st.expander("How the proof went", expanded=True):
            show_chart(closing(solved.trail, in_currency("Cost", sign)), "closing")
    elif result.gap > CLOSE_ENOUGH:
        job_panel.show(workspace, "proof", "Prove it", prove_plan, solved, kind="secondary")


def _longer_search(workspace: Workspace, solved: Solved) -> None:
    if "plan" in workspace.runs.jobs:
        st.markdown("A search is running. Its progress is at the top of the page.")
    elif solved.longer_saving:
        saving = price(solved.longer_saving, workspace.currency)
        st.markdown(f"The longer search saved **{saving}**, by this model's measure.")
    elif solved.longer_saving is not None:
        st.markdown("The longer search found no plan that is noticeably cheaper.")
    elif solved.may_improve and not change_since(workspace.record):
        st.button(
            "Search longer",
            "search_longer",
            help=LONGER_HELP,
            icon=":material/more_time:",
            on_click=workspace.start,
            args=("plan", search_longer, solved),
        )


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
