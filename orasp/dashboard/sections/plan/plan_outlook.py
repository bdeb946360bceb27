"""The Plan page's outlook: who is needed until when, and how full recovery gets."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from orasp.charts.outlook import in_recovery, rooms_running
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import plain
from orasp.dashboard.widgets import day_clock
from orasp.dashboard.widgets.basics import remembered, show_chart, show_problems, view_choice
from orasp.evaluation.outlook.forecast import Outlook, outlook
from orasp.handouts.outlook_tables import tables
from orasp.handouts.outlook_words import ADVICE, summary
from orasp.model.options import RANGES, Options
from orasp.studies.solved import Simulated

TABS = ("Timeline and schedule", "Outlook: who goes home when")
CHARTS = {"Rooms": rooms_running, "Recovery": in_recovery}


def beside(workspace: Workspace, shown: Simulated) -> DeltaGenerator:
    """Two tabs: return the one for the plan, and fill the other once it is opened."""
    plan, ahead = st.tabs(TABS, key="plan_tab", on_change="rerun")
    if ahead.open:
        with ahead:
            _show(workspace, shown)
    return plan


def _show(workspace: Workspace, shown: Simulated) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        day_clock.controls(workspace)
        unit = _recovery_unit(workspace, shown.day.options)
    record = workspace.record
    if record.now is not None and not record.is_valid:
        show_problems(record.present.broken, "The outlook needs a plan that fits the day")
        return
    make = partial(outlook, shown.day.with_options(**unit), shown.plan, record.now, True)
    found = workspace.caches.value("outlook", (shown, unit, record.now), make)
    if record.now is not None and not record.actuals:
        st.caption("No real times are given, so the day is taken to have gone as planned so far.")
    st.markdown(
        "\n".join(f"- **{topic}.** {plain(text)}" for topic, text in summary(found).items())
    )
    st.caption(ADVICE)
    _details(workspace, found)


def _recovery_unit(workspace: Workspace, options: Options) -> dict[str, float | None]:
    """These change no plan, so they stay out of the day, which would put the plan out of date."""
    beds, stay = options.recovery_beds, round(options.recovery_min)
    return {
        "recovery_beds": st.number_input(
            "Recovery beds",
            0,
            int(RANGES["recovery_beds"][1]),
            value=None,
            placeholder="Not given",
            width=160,
            **remembered(workspace, f"recovery_beds_{beds}", beds),
        ),
        "recovery_min": st.number_input(
            "Stay in recovery (min)",
            0,
            int(RANGES["recovery_min"][1]),
            step=5,
            help="For each case that gives no stay of its own.",
            width=180,
            **remembered(workspace, f"recovery_min_{stay}", stay),
        ),
    }


def _details(workspace: Workspace, found: Outlook) -> None:
    shown = tables(found)
    topic = st.segmented_control(
        "Details",
        required=True,
        label_visibility="collapsed",
        **view_choice(workspace, "outlook_topic", list(shown)),
    )
    table = shown[str(topic)]
    st.caption(table.caption)
    if topic in CHARTS:
        show_chart(CHARTS[topic](found), "outlook_chart")
    st.dataframe(table.rows, hide_index=True, height="content")
