"""The event simulation. Of all that could start next, the earliest does, until nothing is left."""

from typing import Any, NamedTuple

import numpy as np

from orasp.runtime.compiling import inner, kernel

BREAK_IN_MIN = 60.0  # before it is due, from when an urgent case may interrupt a list
NEVER = np.inf

# A case, in the plan's sequence. In its last column, a physician who directs is a pool.
CASE = np.dtype(
    [
        ("start", "f8"),  # as planned
        ("release", "f8"),  # or later, while its supervisor begins another
        ("end", "f8"),
        ("in_person", "?"),  # whether the physician of its team is the person in the room
        ("has_begun", "?"),
        ("cancelled", "?"),
    ],
    align=True,
)
# A case's place in a lane. A pool serves `units` cases at once; any other lane has 0.
LINK = np.dtype([("lane", "i8"), ("prev", "i8"), ("next", "i8"), ("units", "i8")])
LANE = np.dtype(
    [
        ("opens", "f8"),
        ("turnover", "f8"),
        ("overlap", "f8"),
        ("room", "i8"),  # of its latest case
        ("free", "f8"),  # from when it can take another case
        ("release", "f8"),
        ("last", "i8"),
        ("next", "i8"),  # its first case that has not started
        ("left", "i8"),  # how many have not
        ("owner", "i8"),  # whose hours its cases count in: of a team, the physician's
        ("limit", "i8"),  # of a team
        ("pool", "i8"),  # of a physician who directs: their team
        ("person", "i8"),  # of a room's last row
        ("team", "i8"),
        ("is_list", "?"),  # a surgeon, whose idle time runs from the first planned start
    ],
    align=True,
)
# An urgent case that has started.
URGENT = np.dtype([("end", "f8"), ("team", "i8"), ("in_person", "?")], align=True)


class Board(NamedTuple):
    """A plan, with room to work in. `suits[kind, lane]`: whether it may serve such urgent cases."""

    cases: Any
    links: Any
    lanes: Any
    rooms: Any  # the lanes of the open ones
    suits: Any
    within: Any
    induction: float
    urgent: Any
    turns: Any  # how many of each kind have started
    latest: Any


class Days(NamedTuple):
    """What each day brings, and then what happens on it. Days are the first axis."""

    durations: Any
    cancelled: Any
    called: Any
    minutes: Any
    begins: Any
    urgent_begins: Any
    urgent_lanes: Any  # the room, the person and the physician of their team, or -1
    last_end: Any
    busy: Any


@kernel
def play(b: Board, d: Days) -> None:
    for day in range(len(d.durations)):
        _begin(b, d, day)
        started = 0
        while True:
            case, time = _next_booked(b, started)
            kind, room, urgent_time = _next_urgent(b, d, day, time, started)
            if kind >= 0:
                _start_urgent(b, d, day, kind, room, urgent_time, started)
                started += 1
            elif case >= 0:
                _start_booked(b, d, day, case, time)
            else:
                break


@inner
def _begin(b: Board, d: Days, day: int) -> None:
    team = b.links.shape[1] - 1
    for lane in b.lanes:
        lane.free, lane.release, lane.next, lane.left = 0.0, -NEVER, -1, 0
        lane.room = -1
    for kind in range(len(b.turns)):
        b.turns[kind] = 0
    for k in range(len(b.cases)):
        case = b.cases[k]
        case.cancelled, case.release, case.end = d.cancelled[day, k], case.start, NEVER
        d.begins[day, k] = case.start
        if case.cancelled:
            continue
        for column in range(team + 1):
            if b.links[k, column].lane >= 0:
                lane = b.lanes[b.links[k, column].lane]
                if lane.left == 0:
                    lane.next = k
                    d.busy[day, lane.owner] += case.start * lane.is_list
                lane.left += 1
        if b.links[k, team].lane >= 0 and not case.in_person:
            lane = b.lanes[b.links[k, team].lane]
            if not case.has_begun:
                case.release = max(case.start, lane.release + b.induction)
            lane.release = case.release


@inner
def _next_booked(b: Board, started: int) -> tuple:
    first, earliest = -1, NEVER
    for room in b.rooms:
        k = b.lanes[room].next
        if k < 0:
            continue
        time = b.cases[k].release
        for column in range(b.links.shape[1]):
            link = b.links[k, column]
            if link.lane < 0 or time >= earliest:
                continue
            lane = b.lanes[link.lane]
            if link.units == 0:
                free = lane.free - lane.overlap * (lane.room != room)
                time = max(time, free) if lane.next == k else NEVER
            elif lane.limit == 0 or not b.cases[k].has_begun:
                time = max(
                    time, _pool_free(b, link.lane, link.prev, column, link.units, started, True)
                )
        if time < earliest:
            first, earliest = k, time
    return first, earliest


