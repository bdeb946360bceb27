"""A count through the day, with its range, against what there is to meet it."""

from collections.abc import Sequence

import plotly.graph_objects as go

from orasp.charts.style import ALERT, LINES, framed
from orasp.evaluation.outlook.forecast import Outlook
from orasp.model.clock import clock

RANGE_FILL = "rgba(42, 136, 200, 0.2)"


def rooms_running(outlook: Outlook) -> go.Figure:
    rows = [(h.time, h.rooms_running, h.rooms_low, h.rooms_high) for h in outlook.hours]
    limit = "Rooms the shift can staff" if outlook.has_teams else "People on shift"
    return _against("Rooms still running", rows, limit, [h.rooms_covered for h in outlook.hours])


def in_recovery(outlook: Outlook) -> go.Figure:
    unit = outlook.recovery
    rows = [(h.time, h.patients, h.patients_low, h.patients_high) for h in unit.hours]
    beds = [] if unit.beds is None else [unit.beds] * len(rows)
    return _against("Patients in recovery", rows, "Beds", beds)


def _against(
    name: str, rows: Sequence[tuple[int, float, int, int]], limit_name: str, limits: list[int]
) -> go.Figure:
    minutes, means, lows, highs = zip(*rows, strict=True)
    times, figure = [clock(time) for time in minutes], go.Figure()
    edge = {"x": times, "mode": "lines", "line": {"width": 0}, "hoverinfo": "skip"}
    figure.add_scatter(y=lows, showlegend=False, **edge)
    figure.add_scatter(
        y=highs, name="On 8 days in 10", fill="tonexty", fillcolor=RANGE_FILL, **edge
    )
    line = {"color": LINES[0], "width": 2.5}
    figure.add_scatter(x=times, y=means, name=name, line=line, mode="lines", yhoverformat=".1f")
    if limits:
        line = {"color": ALERT, "dash": "dash", "shape": "hv"}
        figure.add_scatter(x=times, y=limits, name=limit_name, line=line, mode="lines")
    hours = [clock(time) for time in minutes if time % 60 == 0] or times
    x_axis = {"type": "category", "tickvals": hours}
    y_axis = {"rangemode": "tozero", "dtick": 1 if max([*highs, *limits]) < 6 else None}
    return framed(figure, x_axis, y_axis, 260).update_layout(hovermode="x unified")
