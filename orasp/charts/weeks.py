"""The coming weeks as a calendar, with a bar for each session that shows how full it is."""

from collections.abc import Sequence
from datetime import date, timedelta

import plotly.graph_objects as go

from orasp.booking.booked import Filled
from orasp.booking.waiting_list import Session
from orasp.charts.style import BAND, BLOCK, FILLS, GRID, INK, LINES, chart_text, framed
from orasp.model.clock import clock
from orasp.model.words import counted, percent, surgeon_named

ROW_PIXELS = 28
DAY_SHARE = 0.94  # of a day's column, which leaves a gap between days


def session_name(session: Session) -> str:
    hours = f"{clock(session.opens)}-{clock(session.closes)}"
    whose = surgeon_named(session.surgeon) or session.specialty
    return " · ".join(filter(None, (f"{session.date:%a %d %b}", session.room, hours, whose)))


def is_over(own: Filled, limit: float) -> bool:
    return own.chance_overrun > limit + 1e-4


def weeks(sessions: Sequence[Filled], limit: float, chosen: Session | None = None) -> go.Figure:
    """A column a weekday, and a row a room in each week. `customdata` is a session's index."""
    hours = [own.session for own in sessions]
    days = sorted({s.date.weekday() for s in hours})
    opens = min(s.opens for s in hours)
    scale = DAY_SHARE / (max(s.closes for s in hours) - opens)
    rows = _rows(hours)
    ys = [rows.index((_monday(s.date), s.room)) for s in hours]
    lefts = [
        days.index(s.date.weekday()) + (1 - DAY_SHARE) / 2 + (s.opens - opens) * scale
        for s in hours
    ]
    figure = go.Figure()

    def add(members: Sequence[int], minutes: Sequence[float], **look: object) -> None:
        figure.add_bar(
            y=[ys[k] for k in members],
            base=[lefts[k] for k in members],
            x=[minutes[k] * scale for k in members],
            customdata=list(members),
            hovertext=[_hover(sessions[k]) for k in members],
            hoverinfo="text",
            orientation="h",
            width=0.82,
            unselected={"marker": {"opacity": 1}, "textfont": {"color": INK}},
            **look,
        )

    every, lengths = range(len(hours)), [s.minutes for s in hours]
    used = [min(own.session.minutes - own.spare_min, own.session.minutes) for own in sessions]
    add(every, lengths, name="Spare time", marker_color=BLOCK, legendrank=3)
    for over, name in enumerate(("Booked time", f"Chance of overrun above {limit:.0%}")):
        if members := [k for k in every if is_over(sessions[k], limit) == over]:
            add(members, used, name=name, marker_color=FILLS[over], legendrank=over + 1)
    outline = {"color": LINES[4], "width": [3 * (s == chosen) for s in hours]}
    add(
        every,
        lengths,
        showlegend=False,
        marker={"color": "rgba(0, 0, 0, 0)", "line": outline},
        text=[_label(own) for own in sessions],
        textposition="inside",
        insidetextanchor="start",
        textangle=0,
        textfont={"color": INK, "size": 12},
    )
    for y, (monday, room) in enumerate(rows):
        if room is None:
            figure.add_shape(
                type="rect",
                x0=0,
                x1=len(days),
                y0=y - 0.4,
                y1=y + 0.4,
                fillcolor=BAND,
                line_width=0,
            )
            figure.add_scatter(
                x=[x + 0.5 for x in range(len(days))],
                y=[y] * len(days),
                text=[f"<b>{monday + timedelta(day):%a %d %b}</b>" for day in days],
                mode="text",
                hoverinfo="skip",
                showlegend=False,
            )
    fixed = {"fixedrange": True, "zeroline": False}
    x_axis = {"range": [0, len(days)], "dtick": 1, "showticklabels": False, "showgrid": True}
    y_axis = {
        "range": [len(rows) - 0.5, -0.5],
        "tickvals": list(range(len(rows))),
        "ticktext": [chart_text(room or "") for _, room in rows],
        "showgrid": False,
    }
    height = 60 + ROW_PIXELS * len(rows)
    figure = framed(figure, x_axis | fixed | {"gridcolor": GRID}, y_axis | fixed, height)
    legend = {"y": 1, "itemclick": False, "itemdoubleclick": False}
    return figure.update_layout(barmode="overlay", legend=legend, clickmode="event+select")


def _monday(day: date) -> date:
    return day - timedelta(day.weekday())


def _rows(sessions: Sequence[Session]) -> list[tuple[date, str | None]]:
    """Each week's heading, which has no room, and then its rooms, with T2 before T10."""
    rows: list[tuple[date, str | None]] = []
    for monday in sorted({_monday(s.date) for s in sessions}):
        rooms = {s.room for s in sessions if _monday(s.date) == monday}
        rows += [(monday, room) for room in (None, *sorted(rooms, key=lambda r: (len(r), r)))]
    return rows


def _label(own: Filled) -> str:
    if not own.patients:
        return "Empty"
    chance = percent(own.chance_overrun).replace("under ", "&lt;").replace("over ", "&gt;")
    return f"{counted(len(own.patients), 'case')} · {chance}"


def _hover(own: Filled) -> str:
    return (
        f"<b>{chart_text(session_name(own.session))}</b><br>"
        f"{counted(len(own.patients), 'case')}, {own.spare_min:.0f} minutes spare on average<br>"
        f"Chance of overrun: {percent(own.chance_overrun)}"
    )
