"""One case's planned start, end and cost in every scenario, given the cases before it."""

import math
from typing import Any

import numpy as np

from orasp.runtime.compiling import inner
from orasp.solving.search.kernel.links import block, is_case
from orasp.solving.search.kernel.state import (
    COSTS,
    DRAWS,
    FREE,
    HELD_ONCE,
    NOBODY,
    PATTERN_DEPTH,
    PERSON,
    READY,
    ROOM,
    SURGEON,
    TAIL,
    WEIGHTS,
    WORST,
    Graph,
    Sample,
)

F: Any = np.float32
ZERO = F(0)
IMPOSSIBLE = 1e12
SPARE_SLACK = 0.3  # kept beyond the point where nobody can wait, so that it survives a move
EARLY_FEE = 0.004  # for a minute of slack, in tie fees


@inner
def _top(a: float, b: float) -> float:
    return a if a > b else b


@inner
def price_case(g: Graph, s: Sample, case: int) -> float:
    """Plan the case's start, fill its rows of ends and costs, and return its expected cost."""
    node, fact = g.nodes[case], g.facts[case]
    room, person = g.facts[node.lane[ROOM]], g.facts[node.lane[PERSON]]
    first = max(fact.start, room.start, person.start)
    last = min(fact.end, room.end)
    if first > last:
        return IMPOSSIBLE
    turnover = room.length if is_case(g, node.prev[ROOM]) else ZERO
    mean, deviation = _readiness(g, s, case, first, turnover)
    latest = _follow(g, case, first, turnover)
    _choose_start(g, case, mean, deviation, first, min(last, _round_up(g, latest)), last)
    node.latest_end = max(latest, node.start) + fact.longest
    if g.merge_weight > 0:
        _add_merging_delays(g, s, case, turnover)
    early = g.tie_fee * EARLY_FEE * (node.start - mean)
    node.fees = fees(g, case) + (fact.change_cost if node.start != fact.old_start else ZERO)
    return _run(g, s, case) + node.fees + early


@inner
def _readiness(g: Graph, s: Sample, case: int, first: float, turnover: float) -> tuple:
    """Write when the case could begin to the scratch row; return its mean and deviation."""
    prev = g.nodes[case].prev
    room, person = s[g.nodes[prev[ROOM]].row], s[g.nodes[prev[PERSON]].row]
    surgeon, ready, weights = s[g.nodes[prev[SURGEON]].row], s[READY], s[WEIGHTS]
    total = squares = ZERO
    for k in range(len(ready)):
        time = _top(_top(room[k] + turnover, person[k]), _top(surgeon[k], first))
        ready[k] = time
        total += weights[k] * (time - first)
        squares += weights[k] * (time - first) * (time - first)
    return first + total, math.sqrt(_top(squares - total * total, ZERO))


@inner
def _follow(g: Graph, case: int, first: float, turnover: float) -> float:
    """Take depth, account and key from the cases before; return the latest time of readiness."""
    node = g.nodes[case]
    node.depth, node.account, node.next_key = 0, case, 0.0
    latest, lead = first, -1.0
    for kind in range(3):
        if is_case(g, node.prev[kind]):
            before = g.nodes[node.prev[kind]]
            end = before.latest_end + (turnover if kind == ROOM else ZERO)
            latest = max(latest, end)
            node.depth = max(node.depth, before.depth + 1)
            node.next_key = max(node.next_key, before.next_key + 1e-3)
            if end > lead:
                lead, node.account = end, before.account
    if g.risk == TAIL or g.num_cases <= PATTERN_DEPTH:
        node.account = 0
    return latest


@inner
def _round_up(g: Graph, time: float) -> float:
    step = g.step
    return F(math.ceil(time / step - 1e-3)) * step


