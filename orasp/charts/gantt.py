"""A plan as a Gantt chart on a clock axis."""

import math
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import Any, NamedTuple

import plotly.graph_objects as go

from orasp.charts import bar_text
from orasp.charts.lanes import VIEWS, Lane, View, case_looks, colourings
from orasp.charts.style import (
    ALERT,
    BAND,
    BLOCK,
    GREY,
    GRID,
    HELD_FILL,
    INK,
    Fill,
    chart_text,
)
from orasp.evaluation.simulation import CaseOutlook
from orasp.model.clock import MINUTES_PER_DAY, clock
from orasp.model.day import Day
from orasp.model.held_time import HELD_FOR
from orasp.model.plan import Booking, Plan
from orasp.model.records import Block, Case

LANE_PIXELS = 34
SECOND_LINE_PIXELS = 12
BLOCK_PIXELS = 12
FRAME_PIXELS = 50
FRAME_BELOW_PIXELS = 75
KEY_PIXELS = 28
KEY_ROW_PIXELS = 20
KEYS_A_ROW = 8
LABEL_LETTERS = 32
TEAM_LETTERS = 18
LETTER_PIXELS = 7
AXIS_LETTERS = 180  # of a bar's text, across the clock on a laptop's screen
TEAM_AXIS_LETTERS = 140  # beside the teams' headings
BAR_WIDTH = 0.58
TALL_BAR_WIDTH = 0.68
BLOCK_RISE = 0.42
WHISKER_GAP = 0.07


class _Bar(NamedTuple):
    row: int
    booking: Booking
    case: Case
    outlook: CaseOutlook

    @property
    def end(self) -> float:
        return self.booking.start + (self.case.real_min or self.case.mean_min)


def gantt(
    day: Day,
    plan: Plan,
    outlooks: Mapping[str, CaseOutlook],
    by: str,
    chosen: str | None = None,
    colour: str | None = None,
) -> go.Figure:
    """One row for each `room`, `anesthesiologist` or `surgeon`, or for each room of a `team`.

    A bar runs from the planned start for the case's mean duration, and carries the case's id as
    its `customdata`. The line under it reaches the end that is passed on one day in ten.
    Its `colour` is that of its `surgeon`, the default where there are any, or its `specialty`.
    """
    view, colour = VIEWS[by], colour or colourings(day)[0]
    lanes = view.lanes(day, plan)
    bars = [
        _Bar(row, booking, day.case_by_id[booking.case_id], outlooks[booking.case_id])
        for row, lane in enumerate(lanes)
        for booking in lane.bookings
    ]
    times = [time for bar in bars for time in (bar.booking.start, bar.end, bar.outlook.late_end)]
    times += [time for lane in lanes for time in lane.hours if time is not None]
    times += [time for lane in lanes for held in lane.held for time in (held.start, held.end)]
    times += [time for lane in lanes for post in lane.posts for time in (post.starts, post.ends)]
    first, last = min(times, default=0), max(times, default=MINUTES_PER_DAY)
    looks, key = case_looks(day, lanes, colour)
    labels = [_label(bar, by, last - first) for bar in bars]
    tall, has_blocks = any("<br>" in text for text in labels), any(lane.blocks for lane in lanes)
    width = TALL_BAR_WIDTH if tall and not has_blocks else BAR_WIDTH
    figure = go.Figure(
        [
            *_hours(lanes, view, first, last),
            *_blocks(lanes),
            *_held(lanes, by, width),
            *_posts(lanes, width),
            *_turnovers(lanes, bars),
            _cases(bars, looks, labels, width),
            *_outline([bar for bar in bars if bar.case.case_id == chosen], width),
            _late_ends(bars, width / 2 + WHISKER_GAP),
            *_unstaffed_key(bars),
            *_colour_keys({} if colour == by else key),
        ]
    )
    for trace in figure.data:  # a click must not fade the rest
        trace.unselected.marker.opacity = trace.marker.opacity or 1
    pixels = LANE_PIXELS + SECOND_LINE_PIXELS * tall + BLOCK_PIXELS * has_blocks
    _lay_out(figure, lanes, first, last, pixels)
    _head_teams(figure, lanes)
    return figure


def _label(bar: _Bar, by: str, axis_minutes: float) -> str:
    detail = " & ".join(bar.case.surgeons) if by == "room" else bar.booking.room
    if by == "team" and bar.booking.supervisor:
        detail = bar.booking.anesthesiologist
    across = TEAM_AXIS_LETTERS if by == "team" else AXIS_LETTERS
    letters = int(across * (bar.case.real_min or bar.case.mean_min) / max(axis_minutes, 1))
    return bar_text.label(bar.case, detail, letters)


