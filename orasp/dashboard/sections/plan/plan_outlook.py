"""The Plan page's outlook: who is needed until when, and how full recovery gets."""

from datetime import time

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from orasp.charts.outlook import in_recovery, rooms_running
from orasp.dashboard.sections.adjust import adjusting
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import plain
from orasp.dashboard.widgets.basics import remembered, show_chart, show_problems, view_choice
from orasp.evaluation.outlook.forecast import Outlook, outlook
from orasp.handouts.outlook_tables import tables
from orasp.handouts.outlook_words import ADVICE, summary
from orasp.model.day import Day
from orasp.model.errors import InputError
from orasp.model.options import RANGES, Options
from orasp.model.plan import Plan
from orasp.studies.solved import Solved

TABS = ("Timeline and schedule", "Outlook: who goes home when")
CHARTS = {"Rooms": rooms_running, "Recovery": in_recovery}
BEGUN_HELP = (
    "Look ahead from a time in the day. Enter real starts and ends on the Adjust page; "
    "with none, the day is taken to have gone as planned."
)


def beside(workspace: Workspace, solved: Solved) -> DeltaGenerator:
    """Two tabs: return the one for the plan, and fill the other once it is opened."""
    plan, ahead = st.tabs(TABS, key="plan_tab", on_change="rerun")
    if ahead.open:
        with ahead:
            _show(workspace, solved)
    return plan


def _show(workspace: Workspace, solved: Solved) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        if st.toggle("The day has begun", help=BEGUN_HELP, **remembered(workspace, "begun", False)):
            start = workspace.view.setdefault("now", time(11, 0))
            st.time_input("It is now", step=300, width=130, **remembered(workspace, "now", start))
        unit = _recovery_unit(workspace, solved.asked.options)
    now = adjusting.now(workspace)
    # Real times that were entered after the plan was made are only in the workspace's day.
    day = solved.result.day if now is None else workspace.day or solved.asked
    try:
        found = _remembered(workspace, day.with_options(**unit), solved.result.plan, now)
    except InputError as error:
        show_problems(error.problems, "The outlook needs a plan that fits the day")
        return
    if found.notes:
        st.caption(" ".join(map(plain, found.notes)))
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


def _remembered(workspace: Workspace, day: Day, plan: Plan, now: int | None) -> Outlook:
    inputs, found = workspace.results.get("outlook", (None, None))
    if inputs != (day, plan, now):
        found = outlook(day, plan, now)
        workspace.results["outlook"] = (day, plan, now), found
    return found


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