@inner
def _choose_start(
    g: Graph, case: int, mean: float, deviation: float, first: float, useful: float, last: float
) -> None:
    """Start `slack` spreads after the mean readiness: on the step, and no later than is useful."""
    node, step = g.nodes[case], g.step
    node.spread = deviation + step
    if node.hold == FREE:
        wanted = min(mean + node.slack * node.spread, useful)
        start = max(F(math.floor(wanted / step + 0.5)) * step, _round_up(g, first))
        if start > last:
            start = F(math.floor(last / step)) * step
        node.start = start if start >= first else first  # a window may hold no step
        if deviation > 0.5:
            node.slack = min(node.slack, (useful - mean) / node.spread + SPARE_SLACK)
    else:
        node.start = min(max(node.start, first), last)
        if node.depth > 0:
            node.slack = min(max((node.start - mean) / node.spread, -4.0), 8.0)
        if node.hold == HELD_ONCE:
            node.hold = FREE


@inner
def _add_merging_delays(g: Graph, s: Sample, case: int, turnover: float) -> None:
    """Let delays from different cases add up, as a worst distribution can make them take turns."""
    node = g.nodes[case]
    a = g.nodes[node.prev[ROOM]].row
    b = g.nodes[node.prev[PERSON]].row
    c = g.nodes[node.prev[SURGEON]].row
    room = s[a]
    person = s[NOBODY if b == a else b]
    surgeon = s[NOBODY if c in (a, b) else c]
    ready, start, weight = s[READY], node.start, g.merge_weight
    for k in range(len(ready)):
        longest = _top(ready[k] - start, ZERO)
        delays = _top(room[k] + turnover - start, ZERO) + _top(person[k] - start, ZERO)
        delays += _top(surgeon[k] - start, ZERO)
        ready[k] = start + longest + weight * (delays - longest)


@inner
def _run(g: Graph, s: Sample, case: int) -> float:
    """Waiting, the overtime of lanes that end with this case, and the idle time that it fills."""
    node, fact = g.nodes[case], g.facts[case]
    room, person = g.facts[node.lane[ROOM]], g.facts[node.lane[PERSON]]
    room_rate = ZERO if is_case(g, node.next[ROOM]) else room.delay_rate
    person_rate = ZERO if is_case(g, node.next[PERSON]) else person.delay_rate
    waiting_rate, idle_rate = fact.delay_rate, room.idle_rate + person.idle_rate + fact.idle_rate
    start, closes, leaves, base, scale = node.start, room.end, person.end, fact.base, fact.scale
    by_depth = g.risk == WORST and g.num_cases > PATTERN_DEPTH
    draws = s[block(node.depth % PATTERN_DEPTH if by_depth else case) + DRAWS]
    ready, weights, ends, costs = s[READY], s[WEIGHTS], s[node.row], s[node.row + COSTS]
    expected = waiting = ZERO
    for k in range(len(ready)):
        wait, duration = _top(ready[k] - start, ZERO), base + scale * draws[k]
        end = start + wait + duration
        cost = waiting_rate * wait - idle_rate * duration
        cost += room_rate * _top(end - closes, ZERO) + person_rate * _top(end - leaves, ZERO)
        ends[k], costs[k] = end, cost
        expected += weights[k] * cost
        waiting += weights[k] * wait
    node.next_key = max(node.next_key, start + waiting)
    node.burden = expected + idle_rate * fact.length
    return expected


@inner
def fees(g: Graph, case: int) -> float:
    """What does not depend on durations: opening lanes, changes, and small fees that break ties."""
    node, fact, tie_fee = g.nodes[case], g.facts[case], g.tie_fee
    room = g.facts[node.lane[ROOM]]
    total = -float(room.length * room.idle_rate) if is_case(g, node.prev[ROOM]) else 0.0
    for kind in range(2):
        lane, before = g.facts[node.lane[kind]], node.prev[kind]
        total += lane.toll
        if not is_case(g, before):
            total += lane.opening_cost
        elif g.nodes[before].lane[1 - kind] != node.lane[1 - kind]:
            total += tie_fee  # a change of room, or a handover
        if node.lane[kind] != fact.old_lane[kind]:
            total += fact.change_cost
    return total
