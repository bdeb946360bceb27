"""A plan's Gantt chart, with the choice of its rows and colours."""

import plotly.graph_objects as go
import streamlit as st

from orasp.charts.gantt import gantt
from orasp.charts.lanes import VIEWS, colourings
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.widgets.basics import show_chart, view_choice
from orasp.evaluation.simulation import Evaluation
from orasp.model.day import Day
from orasp.model.plan import Plan


def chosen_view(
    workspace: Workspace, day: Day, plan: Plan, days: Evaluation, chosen: str | None = None
) -> go.Figure:
    """Show the controls, and return the chart that they ask for."""
    views = [name for name, view in VIEWS.items() if view.lanes(day, plan)]
    with st.container(horizontal=True, gap="medium"):
        by = _choice(workspace, "timeline", "Rows of the timeline", "By", views)
        colour = _choice(workspace, "colour", "Colours of the bars", "Colour by", colourings(day))
    return gantt(day, plan, days.cases, by, chosen, colour)


def show(figure: go.Figure, key: str) -> None:
    with st.container(key=f"wide_{key}"):
        show_chart(figure.update_layout(dragmode=False), key)  # a swipe must scroll


def preload() -> None:
    """An unseen chart, so that server and browser load their chart code before the first click."""
    with st.container(key="preload"):
        show_chart(go.Figure([go.Bar(), go.Scatter()]), "unseen")


def _choice(workspace: Workspace, key: str, label: str, prefix: str, names: list[str]) -> str:
    if len(names) == 1:
        return names[0]
    chosen = st.segmented_control(
        label,
        format_func=lambda name: f"{prefix} {name}",
        required=True,
        label_visibility="collapsed",
        **view_choice(workspace, key, names),
    )
    return str(chosen)
