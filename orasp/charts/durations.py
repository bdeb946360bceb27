"""Charts of past durations."""

from collections.abc import Mapping

import numpy as np
import plotly.graph_objects as go

from orasp.charts.style import ALERT, FILLS, LINES, chart_text, framed
from orasp.model.arrays import Floats
from orasp.model.records import Case

BINS = 30


def boxes(groups: Mapping[str, Floats]) -> go.Figure:
    """For each group, the middle half of its durations, with whiskers from 5% to 95%."""
    low, first, median, third, high = np.array(
        [np.percentile(v, [5, 25, 50, 75, 95]) for v in groups.values()]
    ).T.tolist()
    figure = go.Figure().add_box(
        y=[chart_text(f"{name} ({len(values):,})") for name, values in groups.items()],
        lowerfence=low,
        q1=first,
        median=median,
        q3=third,
        upperfence=high,
        orientation="h",
        line_color=LINES[0],
    )
    y_axis = {"autorange": "reversed", "type": "category", "automargin": True}
    return framed(
        figure, {"title": "Minutes", "rangemode": "tozero"}, y_axis, 110 + 30 * len(groups)
    )


def fitted_histogram(values: Floats, mean: float, sd: float) -> go.Figure:
    """The durations, and the lognormal with the fitted mean and spread on the same scale."""
    top = max(np.percentile(values, 99.5), mean + 3 * sd)
    width = 5 * np.ceil(top / BINS / 5)
    counts, edges = np.histogram(values, np.arange(0, top + 2 * width, width))
    mu, sigma = Case(case_id="", specialty="", mean_min=mean, sd_min=sd).lognormal()
    x = np.linspace(1, edges[-1], 300)
    density = np.exp(-((np.log(x) - mu) ** 2) / (2 * sigma**2)) / (x * sigma * np.sqrt(2 * np.pi))
    figure = go.Figure()
    figure.add_bar(
        name="Past cases",
        x=(edges[:-1] + width / 2).tolist(),
        y=counts.tolist(),
        marker_color=FILLS[0],
    )
    curve = (density * len(values) * width).tolist()
    figure.add_scatter(
        name="Fitted curve",
        x=x.tolist(),
        y=curve,
        mode="lines",
        line={"color": ALERT, "width": 2.5},
    )
    cases = {
        "title": "Cases",
        "rangemode": "nonnegative",
        "dtick": 1 if max(*counts, *curve) <= 8 else None,
    }
    return framed(figure, {"title": "Minutes"}, cases, 320).update_layout(bargap=0.05)
