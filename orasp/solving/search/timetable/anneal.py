"""Anneal the rooms of a timetable. A move costs a fraction of one on a whole plan."""

from orasp.runtime.compiling import inlined, inner, kernel
from orasp.solving.search.kernel.chance import below
from orasp.solving.search.timetable.moves import propose
from orasp.solving.search.timetable.pricing import copy_bins, price_lists, price_pools, price_room
from orasp.solving.search.timetable.rows import adopt, any_limit
from orasp.solving.search.timetable.state import LOAD, TRIAL_LOAD, Timetable

LONG_AGO = -1e5


@kernel
def anneal_rooms(timetables: Timetable, moves: int, hot: float, cold: float) -> None:
    """Price all afresh, and try moves while the temperature falls from hot to cold."""
    t = timetables[0]
    _price_all(t)
    temperature, cooling = hot, (cold / hot) ** (1 / max(moves, 1))
    for _ in range(moves):
        temperature *= cooling
        case = below(t, t.num_cases)
        here = t.cases[case].lane[0] + 0
        there = propose(t, case, here)
        if there >= 0:
            _try(t, here, there, any_limit(t, temperature))


@inlined
def _try(t: Timetable, here: int, there: int, limit: float) -> None:
    """Rooms, lists and pools are priced in turn, for as long as the move has a chance."""
    a, b = t.trials[0], t.trials[1]
    a.cost = price_room(t, here, a)
    change = a.cost - t.rows[here].cost
    if there != here:
        b.cost = price_room(t, there, b)
        change += b.cost - t.rows[there].cost
    if change < limit + t.margin:
        change += price_lists(t)
    if change < limit + t.margin:
        change += price_pools(t)
    if change >= limit:
        _undo(t)
        return
    adopt(t, here, a)
    if there != here:
        adopt(t, there, b)
    _commit(t, change)


@inlined
def _undo(t: Timetable) -> None:
    for k in range(t.num_moved):
        case = t.cases[t.moved[k]]
        case.begin, case.staffed_from = case.saved[0], case.saved[1]
        t.lists[case.list].touched = 0
    t.num_moved = 0


@inner
def _commit(t: Timetable, change: float) -> None:
    for k in range(t.num_moved):
        case = t.cases[t.moved[k]]
        case.saved[0], case.saved[1] = case.begin, case.staffed_from
        own = t.lists[case.list]
        own.cost, own.touched = own.trial, 0
    pool = 0
    while t.claimed >> pool:
        if t.claimed >> pool & 1:
            t.pools[pool].cost = t.pools[pool].trial
            copy_bins(t, pool, TRIAL_LOAD, LOAD)
        pool += 1
    t.num_moved = 0
    t.total += change


@inlined
def _price_all(t: Timetable) -> None:
    """Bring every case in from a time that no bin covers."""
    for idx in range(t.num_cases):
        case = t.cases[idx]
        case.begin = case.saved[0] = case.saved[1] = LONG_AGO
        t.lists[case.list].cost = 0
    for pool in range(len(t.pools)):
        t.pools[pool].cost = 0
        for k in range(t.bins.shape[2]):
            t.bins[pool, LOAD, k] = 0
    t.total = 0
    for room in range(t.num_rooms):
        t.rows[room].cost = price_room(t, room, t.rows[room])
        t.total += t.rows[room].cost
    _commit(t, price_lists(t) + price_pools(t))
