"""The Risk page's results: the conclusion, the distributions and the table of measures."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from orasp.charts.cdf import cdf
from orasp.charts.style import chart_text
from orasp.dashboard.model_names import WHAT_IS_PROMISED, model_label, with_model_labels
from orasp.dashboard.sections import risk_glance
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import in_currency, plain
from orasp.dashboard.widgets.basics import download, show_chart, view_choice
from orasp.dashboard.widgets.page import go_to
from orasp.dashboard.widgets.settings import Settings
from orasp.evaluation.simulation import SIMULATED_DAYS
from orasp.files.writing import csv_bytes
from orasp.model.day import Day
from orasp.model.options import DOUBTS, SETTINGS
from orasp.model.words import listed, money
from orasp.studies.compare import Outcome, compare, conclusion, measures_frame
from orasp.studies.measures import MODEL_NAMES, NAMES
from orasp.studies.promises import doubt_words
from orasp.studies.solved import Solved

SETTING_NAMES = {
    "history": "As in your case log",
    "lognormal": "As estimated, with the odd very long case (lognormal)",
    "I": "As estimated, but always within the range (setting I)",
    "IIa": "Bell-shaped within the range (setting IIa)",
    "IIb": "Bell-shaped, range 25% wider (setting IIb)",
    "IIc": "Bell-shaped, range 50% wider (setting IIc)",
    "IIIa": "Anywhere in the range (setting IIIa)",
    "IIIb": "Anywhere in a range 25% wider (setting IIIb)",
    "IIIc": "Anywhere in a range 50% wider (setting IIIc)",
    "IV": "Same average and spread, another shape (setting IV)",
}
CURVES = {
    "Total cost": "Rooms, call-ins and any changes of room, plus the operating cost.",
    "Operating cost": "Waiting, overtime, idle time and any urgent cases past due.",
    "Disappointment": "How much dearer a day turns out than its model promised.",
}


def show(trial: Settings, plans: Sequence[Solved], is_current: bool) -> None:
    workspace, asked = trial.workspace, plans[0].result.day
    with st.container():
        if len(plans) < len(MODEL_NAMES) or any(plan.result.stopped for plan in plans):
            st.info("The run was cut short, so some plans are missing or may not be at their best.")
    risk_glance.show(plans, workspace.currency)
    setting = _setting(workspace, asked)
    with st.spinner("Simulating"):
        outcomes = compare(plans, setting)
    st.success(
        plain(with_model_labels(conclusion(outcomes, workspace.currency), NAMES)),
        icon=":material/lightbulb:",
    )
    for note in outcomes[0].evaluation.notes:
        st.caption(plain(note))
    _shared_plans(outcomes)
    _curves(workspace, outcomes)
    _measures(outcomes, workspace.currency)
    _adopt(trial, plans, is_current)


def _setting(workspace: Workspace, day: Day) -> str:
    """The choice of simulated days: as assumed, with estimates off, and then the paper's."""
    logged = any(case.samples for case in day.cases)
    settings = [name for name in SETTINGS if name != "history" or logged]
    off = {name: f"Off: cases {doubt_words(day.options, name)}" for name in DOUBTS}
    in_order = dict.fromkeys([day.options.setting, *off, *settings])
    return st.selectbox(
        "**Suppose that real durations are**",
        format_func=(SETTING_NAMES | off).__getitem__,
        help=f"Every plan meets the same {SIMULATED_DAYS:,} days. The first choice is what "
        "planning assumed; the others show what happens if that was wrong.",
        width=480,
        **view_choice(workspace, "setting", list(in_order)),
    )


def _shared_plans(outcomes: Sequence[Outcome]) -> None:
    """Say why some curves lie on top of each other."""
    for plan in dict.fromkeys(outcome.result.plan for outcome in outcomes):
        if (
            len(names := [model_label(o.result.model) for o in outcomes if o.result.plan == plan])
            > 1
        ):
            st.caption(f"{listed(names)} arrive at the same plan today.")


def _curves(workspace: Workspace, outcomes: Sequence[Outcome]) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.subheader("How the days turn out", anchor=False)
        measure = st.segmented_control(
            "Measure",
            required=True,
            label_visibility="collapsed",
            **view_choice(workspace, "curve", list(CURVES)),
        )
    samples = {
        model_label(outcome.result.model): {
            "Total cost": outcome.evaluation.total_cost,
            "Operating cost": outcome.evaluation.operating_cost,
            "Disappointment": outcome.disappointment,
        }[str(measure)]
        for outcome in outcomes
    }
    is_share = measure == "Disappointment"
    title = in_currency(str(measure), "" if is_share else chart_text(workspace.currency))
    show_chart(cdf(samples, title, "%" * is_share), "cdf")
    st.caption(
        f"{CURVES[str(measure)]} Further left is better, and a steeper curve is more predictable."
    )


def _measures(outcomes: Sequence[Outcome], sign: str) -> None:
    frame = measures_frame(outcomes)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.subheader("Side by side", anchor=False)
        download("Download the table (CSV)", csv_bytes(frame.round(2)), "comparison.csv")
    frame = frame.rename(columns={o.name: model_label(o.result.model) for o in outcomes})
    shares = frame.index[frame["Measure"].str.endswith("(%)")]
    costs = frame.index[frame["Measure"].str.contains("cost", case=False)]
    table = frame.style.format(precision=0, thousands=",")
    table = table.format(partial(money, sign=sign), subset=(costs, frame.columns[1:]))
    table = table.format(precision=1, subset=(shares, frame.columns[1:]))
    pinned = {"Measure": st.column_config.Column(pinned=True)}
    st.dataframe(table, hide_index=True, height="content", column_config=pinned)
    st.caption(
        "Minutes are added up over the whole day, and averaged over the simulated days. "
        + WHAT_IS_PROMISED
    )


def _adopt(trial: Settings, plans: Sequence[Solved], is_current: bool) -> None:
    with st.container(horizontal=True):
        for solved in (solved for solved in plans if solved.result.model in MODEL_NAMES):
            model = solved.result.model
            if st.button(f"Use: {model_label(model)}", f"use_{model}", disabled=not is_current):
                trial.adopt(solved, model=model)
                go_to("plan", trial.workspace)
