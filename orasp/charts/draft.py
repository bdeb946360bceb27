"""A search's draft as a timeline in plain HTML, which a browser draws far sooner than a chart."""

import math
from collections.abc import Callable
from html import escape

from orasp.charts.lanes import VIEWS, Lane, case_looks, colourings
from orasp.charts.style import BAND, GRID, HELD_FILL, INK
from orasp.model.clock import clock
from orasp.model.day import Day
from orasp.model.plan import Plan

STYLE = f"""<style>
.draft .lane {{display: flex; align-items: center; height: 44px; font-size: 12px}}
.draft .lane:first-of-type {{height: 24px}}
.draft .name {{width: 7em; padding-right: 1em; text-align: right; opacity: 0.7}}
.draft .track {{position: relative; flex: 1; height: 90%}}
.draft .track > * {{position: absolute; top: 0; bottom: 0}}
.draft .hour {{padding-left: 3px; border-left: 1px solid {GRID}; opacity: 0.7}}
.draft .open {{background: {BAND}}}
.draft .case {{margin: 4px 0; padding: 2px 3px; border: 1px solid {INK}80; color: {INK}}}
.draft .case, .draft .name {{overflow: hidden; white-space: nowrap; text-overflow: ellipsis}}
.draft .case {{font-size: 11px; line-height: 1.2}}
</style>"""

Place = Callable[[float, float], str]


def draft_html(day: Day, plan: Plan) -> str:
    """A row for each room. The clock follows the rooms' hours, so that it seldom jumps."""
    lanes = VIEWS["room"].lanes(day, plan)
    times: list[float] = [time for room in day.rooms for time in (room.opens, room.closes + 120)]
    times += [b.start + m for b in plan.bookings for m in (0, day.case_by_id[b.case_id].mean_min)]
    first, last = int(min(times) // 60 * 60), math.ceil(max(times) / 60) * 60

    def place(start: float, minutes: float) -> str:
        return (
            f"left: {(start - first) / (last - first):.2%}; width: {minutes / (last - first):.2%}"
        )

    step = 60 * math.ceil((last - first) / (16 * 60))
    hours = [_box("hour", place(time, 0), clock(time)) for time in range(first, last, step)]
    looks = iter(case_looks(day, lanes, colourings(day)[0])[0])
    rows = [
        _row(lane.label, _boxes(day, lane, [next(looks).colour for _ in lane.bookings], place))
        for lane in lanes
    ]
    return f'{STYLE}<div class="draft">{_row("", hours)}{"".join(rows)}</div>'


def _boxes(day: Day, lane: Lane, colours: list[str], place: Place) -> list[str]:
    room = day.room_by_id[lane.label]
    boxes = [_box("open", place(room.opens, room.closes - room.opens))]
    boxes += [
        _box("case", f"{place(held.start, held.end - held.start)}; background: {HELD_FILL}", "Held")
        for held in lane.held
    ]
    for booking, colour in zip(lane.bookings, colours, strict=True):
        case = day.case_by_id[booking.case_id]
        style = f"{place(booking.start, case.mean_min)}; background: {colour}"
        boxes.append(_box("case", style, case.procedure or case.case_id, " & ".join(case.surgeons)))
    return boxes


def _box(kind: str, style: str, *lines: str) -> str:
    return f'<div class="{kind}" style="{style}">{"<br>".join(map(escape, lines))}</div>'


def _row(name: str, boxes: list[str]) -> str:
    track = f'<div class="track">{"".join(boxes)}</div>'
    return f'<div class="lane">{_box("name", "", name)}{track}</div>'
