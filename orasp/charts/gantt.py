"""A plan as a Gantt chart on a clock axis."""

import math
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import plotly.graph_objects as go

from orasp.charts.lanes import VIEWS, Lane, View
from orasp.charts.style import ALERT, BAND, GREY, GRID, INK, Fill, chart_text, fills
from orasp.evaluation.simulation import CaseOutlook
from orasp.model.clock import MINUTES_PER_DAY, clock
from orasp.model.day import Day
from orasp.model.plan import Booking, Plan
from orasp.model.records import Case

LANE_PIXELS = 34
FRAME_PIXELS = 140
LABEL_LETTERS = 32
BAR_WIDTH = 0.58
WHISKER_DROP = 0.39


class _Bar(NamedTuple):
    row: int
    booking: Booking
    case: Case
    outlook: CaseOutlook

    @property
    def end(self) -> float:
        return self.booking.start + self.case.mean_min


def gantt(
    day: Day, plan: Plan, outlooks: Mapping[str, CaseOutlook], by: str, chosen: str | None = None
) -> go.Figure:
    """One row for each `room`, `anesthesiologist` or `surgeon`.

    A bar runs from the planned start for the case's mean duration, and carries the case's id as
    its `customdata`. The line under it reaches the end that is passed on one day in ten.
    """
    view = VIEWS[by]
    lanes = view.lanes(day, plan)
    bars = [
        _Bar(row, booking, day.case_by_id[booking.case_id], outlooks[booking.case_id])
        for row, lane in enumerate(lanes)
        for booking in lane.bookings
    ]
    looks = fills(case.specialty for case in day.cases)
    figure = go.Figure(
        [
            *_hours(lanes, view),
            *_turnovers(lanes, bars),
            _cases(bars, looks),
            *_outline([bar for bar in bars if bar.case.case_id == chosen]),
            _late_ends(bars),
            *_specialty_keys(looks),
        ]
    )
    for trace in figure.data:  # a click must not fade the rest
        trace.unselected.marker.opacity = trace.marker.opacity or 1
    times = [time for bar in bars for time in (bar.booking.start, bar.end, bar.outlook.late_end)]
    times += [time for lane in lanes for time in lane.hours or ()]
    _lay_out(figure, lanes, min(times, default=0), max(times, default=MINUTES_PER_DAY))
    return figure


def _spans(spans: Sequence[tuple[int, float, float]], **look: Any) -> go.Bar:
    """Horizontal bars from (row, start, end)."""
    return go.Bar(
        orientation="h",
        y=[row for row, _, _ in spans],
        base=[start for _, start, _ in spans],
        x=[end - start for _, start, end in spans],
        **{"hoverinfo": "skip", "width": BAR_WIDTH, **look},
    )


def _hours(lanes: list[Lane], view: View) -> Iterator[go.Bar | go.Scatter]:
    spans = [(row, *lane.hours) for row, lane in enumerate(lanes) if lane.hours]
    if not spans:
        return
    yield _spans(spans, name=view.hours, width=0.9, marker={"color": BAND, "line_width": 0})
    yield go.Scatter(
        name=view.end,
        x=[end for _, _, end in spans],
        y=[row for row, _, _ in spans],
        mode="markers",
        marker={"symbol": "line-ns", "size": 21, "line": {"color": ALERT, "width": 2}},
        hovertext=[f"{view.end}: {clock(end)}" for _, _, end in spans],
        hoverinfo="text",
    )


def _turnovers(lanes: list[Lane], bars: list[_Bar]) -> Iterator[go.Bar]:
    spans = [
        (bar.row, bar.end, bar.end + lane.turnover_min)
        for bar in bars
        if (lane := lanes[bar.row]).turnover_min and bar.booking is not lane.bookings[-1]
    ]
    if spans:
        marker = {"color": GREY, "opacity": 0.6, "line_width": 0}
        yield _spans(spans, name="Turnover", width=BAR_WIDTH / 2, marker=marker)


def _marker(colour: str | list[str], pattern: str | list[str]) -> dict[str, Any]:
    hatch = {"shape": pattern, "fillmode": "overlay", "fgcolor": INK, "fgopacity": 0.25}
    return {"color": colour, "pattern": hatch, "line": {"color": INK, "width": 0.6}}


