"""The day sheet's picture: a lane for each open room, sized to fill one landscape page."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from orasp.evaluation.simulation import CaseOutlook, evaluate
from orasp.handouts.lists import NO_ANESTHESIOLOGIST, TOGETHER
from orasp.model.clock import clock
from orasp.model.day import Day
from orasp.model.held_time import HELD_FOR, Stretch, stretches
from orasp.model.plan import Booking, Plan, open_rooms
from orasp.model.records import ANY_SPECIALTY, Room

HEIGHT_MM = 172  # what A4 and Letter both leave for the lanes
TALLEST_MM = 20
LINE_MM = 2.75
MOST_LANES = 48  # more would leave no room for a line of text, and go on to another page
MOST_TICKS = 16
NOTE_MM, NOTE_LETTERS = 3.6, 170  # of a line above the timeline


class Words(NamedTuple):
    text: str
    style: str = ""


class Span(NamedTuple):
    """In percent of the time axis."""

    left: float
    width: float


class Bar(NamedTuple):
    span: Span
    lines: list[list[Words]]
    is_held: bool = False


@dataclass(frozen=True)
class Lane:
    """`people` are those of all the room's cases; the others are on the bars.

    `tail` runs from the last case's expected end to its late end.
    """

    room: str
    zone: str
    people: list[list[Words]]
    bars: list[Bar]
    closed: list[Span]
    tail: Span | None


@dataclass(frozen=True)
class Timeline:
    pages: list[list[Lane]]
    ticks: list[tuple[float, str]]
    lane_mm: float
    lines: int  # of text in a lane


class _Axis(NamedTuple):
    first: int
    last: int

    def at(self, time: float) -> float:
        return round(100 * min(max((time - self.first) / (self.last - self.first), 0), 1), 2)

    def span(self, start: float, end: float) -> Span:
        return Span(self.at(start), round(self.at(end) - self.at(start), 2))

    def ticks(self) -> list[tuple[float, str]]:
        step = 60 * math.ceil((self.last - self.first) / 60 / MOST_TICKS)
        hours = range(60 * math.ceil(self.first / 60), self.last, step)
        return [(self.at(hour), clock(hour)) for hour in hours]


def timeline(day: Day, plan: Plan, above: Sequence[str] = ()) -> Timeline:
    """Bars lie where cases are expected to run, so they never overlap, whatever was booked.

    It leaves room for the paragraphs `above` it.
    """
    taken = NOTE_MM * sum(math.ceil(len(text) / NOTE_LETTERS) for text in above)
    height = max(HEIGHT_MM - taken, HEIGHT_MM / 2)
    outlooks = evaluate(day, plan).cases
    held = {stretch.hold.room: stretch for stretch in stretches(day, plan).values()}
    times = [time for o in outlooks.values() for time in (o.mean_start, o.mean_end, o.late_end)]
    times += [time for stretch in held.values() for time in (stretch.start, stretch.end)]
    axis = _Axis(30 * math.floor(min(times) / 30), 30 * math.floor(max(times) / 30 + 1))
    rooms = [day.room_by_id[name] for name in open_rooms(day, plan)]
    if day.has_teams:
        zones = [room.zone for room in rooms]
        rooms.sort(key=lambda room: zones.index(room.zone))
    each = math.ceil(len(rooms) / math.ceil(len(rooms) / (MOST_LANES * height // HEIGHT_MM)))
    lane_mm = min(math.floor(10 * height / each) / 10, TALLEST_MM)
    lines = max(int((lane_mm - 0.9) / LINE_MM), 1)
    lanes = [
        _lane(day, plan, room, outlooks, held.get(room.room_id), axis, lines) for room in rooms
    ]
    return Timeline(
        [lanes[k : k + each] for k in range(0, len(lanes), each)], axis.ticks(), lane_mm, lines
    )


def _lane(
    day: Day,
    plan: Plan,
    room: Room,
    outlooks: Mapping[str, CaseOutlook],
    held: Stretch | None,
    axis: _Axis,
    lines: int,
) -> Lane:
    bookings = [booking for booking in plan.bookings if booking.room == room.room_id]
    people = [_people(day, booking) for booking in bookings]
    common = [who for who in people[0] if all(who in own for own in people)] if people else []
    bars, tail = [], None
    if held:
        since = 0 if held.is_whole else outlooks[bookings[-1].case_id].mean_end
        staff = [[who] for who in _staff(held.hold) if who not in common]
        label = _within([[Words(HELD_FOR if held.is_whole else "Held", "time")], *staff], lines)
        bars.append(Bar(axis.span(min(max(held.start, since), held.end), held.end), label, True))
    for booking, own in zip(bookings, people, strict=True):
        case, outlook = day.case_by_id[booking.case_id], outlooks[booking.case_id]
        what = case.procedure or (case.specialty if case.specialty != ANY_SPECIALTY else "")
        words = [
            [Words(clock(booking.start), "time"), Words(case.case_id)],
            *([who] for who in own if who not in common),
            *[[Words(what)]] * bool(what),
        ]
        bars.append(Bar(axis.span(outlook.mean_start, outlook.mean_end), _within(words, lines)))
        tail = axis.span(outlook.mean_end, max(outlook.late_end, outlook.mean_end))
    closed = [axis.span(axis.first, room.opens), axis.span(room.closes, axis.last)]
    return Lane(
        room=room.room_id,
        zone=room.zone if day.has_teams else "",
        people=_within([[who] for who in common], lines),
        bars=bars,
        closed=[span for span in closed if span.width],
        tail=tail if tail and tail.width else None,
    )


def _people(day: Day, booking: Booking) -> list[Words]:
    surgeons = TOGETHER.join(day.case_by_id[booking.case_id].surgeons)
    return [Words(surgeons, "surgeon")] * bool(surgeons) + _staff(booking)


def _staff(booking: Booking) -> list[Words]:
    found = (
        Words(booking.anesthesiologist or NO_ANESTHESIOLOGIST, "anesthesia"),
        Words(booking.supervisor and f"({booking.supervisor})", "anesthesia"),
    )
    return [words for words in found if words.text]


def _within(lines: Sequence[list[Words]], most: int) -> list[list[Words]]:
    """The lines that do not fit join the last that does."""
    rest = [words for line in lines[most - 1 :] for words in line]
    return [*lines[: most - 1], *[rest] * bool(rest)]
