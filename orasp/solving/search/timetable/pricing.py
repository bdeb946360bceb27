"""What a timetable costs: room by room, list by list, and pool by pool."""

from typing import Any

import numpy as np

from orasp.runtime.compiling import inlined, inner
from orasp.runtime.packs import WIDTH, load, pack, store, top, total
from orasp.solving.search.timetable.state import (
    ARRIVED,
    BINS,
    FIRM,
    LOAD,
    ON_SHIFT,
    TRIAL_LOAD,
    Row,
    Timetable,
)

F: Any = np.float32
ZERO, ONE, NEVER = F(0), F(1), F(1e6)


@inner
def price_room(t: Timetable, room: int, row: Row) -> float:
    """Time a room's cases, and list those that move. Return what the room alone shows."""
    lane = t.lanes[room]
    free, cost, haste = lane.start, lane.fee if row.count else ZERO, ZERO
    own, rank, turn = -1, 0, 0
    for at in range(row.count):
        idx = row.places[at].case
        case = t.cases[idx]
        begin = max(free, t.windows[room, idx, 0]) + row.places[at].delay
        _set_times(t, idx, begin, begin - (haste if case.list == own else ZERO))
        cost += t.clash_rate * max(begin - t.windows[room, idx, 1], ZERO)
        cost += ZERO if case.list == own else case.run_fee
        cost += t.order_fee if (case.rank < rank) | (0 < case.room_turn < turn) else ZERO
        own, rank, turn = case.list + 0, max(rank, case.rank), max(turn, case.room_turn)
        free, haste = begin + case.length + lane.turnover, min(case.haste, lane.turnover)
    return cost + lane.late_rate * max(free - lane.turnover - lane.end, ZERO)


@inlined
def _set_times(t: Timetable, idx: int, begin: float, staffed_from: float) -> None:
    case = t.cases[idx]
    t.moved[t.num_moved] = idx
    t.num_moved += (begin != case.begin) | (staffed_from != case.staffed_from)
    case.begin, case.staffed_from = begin, staffed_from


@inner
def price_lists(t: Timetable) -> float:
    """The change in the lists of the cases that moved."""
    change = ZERO
    for k in range(t.num_moved):
        own = t.lists[t.cases[t.moved[k]].list]
        if not own.touched:
            own.touched, own.trial = 1, _price_list(t, own)
            change += own.trial - own.cost
    return change


@inlined
def _price_list(t: Timetable, own: Any) -> float:
    """A surgeon's clashes, cases out of turn, idle time and overtime."""
    cost, first, last, busy, spared = ZERO, NEVER, ZERO, ZERO, ZERO
    for at in range(own.first, own.last):
        case = t.cases[t.members[at]]
        end = case.begin + case.length
        for before in range(own.first, at):  # members are in the order of their turns
            other = t.cases[t.members[before]]
            overlap = min(end, other.begin + other.length) - max(case.begin, other.begin)
            cost += (FIRM * t.clash_rate + own.late_rate) * max(overlap, ZERO)
            is_early = (0 < other.list_turn < case.list_turn) & (case.begin < other.begin)
            cost += t.order_fee if is_early else ZERO
        spared = case.shortfall if end > last else spared
        first, last = min(first, case.begin), max(last, end)
        busy += case.length - case.shortfall
    idle = max(last - first - busy - spared, ZERO)
    return cost + own.gap_rate * idle + own.late_rate * max(last - own.deadline, ZERO)


@inner
def price_pools(t: Timetable) -> float:
    """The change in the pools that the cases that moved draw on."""
    t.claimed, change, idx = 0, ZERO, 0
    for k in range(t.num_moved):
        t.claimed |= t.cases[t.moved[k]].claims
    while t.claimed >> idx:
        if t.claimed >> idx & 1:
            _reload(t, idx)
            t.pools[idx].trial = _price_pool(t, idx)
            change += t.pools[idx].trial - t.pools[idx].cost
        idx += 1
    return change


@inlined
def copy_bins(t: Timetable, pool: int, source: int, to: int) -> None:
    for k in range(0, BINS, WIDTH):
        store(t.bins, 4 * pool + to, k, load(t.bins, 4 * pool + source, k))


@inlined
def _reload(t: Timetable, pool: int) -> None:
    copy_bins(t, pool, LOAD, TRIAL_LOAD)
    for k in range(t.num_moved):
        case = t.cases[t.moved[k]]
        if case.claims >> pool & 1:
            held = case.length + t.pools[pool].lag
            _draw(t, pool, case.saved[1], case.saved[0] + held, -ONE)
            _draw(t, pool, case.staffed_from, case.begin + held, ONE)


@inlined
def _draw(t: Timetable, pool: int, since: float, until: float, sign: float) -> None:
    """Add to each bin the share of it that a stretch of time covers."""
    first, last = (since - t.origin) / t.bin_minutes, (until - t.origin) / t.bin_minutes
    row = 4 * pool + TRIAL_LOAD
    for k in range(max(int(first), 0) & -WIDTH, min(int(last) + 1, BINS), WIDTH):
        edges = load(t.numbers, 0, k)
        share = top(ONE - top(first - edges, 0) - top(edges + (ONE - last), 0), 0)
        store(t.bins, row, k, load(t.bins, row, k) + sign * share)


@inlined
def _price_pool(t: Timetable, pool: int) -> float:
    missing = late = pack(0)
    for k in range(0, BINS, WIDTH):
        drawn = load(t.bins, 4 * pool + TRIAL_LOAD, k)
        missing += top(drawn - load(t.bins, 4 * pool + ARRIVED, k), 0)
        late += top(drawn - load(t.bins, 4 * pool + ON_SHIFT, k), 0)
    own = t.pools[pool]
    return t.bin_minutes * total(own.weight * t.clash_rate * missing + own.late_rate * late)