@inner
def _pool_free(
    b: Board, pool: int, k: int, column: int, units: int, started: int, in_turn: bool
) -> float:
    """When fewer than `units` still run, and none in person, of the urgent cases and those up to k.

    Only a case that keeps its turn waits for those that have not started.
    """
    latest, free = b.latest, -NEVER
    for place in range(units):
        latest[place] = -NEVER
    while k >= 0 or started > 0:
        if k >= 0:
            case = b.cases[k]
            end, in_person = case.end, case.in_person and b.lanes[pool].limit > 0
            counts = not case.cancelled and (in_turn or end < NEVER)
            k = b.links[k, column].prev
        else:
            started -= 1
            urgent = b.urgent[started]
            end, in_person, counts = urgent.end, urgent.in_person, urgent.team == pool
        if counts:
            free = max(free, end) if in_person else free
            for place in range(units):
                latest[place], end = max(latest[place], end), min(latest[place], end)
    return max(free, latest[units - 1] + b.lanes[pool].turnover)


@inner
def _team_of(b: Board, room: int) -> tuple:
    """The person and team of the room's next booked case, or else of its last row."""
    k, team = b.lanes[room].next, b.links.shape[1] - 1
    if k < 0:
        return b.lanes[room].person, b.lanes[room].team
    return b.links[k, 1].lane, b.links[k, team].lane


@inner
def _next_urgent(b: Board, d: Days, day: int, booked: float, started: int) -> tuple:
    """The kind, room and start of the urgent case that comes before the `booked` time, if any."""
    chosen, place, first, first_due, breaks_in = -1, -1, booked, NEVER, False
    for kind in range(len(b.turns)):
        called = d.called[day, kind, b.turns[kind]]
        due = called + b.within[kind]
        if called == NEVER or called > first:
            continue
        for room in b.rooms:
            if not b.suits[kind, room] or b.lanes[room].free > first:
                continue
            person, team = _team_of(b, room)
            if person < 0 or not b.suits[kind, person] or (team >= 0 and not b.suits[kind, team]):
                continue
            where, who = b.lanes[room], b.lanes[person]
            left = where.left + who.left + (b.lanes[who.pool].left if who.pool >= 0 else 0)
            time = max(called, where.opens, where.free, who.opens, who.free)
            if left > 0:
                time = max(time, due - BREAK_IN_MIN)
            if team >= 0 and time <= first:
                pool, column = b.lanes[team], b.links.shape[1] - 1
                units = 1 if who.pool == team else pool.limit
                time = max(
                    time, pool.opens, _pool_free(b, team, pool.last, column, units, started, False)
                )
            wins_tie = due < first_due or (due == first_due and breaks_in and left == 0)
            if time < first or (time == first and time < NEVER and wins_tie):
                chosen, place, first, first_due, breaks_in = kind, room, time, due, left > 0
    return chosen, place, first


@inner
def _start_urgent(
    b: Board, d: Days, day: int, kind: int, room: int, time: float, started: int
) -> None:
    turn = b.turns[kind]
    person, team = _team_of(b, room)
    end, urgent = time + d.minutes[day, kind, turn], b.urgent[started]
    urgent.end, urgent.team, urgent.in_person = end, team, b.lanes[person].pool == team
    d.urgent_begins[day, kind, turn] = time
    for column, lane in enumerate((room, person, team)):
        if lane >= 0:
            d.urgent_lanes[day, kind, turn, column] = b.lanes[lane].owner
            _use(b, d, day, lane, time, end)
    b.turns[kind] += 1


@inner
def _start_booked(b: Board, d: Days, day: int, k: int, time: float) -> None:
    d.begins[day, k], b.cases[k].end = time, time + d.durations[day, k]
    for column in range(b.links.shape[1]):
        link = b.links[k, column]
        if link.lane >= 0:
            _use(b, d, day, link.lane, time, b.cases[k].end)
            lane, room = b.lanes[link.lane], b.links[k, 0].lane
            d.busy[day, lane.owner] -= lane.overlap * (lane.room >= 0 and lane.room != room)
            following = link.next
            while following >= 0 and b.cases[following].cancelled:
                following = b.links[following, column].next
            lane.next, lane.left, lane.room = following, lane.left - 1, room


@inner
def _use(b: Board, d: Days, day: int, used: int, begin: float, end: float) -> None:
    lane = b.lanes[used]
    d.busy[day, lane.owner] += end - begin + (lane.turnover if lane.free > 0 else 0.0)
    d.last_end[day, lane.owner] = max(d.last_end[day, lane.owner], end)
    lane.free = end + lane.turnover