def _spans(spans: Sequence[tuple[float, float, float]], **look: Any) -> go.Bar:
    """Horizontal bars from (row, start, end)."""
    return go.Bar(
        orientation="h",
        y=[row for row, _, _ in spans],
        base=[start for _, start, _ in spans],
        x=[end - start for _, start, end in spans],
        **{"hoverinfo": "skip", "width": BAR_WIDTH, **look},
    )


def _hours(
    lanes: list[Lane], view: View, first: float, last: float
) -> Iterator[go.Bar | go.Scatter]:
    """Hours with an open end reach the edge of the chart."""
    known = [(row, *lane.hours) for row, lane in enumerate(lanes) if lane.hours != (None, None)]
    spans = [
        (row, first if start is None else start, last if end is None else end)
        for row, start, end in known
    ]
    if not spans:
        return
    yield _spans(spans, name=view.hours, width=0.9, marker={"color": BAND, "line_width": 0})
    ends = [(row, end) for row, _, end in known if end is not None]
    yield go.Scatter(
        name=view.end,
        x=[end for _, end in ends],
        y=[row for row, _ in ends],
        mode="markers",
        marker={"symbol": "line-ns", "size": 21, "line": {"color": ALERT, "width": 2}},
        hovertext=[f"{view.end}: {clock(end)}" for _, end in ends],
        hoverinfo="text",
    )


def _blocks(lanes: list[Lane]) -> Iterator[go.Bar]:
    """A named strip above the cases for each block."""
    blocks = [(row, block) for row, lane in enumerate(lanes) for block in lane.blocks]
    names = [
        chart_text(f"{_block_name(b)}, {clock(b.opens)} to {clock(b.closes)}") for _, b in blocks
    ]
    if blocks:
        yield _spans(
            [(row - BLOCK_RISE, block.opens, block.closes) for row, block in blocks],
            name="Block",
            width=0.22,
            marker={"color": BLOCK, "line": {"color": GREY, "width": 0.6}},
            **_written(names, 10) | {"constraintext": "none"},
        )


def _block_name(block: Block) -> str:
    return ", ".join(block.surgeons) or f"{block.specialty or 'Any specialty'} block"


def _held(lanes: list[Lane], by: str, width: float) -> Iterator[go.Bar]:
    found = [(row, held) for row, lane in enumerate(lanes) for held in lane.held]
    if not found:
        return
    details = [
        held.hold.room
        if by != "room" and lanes[row].label != held.hold.room
        else held.hold.anesthesiologist
        for row, held in found
    ]
    hovers = [
        f"{HELD_FOR}: {held.hold.room}, {clock(held.start)} to {clock(held.end)}, "
        f"with {held.hold.anesthesiologist}"
        for _, held in found
    ]
    yield _spans(
        [(row, held.start, held.end) for row, held in found],
        name=HELD_FOR,
        width=width,
        marker=_marker(HELD_FILL, "/") | {"line": {"color": GREY, "width": 1}},
        hovertext=list(map(chart_text, hovers)),
        hoverinfo="text",
        **_written([chart_text(f"Held · {detail}") for detail in details], 11),
    )


def _posts(lanes: list[Lane], width: float) -> Iterator[go.Bar]:
    found = [(row, post) for row, lane in enumerate(lanes) for post in lane.posts]
    names = [chart_text(f"{p.post_id}, {clock(p.starts)} to {clock(p.ends)}") for _, p in found]
    if found:
        yield _spans(
            [(row, post.starts, post.ends) for row, post in found],
            name="Post",
            width=width,
            marker=_marker(HELD_FILL, ".") | {"line": {"color": GREY, "width": 1}},
            hovertext=names,
            hoverinfo="text",
            **_written(names, 11),
        )


def _written(texts: list[str], size: int) -> dict[str, Any]:
    return {
        "text": texts,
        "textposition": "inside",
        "insidetextanchor": "start",
        "textangle": 0,
        "textfont": {"color": INK, "size": size},
        "selected_textfont_color": INK,  # with only the next line, plotly.js fails on a click
        "unselected_textfont_color": INK,
    }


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
    hatch = {"shape": pattern, "fillmode": "overlay", "fgcolor": INK, "fgopacity": 0.15}
    return {"color": colour, "pattern": hatch, "line": {"color": INK, "width": 0.6}}


def _cases(bars: list[_Bar], looks: list[Fill], labels: list[str], width: float) -> go.Bar:
    # One trace, so that where two bars overlap the later start is always the one in view.
    return _spans(
        [(bar.row, bar.booking.start, bar.end) for bar in bars],
        name="Cases",
        width=width,
        showlegend=False,
        marker=_marker([look.colour for look in looks], [look.pattern for look in looks]),
        customdata=[bar.case.case_id for bar in bars],
        hovertext=[bar_text.hover(bar.case, bar.booking, bar.outlook) for bar in bars],
        hoverinfo="text",
        **_written(labels, 11),
    )


