"""Charts of the studies' tables."""

from collections.abc import Mapping
from itertools import cycle

import pandas as pd
import plotly.graph_objects as go

from orasp.charts.style import DASHES, LINES, chart_text, framed

SYMBOLS = ("circle", "square", "diamond", "triangle-up", "x", "cross")


def lines(
    table: pd.DataFrame,
    axes: Mapping[str, str],
    by: str,
    label: str = "",
    height: int = 300,
    joined: bool = True,
) -> go.Figure:
    """A curve for each value of the column `by`. `axes` maps the x and y columns to titles.

    The column `label` marks the ends of the first curve only, since the curves often meet.
    """
    figure, (x, y) = go.Figure(), axes
    looks = zip(cycle(LINES), cycle(DASHES), cycle(SYMBOLS))
    for (name, rows), (colour, dash, symbol) in zip(
        table.groupby(by, sort=False), looks, strict=False
    ):
        figure.add_scatter(
            name=chart_text(str(name)),
            x=rows[x].tolist(),
            y=rows[y].tolist(),
            mode=("lines+" if joined else "") + "markers" + ("+text" if label else ""),
            text=_end_labels(rows, label, x, y) if label and not figure.data else None,
            textposition="top center",
            cliponaxis=False,
            line={"color": colour, "dash": dash, "width": 2},
            marker={"symbol": symbol, "size": 8, "color": colour},
        )
    x_axis, y_axis = (_axis(table[column], title) for column, title in axes.items())
    return framed(figure, x_axis, y_axis, height).update_layout(showlegend=True)


def bars(values: pd.Series, title: str) -> go.Figure:
    """One bar for each label, with its value written beside it."""
    figure = go.Figure().add_bar(
        x=values.tolist(),
        y=[chart_text(str(name)) for name in values.index],
        orientation="h",
        marker_color=[LINES[0] if value >= 0 else LINES[1] for value in values],
        texttemplate="%{x:,.0f}",
        textposition="auto",
        cliponaxis=False,
        hoverinfo="skip",
    )
    y_axis = {"autorange": "reversed", "type": "category", "automargin": True, "showgrid": False}
    low, high = min(values.min(), 0), max(values.max(), 0)
    reach = 0.25 * (high - low or 1)
    x_axis = _axis(values, title) | {"range": [low - reach, high + reach], "dtick": None}
    return framed(figure, x_axis, y_axis, 110 + 26 * len(values))


def _end_labels(rows: pd.DataFrame, label: str, x: str, y: str) -> list[str]:
    """Labels for the two ends of a curve, unless they would land on each other."""
    apart = abs(rows[[x, y]].iloc[0] - rows[[x, y]].iloc[-1]).max() > 10
    ends = (0, len(rows) - 1) if apart else ()
    return [f"{value:,g}" if k in ends else "" for k, value in enumerate(rows[label])]


def _axis(values: pd.Series, title: str) -> dict:
    if not pd.api.types.is_numeric_dtype(values):
        return {"title": chart_text(title)}
    low, high = values.min(), values.max()
    few_whole = (values.dropna() % 1 == 0).all() and high - low <= 12 and low < 30
    return {
        "title": chart_text(title),
        "tickformat": ",~f",
        "dtick": 1 if few_whole else None,
        "rangemode": "nonnegative" if low >= 0 else "normal",  # or all zeros get an axis from -1
    }
