"""The plan's cost and the lower bound, closing in on each other over time."""

from collections.abc import Sequence

import plotly.graph_objects as go

from orasp.charts.style import LINES, chart_text, framed
from orasp.runtime.progress import Progress


def closing(trail: Sequence[tuple[float, Progress]], title: str) -> go.Figure:
    """From reports that hold both bounds, each with its second. `title` names the costs."""
    figure = go.Figure()
    curves = {
        "This plan": [report.objective for _, report in trail],
        "No plan is cheaper than": [report.lower_bound for _, report in trail],
    }
    for (name, costs), colour, dash in zip(curves.items(), LINES, ("solid", "dash"), strict=False):
        line = {"color": colour, "dash": dash, "shape": "hv", "width": 2.5}
        seconds = [second for second, _ in trail]
        figure.add_scatter(name=name, x=seconds, y=costs, mode="lines+markers", line=line)
    costs_axis = {"title": chart_text(title), "tickformat": ",.0f"}
    return framed(figure, {"title": "Seconds"}, costs_axis, 240).update_layout(
        hovermode="x unified"
    )
