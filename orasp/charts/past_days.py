"""The back-test's chart."""

from collections.abc import Mapping
from datetime import date

import pandas as pd
import plotly.graph_objects as go

from orasp.charts.studies import lines

MOST_TICKS = 5


def by_day(values: Mapping[str, pd.Series], title: str) -> go.Figure:
    """A curve for each plan, from its values by ISO date. Only replayed days are on the axis."""
    table = pd.DataFrame(values).rename_axis("date").reset_index()
    long = table.melt("date", var_name="plan", value_name="value")
    ticks = table["date"].tolist()[:: -(-len(table) // MOST_TICKS)]
    labels = [f"{day.day} {day:%b %Y}" for day in map(date.fromisoformat, ticks)]
    figure = lines(long, {"date": "Day", "value": title}, "plan", height=320)
    figure.update_xaxes(type="category", tickvals=ticks, ticktext=labels, title=None)
    return figure.update_yaxes(rangemode="tozero")
