"""Cumulative distributions of a measure over simulated days."""

from collections.abc import Mapping
from itertools import cycle

import numpy as np
import plotly.graph_objects as go

from orasp.charts.style import DASHES, LINES, chart_text, framed
from orasp.model.arrays import Floats

# The last half percent is left off: a few extreme days would squash the rest of the chart.
SHARES = np.linspace(0, 0.995, 200)


def cdf(samples: Mapping[str, Floats], measure: str, suffix: str = "") -> go.Figure:
    """One curve a sample: the share of days on which the measure is at most a value."""
    figure = go.Figure()
    for (name, days), colour, dash in zip(samples.items(), cycle(LINES), cycle(DASHES)):
        figure.add_scatter(
            name=chart_text(name),
            x=np.quantile(days, SHARES, method="inverted_cdf").tolist(),
            y=SHARES.tolist(),
            mode="lines",
            line={"color": colour, "dash": dash, "width": 2.5},
            hovertemplate=f"At most %{{x:,.0f}}{suffix} on %{{y:.0%}} of days",
        )
    x_axis = {"title": measure, "tickformat": ",~f", "ticksuffix": suffix}
    y_axis = {"title": "Days at or below this value", "tickformat": ".0%", "range": [0, 1.02]}
    return framed(figure, x_axis, y_axis, 400).update_layout(showlegend=True, hovermode="y unified")