def _outline(bars: list[_Bar], width: float) -> Iterator[go.Bar]:
    if bars:
        marker = {"color": "rgba(0, 0, 0, 0)", "line": {"color": ALERT, "width": 3}}
        spans = [(bar.row, bar.booking.start, bar.end) for bar in bars]
        yield _spans(spans, name="Chosen case", marker=marker, width=width + 0.1)


def _late_ends(bars: list[_Bar], drop: float) -> go.Scatter:
    late = [bar for bar in bars if bar.outlook.late_end > bar.end]
    return go.Scatter(
        name="May run until (9 days in 10)",
        x=[time for bar in late for time in (bar.end, bar.outlook.late_end, None)],
        y=[y for bar in late for y in (bar.row + drop, bar.row + drop, None)],
        mode="lines+markers",
        line={"color": GREY, "width": 1.5},
        marker={"size": [0, 5, 0] * len(late), "color": GREY, "opacity": 1, "line_width": 0},
        hoverinfo="skip",
    )


def _unstaffed_key(bars: list[_Bar]) -> Iterator[go.Scatter]:
    if not all(bar.case.needs_anesthesia for bar in bars):
        marker = {"symbol": "circle-open", "size": 8, "color": GREY}
        yield go.Scatter(name=bar_text.UNSTAFFED, x=[None], y=[None], mode="markers", marker=marker)


def _colour_keys(looks: dict[str, Fill]) -> Iterator[go.Bar]:
    for name, look in looks.items():
        yield go.Bar(
            name=chart_text(name),
            x=[None],
            y=[None],
            orientation="h",
            marker=_marker(*look),
            legend="legend2",
        )


def _head_teams(figure: go.Figure, lanes: list[Lane]) -> None:
    """A heading to the left of each team's rows, and a rule under them."""
    if not any(lane.team for lane in lanes):
        return
    shift = LETTER_PIXELS * min(max(len(lane.label) for lane in lanes if lane.team), LABEL_LETTERS)
    headings, rules, letters = [], [], 0
    for team, group in groupby(range(len(lanes)), lambda row: lanes[row].team):
        if team:
            rows, (name, facts) = list(group), (bar_text.cut(line, TEAM_LETTERS) for line in team)
            letters = max(letters, len(name), len(facts))
            text = f"<b>{chart_text(name)}</b><br>{chart_text(facts)}"
            headings.append({"text": text, "y": (rows[0] + rows[-1]) / 2})
            rules.append({"y0": rows[-1] + 0.5, "y1": rows[-1] + 0.5})
    place = {"xref": "paper", "x": 0, "xanchor": "right", "xshift": -shift - 10, "align": "right"}
    line = {"type": "line", "xref": "paper", "x0": -1, "x1": 1, "line": {"color": GREY, "width": 1}}
    figure.update_layout(
        annotations=[{**heading, **place, "showarrow": False} for heading in headings],
        shapes=[{**rule, **line} for rule in rules],
        margin_l=shift + LETTER_PIXELS * letters + 30,
    )


def _lay_out(figure: go.Figure, lanes: list[Lane], first: float, last: float, pixels: int) -> None:
    step = 60 * math.ceil((last - first + 1) / (16 * 60))
    ticks = list(range(int(first // 60 * 60), int(last) + step, step))
    time_axis = {
        "range": [first - 10, last + 15],
        "tickvals": ticks,
        "ticktext": [clock(tick) for tick in ticks],
        "zeroline": False,
        "fixedrange": True,
    }
    labels = (
        textwrap.wrap(lane.label, LABEL_LETTERS, max_lines=2, placeholder="…") for lane in lanes
    )
    legend = {"orientation": "h", "x": 0, "itemclick": False, "itemdoubleclick": False}
    line = KEY_PIXELS / (pixels * len(lanes) + 20)
    # Both keys lie under the chart, so that many surgeons push no row out of view.
    colours = sum(trace.legend == "legend2" for trace in figure.data)
    # The clock is repeated under the chart, and an axis is drawn only if a trace uses it.
    figure.add_scatter(x=[None], y=[None], xaxis="x2", showlegend=False)
    below = FRAME_BELOW_PIXELS + KEY_ROW_PIXELS * math.ceil(colours / KEYS_A_ROW)
    figure.update_layout(
        barmode="overlay",
        height=FRAME_PIXELS + pixels * len(lanes) + below,
        margin={"l": 10, "r": 10, "t": 30, "b": below},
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
        legend={**legend, "yanchor": "top", "y": -line},
        legend2={**legend, "yanchor": "top", "y": -2 * line},
        hoverlabel={"align": "left"},
    )