def _cases(bars: list[_Bar], looks: dict[str, Fill]) -> go.Bar:
    # One trace, so that where two bars overlap the later start is always the one in view.
    chosen = [looks[bar.case.specialty] for bar in bars]
    return _spans(
        [(bar.row, bar.booking.start, bar.end) for bar in bars],
        name="Cases",
        selected_textfont_color=INK,  # with only the next line, plotly.js fails on a click
        unselected_textfont_color=INK,
        showlegend=False,
        marker=_marker([look.colour for look in chosen], [look.pattern for look in chosen]),
        customdata=[bar.case.case_id for bar in bars],
        text=[_label(bar.case) for bar in bars],
        textposition="inside",
        insidetextanchor="start",
        textangle=0,
        textfont={"color": INK, "size": 12},
        hovertext=[_hover(bar) for bar in bars],
        hoverinfo="text",
    )


def _outline(bars: list[_Bar]) -> Iterator[go.Bar]:
    if bars:
        marker = {"color": "rgba(0, 0, 0, 0)", "line": {"color": ALERT, "width": 3}}
        spans = [(bar.row, bar.booking.start, bar.end) for bar in bars]
        yield _spans(spans, name="Chosen case", marker=marker, width=BAR_WIDTH + 0.14)


def _label(case: Case) -> str:
    """The id, and the procedure where the bar is long enough for it."""
    full = f"{case.case_id} · {case.procedure}"
    fits = case.procedure and len(full) <= case.mean_min / 4.5
    return chart_text(full if fits else case.case_id)


def _hover(bar: _Bar) -> str:
    case, booking = bar.case, bar.booking
    details = (
        case.procedure,
        f"Room: {booking.room}",
        f"Anesthesiologist: {booking.anesthesiologist}",
        case.surgeon and f"Surgeon: {case.surgeon}",
        f"Planned for {clock(booking.start)}, takes about {case.mean_min:.0f} min",
        f"Expected wait: {max(0, bar.outlook.mean_start - booking.start):.0f} min",
        f"On 9 days in 10 it is over by {clock(bar.outlook.late_end)}",
    )
    title = f"<b>{chart_text(case.case_id)}</b> · {chart_text(case.specialty)}"
    return "<br>".join([title, *(chart_text(line) for line in details if line)])


def _late_ends(bars: list[_Bar]) -> go.Scatter:
    late = [bar for bar in bars if bar.outlook.late_end > bar.end]
    return go.Scatter(
        name="May run until (9 days in 10)",
        x=[time for bar in late for time in (bar.end, bar.outlook.late_end, None)],
        y=[y for bar in late for y in (bar.row + WHISKER_DROP, bar.row + WHISKER_DROP, None)],
        mode="lines+markers",
        line={"color": GREY, "width": 1.5},
        marker={"size": [0, 5, 0] * len(late), "color": GREY, "opacity": 1, "line_width": 0},
        hoverinfo="skip",
    )


def _specialty_keys(looks: dict[str, Fill]) -> Iterator[go.Bar]:
    for name, look in looks.items():
        yield go.Bar(
            name=chart_text(name),
            x=[None],
            y=[None],
            orientation="h",
            marker=_marker(*look),
            legend="legend2",
        )


def _lay_out(figure: go.Figure, lanes: list[Lane], first: float, last: float) -> None:
    step = 60 * math.ceil((last - first + 1) / (16 * 60))
    ticks = list(range(int(first // 60 * 60), int(last) + step, step))
    time_axis = {
        "range": [first - 10, last + 15],
        "tickvals": ticks,
        "ticktext": [clock(tick) for tick in ticks],
        "zeroline": False,
        "fixedrange": True,
    }
    labels = (textwrap.wrap(lane.label, LABEL_LETTERS)[:2] for lane in lanes)
    legend = {"orientation": "h", "x": 0, "itemclick": False, "itemdoubleclick": False}
    past_clock = 28 / (LANE_PIXELS * len(lanes) + 20)
    # The clock is repeated under the chart, and an axis is drawn only if a trace uses it.
    figure.add_scatter(x=[None], y=[None], xaxis="x2", showlegend=False)
    figure.update_layout(
        barmode="overlay",
        height=FRAME_PIXELS + LANE_PIXELS * len(lanes),
        margin={"l": 10, "r": 10, "t": 30, "b": 30},
        xaxis={**time_axis, "side": "top", "showgrid": True, "gridcolor": GRID},
        xaxis2={**time_axis, "side": "bottom", "overlaying": "x", "showgrid": False},
        yaxis={
            "range": [len(lanes) - 0.4, -0.6],
            "tickvals": list(range(len(lanes))),
            "ticktext": ["<br>".join(map(chart_text, lines)) for lines in labels],
            "showgrid": False,
            "zeroline": False,
            "fixedrange": True,
            "automargin": True,
        },
        legend={**legend, "yanchor": "top", "y": -past_clock},
        legend2={**legend, "yanchor": "bottom", "y": 1 + past_clock},
        hoverlabel={"align": "left"},
    )
