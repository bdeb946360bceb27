"""Anneal an assignment of cases to rooms. A move costs a twentieth of one on a whole plan."""

import math
from typing import Any

import numpy as np

from orasp.runtime import packs
from orasp.runtime.compiling import inlined, inner, kernel
from orasp.solving.search.construct.surrogate.state import MAX_LOAD, MAX_SLOTS, Load, Tables
from orasp.solving.search.kernel.chance import below, uniform

F: Any = np.float32
ZERO = F(0)
HALF_SHIFT = F(240)  # minutes that a room's opener, or its closer, can do alone


@inner
def _price(o: Tables, room: int, load: Load) -> float:
    """A room's additive lower bound, plus the lateness and fees of its cases run back to back."""
    if not load.is_open:
        return ZERO
    fact, time = o.rooms[room], o.starts[room, load.opener]
    cost = fact.fee + o.person_fees[load.opener] + o.person_fees[load.closer]
    cost += ZERO if load.opener == load.closer else o.handover_fee
    early = late = never = ZERO
    bounds = packs.load(o.bases, room * MAX_SLOTS + load.closer, 0)
    for at in range(load.count):
        idx = load.cases[at]
        case = o.cases[idx]
        leaves = at + 1 == load.count or o.cases[load.cases[at + 1]].list != case.list
        bounds += packs.load(o.adds, 2 * idx + leaves, 0)
        time = max(time, o.windows[room, idx, 0])
        cost += o.waiting_rate * max(time - o.windows[room, idx, 1], ZERO)
        cost += case.late_rate * max(time + case.length - case.deadline, ZERO)
        cost += case.run_fee if leaves else case.gap_rate * fact.turnover
        cost -= fact.idle_rate * (case.length + fact.turnover)
        time += case.length + fact.turnover
        first, second = o.unfit[load.opener, idx], o.unfit[load.closer, idx]
        early, late, never = early + first, late + second, never + min(first, second)
    unfit = never + max(early - never - HALF_SHIFT, ZERO) + max(late - never - HALF_SHIFT, ZERO)
    time += o.lost_minutes - fact.turnover
    delay = packs.highest(bounds + packs.load(o.levels, 0, 0) * time)
    return cost + delay + o.unfit_rate * unfit


@inlined
def _insert(load: Load, case: int) -> None:
    at = load.count + 0
    while at > 0 and load.cases[at - 1] > case:
        load.cases[at] = load.cases[at - 1]
        at -= 1
    load.cases[at] = case
    load.count += 1


@inlined
def _any_case(o: Tables, load: Load, chance: float) -> int:
    pick = uniform(o) / chance
    return load.cases[int(pick * load.count)] + 0 if pick < 1 and load.count > 0 else -1


@inlined
def _deal(o: Tables, load: Load, side: int, to: int, picks: tuple, by_lists: bool) -> bool:
    """Send the picked cases, perhaps with their lists, to the other trial; keep the rest."""
    first, second = picks
    if by_lists:
        first = o.cases[first].list if first >= 0 else -1
        second = o.cases[second].list if second >= 0 else -1
    for at in range(load.count):
        case = load.cases[at]
        name = o.cases[case].list if by_lists else case
        goes = (name == first) | (name == second)
        if goes and not o.allowed[to, case]:
            return False
        _insert(o.trials[side ^ goes], case)
    return True


@inlined
def _exchange(o: Tables, case: int, here: int, there: int) -> bool:
    """Move a case or two, for none, one or two of the other room."""
    a, b = o.loads[here], o.loads[there]
    if a.count + b.count > MAX_LOAD:
        return False
    o.trials[0].count = o.trials[1].count = 0
    by_lists = uniform(o) < o.list_share
    going, coming = (case, _any_case(o, a, 0.25)), (_any_case(o, b, 0.8), _any_case(o, b, 0.2))
    return _deal(o, a, 0, there, going, by_lists) and _deal(o, b, 1, here, coming, by_lists)


@inlined
def _relocate(o: Tables, here: int, there: int) -> bool:
    """Let two rooms swap all they have. One of them may be closed."""
    for side, room, other in ((0, here, there), (1, there, here)):
        load = o.loads[other]
        if not (load.is_open or o.rooms[room].optional):
            return False
        for at in range(load.count):
            if not o.allowed[room, load.cases[at]]:
                return False
        o.trials[side] = load
    return True


@inlined
def _swap_people(o: Tables) -> None:
    a, b, pick = o.trials[0], o.trials[1], uniform(o)
    if pick < 0.7:
        a.opener, b.opener = b.opener, a.opener
    if pick > 0.35:
        a.closer, b.closer = b.closer, a.closer


@inlined
def _propose(o: Tables, case: int, here: int) -> int:
    """Write the trial loads, and return the other slot, or -1."""
    pick = uniform(o)
    there = o.choices[case, below(o, o.cases[case].num_choices)] + 0
    there = below(o, o.num_slots) if pick < 0.12 else there
    if there == here:
        return -1
    o.trials[0], o.trials[1] = o.loads[here], o.loads[there]
    if pick > 0.97 or (pick >= 0.12 and not o.loads[there].is_open):
        return there if pick > 0.8 and _relocate(o, here, there) else -1
    if pick >= 0.12 and not _exchange(o, case, here, there):
        return -1
    if pick < 0.22:
        _swap_people(o)
    return there


@kernel
def anneal_rooms(tables: Tables, moves: int, hot: float, cold: float) -> None:
    """Price every room afresh, and try moves while the temperature falls from hot to cold."""
    o = tables[0]
    for slot in range(o.num_slots):
        o.loads[slot].cost = _price(o, slot, o.loads[slot])
    temperature, cooling = hot, (cold / hot) ** (1 / max(moves, 1))
    for _ in range(moves):
        temperature *= cooling
        case = below(o, o.num_cases)
        here = o.cases[case].room + 0
        there = _propose(o, case, here)
        if there < 0:
            continue
        a, b = o.trials[0], o.trials[1]
        a.cost, b.cost = _price(o, here, a), _price(o, there, b)
        change = (a.cost - o.loads[here].cost + b.cost - o.loads[there].cost) / temperature
        if change < 0 or (change < 12 and uniform(o) < math.exp(-change)):
            for slot, load in ((here, a), (there, b)):
                o.loads[slot] = load
                for at in range(load.count):
                    o.cases[load.cases[at]].room = slot
